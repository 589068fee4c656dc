import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatDistinctly,
  formatExactly,
  parseFloatWord,
} from '../../../src/base/arithmetic/decimal.js';
import { nearestDouble, valueOfDouble, valueOfFloat } from '../../../src/base/arithmetic/exact.js';
import { answerFloat } from '../../../src/inspect/analysis/float/question.js';

const answer = (question) => answerFloat(question.split(' '), false);
const fact = (question, label) =>
  answer(question)
    .find((line) => line.startsWith(`${label}  `))
    ?.slice(label.length)
    .trim();
const bitsOf = (number) => new BigUint64Array(Float64Array.of(number).buffer)[0];

test("any fraction rounds to the double that the host's own reading of it gives", () => {
  const digits = fc.bigInt({ min: 1n, max: 10n ** 19n });
  fc.assert(
    fc.property(digits, fc.integer({ min: -345, max: 310 }), (n, power) => {
      const value = power < 0 ? [n, 10n ** BigInt(-power)] : [n * 10n ** BigInt(power), 1n];
      const bits = bitsOf(Number(`${n}e${power}`));
      expect(nearestDouble(value as never)).toBe(bits);
      expect(valueOfDouble(bits) === undefined || nearestDouble(valueOfDouble(bits)) === bits).toBe(
        true,
      );
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('the exact digits of a word of any exponent give the word back', () => {
  const exponent = fc.bigInt({ min: 0o20000n, max: 0o57777n });
  fc.assert(
    fc.property(
      exponent,
      fc.bigInt({ min: 1n << 47n, max: (1n << 48n) - 1n }),
      (e, coefficient) => {
        const word = (e << 48n) | coefficient;
        expect(parseFloatWord(formatExactly(valueOfFloat(word)))).toBe(word);
      },
    ),
    { seed: 2, numRuns: 60 },
  );
});

// The long decimals are from Python's fractions and decimal modules.
test.each([
  ['1', 'Cray word', '0400014000000000000000 = 0x4001800000000000'],
  ['-1E-5', 'Decimal', '-1.0E-5'],
  ['0.1', 'Exactly', '0.100000000000000088817841970012523233890533447265625'],
  ['0400014000000000000000', 'IEEE double', '0x3FF0000000000000, exactly'],
  ['ieee:C004000000000000', 'Decimal', '-2.5'],
  ['0x5FFFFFFFFFFFFFFF', 'Decimal', '5.4537406780971E+2465'],
  [
    '0x5FFFFFFFFFFFFFFF',
    'IEEE double',
    '0x7FF0000000000000, an infinity: it is too large for a double',
  ],
  ['0x2000800000000000', 'Decimal', '4.5840096688871E-2467'],
  ['0o400600000000000000005', 'Note', 'it is not normalized'],
  [
    '1 + 0x3FD1800000000000',
    'Align b',
    '+ 40001 0000000000000000  shifted right by 48 bits, and what falls off is lost',
  ],
  ['1 - 0x3FD1800000000000', 'Error', '3.55E-15; relative 3.55E-15; 0.5 times the last bit'],
  ['add 1.5 1.5', 'Normalize', 'a carry: shift right by 1 bit, with no rounding'],
  ['multiply 1.5 -2', 'Result', '- 40002 6000000000000000  -3.0'],
  ['multiply 1.5 -2', 'Error', 'none'],
  ['reciprocal 3', 'Exact', '0.3333333333333333333333'],
  ['355 / 113', 'Exact', '3.141592920353982300885'],
  ['1e2000 * 1e2000', 'Error', 'a floating-point range error, so the result means nothing'],
  ['divide 1 0', 'Exact', 'undefined: a division by zero'],
])('float %s gives the %s', (question, label, text) => {
  expect(fact(question, label)).toBe(text);
});

test.each([
  ['1e2466', "outside a CRAY-1's range"],
  ['1e99999999999', "outside a CRAY-1's range"],
  ['ieee:7FF8000000000000', 'an infinity or a NaN'],
  ['0x10000000000000000', 'more than the 64 bits'],
  ['1,5', 'is not a number'],
  ['add 1', 'add takes 2 numbers'],
])('float %s is refused', (question, message) => {
  expect(() => answer(question)).toThrow(message);
});

test('each multiply can be shown, and a result that FORTRAN would not give says so', () => {
  expect(fact('0.1 x 0.3', 'As a word')).toBe('0377737534121727024366');
  expect(fact('0.1 x 0.3', 'In FORTRAN')).toMatch(/7534121727024367 .* by multiply-rounded/);
  expect(fact('multiply-rounded 0.1 0.3', 'As a word')).toBe('0377737534121727024367');
  // The same, rounded to 29 bits.
  expect(fact('0.1 *H 0.3', 'As a word')).toBe('0377737534121730000000');
  expect(fact('2 x 3', 'In FORTRAN')).toBeUndefined();
  expect(fact('divide-fortran 1000002 2', 'Error')).toBe('none');
});

test('a word is shown with digits enough to be read back', () => {
  const seven = parseFloatWord('7');
  expect([seven - 1n, seven, seven + 1n].map(formatDistinctly)).toEqual([
    '6.999999999999972',
    '7.0',
    '7.000000000000028',
  ]);
  fc.assert(
    fc.property(fc.bigInt({ min: 0n, max: (1n << 47n) - 1n }), fc.nat(4000), (low, power) => {
      const word = (BigInt(0o40000 - 2000 + power) << 48n) | (1n << 47n) | low;
      expect(parseFloatWord(formatDistinctly(word))).toBe(word);
    }),
    { seed: 1, numRuns: 500 },
  );
});
