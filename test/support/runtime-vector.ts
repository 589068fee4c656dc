/** Arguments for the library's vector routines, and their comparison with the scalar ones. */
import { fixed, wordsOf } from './precise.js';
import { call, callVector, load } from './runtime.js';
import { FUNCTIONS, POWER, between, signed } from './runtime-accuracy.js';

export const COUNTS = [1, 2, 7, 8, 9, 63, 64];

export const word = (integer) => BigInt.asUintN(64, BigInt(integer));
export const real = (number, scale = 0) => wordsOf(fixed(number), 1, scale)[0];

const realsOf = (range) => (random) => wordsOf(range(random), 1)[0];
/** Of any size up to so many bits, and either sign. */
export const integers = (bits) => (random) =>
  word(BigInt.asIntN(64, random.word()) >> BigInt(random.between(63 - bits, 63)));
const counting = (least, most) => (random) => word(random.between(least, most));
const nonzero = (range) => (random) => range(random) || 1n;

const WHOLE = [signed(-3, 50), between(-9, 9)].map(realsOf);

/** For each routine, the ranges of each argument. */
export const RANGES = {
  ...Object.fromEntries(
    Object.entries({ ...FUNCTIONS, RPOWR: POWER }).map(([name, [, ...ranges]]) => [
      name,
      ranges.map((choices) => choices.map(realsOf)),
    ]),
  ),
  AINT: [WHOLE],
  ANINT: [WHOLE],
  RMOD: [WHOLE, WHOLE],
  RPOWI: [[between(-2, 2), signed(-60, 60)].map(realsOf), [counting(0, 9), counting(-40, 40)]],
  IMUL: Array(2).fill([counting(0, 2 ** 24 - 1), integers(23), integers(63)]),
  IMUL46: Array(2).fill([integers(22)]),
  IDIV: [
    [integers(20), integers(45), integers(63)],
    [integers(6), integers(45), integers(63)].map(nonzero),
  ],
  IDIV46: [[integers(20), integers(45)], [integers(6), integers(45)].map(nonzero)],
  IPOWI: [[integers(4), integers(63)].map(nonzero), [counting(0, 5), counting(-3, 70)]],
};

const around = (bits) => [bits - 1n, bits, bits + 1n];
const bothSigns = (bits) => [bits, bits | (1n << 63n)];

/** Where a routine changes its method or gives up, the ends of the range, and words out of form. */
export const EDGE_REALS = [
  ...[0.25, 0.5, 0.625, Math.SQRT1_2, 100 / 128, 57 / 64, 1, 2, 32, 5000, 5677, 5679, 8192]
    .concat([1, 2, 3, 4].map((n) => (n * Math.PI) / 4))
    .map((number) => real(number)),
  ...[-8192, -8000, -4100, -60, 24, 29, 44, 46, 47, 63, 69, 4100, 8190].map((n) => real(1, n)),
]
  .flatMap(around)
  .concat([0n, 1n, 0x4030_0000_0000_0005n, 0x4000_0000_0000_0000n, 0x6000_8000_0000_0000n])
  .flatMap(bothSigns);

export const EDGE_INTEGERS = [0n, 2n, 1n << 24n, 1n << 45n, 1n << 46n, 1n << 63n]
  .flatMap(around)
  .flatMap((size) => [word(size), word(-size)]);

/** A strip of arguments, as a list for each operand. Half the strips keep to one range. */
export function stripOf(name, count, random) {
  const isMixed = random.chance(0.5);
  return RANGES[name].map((choices) => {
    const range = random.pick(choices);
    return Array.from({ length: count }, () => (isMixed ? random.pick(choices) : range)(random));
  });
}

/** The results, or how the job ended. An exit may add its flag to a floating-point error's. */
function outcome(run) {
  try {
    return run().map((words) => words.map((bits) => bits.toString(16)));
  } catch ({ message }) {
    return /raised the flags 10[01]/.test(message) ? 'floating-point error' : message;
  }
}

/** Puts a vector routine in memory beside its twin, so that going between them is quick. */
export function loadTwins(name) {
  load([`%V${name}`, `%${name}`]);
}

/** What the vector routine makes of a strip, and what the scalar one does, element by element. */
export function bothWays(name, operands) {
  const results = name.startsWith('IDIV') ? [0, 1] : [0];
  const vector = outcome(() => callVector(`%V${name}`, ...operands).slice(0, results.length));
  const scalar = outcome(() => {
    const each = operands[0].map((_, n) => call(`%${name}`, ...operands.map((words) => words[n])));
    return results.map((which) => each.map((words) => words[which]));
  });
  return { vector, scalar };
}
