/** The intrinsic functions of FORTRAN 77: table 5 of ANSI X3.9-1978, section 15.10. */
import type { Operator, Type } from '../../program.js';
import { convert } from '../expressions/conversions.js';
import { operation } from '../expressions/fold.js';
import { fail } from '../problems.js';
import { type Intrinsic, intrinsic } from './intrinsic.js';

type Build = Intrinsic['build'];

export const INTEGER: readonly Type[] = ['integer'];
export const COMPLEX: readonly Type[] = ['complex'];
export const CHARACTER: readonly Type[] = ['character'];
const REAL: readonly Type[] = ['real'];
const FLOATING: readonly Type[] = ['real', 'double'];
const ORDERED: readonly Type[] = [...FLOATING, 'integer'];
const ANALYTIC: readonly Type[] = [...FLOATING, 'complex'];
const NUMERIC: readonly Type[] = [...ORDERED, 'complex'];
const MANY: [number, number] = [2, Infinity];

/** The result has the arguments' type unless another is given. */
export function apply(operator: Operator, type?: Type): Build {
  return (args) => operation(operator, type ?? args[0].type, ...args);
}

function to(type: Type, build: Build = ([x]) => x): Build {
  return (args, site) => convert(build(args, site), type);
}

function across(operator: Operator): Build {
  return (args) => args.reduce((a, b) => operation(operator, a.type, a, b));
}

const toDouble: Build = ([x], { scope }) => convert(x, scope.double);

const absolute: Build = ([x]) => operation('absolute', x.type === 'complex' ? 'real' : x.type, x);

const complex: Build = (args, { at }) => {
  if (args.length === 1) {
    return convert(args[0], 'complex');
  }
  if (args.some(({ type }) => type === 'complex')) {
    fail(at, 'the two parts of a complex number cannot themselves be COMPLEX');
  }
  return operation('complex', 'complex', ...args.map((part) => convert(part, 'real')));
};

const doubleProduct: Build = (args, { scope }) =>
  operation(scope.double === 'real' ? 'multiply' : 'doubleProduct', scope.double, ...args);

/** A generic function, which is also the specific one for REAL, and its D form. */
function withDouble(
  name: string,
  accepts: readonly Type[],
  count: number,
  operator: Operator,
): Record<string, Intrinsic> {
  return {
    [name]: intrinsic(accepts, count, apply(operator)),
    [`D${name}`]: intrinsic('widened', count, apply(operator)),
  };
}

