/** A module as CAL that assembles back to the same bits. */
import { WORD_BITS } from '../../base/arithmetic/word.js';
import type { EntryPoint, ObjectBlock, ObjectModule } from '../../base/formats/object-module.js';
import { formatParcelAddress, PARCEL_BITS, PARCELS_PER_WORD } from '../../base/isa/address.js';
import { BlockBits } from './block-bits.js';
import { type Item, itemsOf } from './items.js';
import { isSymbol, type Label, Labels, octalNumber } from './labels.js';

const COLUMNS = { result: 9, operand: 19, comment: 45 };

function line(label: string, text: string, comment = ''): string {
  const [result, operand = ''] = text.split(' ');
  const statement = `${`${label.padEnd(COLUMNS.result - 1)} ${result}`.padEnd(COLUMNS.operand - 1)} ${operand}`;
  return (comment ? `${statement.padEnd(COLUMNS.comment - 1)} ; ${comment}` : statement).trimEnd();
}

/** Unless `isAllCode`, only code blocks and what can be reached from an entry point show as instructions. */
export function sourceOfModule(module: ObjectModule, isAllCode: boolean): string[] {
  const { blocks, externals, start } = module;
  const labels = new Labels(module);
  const entries = module.entries.filter(({ name }) => isSymbol(name));
  const points =
    start === undefined || entries.some(({ name }) => name === start.name)
      ? entries
      : [...entries, start];

  const readers = blocks.map((block, index) => {
    const bits = new BlockBits(module, index);
    if (block.type === 'code' || (isAllCode && block.type === 'mixed')) {
      bits.sweep();
    } else if (block.type === 'mixed') {
      bits.follow(
        points.filter((point) => point.block === index).map(({ parcel }) => parcel),
        index,
      );
    }
    return bits;
  });
  const names = points.map((point) => nameEntry(point, readers, labels));
  const firsts = blocks.map(firstWordOf);
  const items = readers.map((bits, index) => itemsOf(bits, index, firsts[index], labels));

  return [
    line('', `IDENT ${isSymbol(module.name) ? module.name : 'MAIN'}`),
    ...(blocks.some(({ absolute }) => absolute) ? [line('', 'ABS')] : []),
    line('', 'EDIT OFF'),
    line('', 'LIST NWEM', 'A0 and S0 are meant as they stand'),
    ...names.slice(0, entries.length).map((name) => line('', `ENTRY ${name}`)),
    ...externals.map((name) => line('', `EXT ${name}`)),
    ...points.flatMap(({ name }, n) => (name === start?.name ? line('', `START ${names[n]}`) : [])),
    ...blocks.flatMap((block, index) => [
      '',
      ...headingOf(block, firsts[index]),
      ...statementsOf(items[index], labels.places[index], firsts[index]),
    ]),
    line('', 'LIST *'),
    line('', 'END'),
  ];
}

function nameEntry(
  { name, block = 0, parcel }: EntryPoint,
  readers: readonly BlockBits[],
  labels: Labels,
): string {
  const isData = parcel % PARCELS_PER_WORD === 0 && !readers[block].instructions.has(parcel);
  const unit = isData ? 'word' : 'parcel';
  return isSymbol(name)
    ? labels.add(block, parcel, { name, unit })
    : labels.at(block, parcel, unit);
}

function firstWordOf({ absolute, words, length }: ObjectBlock): number {
  return absolute
    ? [...words.keys()].reduce((least, offset) => Math.min(least, offset), length)
    : 0;
}

function headingOf({ name, type, absolute, aligned }: ObjectBlock, first: number): string[] {
  if (absolute) {
    return [line('', 'BLOCK'), line('', `ORG ${octalNumber(first)}`)];
  }
  const section = line(name, `SECTION ${type === 'constant' ? 'CONST' : type.toUpperCase()}`);
  return aligned ? [section, line('', 'ALIGN')] : [section];
}

/** A label that cannot stand on its statement is defined on a line before it. */
function statementsOf(
  items: readonly Item[],
  places: ReadonlyMap<number, Label[]>,
  first: number,
): string[] {
  const waiting = [...places]
    .flatMap(([parcel, labels]) => labels.map((label) => ({ ...label, bit: parcel * PARCEL_BITS })))
    .sort((a, b) => b.bit - a.bit);
  const lines: string[] = [];

  const takeLabels = (bit: number, end: number, wanted?: Label['unit']): string => {
    let own = '';
    while ((waiting.at(-1)?.bit ?? Infinity) < end) {
      const [label] = waiting.splice(-1);
      const parcels = label.bit / PARCEL_BITS - Math.floor(bit / PARCEL_BITS);
      const place = parcels === 0 ? '*' : `*${parcels > 0 ? '+' : ''}${parcels}`;
      if (own === '' && label.bit === bit && label.unit === wanted) {
        own = label.name;
      } else {
        lines.push(line(label.name, `= ${place}${label.unit === 'word' ? ',W' : ''}`));
      }
    }
    return own;
  };

  let end = first * WORD_BITS;
  for (const { bit, bits, kind, text, comment = '' } of items) {
    end = bit + bits;
    for (let at = bit; at < end;) {
      const label = takeLabels(
        at,
        kind === 'space' ? at + WORD_BITS : end,
        kind === 'instruction' ? 'parcel' : kind === 'field' ? undefined : 'word',
      );
      // Space is cut at each label.
      const next =
        kind === 'space'
          ? Math.min(end, WORD_BITS * Math.floor((waiting.at(-1)?.bit ?? end) / WORD_BITS))
          : end;
      const place = formatParcelAddress(Math.floor(at / PARCEL_BITS));
      lines.push(line(label, text || `BSS ${(next - at) / WORD_BITS}`, `${place}  ${comment}`));
      at = next;
    }
  }
  takeLabels(end, Infinity);
  return lines;
}
