// Simulated CPs against Cray's published figures.
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { fortran } from '../../support/fortran.js';
import { LOOP_ORDERS, libraryProduct, matrixProduct } from '../../support/matrix-product.js';
import { clocksPerResult, RUSSELL_LOOPS } from '../../support/russell.js';

describe("Russell's loops take no more CPs than Cray's compiler did", () => {
  test.each(RUSSELL_LOOPS)('vector: $body', ({ body, vector }) => {
    expect(clocksPerResult(body).at(-1)).toBeLessThanOrEqual(vector.at(-1));
  });

  test.each(RUSSELL_LOOPS.filter(({ scalar }) => scalar))('scalar: $body', ({ body, scalar }) => {
    expect(clocksPerResult(body, { vector: false }).at(-1)).toBeLessThanOrEqual(scalar);
  });
});

/** C(N,N) is the sum over k of (N + k)(k - N). */
const cornerOf = (n) => (n * (n + 1) * (2 * n + 1)) / 6 - n ** 3;

test.each([...LOOP_ORDERS.map((loops) => [loops, 128]), ['JKI', 129], ['IJK', 161]])(
  'a triple loop in the order %s, on %i rows, reaches 120 MFLOPS',
  (loops, order) => {
    const { mflops, corner } = matrixProduct(loops, order);
    expect(corner).toBe(cornerOf(order));
    expect(mflops).toBeGreaterThanOrEqual(120);
  },
);

test("MXM comes within 3% of Cray's 140 MFLOPS", () => {
  const { mflops, corner } = libraryProduct(128);
  expect(corner).toBe(cornerOf(128));
  expect(Math.abs(mflops / 140 - 1)).toBeLessThan(0.03);
});

// The order that is found for one shape of block is used again.
test('of two loops with the same instructions, only the one without a dependence loads early', () => {
  const transfersWith = (array) => {
    const source = fortran(
      ['COMMON A(99), B(99), C(99), D(99), E(99)', 'DO I = 2, 99'],
      ['A(I) = B(I)*C(I)', `D(I) = ${array}(I - 1) + 1`, 'END DO', 'END'],
    );
    const transfers = compile(source).cal.match(/V\d +,A0|,A0,1 +V/g);
    return transfers.map((text) => (text.startsWith('V') ? 'load' : 'store')).join(' ');
  };
  expect(transfersWith('E')).toBe('load load load store store');
  expect(transfersWith('A')).toBe('load load store load store');
});
