/** Results of the FORTRAN library that must be exact, the ends of the range, and refusals. */
import { describe, expect, it } from 'vitest';
import * as precise from '../../support/precise.js';
import { Random } from '../../support/random.js';
import { call } from '../../support/runtime.js';
import { signed } from '../../support/runtime-accuracy.js';

/** The caller's EX may have time to issue, and raise its own flag too. */
const FLOATING_ERROR = /raised the flags 10[01]/;

const { ONE, fixed, mul, ulps, valueOf, wordsOf } = precise;

/** A bigint is an integer argument, and [x, n] is x * 2^n. */
function words(size, values) {
  return values.flatMap((value) => {
    const [number, scale] = [value].flat();
    return typeof value === 'bigint' ? [value] : wordsOf(fixed(number), size, scale);
  });
}

const DOUBLE_NAMES = { RPOWI: 'POWI', RPOWR: 'POWD', RMOD: 'MOD' };
const nameOf = (name, size) => (size === 1 ? `%${name}` : `%D${DOUBLE_NAMES[name] ?? name}`);

describe.each([1, 2])('with numbers of %i words', (size) => {
  const run = (name, ...args) => call(nameOf(name, size), ...args).slice(0, size);

  it.each([
    ...['SQRT', 'SIN', 'TAN', 'ASIN', 'ATAN', 'SINH', 'TANH', 'AINT'].map((f) => [f, [0], 0]),
    ...['EXP', 'COS', 'COSH'].map((f) => [f, [0], 1]),
    ...['LOG', 'LOG10', 'ACOS'].map((f) => [f, [1], 0]),
    ...['SIN', 'TAN', 'ASIN', 'ATAN', 'SINH', 'TANH'].map((f) => [f, [[-1, -8000]], [-1, -8000]]),
    ['SQRT', [[1, 8190]], [1, 4095]],
    ['SQRT', [[1, -8192]], [1, -4096]],
    ['EXP', [-5700], 0],
    ['EXP', [[-1, 8000]], 0],
    ['TANH', [[-1, 8000]], -1],
    ['ATAN2', [0, 3], 0],
    [
      'ATAN2',
      [
        [-1, -8000],
        [1, 8190],
      ],
      0,
    ],
    ['ANINT', [-0.25], 0],
    ['ANINT', [-2.5], -3],
    ['ANINT', [0.5 - 2 ** -49], 0],
    ['ANINT', [[3, 200]], [3, 200]],
    ['RMOD', [-6, 3], 0],
    ['RMOD', [[1, 8000], 3], 1],
    ['RPOWI', [2, 10n], 1024],
    ['RPOWI', [-2, -3n], -0.125],
    ['RPOWI', [0, 0n], 1],
    // The multiplier tests the range before it normalizes, so it cannot make 2^8190.
    ['RPOWI', [2, 8189n], [1, 8189]],
    ['RPOWI', [2, -8000n], [1, -8000]],
    ['RPOWI', [10, -100000n], 0],
    ['RPOWI', [-1, -(1n << 63n)], 1],
    ['RPOWR', [2, 10], 1024],
    ['RPOWR', [2, -3], 0.125],
    ['RPOWR', [-3, 3], -27],
    ['RPOWR', [-3, 2], 9],
    ['RPOWR', [10, 14], 1e14],
    ['RPOWR', [49, 0.5], 7],
    ['RPOWR', [7, 0], 1],
    ['RPOWR', [0, 2.5], 0],
    ['RPOWR', [1 - 2 ** -48, 1], 1 - 2 ** -48],
    ['RPOWR', [-0.5, 10001], 0],
    ['RPOWR', [-1, [1, 8190]], 1],
    [
      'RPOWR',
      [
        [1, -8000],
        [1, 8190],
      ],
      0,
    ],
  ])('%s of %o is %o', (name, args, expected) => {
    expect(run(name, ...words(size, args))).toEqual(words(size, [expected]));
  });

  it.each([
    ['SQRT', [-1], 'SQRT of a negative number'],
    ['LOG', [0], 'LOG of zero'],
    ['LOG10', [-1], 'LOG of zero or a negative number'],
    ['EXP', [[1, 8000]], 'too large'],
    ['COS', [1e15], 'too large'],
    ['TAN', [-1e15], 'too large'],
    ['ASIN', [1 + 2 ** -47], 'beyond 1'],
    ['ACOS', [[-1, 8190]], 'beyond 1'],
    ['ATAN2', [0, 0], 'ATAN2 of zero and zero'],
    ['RMOD', [1, 0], 'divisor of zero'],
    ['RPOWI', [0, -1n], 'zero to a negative power'],
    ['RPOWR', [0, -1], 'zero to a negative power'],
    ['RPOWR', [-2, 0.5], 'not whole'],
  ])('%s of %o is refused', (name, args, message) => {
    expect(() => run(name, ...words(size, args))).toThrow(new RegExp(`aborted: .*${message}`));
  });

  it.each([
    ['EXP', [5678]],
    ['SINH', [-5700]],
    ['RPOWR', [10, 3000]],
  ])('%s of %o overflows', (name, args) => {
    const error = size === 1 ? /aborted: .*too large/ : FLOATING_ERROR;
    expect(() => run(name, ...words(size, args))).toThrow(error);
  });

  it('has the roots of squares, and the logarithms of powers of ten', () => {
    const random = new Random(4);
    for (let n = 1; n < 100; n++) {
      const root = n < 50 ? n : random.between(1, 2 ** 24 - 1);
      expect(run('SQRT', ...words(size, [root * root]))).toEqual(words(size, [root]));
    }
    for (let n = 1; n <= 20; n++) {
      expect(run('LOG10', ...words(size, [Number(`1e${n}`)]))).toEqual(words(size, [n]));
    }
  });

  it('is accurate at the ends of the range', () => {
    const ln2 = precise.log(2n * ONE);
    const errorOf = (actual, expected) => ulps(actual - expected, expected, 48 * size);
    for (const power of [8190, -8190]) {
      const logarithm = run('LOG', ...words(size, [[1, power]]));
      expect(errorOf(valueOf(logarithm), BigInt(power) * ln2)).toBeLessThan(4);
      const expected = precise.exp(valueOf(logarithm) - BigInt(power) * ln2);
      expect(errorOf(valueOf(run('EXP', ...logarithm), power), expected)).toBeLessThan(4);
      const angle = run(
        'ATAN2',
        ...words(size, [
          [1, power],
          [-1, power],
        ]),
      );
      expect(errorOf(valueOf(angle), (3n * precise.PI) / 4n)).toBeLessThan(4);
    }
  });

  it.each([
    ['AINT', (x) => x - (x % ONE)],
    ['ANINT', (x) => ((2n * x + (x < 0n ? -ONE : ONE)) / (2n * ONE)) * ONE],
    ['RMOD', (x, y) => x % y],
  ])('%s is exact', (name, reference) => {
    const random = new Random(5);
    for (let n = 0; n < 80; n++) {
      const [x, y] = [0, 1].map(() => wordsOf(signed(-3, 50 * size)(random), size));
      expect(valueOf(run(name, ...x, ...y))).toBe(reference(valueOf(x), valueOf(y)));
    }
  });
});

