/** The location and code columns of the listing, in octal. A + marks what the linker will change. */
import { octal, octalWord, toWord, WORD_BITS } from '../../../base/arithmetic/word.js';
import { readBits } from '../../../base/formats/bit-fields.js';
import { formatParcelAddress, PARCEL_BITS } from '../../../base/isa/address.js';
import { isAbsolute, type Value } from '../expressions/value.js';
import type { ListedLine } from './listing.js';

export interface CodeRow {
  location: string;
  code: string;
}

/** 006 to 017 have a field of 25 bits after their code. */
const BRANCHES = { first: 0o006n, last: 0o017n };

export function codeRows({
  block,
  bit,
  location,
  bits,
  kind,
}: NonNullable<ListedLine['taken']>): CodeRow[] {
  const place = (offset: number): string =>
    formatParcelAddress(Math.floor((location + offset) / PARCEL_BITS));
  const mark = (offset: number, width: number): string =>
    block.isRelocated(bit + offset, width) ? '+' : '';

  if (kind === 'instruction' && bits > 0) {
    return [
      {
        location: place(0),
        code: instructionText(readBits(block.words, bit, bits), bits) + mark(0, bits),
      },
    ];
  }
  if (kind !== 'data' || bits === 0) {
    const words = bits / WORD_BITS;
    return [{ location: place(0), code: words >= 1 ? `(${octal(Math.floor(words))})` : '' }];
  }

  const rows: CodeRow[] = [];
  for (let offset = 0; offset < bits;) {
    const width = Math.min(bits - offset, WORD_BITS - ((bit + offset) % WORD_BITS));
    const digits = octal(readBits(block.words, bit + offset, width), Math.ceil(width / 3));
    rows.push({ location: place(offset), code: digits + mark(offset, width) });
    offset += width;
  }
  return rows;
}

/** One parcel, or `ghi jkm`, or `gh ijkm`. */
function instructionText(instruction: bigint, bits: number): string {
  if (bits === PARCEL_BITS) {
    return octal(instruction, 6);
  }
  const code = instruction >> 25n;
  const [fieldBits, codeDigits] =
    code >= BRANCHES.first && code <= BRANCHES.last ? [25, 3] : [22, 4];
  const field = BigInt.asUintN(fieldBits, instruction);
  return `${octal(instruction >> BigInt(fieldBits), codeDigits)} ${octal(field, Math.ceil(fieldBits / 3))}`;
}

export function valueText(value: Value): string {
  const { number, attribute } = value;
  const isParcel = attribute === 'parcel' && number >= 0 && number < 2 ** 32;
  const digits = number < 0 ? octalWord(toWord(number)) : octal(number);
  return (isParcel ? formatParcelAddress(Number(number)) : digits) + (isAbsolute(value) ? '' : '+');
}
