/** Registers and words as the page shows them, and as they are typed back. */
import { formatDistinctly, isDecimal, parseFloatWord } from '../../base/arithmetic/decimal.js';
import { bytesOfWord, octal, WORD_BITS } from '../../base/arithmetic/word.js';
import { wordsOfText } from '../../base/formats/words.js';
import { RequestError } from '../../base/source/request-error.js';

export const RADIXES = ['octal', 'decimal', 'floating', 'text'] as const;
export type Radix = (typeof RADIXES)[number];

/** Stands for a byte that is not printable ASCII. Typed, it is a zero byte. */
const UNPRINTABLE = '·';

/** A register narrower than a word holds only integers. */
function radixFor(radix: Radix, bits: number): Radix {
  return bits === WORD_BITS || radix === 'octal' ? radix : 'decimal';
}

export function formatIn(radix: Radix, value: bigint, bits: number): string {
  switch (radixFor(radix, bits)) {
    case 'octal':
      return octal(value, Math.ceil(bits / 3));
    case 'decimal':
      // VL is a count, and has no sign.
      return String(bits < 24 ? value : BigInt.asIntN(bits, value));
    case 'floating':
      return formatDistinctly(value);
    case 'text':
      return String.fromCharCode(...bytesOfWord(value)).replace(/[^ -~]/g, UNPRINTABLE);
  }
}

/** Throws a RequestError. */
export function parseIn(radix: Radix, text: string, bits: number): bigint {
  switch (radixFor(radix, bits)) {
    case 'octal':
      return parseInteger(text, /^([-+]?)([0-7]+)$/, '0o', 'an octal', bits);
    case 'decimal':
      return parseInteger(text, /^([-+]?)(\d+)$/, '', 'a whole decimal', bits);
    case 'floating':
      return parseFloating(text.trim());
    case 'text':
      return parseText(text);
  }
}

function parseInteger(
  text: string,
  pattern: RegExp,
  prefix: string,
  kind: string,
  bits: number,
): bigint {
  const [, sign, digits] = pattern.exec(text.replace(/[\s,]/g, '')) ?? [];
  if (digits === undefined) {
    throw new RequestError(`'${text}' is not ${kind} number`);
  }
  const value = BigInt(prefix + digits) * (sign === '-' ? -1n : 1n);
  if (value !== BigInt.asUintN(bits, value) && value !== BigInt.asIntN(bits, value)) {
    throw new RequestError(`${text} does not fit in ${bits} bits`);
  }
  return BigInt.asUintN(bits, value);
}

function parseFloating(text: string): bigint {
  const word = parseFloatWord(text);
  if (word === undefined) {
    const fault = isDecimal(text) ? "is out of the machine's range" : 'is not a number';
    throw new RequestError(`'${text}' ${fault}`);
  }
  return word;
}

function parseText(text: string): bigint {
  if (!/^[ -~·]{0,8}$/.test(text)) {
    throw new RequestError('a word holds up to eight ASCII characters');
  }
  return wordsOfText(text.replaceAll(UNPRINTABLE, '\0')).at(0) ?? 0n;
}