describe('double precision', () => {
  const double = (x) => wordsOf(x, 2);

  it('is exact when the result fits', () => {
    const random = new Random(6);
    for (let n = 0; n < 60; n++) {
      const [a, b] = [0, 1].map(() => wordsOf(signed(-9, 9)(random), 1));
      const product = double(mul(valueOf(a), valueOf(b)));
      expect(call('%DPROD', ...a, ...b)).toEqual(product);
      expect(call('%DDIV', ...product, ...b, 0n)).toEqual([...a, 0n]);
      expect(call('%DSUB', ...product, ...product)).toEqual([0n, 0n]);
      expect(call('%DSUB', product[0], 0n, ...product)).toEqual(
        double(valueOf([product[0]]) - valueOf(product)),
      );

      const integer = BigInt.asIntN(64, n === 0 ? 1n << 63n : random.word()) >> BigInt(n);
      expect(call('%DFLOAT', integer)).toEqual(double(integer * ONE));
      const beyond = integer * ONE + (integer < 0n ? -ONE : ONE) / 2n;
      expect(BigInt.asIntN(64, call('%DFIX', ...double(beyond))[0])).toBe(integer);
    }
  });

  it('rounds up into the exponent', () => {
    const sum = call('%DADD', ...double(ONE - (ONE >> 96n)), ...double((3n * ONE) >> 98n));
    expect(sum).toEqual(double(ONE));
  });

  it.each([
    [
      '%DMUL',
      [
        [1, -8000],
        [-1, -8000],
      ],
      0,
    ],
    ['%DMUL', [0, -3], 0],
    ['%DDIV', [0, -3], 0],
    [
      '%DDIV',
      [
        [1, -8000],
        [1, 8000],
      ],
      0,
    ],
    ['%DADD', [0, 0], 0],
    ['%DSUB', [0, 2], -2],
    [
      '%DADD',
      [
        [1, 8190],
        [1, -8190],
      ],
      [1, 8190],
    ],
    ['%DFLOAT', [0n], 0],
  ])('%s of %o is %o', (name, args, expected) => {
    expect(call(name, ...words(2, args))).toEqual(words(2, [expected]));
  });

  const huge = [1, 8190];
  it.each([
    ['%DADD', [huge, huge]],
    ['%DMUL', [huge, huge]],
    ['%DPOWI', [10, 1000000n]],
    ['%DDIV', [1, 0]],
  ])('%s of %o is a floating-point error', (name, args) => {
    expect(() => call(name, ...words(2, args))).toThrow(FLOATING_ERROR);
  });

  it.each([
    ['%DFIX', [[1, 63]], 'too large for an integer'],
    ['%DFIX', [[-1, 64]], 'too large for an integer'],
    ['%IDIV', [1n, 0n], 'division by zero'],
    ['%IDIV', [1n << 60n, 0n], 'division by zero'],
    ['%IPOWI', [0n, -1n], 'zero to a negative power'],
  ])('%s of %o is refused', (name, args, message) => {
    expect(() => call(name, ...words(2, args))).toThrow(new RegExp(`aborted: .*${message}`));
  });
});

