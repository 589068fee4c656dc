/** Makes a finished module into an object module, in which blocks go by number. */
import type {
  EntryPoint,
  ModuleSymbol,
  ObjectBlock,
  ObjectModule,
} from '../../../base/formats/object-module.js';
import type { Expression } from '../expressions/parser.js';
import { type Base, converted, PER_WORD } from '../expressions/value.js';
import { CalError, type Problems } from '../problems.js';
import type { Block } from './block.js';
import { type ModuleBuilder, relocationOf } from './module.js';
import type { KnownSymbol } from './symbols.js';

type Entry = Omit<EntryPoint, 'block'> & { base: Block | undefined };

export function objectOf(module: ModuleBuilder, file: string, problems: Problems): ObjectModule {
  const locate = (symbol: Expression): Entry[] =>
    problems.attempt(() => [entryOf(module, symbol)]) ?? [];
  const known = module.symbols.known();
  const externals = known
    .filter(({ name, value }) => value.bases.has(name))
    .map(({ name }) => name);
  // ACK says ENTRY of some names that another module defines.
  const isOwn = ({ at }: Expression): boolean =>
    at.line.source.syntax !== 'flexible' ||
    (module.symbols.isDefined({ name: at.upper, qualifiers: [''] }) &&
      !externals.includes(at.upper));
  const entries = [...module.entries.values()].filter(isOwn).flatMap(locate);
  const starts = module.start ? locate(module.start) : [];

  // The module's own block and its literals are left out when unused, as COS-Tools has it. Were they
  // not, blocks would be loaded in another order.
  const used = new Set<Base | undefined>(
    [...module.fixups, ...entries, ...starts].map(({ base }) => base),
  );
  const blocks = module.blocks.filter(
    (block, index): block is Block & ObjectBlock =>
      !block.immobile && (index > 1 || block.length > 0 || used.has(block)),
  );
  const numbers = new Map<Base | undefined, number>(blocks.map((block, index) => [block, index]));
  const numbered = ({ base, name, parcel, span }: Entry): EntryPoint => ({
    name,
    parcel,
    span,
    block: numbers.get(base),
  });

  return {
    name: module.name,
    file,
    blocks,
    entries: entries.map(numbered),
    externals,
    relocations: module.fixups.map(({ block, base, bit, width, unit, span }) => ({
      bit,
      width,
      unit,
      span,
      block: numbers.get(block) ?? 0,
      target: typeof base === 'string' ? base : (numbers.get(base) ?? 0),
    })),
    start: starts.map(numbered).at(0),
    symbols: symbolsForDebugger(known, numbers),
    comment: module.comment,
  };
}

function entryOf({ symbols }: ModuleBuilder, symbol: Expression): Entry {
  const { at } = symbol;
  const value = symbols.valueNow(symbol);
  // An entry point that is a plain number is delivered as it stands, like a word address.
  const address = converted(
    value.attribute === 'value' ? converted(value, 'word') : value,
    'parcel',
  );
  const base = relocationOf(address, at)?.base;
  if (typeof base === 'string') {
    throw new CalError(at, `${at.upper} is external, and must be defined in this module`);
  }
  return { name: at.upper, base, parcel: Number(address.number), span: at.span };
}

/** Leaves out externals, and whatever is not a number or one word or parcel address. */
function symbolsForDebugger(
  known: readonly KnownSymbol[],
  numbers: ReadonlyMap<Base | undefined, number>,
): ModuleSymbol[] {
  const symbols: ModuleSymbol[] = [];
  for (const { name, value } of known) {
    const { number, attribute, bases } = value;
    const base = bases.keys().next().value;
    const isAddress =
      base !== undefined && numbers.has(base) && bases.get(base) === PER_WORD[attribute];
    if (attribute !== 'byte' && bases.size === (isAddress ? 1 : 0)) {
      symbols.push({ name, unit: attribute, block: numbers.get(base), value: number });
    }
  }
  return symbols;
}