/** These may be passed as arguments. */
export const PASSABLE: Record<string, Intrinsic> = {
  AINT: intrinsic(FLOATING, 1, apply('truncate')),
  DINT: intrinsic('widened', 1, apply('truncate')),
  ANINT: intrinsic(FLOATING, 1, apply('round')),
  DNINT: intrinsic('widened', 1, apply('round')),
  NINT: intrinsic(FLOATING, 1, to('integer', apply('round'))),
  IDNINT: intrinsic('widened', 1, to('integer', apply('round'))),
  ABS: intrinsic(NUMERIC, 1, absolute),
  IABS: intrinsic(INTEGER, 1, absolute),
  DABS: intrinsic('widened', 1, absolute),
  CABS: intrinsic(COMPLEX, 1, absolute),
  ...withDouble('MOD', ['integer', ...FLOATING], 2, 'modulo'),
  AMOD: intrinsic(REAL, 2, apply('modulo')),
  ...withDouble('SIGN', ORDERED, 2, 'sign'),
  ISIGN: intrinsic(INTEGER, 2, apply('sign')),
  ...withDouble('DIM', ORDERED, 2, 'difference'),
  IDIM: intrinsic(INTEGER, 2, apply('difference')),
  DPROD: intrinsic(REAL, 2, doubleProduct),
  LEN: intrinsic(CHARACTER, 1, apply('length', 'integer')),
  INDEX: intrinsic(CHARACTER, 2, apply('index', 'integer')),
  AIMAG: intrinsic(COMPLEX, 1, apply('imaginary', 'real')),
  CONJG: intrinsic(COMPLEX, 1, apply('conjugate')),
  ...withDouble('SQRT', ANALYTIC, 1, 'sqrt'),
  CSQRT: intrinsic(COMPLEX, 1, apply('sqrt')),
  ...withDouble('EXP', ANALYTIC, 1, 'exp'),
  CEXP: intrinsic(COMPLEX, 1, apply('exp')),
  ...withDouble('LOG', ANALYTIC, 1, 'log'),
  ALOG: intrinsic(REAL, 1, apply('log')),
  CLOG: intrinsic(COMPLEX, 1, apply('log')),
  ...withDouble('LOG10', FLOATING, 1, 'log10'),
  ALOG10: intrinsic(REAL, 1, apply('log10')),
  ...withDouble('SIN', ANALYTIC, 1, 'sin'),
  CSIN: intrinsic(COMPLEX, 1, apply('sin')),
  ...withDouble('COS', ANALYTIC, 1, 'cos'),
  CCOS: intrinsic(COMPLEX, 1, apply('cos')),
  ...withDouble('TAN', FLOATING, 1, 'tan'),
  ...withDouble('ASIN', FLOATING, 1, 'asin'),
  ...withDouble('ACOS', FLOATING, 1, 'acos'),
  ...withDouble('ATAN', FLOATING, 1, 'atan'),
  ...withDouble('ATAN2', FLOATING, 2, 'atan2'),
  ...withDouble('SINH', FLOATING, 1, 'sinh'),
  ...withDouble('COSH', FLOATING, 1, 'cosh'),
  ...withDouble('TANH', FLOATING, 1, 'tanh'),
};

export const STANDARD: Record<string, Intrinsic> = {
  ...PASSABLE,
  INT: intrinsic(NUMERIC, 1, to('integer')),
  IFIX: intrinsic(REAL, 1, to('integer')),
  IDINT: intrinsic(FLOATING, 1, to('integer')),
  REAL: intrinsic(NUMERIC, 1, to('real')),
  FLOAT: intrinsic(INTEGER, 1, to('real')),
  SNGL: intrinsic(FLOATING, 1, to('real')),
  DBLE: intrinsic(NUMERIC, 1, toDouble),
  CMPLX: intrinsic(NUMERIC, [1, 2], complex),
  ICHAR: intrinsic(CHARACTER, 1, apply('characterCode', 'integer')),
  CHAR: intrinsic(INTEGER, 1, apply('character', 'character')),
  MAX: intrinsic(ORDERED, MANY, across('maximum')),
  MAX0: intrinsic(INTEGER, MANY, across('maximum')),
  AMAX1: intrinsic(REAL, MANY, across('maximum')),
  DMAX1: intrinsic('widened', MANY, across('maximum')),
  AMAX0: intrinsic(INTEGER, MANY, to('real', across('maximum'))),
  MAX1: intrinsic(REAL, MANY, to('integer', across('maximum'))),
  MIN: intrinsic(ORDERED, MANY, across('minimum')),
  MIN0: intrinsic(INTEGER, MANY, across('minimum')),
  AMIN1: intrinsic(REAL, MANY, across('minimum')),
  DMIN1: intrinsic('widened', MANY, across('minimum')),
  AMIN0: intrinsic(INTEGER, MANY, to('real', across('minimum'))),
  MIN1: intrinsic(REAL, MANY, to('integer', across('minimum'))),
  LGE: intrinsic(CHARACTER, 2, apply('greaterOrEqual', 'logical')),
  LGT: intrinsic(CHARACTER, 2, apply('greater', 'logical')),
  LLE: intrinsic(CHARACTER, 2, apply('lessOrEqual', 'logical')),
  LLT: intrinsic(CHARACTER, 2, apply('less', 'logical')),
};