describe('complex numbers', () => {
  it.each([
    ['%CDIV', [-5, 10, 3, 4], [1, 2]],
    [
      '%CDIV',
      [
        [-5, 8000],
        [10, 8000],
        [3, 8000],
        [4, 8000],
      ],
      [1, 2],
    ],
    ['%CDIV', [0, 0, -3, -4], [0, 0]],
    [
      '%CABS',
      [
        [3, -8000],
        [-4, -8000],
      ],
      [[5, -8000]],
    ],
    [
      '%CABS',
      [
        [3, 8188],
        [4, 8188],
      ],
      [[5, 8188]],
    ],
    ['%CABS', [0, 0], [0]],
    ['%CSQRT', [-4, 0], [0, 2]],
    ['%CSQRT', [-3, -4], [1, -2]],
    ['%CSQRT', [0, 0], [0, 0]],
    ['%CEXP', [0, 0], [1, 0]],
    ['%CLOG', [1, 0], [0, 0]],
    ['%CCOS', [0, 0], [1, 0]],
    ['%CPOWI', [1, 2, 5n], [41, -38]],
    ['%CPOWI', [1, 1, -2n], [0, -0.5]],
    ['%CPOWC', [0, 0, 2, 1], [0, 0]],
  ])('%s of %o is %o', (name, args, expected) => {
    expect(call(name, ...words(1, args)).slice(0, expected.length)).toEqual(words(1, expected));
  });

  it.each([
    ['%CDIV', [1, 1, 0, 0], 'division by zero'],
    ['%CLOG', [0, 0], 'LOG of zero'],
    ['%CSIN', [1, 6000], 'too large'],
    ['%CPOWI', [0, 0, -1n], 'zero to a negative power'],
    ['%CPOWC', [0, 0, 0, 1], 'zero to a power'],
  ])('%s of %o is refused', (name, args, message) => {
    expect(() => call(name, ...words(1, args))).toThrow(new RegExp(`aborted: .*${message}`));
  });
});
