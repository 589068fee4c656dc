// The kernels against the plain units, on whole vectors. KERNEL_VECTORS=20000 tries many more.
import { expect, test } from 'vitest';
import { float, Machine } from '../../../src/index.js';
import { deposit } from '../../support/machine.js';
import { Random } from '../../support/random.js';

const VECTORS = Number(process.env.KERNEL_VECTORS ?? 60);
const EX = 0o004000;
const COEFFICIENT = (1n << 48n) - 1n;

/** V3 from S1 and V2. The code after it takes V1 in place of S1. */
const PARCELS = {
  multiply: 0o160312,
  multiplyHalf: 0o162312,
  multiplyRounded: 0o164312,
  iterate: 0o166312,
  add: 0o170312,
  subtract: 0o172312,
};

/** Long runs of ones and of zeros lose the most, and the least, below the pyramid. */
function coefficientOf(random) {
  const sparse = random.word() & random.word() & random.word() & random.word();
  const bits = random.pick([random.word(), random.word(), ~sparse, sparse, -1n]) & COEFFICIENT;
  return random.chance(0.9) ? bits | (1n << 47n) : bits >> BigInt(random.below(49));
}

function wordOf(random, exponent) {
  const near = Math.min(
    0o57777,
    Math.max(0, exponent + random.pick([0, 0, 1, -1, random.between(-70, 70)])),
  );
  const word = (BigInt(random.below(2)) << 63n) | (BigInt(near) << 48n) | coefficientOf(random);
  return random.chance(0.03) ? 0n : word;
}

test.each([
  ...Object.entries(PARCELS).flatMap(([name, parcel]) => [
    [name, 'S1', parcel],
    [name, 'V1', parcel + 0o1000],
  ]),
  ['reciprocal', 'V1', 0o174310],
])('%s, of %s, gives the bits of the plain unit', (name, first, parcel) => {
  const random = new Random(parcel);
  const machine = new Machine({ engine: 'translator' });
  const r = machine.registers;
  deposit(machine, 0, [parcel, EX]);

  for (let n = 0; n < VECTORS; n++) {
    // Mostly in the middle; else where results underflow, or nearly overflow, or are integers.
    const edge = random.pick([0o20000, 0o30000, 0o47700, 0o57777, 0o2000, 0]);
    const [left, right] = [0, 1].map(() => (random.chance(0.6) ? 0o40000 : edge));
    r.p = 0;
    r.vl = random.chance(0.5) ? 64 : random.between(1, 64);
    r.s[1] = wordOf(random, left);
    r.v[1].set(r.v[1].map(() => wordOf(random, left)));
    r.v[2].set(r.v[2].map(() => wordOf(random, right)));
    const expected = r.v[3].map((old, e) =>
      e < r.vl ? float[name](first === 'S1' ? r.s[1] : r.v[1][e], r.v[2][e]).word : old,
    );
    machine.run({ stopAtExchange: true });
    machine.continueProgram();
    expect(r.v[3], `vector ${n}`).toEqual(expected);
  }
  // The interpreter does again any vector that has a range error.
  expect(machine.translatedInstructions).toBeGreaterThan(name === 'reciprocal' ? 0 : VECTORS / 2);
});
