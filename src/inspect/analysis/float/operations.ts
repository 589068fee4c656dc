/** The floating-point units' work, step by step, beside the exact result. Bits are in octal. */
import { formatDecimal } from '../../../base/arithmetic/decimal.js';
import {
  type Fraction,
  inverse,
  scale,
  sum,
  times,
  valueOfFloat,
} from '../../../base/arithmetic/exact.js';
import { float } from '../../../base/arithmetic/float.js';
import { sumSteps } from '../../../base/arithmetic/float-add.js';
import {
  COEFFICIENT_BITS,
  EXPONENT_BIAS,
  type FloatResult,
  NORMAL_BIT,
  unpack,
} from '../../../base/arithmetic/float-format.js';
import {
  PRODUCT_MODES,
  productSteps,
  PYRAMID_BITS,
} from '../../../base/arithmetic/float-multiply.js';
import { reciprocalSteps } from '../../../base/arithmetic/float-reciprocal.js';
import { bitLength, octal, octalWord, SIGN_BIT, type Word } from '../../../base/arithmetic/word.js';
import { counted } from '../../../base/source/wording.js';
import { errorOf, type Fact, fieldsOf } from './numbers.js';

/** Enough to tell any two words apart, and to see where a result leaves the exact one. */
const DIGITS = 18;

export interface Working {
  steps: Fact[];
  result: FloatResult;
  /** The exact result for the operands as the machine holds them. Undefined for a division by zero. */
  exact: Fraction | undefined;
}

export function shown(word: Word): string {
  return `${fieldsOf(word)}  ${formatDecimal(valueOfFloat(word), DIGITS)}`;
}

/** Set out under the fields of a word. */
function bits(
  sign: string,
  exponent: number | undefined,
  value: bigint,
  digits: number,
  remark: string,
): string {
  const field = exponent === undefined ? '' : octal(exponent, 5);
  return `${sign} ${field.padEnd(5)}${octal(value, digits).padStart(17)}  ${remark}`.trimEnd();
}

function addition(a: Word, b: Word): Working {
  const { larger, aligned, sum: total, shift } = sumSteps(a, b);
  const signed = (value: bigint, remark: string): string =>
    bits(value < 0n ? '-' : '+', larger, value < 0n ? -value : value, 16, remark);

  const alignments = [a, b].flatMap((word, n): Fact[] => {
    const { exponent, coefficient } = unpack(word);
    const places = larger - exponent;
    const lost = BigInt.asUintN(places, coefficient) === 0n ? '' : ', and what falls off is lost';
    const remark = `shifted right by ${counted(places, 'bit')}${lost}`;
    return places === 0 ? [] : [[`Align ${'ab'[n]}`, signed(aligned[n], remark)]];
  });
  const normalizing =
    shift < 0
      ? 'a carry: shift right by 1 bit, with no rounding'
      : `shift left by ${counted(shift, 'bit')}`;
  return {
    steps: [
      ...alignments,
      ['Add', signed(total, '')],
      ['Normalize', total === 0n ? 'the sum is zero' : shift === 0 ? 'nothing to do' : normalizing],
    ],
    result: float.add(a, b),
    exact: sum(valueOfFloat(a), valueOfFloat(b)),
  };
}

/** How the three multiply instructions differ. */
const PRODUCTS = {
  multiply: { adds: 'the average shortfall', keeps: 'keep 48 bits, with no rounding' },
  multiplyRounded: { adds: 'for the shortfall, and to round', keeps: 'keep 48 bits' },
  multiplyHalf: { adds: 'for the shortfall, and to round', keeps: 'keep 29 bits' },
};

function multiplication(a: Word, b: Word, kind: keyof typeof PRODUCTS): Working {
  const [x, y] = [unpack(a), unpack(b)];
  const mode = PRODUCT_MODES[kind];
  const { adds, keeps } = PRODUCTS[kind];
  const { integers, sum: pyramid, output, shift } = productSteps(x, y, mode);
  const whole = (x.coefficient * y.coefficient) >> BigInt(2 * COEFFICIENT_BITS - PYRAMID_BITS);
  // One more bit makes whole octal digits, so that these line up with a coefficient.
  const wide = (value: bigint, remark: string): string =>
    bits(' ', undefined, value << 1n, 19, remark).replace(/^ +/, ' '.repeat(8));
  const exponents = `${octal(x.exponent)} + ${octal(y.exponent)} - ${octal(EXPONENT_BIAS)}`;
  return {
    steps: [
      [
        'Exponent',
        integers
          ? 'both are zero, which asks for an integer multiply'
          : `${exponents} = ${octal(x.exponent + y.exponent - EXPONENT_BIAS)}`,
      ],
      ['Full product', wide(whole, 'its top 56 bits, which the unit never forms')],
      ['Pyramid', wide(pyramid, `the bit products of 2^-56 and more: ${whole - pyramid} short`)],
      ['Compensate', wide(output, `add ${mode.constant}, ${adds}`)],
      ['Normalize', `${shift === 0 ? '' : 'shift left by 1 bit, and '}${keeps}`],
    ],
    result: float[kind](a, b),
    exact: times(valueOfFloat(a), valueOfFloat(b)),
  };
}

