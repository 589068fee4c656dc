/** The tables at the end of a module's listing: its blocks, and its symbols with their uses. */
import { octal } from '../../../base/arithmetic/word.js';
import { table, wrapped } from '../../../base/source/wording.js';
import { blocksOf, isExternal } from '../expressions/value.js';
import type { ModuleBuilder } from '../module/module.js';
import type { Text } from '../reading/line.js';
import { valueText } from './code.js';
import type { ListedModule } from './listing.js';

export function blockTable({ blocks, stackWords }: ModuleBuilder): string[] {
  const rows = blocks
    .filter(({ length }) => length > 0)
    .map(({ name, type, length, absolute }) => [name, absolute ? 'absolute' : type, octal(length)]);
  const frame = stackWords > 0 ? [['', 'stack frame', octal(stackWords)]] : [];
  return table('llr', [['Block', 'Type', 'Words'], ...rows, ...frame]);
}

/** `file` is the source; a line of any other has its file's name before it. */
export function crossReference(
  { symbols, entries }: ModuleBuilder,
  references: ListedModule['references'],
  { file, width, listsUnused }: { file: string; width: number; listsUnused: boolean },
): string[] {
  const placeOf = ({ outermost: { line } }: Text): string =>
    (line.source.file === file ? '' : `${line.source.file.replace(/.*[/\\]/, '')}:`) +
    line.source.number;

  const uses = new Map<string | undefined, Set<string>>();
  for (const { symbol, at } of references) {
    const name = symbols.fullNameOf(symbol);
    uses.set(name, (uses.get(name) ?? new Set<string>()).add(placeOf(at)));
  }

  const listed = symbols
    .known()
    .filter(({ name, at }) => uses.has(name) || (listsUnused && at.line.source.origin === 'source'))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const [heading, ...rows] = table('lrlllrl', [
    ['Symbol', 'Value', 'Kind', 'Block', 'Scope', 'Line', 'Used on lines'],
    ...listed.map(({ name, value, at }) => [
      name,
      valueText(value),
      value.attribute,
      blocksOf(value).at(0)?.name ?? '',
      isExternal(value) ? 'external' : entries.has(name) ? 'entry' : '',
      placeOf(at),
      '',
    ]),
  ]);
  const usesColumn = heading.indexOf('Used');
  const withUses = (row: string, n: number): string[] =>
    wrapped(row.padEnd(usesColumn), [...(uses.get(listed[n].name) ?? [])].join(' '), width);
  return [heading, ...rows.flatMap(withUses)];
}
