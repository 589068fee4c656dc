import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatFloat, parseFloatWord } from '../../../src/base/arithmetic/decimal.js';
import { float } from '../../../src/index.js';
import { floatRunner, OPERATIONS } from '../../support/float-runner.js';

const exponent = fc.oneof(
  fc.integer({ min: 0, max: 0o77777 }),
  fc.integer({ min: 0o37700, max: 0o40100 }),
  fc
    .tuple(
      fc.constantFrom(0, 0o20000, 0o30000, 0o50000, 0o60000, 0o77777),
      fc.integer({ min: -3, max: 50 }),
    )
    .map(([edge, offset]) => Math.min(0o77777, Math.max(0, edge + offset))),
);
const coefficient = fc.oneof(
  fc.bigInt(0n, 2n ** 48n - 1n),
  fc.bigInt(2n ** 47n, 2n ** 48n - 1n),
  fc.bigInt(0n, 48n).map((bits) => 2n ** bits - 1n),
);
const word = fc
  .tuple(fc.bigInt(0n, 1n), exponent, coefficient)
  .map(([s, e, c]) => (s << 63n) | (BigInt(e) << 48n) | c);

describe.each(['scalar', 'vector'] as const)('the %s kernels', (form) => {
  test.each(Object.values(OPERATIONS))('%s agrees with the plain unit', (name) => {
    const run = floatRunner('translator', form);
    const agrees = fc.property(word, word, (a, b) => {
      expect(run(name, a, b)).toEqual(float[name](a, b));
    });
    fc.assert(agrees, { seed: 1976, numRuns: 2000 });
  });
});

describe('decimal conversion', () => {
  test.each([
    [1n, 0, 0o0400014000000000000000n],
    [1n, -1, 0o0377756314631463146315n],
    [3n, -1, 0o0377774631463146314632n],
    [17n, -1, 0o0400016631463146314632n],
    [25n, -8, 0o0377534143367501327554n],
    [0n, 9999, 0n],
    [2n ** 48n + 1n, 0, 0x4031_8000_0000_0000n],
    [2n ** 48n + 3n, 0, 0x4031_8000_0000_0002n],
    [2n ** 49n - 1n, 0, 0x4032_8000_0000_0000n],
  ])('%s * 10^%d rounds to the nearest word', (digits, power, expected) => {
    expect(parseFloatWord(`${digits}E${power}`)).toBe(expected);
  });

  test.each([2466, -2467, 1e15])('10^%d is out of range', (power) => {
    expect(parseFloatWord(`1E${power}`)).toBeUndefined();
  });

  test.each([
    [0n, '0.0'],
    [0x4001_8000_0000_0000n, '1.0'],
    [0xc002_a000_0000_0000n, '-2.5'],
    [0o0377756314631463146315n, '0.1'],
    [0o0377534143367501327555n, '2.5E-7'],
    [0x4030_0000_0000_0005n, '5.0'],
    [0x4041_8000_0000_0000n, '1.844674407371E+19'],
    [0x4000_ffff_ffff_ffffn, '1.0'],
  ])('%s is written %s', (value, text) => expect(formatFloat(value)).toBe(text));

  test('thirteen digits survive the round trip', () => {
    const survives = fc.property(
      fc.bigInt(1n, 10n ** 13n),
      fc.integer({ min: -280, max: 280 }),
      (digits, power) => {
        expect(Number(formatFloat(parseFloatWord(`${digits}E${power}`)))).toBe(
          Number(`${digits}e${power}`),
        );
      },
    );
    fc.assert(survives, { seed: 1976, numRuns: 500 });
  });
});
