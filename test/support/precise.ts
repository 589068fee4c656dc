/** Elementary functions by plain series, in fixed point with 400 bits after the point. */
const BITS = 400n;
export const ONE = 1n << BITS;

export const abs = (x) => (x < 0n ? -x : x);
export const mul = (x, y) => (x * y) / ONE;
export const div = (x, y) => (x * ONE) / y;
const lengthOf = (x) => BigInt(abs(x).toString(2).length);

export function sqrt(x) {
  let root = 1n << ((lengthOf(x) + BITS) / 2n + 1n);
  while (root * root > x * ONE) {
    root = (root + (x * ONE) / root) / 2n;
  }
  return root;
}

/** x + x * z / 3 + x * z * z / 5 + ... */
function oddSeries(x, z) {
  let sum = 0n;
  for (let n = 1n, power = x; power !== 0n; n += 2n, power = mul(power, z)) {
    sum += power / n;
  }
  return sum;
}

const twiceAtanh = (x) => 2n * oddSeries(x, mul(x, x));
const LN2 = twiceAtanh(ONE / 3n);

export function log(x) {
  const power = lengthOf(x) - BITS;
  const m = x >> power;
  return power * LN2 + twiceAtanh(div(m - ONE, m + ONE));
}

/** The sums of the terms x^n / n! for each n modulo 4. */
function taylor(x) {
  const sums = [0n, 0n, 0n, 0n];
  for (let n = 0, term = ONE; term !== 0n; n++, term = mul(term, x) / BigInt(n)) {
    sums[n % 4] += term;
  }
  return sums;
}

export const exp = (x) => taylor(x % LN2).reduce((a, b) => a + b) << (x / LN2);

export function atan(x) {
  return abs(x) < ONE / 8n
    ? oddSeries(x, -mul(x, x))
    : 2n * atan(div(x, ONE + sqrt(ONE + mul(x, x))));
}

export const PI = 4n * atan(ONE);

export function sin(x) {
  const sums = taylor(x % (2n * PI));
  return sums[1] - sums[3];
}

export function atan2(y, x) {
  const radius = sqrt(mul(x, x) + mul(y, y));
  return y === 0n && x < 0n ? PI : 2n * atan(div(y, radius + x));
}

export const cos = (x) => sin(x + PI / 2n);
export const tan = (x) => div(sin(x), cos(x));
export const asin = (x) => atan2(x, sqrt(ONE - mul(x, x)));
export const acos = (x) => PI / 2n - asin(x);
export const sinh = (x) => (exp(x) - exp(-x)) / 2n;
export const cosh = (x) => (exp(x) + exp(-x)) / 2n;
export const tanh = (x) => div(sinh(x), cosh(x));
export const log10 = (x) => div(log(x), log(10n * ONE));
export const power = (x, y) => exp(mul(y, log(x)));

export function fixed(number) {
  return BigInt(number * 2 ** Number(BITS));
}

/** A real (one word) or a double (two), cut toward zero, and times 2^scale. */
export function wordsOf(x, count, scale = 0) {
  if (x === 0n) {
    return Array(count).fill(0n);
  }
  const coefficient = abs(x) >> (lengthOf(x) - 96n);
  const exponent = 0o40000n + lengthOf(x) - BITS + BigInt(scale);
  const upper = (x < 0n ? 1n << 63n : 0n) | (exponent << 48n) | (coefficient >> 48n);
  return [upper, BigInt.asUintN(48, coefficient)].slice(0, count);
}

/** The value of one word or two, over 2^scale. Throws unless they are in normal form. */
export function valueOf([upper, lower = 0n], scale = 0) {
  if (upper === 0n && lower === 0n) {
    return 0n;
  }
  if (((upper >> 47n) & 1n) === 0n || lower >> 48n !== 0n) {
    throw new Error(`${upper.toString(16)} ${lower.toString(16)} is not normalized`);
  }
  const exponent = ((upper >> 48n) & 0o77777n) - 0o40000n - BigInt(scale);
  const size = ((BigInt.asUintN(48, upper) << 48n) | lower) << (BITS - 96n + exponent);
  return upper >> 63n ? -size : size;
}

/** An error, in units of the last of so many bits of `size`. */
export function ulps(error, size, bits) {
  return Number((abs(error) << (BigInt(bits) + 10n)) >> lengthOf(size)) / 1024;
}
