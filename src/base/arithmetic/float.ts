/**
 * The three floating-point units, bit for bit.
 *
 *     const { word, rangeError } = float.add(a, b);
 */
import { add, subtract } from './float-add.js';
import type { FloatResult } from './float-format.js';
import { product, PRODUCT_MODES } from './float-multiply.js';
import { reciprocal } from './float-reciprocal.js';
import type { Word } from './word.js';

export interface FloatUnits {
  /** a + b (062) */
  add: (a: Word, b: Word) => FloatResult;
  /** a - b (063) */
  subtract: (a: Word, b: Word) => FloatResult;
  /** a * b (064) */
  multiply: (a: Word, b: Word) => FloatResult;
  /** a * b, rounded to half precision (065) */
  multiplyHalf: (a: Word, b: Word) => FloatResult;
  /** a * b, rounded (066) */
  multiplyRounded: (a: Word, b: Word) => FloatResult;
  /** 2 - a * b, for a number and its approximate reciprocal (067) */
  iterate: (a: Word, b: Word) => FloatResult;
  /** 1 / a, to 30 bits (070) */
  reciprocal: (a: Word) => FloatResult;
}

export type FloatOperation = keyof FloatUnits;

export const float: Readonly<FloatUnits> = {
  add,
  subtract,
  multiply: (a, b) => product(a, b, PRODUCT_MODES.multiply),
  multiplyHalf: (a, b) => product(a, b, PRODUCT_MODES.multiplyHalf),
  multiplyRounded: (a, b) => product(a, b, PRODUCT_MODES.multiplyRounded),
  iterate: (a, b) => product(a, b, PRODUCT_MODES.iterate),
  reciprocal,
};