function inverseOf(word: Word): Fraction | undefined {
  const value = valueOfFloat(word);
  return value[0] === 0n ? undefined : inverse(value);
}

function reciprocation(a: Word): Working {
  const { coefficient } = unpack(a);
  const [x0, x1, x2] = reciprocalSteps(coefficient);
  const fraction = scale([coefficient | NORMAL_BIT, 1n], 2n, -COEFFICIENT_BITS);
  const approximation = (value: bigint, fractionBits: number, remark: string): string => {
    const x = scale([value, 1n], 2n, -fractionBits);
    const [miss, whole] = sum(times(x, fraction), [-1n, 1n]);
    const good = bitLength(whole) - bitLength(miss < 0n ? -miss : miss) - 1;
    return `${formatDecimal(x, 12).padEnd(14)} good to ${good} bits; ${remark}`;
  };
  const assumed = coefficient < NORMAL_BIT ? ', taken to be normalized, which it is not' : '';
  return {
    steps: [
      ['Fraction f', formatDecimal(fraction, DIGITS) + assumed],
      ['Seed', approximation(x0, 7, "looked up by f's top bits")],
      ['Newton 1', approximation(x1, 17, 'x = 2x - x*x*f, with a short multiplier')],
      ['Newton 2', approximation(x2 | NORMAL_BIT, 47, 'the same, with a longer one')],
    ],
    result: float.reciprocal(a),
    exact: inverseOf(a),
  };
}

/** There is no divide instruction. This is the manual's sequence of four. */
function division(a: Word, b: Word): Working {
  const r = float.reciprocal(b);
  const c = float.iterate(r.word, b);
  const q = float.multiply(a, r.word);
  const quotient = float.multiply(c.word, q.word);
  const exact = inverseOf(b);
  return {
    steps: [
      ['r = /Hb', `${shown(r.word)}  about 1/b`],
      ['c = r*Ib', `${shown(c.word)}  the correction, 2 - r*b`],
      ['q = a*Fr', `${shown(q.word)}  the quotient, to about 30 bits`],
      ['c*Fq', `${shown(quotient.word)}  corrected`],
    ],
    result: { ...quotient, rangeError: [r, c, q, quotient].some(({ rangeError }) => rangeError) },
    exact: exact && times(valueOfFloat(a), exact),
  };
}

/** The FORTRAN compiler's order, in which the reciprocal is corrected first. */
function divisionInFortran(a: Word, b: Word): Working {
  const r = float.reciprocal(b);
  const c = float.iterate(r.word, b);
  const full = float.multiplyRounded(r.word, c.word);
  const quotient = float.multiply(a, full.word);
  const exact = inverseOf(b);
  return {
    steps: [
      ['r = /Hb', `${shown(r.word)}  about 1/b`],
      ['c = r*Ib', `${shown(c.word)}  the correction, 2 - r*b`],
      ['s = r*Rc', `${shown(full.word)}  1/b, to full precision`],
      ['a*Fs', `${shown(quotient.word)}  the quotient`],
    ],
    result: {
      ...quotient,
      rangeError: [r, c, full, quotient].some(({ rangeError }) => rangeError),
    },
    exact: exact && times(valueOfFloat(a), exact),
  };
}

export interface Operation {
  names: readonly string[];
  operands: 1 | 2;
  work: (a: Word, b: Word) => Working;
  /** What the FORTRAN compiler does in its place, if that is something else. */
  inFortran?: Operation;
}

const ROUNDED_MULTIPLY: Operation = {
  names: ['multiply-rounded', '*r', 'xr'],
  operands: 2,
  work: (a, b) => multiplication(a, b, 'multiplyRounded'),
};
const FORTRAN_DIVIDE: Operation = {
  names: ['divide-fortran'],
  operands: 2,
  work: divisionInFortran,
};

export const OPERATIONS: readonly Operation[] = [
  { names: ['add', '+'], operands: 2, work: addition },
  { names: ['subtract', 'sub', '-'], operands: 2, work: (a, b) => addition(a, b ^ SIGN_BIT) },
  {
    names: ['multiply', 'mul', '*', 'x', '*f', 'xf'],
    operands: 2,
    work: (a, b) => multiplication(a, b, 'multiply'),
    inFortran: ROUNDED_MULTIPLY,
  },
  ROUNDED_MULTIPLY,
  {
    names: ['multiply-half', '*h', 'xh'],
    operands: 2,
    work: (a, b) => multiplication(a, b, 'multiplyHalf'),
  },
  { names: ['divide', 'div', '/'], operands: 2, work: division, inFortran: FORTRAN_DIVIDE },
  FORTRAN_DIVIDE,
  { names: ['reciprocal', 'recip'], operands: 1, work: reciprocation },
];

export function verdictOn({ result: { word, rangeError }, exact }: Working): Fact[] {
  const facts: Fact[] = [
    ['Result', shown(word)],
    ['As a word', octalWord(word)],
    [
      'Exact',
      exact === undefined ? 'undefined: a division by zero' : formatDecimal(exact, DIGITS + 4),
    ],
  ];
  if (rangeError) {
    return [...facts, ['Error', 'a floating-point range error, so the result means nothing']];
  }
  return exact === undefined ? facts : [...facts, ['Error', errorOf(word, exact)]];
}
