/** Each vector routine against its scalar twin, bit for bit, with floating-point traps on. */
import { beforeAll, describe, expect, it } from 'vitest';
import { runtimeModules } from '../../../src/toolchain/fortran/runtime.js';
import { Random } from '../../support/random.js';
import { callVector } from '../../support/runtime.js';
import {
  bothWays,
  COUNTS,
  EDGE_INTEGERS,
  EDGE_REALS,
  loadTwins,
  RANGES,
  real,
  stripOf,
  word,
} from '../../support/runtime-vector.js';

function expectAlike(name, operands) {
  const { vector, scalar } = bothWays(name, operands);
  expect(vector, operands.join(' and ')).toEqual(scalar);
  return vector;
}

describe.each(Object.keys(RANGES))('the vector %s', (name) => {
  beforeAll(() => loadTwins(name));

  it('agrees on ordinary arguments', () => {
    const random = new Random(1);
    for (const count of [...COUNTS, 24, 33]) {
      expect(expectAlike(name, stripOf(name, count, random))).toBeInstanceOf(Array);
    }
  });

  it('agrees when one element is at an edge, or invalid', () => {
    const random = new Random(2);
    const isInteger = (operand) => name.startsWith('I') || (name === 'RPOWI' && operand === 1);
    RANGES[name].forEach((_, operand) => {
      for (const edge of isInteger(operand) ? EDGE_INTEGERS : EDGE_REALS) {
        const operands = stripOf(name, 7, random);
        operands[operand][random.below(7)] = edge;
        expectAlike(name, operands);
      }
    });
  });
});

it.each([
  ['SQRT', [real(-1)], 'SQRT of a negative number'],
  ['LOG', [0n], 'LOG of zero'],
  ['LOG10', [real(-1)], 'LOG of zero'],
  ['EXP', [real(6000)], 'too large'],
  ['SINH', [real(-6000)], 'too large'],
  ['SIN', [real(1e15)], 'too large'],
  ['TAN', [real(1e15)], 'too large'],
  ['ACOS', [real(2)], 'beyond 1'],
  ['ATAN2', [0n, 0n], 'zero and zero'],
  ['RMOD', [real(1), 0n], 'divisor of zero'],
  ['RPOWR', [real(-2), real(0.5)], 'not whole'],
  ['RPOWI', [0n, word(-1)], 'zero to a negative power'],
  ['IDIV', [1n, 0n], 'division by zero'],
  ['IDIV46', [1n, 0n], 'division by zero'],
  ['IPOWI', [0n, word(-1)], 'zero to a negative power'],
])('the vector %s blames its caller for %o in the last of 64 elements', (name, args, message) => {
  const operands = stripOf(name, 63, new Random(3)).map((words, n) => [...words, args[n]]);
  expect(() => callVector(`%V${name}`, ...operands)).toThrow(new RegExp(`aborted: .*${message}`));
});

describe('%VFIX', () => {
  /** The whole part, as long as the exponent leaves the coefficient within the word. */
  function wholePart(bits) {
    const exponent = ((bits >> 48n) & 0o77777n) - 0o40000n;
    const size = exponent > 64n ? 0n : BigInt.asUintN(48, bits) << (exponent - 48n);
    return word(bits >> 63n ? -size : size);
  }

  it('cuts every word toward zero', () => {
    const random = new Random(4);
    const strips = [
      ...COUNTS.flatMap((count) => stripOf('AINT', count, random)),
      ...COUNTS.map((count) => Array.from({ length: count }, () => random.float())),
      ...COUNTS.map((count) => Array.from({ length: count }, () => random.word())),
      ...EDGE_REALS.map((edge) => [real(-2.5), edge]),
    ];
    for (const strip of strips) {
      expect(callVector('%VFIX', strip)[0]).toEqual(strip.map(wholePart));
    }
  });
});

it('%IOTA counts from 0 to 63', () => {
  const [{ blocks }] = runtimeModules(['%IOTA']);
  expect([...blocks[0].words.values()]).toEqual(Array.from({ length: 64 }, (_, n) => BigInt(n)));
});
