/** Constants, and the exact values that their words stand for. */
import {
  type Fraction,
  nearestDoubleWords,
  nearestFloat,
  valueOfDoubleWords,
  valueOfFloat,
} from '../../../../base/arithmetic/exact.js';
import { signedWord, toWord, type Word } from '../../../../base/arithmetic/word.js';
import { type Expression, FALSE, TRUE, type Type } from '../../program.js';
import type { Literal } from '../reading/source-statement.js';
import { WORD_BYTES } from '../scope.js';

export type Constant = Extract<Expression, { kind: 'constant' }>;
export type ComplexValue = readonly [real: Fraction, imaginary: Fraction];

/**
 * Bits that take the type of whatever they meet, with no conversion, and are otherwise an integer:
 * a Hollerith or octal constant, or the result of one of Cray's bit functions.
 */
export type Typeless = Expression & {
  typeless: {
    /** The characters, if it is a Hollerith constant. */
    text?: string;
    /** Whether it is a bit function of integers alone, which other compilers take for an integer. */
    isOfIntegers?: boolean;
  };
};

export const ZERO: Fraction = [0n, 1n];
export const BLANKS: Word = 0x2020_2020_2020_2020n;

export function isTypeless(expression: Expression): expression is Typeless {
  return 'typeless' in expression;
}

export function typeless(expression: Expression, text?: string): Typeless {
  return { ...expression, typeless: { text } };
}

export function integer(value: bigint | number): Constant {
  return { kind: 'constant', type: 'integer', words: [toWord(BigInt(value))] };
}

export function logical(value: boolean): Constant {
  return { kind: 'constant', type: 'logical', words: [value ? TRUE : FALSE] };
}

export function string(text: string): Expression {
  return { kind: 'string', type: 'character', text };
}

export function hollerith({ form, text }: Literal): Typeless {
  const size = Math.max(1, Math.ceil(text.length / WORD_BYTES)) * WORD_BYTES;
  const filled =
    form === 'R' ? text.padStart(size, '\0') : text.padEnd(size, form === 'L' ? '\0' : ' ');
  const words: Word[] = [];
  for (let start = 0; start < size; start += WORD_BYTES) {
    const characters = [...filled.slice(start, start + WORD_BYTES)];
    words.push(characters.reduce((word, next) => (word << 8n) | BigInt(next.charCodeAt(0)), 0n));
  }
  return typeless({ kind: 'constant', type: 'integer', words }, text);
}

/** Undefined unless it is an integer constant. */
export function integerValue(expression: Expression | undefined): bigint | undefined {
  return expression?.kind === 'constant' && expression.type === 'integer'
    ? signedWord(expression.words[0])
    : undefined;
}

/** The real and imaginary parts of a constant of any numeric type, as exact fractions. */
export function exactValue({ type, words }: Constant): ComplexValue {
  if (type === 'integer') {
    return [[signedWord(words[0]), 1n], ZERO];
  }
  if (type === 'double') {
    return [valueOfDoubleWords(words[0], words[1]), ZERO];
  }
  const part = (word: Word): Fraction => (word === 0n ? ZERO : valueOfFloat(word));
  return [part(words[0]), type === 'complex' ? part(words[1]) : ZERO];
}

/** The nearest number of a type; an integer is truncated. Undefined if it is out of range. */
export function nearest(type: Type, [real, imaginary]: ComplexValue): Constant | undefined {
  if (type === 'integer') {
    const whole = real[0] / real[1];
    return signedWord(whole) === whole ? integer(whole) : undefined;
  }
  const first = nearestFloat(real);
  const second = type === 'complex' ? nearestFloat(imaginary) : 0n;
  if (first === undefined || second === undefined) {
    return undefined;
  }
  if (type === 'double') {
    return { kind: 'constant', type, words: nearestDoubleWords(real) };
  }
  return { kind: 'constant', type, words: type === 'complex' ? [first, second] : [first] };
}
