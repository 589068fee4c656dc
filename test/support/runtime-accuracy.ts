/** The worst errors of the FORTRAN library's functions, over seeded arguments. */
import * as precise from './precise.js';
import { Random } from './random.js';
import { call } from './runtime.js';

const { ONE, PI, fixed, mul, div, ulps, valueOf, wordsOf } = precise;

const fraction = (random) => ((random.word() << 64n) | random.word()) * (ONE >> 128n);
export const between = (least, most) => (random) =>
  fixed(least) + mul(fixed(most - least), fraction(random));
/** With exponents spread evenly. */
const binades = (least, most) => (random) =>
  (ONE + fraction(random)) << BigInt(random.between(least, most));
export const signed = (least, most) => (random) =>
  random.pick([1n, -1n]) * binades(least, most)(random);
export const nearOne = (random) => ONE + signed(-46, -2)(random);
const belowOne = (random) => random.pick([1n, -1n]) * (ONE - binades(-46, -2)(random));
const nearQuadrant = (random) => (BigInt(random.between(1, 640)) * PI) / 2n;

const ANGLES = [between(-2, 2), between(-1000, 1000), signed(-60, 22), nearQuadrant];
const POSITIVES = [between(0, 4), binades(-100, 100), nearOne];
const SINES = [between(-1, 1), signed(-60, -1), belowOne];
const POWERS = [between(-2, 2), between(-150, 150), signed(-60, 4)];
const OPERANDS = [between(-2, 2), signed(-60, 60), nearOne];

/** For each function: its reference, and the ranges of each argument. */
export const FUNCTIONS = {
  SQRT: [precise.sqrt, POSITIVES],
  EXP: [precise.exp, POWERS],
  LOG: [precise.log, POSITIVES],
  LOG10: [precise.log10, POSITIVES],
  SIN: [precise.sin, ANGLES],
  COS: [precise.cos, ANGLES],
  TAN: [precise.tan, ANGLES],
  ASIN: [precise.asin, SINES],
  ACOS: [precise.acos, SINES],
  ATAN: [precise.atan, OPERANDS],
  ATAN2: [precise.atan2, [between(-2, 2), signed(-20, 20)], [between(-2, 2)]],
  SINH: [precise.sinh, POWERS],
  COSH: [precise.cosh, POWERS],
  TANH: [precise.tanh, POWERS],
};
export const POWER = [precise.power, [binades(-8, 8), nearOne], [between(-20, 20)]];
export const ARITHMETIC = {
  ADD: [(x, y) => x + y, OPERANDS, OPERANDS],
  SUB: [(x, y) => x - y, OPERANDS, OPERANDS],
  MUL: [mul, OPERANDS, OPERANDS],
  DIV: [div, OPERANDS, OPERANDS],
};

/** In units of the last place. `size` is 1 for a real and 2 for a double. */
export function worstError(name, [reference, ...ranges], size, count) {
  const random = new Random(size);
  const errors = Array.from({ length: count }, () => {
    const args = ranges.map((choices) => wordsOf(random.pick(choices)(random), size));
    const expected = reference(...args.map((words) => valueOf(words)));
    const actual = valueOf(call(name, ...args.flat()).slice(0, size));
    return ulps(actual - expected, expected, 48 * size);
  });
  return Math.max(...errors);
}

const { sin, cos, sinh, cosh, exp, log, atan2, sqrt } = precise;
const modulus = (x, y) => sqrt(mul(x, x) + mul(y, y));
const polar = (radius, angle) => [mul(radius, cos(angle)), mul(radius, sin(angle))];

export const COMPLEX = {
  CDIV: (a, b, c, d) => polar(div(modulus(a, b), modulus(c, d)), atan2(b, a) - atan2(d, c)),
  CABS: (x, y) => [modulus(x, y)],
  CSQRT: (x, y) => polar(sqrt(modulus(x, y)), atan2(y, x) / 2n),
  CEXP: (x, y) => polar(exp(x), y),
  CLOG: (x, y) => [log(modulus(x, y)), atan2(y, x)],
  CSIN: (x, y) => [mul(sin(x), cosh(y)), mul(cos(x), sinh(y))],
  CCOS: (x, y) => [mul(cos(x), cosh(y)), -mul(sin(x), sinh(y))],
  CPOWC: (x, y, u, v) => {
    const [length, angle] = COMPLEX.CLOG(x, y);
    return COMPLEX.CEXP(mul(u, length) - mul(v, angle), mul(u, angle) + mul(v, length));
  },
};

/** Of either part, in units of the last place of the modulus, by default for parts within 3 of 0. */
export function worstComplexError(name, count, ranges = []) {
  const random = new Random(3);
  const reference = COMPLEX[name];
  const errors = Array.from({ length: count }, () => {
    const args = Array.from({ length: reference.length }, (_, n) =>
      wordsOf((ranges[n] ?? between(-3, 3))(random), 1),
    );
    const expected = reference(...args.map((words) => valueOf(words)));
    const actual = call(`%${name}`, ...args.flat());
    const size = modulus(expected[0], expected[1] ?? 0n);
    return Math.max(...expected.map((part, n) => ulps(valueOf([actual[n]]) - part, size, 48)));
  });
  return Math.max(...errors);
}
