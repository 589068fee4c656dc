/** Sums and extremes of a vector, against values worked out here. */
import { describe, expect, it } from 'vitest';
import { valueOf } from '../../support/precise.js';
import { Random } from '../../support/random.js';
import { callVector, clocksOfCall, machine } from '../../support/runtime.js';
import { COUNTS, EDGE_INTEGERS, integers, real, word } from '../../support/runtime-vector.js';

const { s } = machine.registers;
const listOf = (length, make) => Array.from({ length }, (_, n) => make(n));

it('sums any count of elements', () => {
  const random = new Random(1);
  for (let count = 1; count <= 64; count++) {
    const numbers = listOf(count, () => random.between(-1e9, 1e9));
    callVector(
      '%VSUM',
      numbers.map((number) => real(number)),
    );
    expect(s[1]).toBe(real(numbers.reduce((a, b) => a + b)));
    expect(clocksOfCall()).toBeLessThan(count + 100);

    const words = listOf(count, () => random.word());
    callVector('%VISUM', words);
    expect(s[1]).toBe(word(words.reduce((a, b) => a + b)));
    expect(clocksOfCall()).toBeLessThan(count + 100);
  }
});

const REALS = {
  value: (bits) => valueOf([bits]),
  of: (number) => real(number),
  ranges: [(random) => random.float(), (random) => real(random.between(-2, 2))],
};
const INTEGERS = {
  value: (bits) => BigInt.asIntN(64, bits),
  of: word,
  ranges: [
    (random) => random.word(),
    (random) => word(random.between(-2, 2)),
    (random) => random.pick(EDGE_INTEGERS),
    integers(63),
  ],
};

describe.each([
  ['%VMAX', REALS, 1],
  ['%VMIN', REALS, -1],
  ['%VIMAX', INTEGERS, 1],
  ['%VIMIN', INTEGERS, -1],
])('%s', (name, { value, of, ranges }, way) => {
  const merit = (bits) => BigInt(way) * value(bits);

  function check(soFar, strip) {
    const best = strip.reduce((a, b) => (merit(b) > merit(a) ? b : a), soFar);
    const mask = strip.reduce((sum, x, n) => (x === best ? sum | (1n << BigInt(63 - n)) : sum), 0n);
    callVector(name, strip, [], soFar);
    expect([s[1], s[2]], `${soFar} and ${strip}`).toEqual([best, mask]);
    return clocksOfCall();
  }

  it('finds the best, and where it is', () => {
    const random = new Random(2);
    for (let n = 0; n < 600; n++) {
      const range = random.pick(ranges);
      const count = COUNTS[n] ?? random.between(1, 64);
      const soFar = (random.chance(0.5) ? range : random.pick(ranges))(random);
      expect(
        check(
          soFar,
          listOf(count, () => range(random)),
        ),
      ).toBeLessThan(1200);
    }
  });

  it('takes one chain when nothing is better, and hundreds of CPs at worst', () => {
    const rising = listOf(64, (n) => of(way * (n - 9)));
    expect(check(of(way * 99), rising)).toBeLessThan(130);
    expect(check(of(way * -99), rising)).toBeLessThan(1000);
    expect(check(of(way * -99), rising.reverse())).toBeLessThan(1000);
  });
});
