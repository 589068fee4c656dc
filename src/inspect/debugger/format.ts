/** Values and addresses as the debugger shows them. */
import { formatDistinctly } from '../../base/arithmetic/decimal.js';
import { looksFloating } from '../../base/arithmetic/float-format.js';
import { bytesOfWord, octal, toWord } from '../../base/arithmetic/word.js';
import { formatParcelAddress, PARCEL_BITS, type ParcelAddress } from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';
import { disassemble } from '../../base/isa/disassemble.js';
import { RequestError } from '../../base/source/request-error.js';
import { asFloat, type Value } from './evaluate.js';
import { formatWordAddress, type View } from './view.js';

/** How far past a label an address is still named after it. */
const LABEL_REACH = 1 << 16;

function widthOf({ type }: Value): number {
  return type === 'short' || type === 'parcel' ? 24 : 64;
}

function inRadix(value: Value, radix: number): string {
  const bits = widthOf(value);
  const digits =
    value.type === 'word' || value.type === 'short' ? Math.ceil(bits / Math.log2(radix)) : 1;
  return BigInt.asUintN(bits, value.number).toString(radix).padStart(digits, '0');
}

export function quoted(bytes: readonly number[]): string {
  const spell = (byte: number): string =>
    byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : `\\${octal(byte, 3)}`;
  return `'${bytes.map(spell).join('')}'`;
}

/** By gdb's letters. */
const FORMATS: Readonly<Record<string, (value: Value, view: View) => string>> = {
  d: ({ number }) => String(number),
  u: (value) => String(BigInt.asUintN(widthOf(value), value.number)),
  o: (value) => inRadix(value, 8),
  x: (value) => `0x${inRadix(value, 16)}`,
  t: (value) => inRadix(value, 2),
  f: (value) => formatDistinctly(asFloat(value)),
  s: ({ number }) => quoted(bytesOfWord(toWord(number))),
  c: ({ number }) => quoted(bytesOfWord(toWord(number))),
  i: asInstructions,
};

export function checkFormat(letter: string): void {
  if (letter !== '' && !(letter in FORMATS)) {
    throw new RequestError(`/${letter} is no format; they are ${Object.keys(FORMATS).join(', ')}`);
  }
}

/** With no letter: as a floating-point number if it looks like one, and else in decimal. */
export function formatValue(value: Value, letter: string, view: View): string {
  if (letter !== '') {
    return FORMATS[letter](value, view);
  }
  const { number, type } = value;
  if (type === 'parcel') {
    return describeParcel(Number(BigInt.asUintN(24, number)), view);
  }
  if (type === 'address') {
    return describeWord(number, view);
  }
  const isFloating = type === 'float' || (type === 'word' && looksFloating(toWord(number)));
  return isFloating ? formatDistinctly(toWord(number)) : String(number);
}

/** A word's four parcels. */
function asInstructions({ number }: Value, { machine }: View): string {
  const parcels = [3, 2, 1, 0].map((n) =>
    Number(BigInt.asUintN(16, number >> BigInt(PARCEL_BITS * n))),
  );
  const texts: string[] = [];
  while (parcels.length > 0) {
    const instruction = machine.probe.decode(parcels[0]);
    const [, m] = parcels.splice(0, instruction.parcels);
    const isCut = instruction.parcels === 2 && m === undefined;
    texts.push(isCut ? `half of ${octal(instruction.parcel, 6)}` : disassemble(instruction, m));
  }
  return texts.join('; ');
}

/** ` <LOOP+2>`, or nothing. */
function nearest(
  labels: readonly (readonly [name: string, address: number])[],
  address: number,
): string {
  const [name, start] = labels.reduce(
    (best, label) => (label[1] <= address && label[1] > best[1] ? label : best),
    ['', address - LABEL_REACH],
  );
  return name === '' ? '' : ` <${name}${start === address ? '' : `+${address - start}`}>`;
}

export function describeParcel(p: ParcelAddress, { map }: View): string {
  const labels = map.program.symbols.flatMap((symbol) => {
    const address = map.codeAddressOf(symbol);
    return address === undefined ? [] : [[symbol.name, address] as const];
  });
  return formatParcelAddress(p) + (map.lineAt(p) ? nearest(labels, p) : '');
}

export function describeWord(address: bigint, { map }: View): string {
  const { symbols, origin, words } = map.program;
  const labels = symbols
    .filter(({ unit }) => unit === 'word')
    .map(({ name, value }) => [name, Number(value)] as const);
  return (
    formatWordAddress(address) +
    (address < origin + words.length ? nearest(labels, Number(address)) : '')
  );
}

/** As in a listing: the address, the parcels, and the CAL. */
export function listingRow(fetched: Fetched, view: View): string[] {
  const { p, instruction, m } = fetched;
  const parcels = [instruction.parcel, m]
    .slice(0, instruction.parcels)
    .map((parcel) => octal(parcel, 6));
  const mark = p === view.machine.registers.p ? '=>' : '';
  return [mark, describeParcel(p, view), parcels.join(' '), disassemble(instruction, m)];
}
