/** Cuts a block into the statements that will make its bits again: instructions, words, fields and space. */
import { formatFloat } from '../../base/arithmetic/decimal.js';
import { looksFloating } from '../../base/arithmetic/float-format.js';
import {
  bytesOfWord,
  octal,
  octalWord,
  signedWord,
  type Word,
  WORD_BITS,
} from '../../base/arithmetic/word.js';
import { PARCEL_BITS, PARCELS_PER_WORD } from '../../base/isa/address.js';
import { jkmOf, targetOf } from '../../base/isa/decode.js';
import { disassemble, isSpeltExactly } from '../../base/isa/disassemble.js';
import { type BlockBits, isBranch, type Located } from './block-bits.js';
import { type Labels, octalNumber } from './labels.js';

export interface Item {
  bit: number;
  bits: number;
  kind: 'instruction' | 'word' | 'field' | 'space';
  /** The result and the operand, with a blank between. Empty for space. */
  text: string;
  comment?: string;
}

/** The first bit of a 22-bit constant, which a memory reference takes for its sign. */
const CONSTANT_SIGN = 2 ** 21;

/** `first` is the word to start from. */
export function itemsOf(bits: BlockBits, index: number, first: number, labels: Labels): Item[] {
  const items: Item[] = [];
  const used = bits.usedWords();
  let next = 0;
  for (let bit = first * WORD_BITS; bit < bits.block.length * WORD_BITS;) {
    while (used[next] < Math.floor(bit / WORD_BITS)) {
      next++;
    }
    const gap = (used.at(next) ?? bits.block.length) * WORD_BITS - bit;
    const located = bits.instructions.get(bit / PARCEL_BITS);
    const item: Item =
      (gap > 0 ? { bit, bits: gap, kind: 'space', text: '' } : undefined) ??
      (located && instructionItem(located, bit, bits, index, labels)) ??
      dataItem(bit, bits, labels);
    const last = items.at(-1);
    if (item.kind === 'space' && last?.kind === 'space') {
      last.bits += item.bits;
    } else {
      items.push(item);
    }
    bit += item.bits;
  }
  return items;
}

function instructionItem(
  located: Located,
  bit: number,
  bits: BlockBits,
  index: number,
  labels: Labels,
): Item | undefined {
  const { instruction, m, relocation } = located;
  const width = instruction.parcels * PARCEL_BITS;
  const parcels = [instruction.parcel, m]
    .slice(0, instruction.parcels)
    .map((parcel) => octal(parcel, 6));
  const item = { bit, bits: width, kind: 'instruction', comment: parcels.join(' ') } as const;
  const constant = isBranch(instruction) ? targetOf(instruction, m) : jkmOf(instruction, m);

  if (relocation !== undefined) {
    const fits = isBranch(instruction)
      ? relocation.unit === 'parcel'
      : instruction.kind === 'scalar' || relocation.unit === 'word';
    // Were the sum to carry out of the constant, the width of the field would matter.
    const isSafe =
      constant < CONSTANT_SIGN &&
      relocation.width >= 22 &&
      !['021ijkm', '041ijkm'].includes(instruction.code);
    return fits && isSafe && isSpeltExactly(instruction, undefined)
      ? {
          ...item,
          text: disassemble(instruction, m, labels.expression(relocation, BigInt(constant))),
        }
      : undefined;
  }
  if (!isSpeltExactly(instruction, m)) {
    const fields = parcels.map((digits) => `16/O'${digits}`);
    return {
      ...item,
      kind: 'field',
      text: `VWD ${fields.join()}`,
      comment: disassemble(instruction, m).replace(/^VWD.*/, 'does nothing'),
    };
  }
  const isLocal = isBranch(instruction) && bits.block.absolute && bits.instructions.has(constant);
  return {
    ...item,
    text: disassemble(instruction, m, isLocal ? labels.at(index, constant, 'parcel') : undefined),
  };
}

/** Up to the end of the word, or to the next instruction or relocated field. */
function dataItem(bit: number, bits: BlockBits, labels: Labels): Item {
  const rest = WORD_BITS - (bit % WORD_BITS);
  const [relocation] = bits.relocationsIn(bit, rest);
  if (relocation?.bit === bit) {
    const { width } = relocation;
    const value = labels.expression(relocation, BigInt.asIntN(width, bits.read(bit, width)));
    return width === rest && rest === WORD_BITS
      ? { bit, bits: width, kind: 'word', text: `CON ${value}` }
      : { bit, bits: width, kind: 'field', text: `VWD ${width}/${value}` };
  }

  const firstParcel = PARCELS_PER_WORD * Math.floor(bit / WORD_BITS);
  const starts = [1, 2, 3]
    .filter((n) => bits.instructions.has(firstParcel + n))
    .map((n) => (firstParcel + n) * PARCEL_BITS);
  const width =
    Math.min(bit + rest, relocation?.bit ?? Infinity, ...starts.filter((start) => start > bit)) -
    bit;
  const value = bits.read(bit, width);
  if (width < WORD_BITS) {
    return { bit, bits: width, kind: 'field', text: `VWD ${width}/${octalNumber(value)}` };
  }
  // A zero in a common block is kept, since it may overlay something else.
  const isSpace =
    value === 0n && (bits.block.type !== 'common' || !bits.block.words.has(bit / WORD_BITS));
  return isSpace
    ? { bit, bits: width, kind: 'space', text: '' }
    : {
        bit,
        bits: width,
        kind: 'word',
        text: `CON O'${octalWord(value)}`,
        comment: likelyMeaning(value),
      };
}

function likelyMeaning(word: Word): string {
  const text = String.fromCharCode(...bytesOfWord(word)).replace(/\0+$/, '');
  if (Math.abs(Number(signedWord(word))) < 2 ** 32) {
    return String(signedWord(word));
  }
  // No double quote, which could make it the name of a micro.
  return /^[ !#-~]+$/.test(text) && !(looksFloating(word) && text.startsWith('@'))
    ? `'${text}'`
    : looksFloating(word)
      ? formatFloat(word)
      : '';
}
