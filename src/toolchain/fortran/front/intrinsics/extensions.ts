/** Intrinsic functions beyond the standard: those of MIL-STD-1753, Cray's, and a few more. */
import { WORD_BITS } from '../../../../base/arithmetic/word.js';
import type { Expression, Operator, Variable } from '../../program.js';
import { integer, isTypeless, typeless } from '../expressions/constants.js';
import { convert, referenceTo, retype } from '../expressions/conversions.js';
import { operation } from '../expressions/fold.js';
import { spanOf } from '../reading/source-statement.js';
import { trimmedLength } from './helpers.js';
import { type Intrinsic, intrinsic, type Site } from './intrinsic.js';
import { apply, CHARACTER, COMPLEX, INTEGER, STANDARD } from './standard.js';

type Build = Intrinsic['build'];

function bitwise(operator: Operator): (...operands: Expression[]) => Expression {
  return (...operands) => operation(operator, 'integer', ...operands);
}

const and = bitwise('and');
const or = bitwise('or');
const not = bitwise('not');
const left = bitwise('shiftLeft');
const right = bitwise('shiftRight');
const minus = bitwise('subtract');
const negate = bitwise('negate');
const population = bitwise('populationCount');

const bit = (position: Expression): Expression => left(integer(1), position);
const lowBits = (count: Expression): Expression => not(left(integer(-1), count));

/** For a function that uses its arguments more than once: each is worked out only once. */
function reusing(build: Build): Build {
  return (args, site) => {
    const bindings: { variable: Variable; value: Expression }[] = [];
    const simple = args.map((value) => {
      if (value.kind === 'constant' || (value.kind === 'reference' && !value.subscripts.length)) {
        return value;
      }
      const variable = site.scope.madeUp('BITS', { type: value.type, length: undefined });
      bindings.push({ variable, value });
      return referenceTo(variable, spanOf(site.at));
    });
    const result = build(simple, site);
    return bindings.length === 0 ? result : { kind: 'let', type: result.type, bindings, result };
  };
}

/** A shift by a negative count gives zero, so only one of the two has any effect. */
const shiftEitherWay = reusing(([x, count]) => or(left(x, count), right(x, negate(count))));

const shift: Build = (args, site) => {
  const [x, count] = args;
  if (count.kind !== 'constant') {
    return shiftEitherWay(args, site);
  }
  return count.words[0] < WORD_BITS ? left(x, count) : right(x, negate(count));
};

/** Turns the low `size` bits to the left, or to the right by a negative count. */
const rotate = reusing(([x, count, size]) => {
  const field = size ? and(x, lowBits(size)) : x;
  const width = size ?? integer(WORD_BITS);
  const turned = or(
    or(left(field, count), right(field, minus(width, count))),
    or(right(field, negate(count)), left(field, operation('add', 'integer', width, count))),
  );
  return size ? or(and(turned, lowBits(size)), and(x, not(lowBits(size)))) : turned;
});

const rotateLeft = reusing(([x, count]) =>
  or(left(x, count), right(x, minus(integer(WORD_BITS), count))),
);

/** Up to 64 ones from the left; from 65 to 128, the ones move out at the right. */
const mask = reusing(([count]) =>
  or(
    left(integer(-1), minus(integer(WORD_BITS), count)),
    right(integer(-1), minus(count, integer(WORD_BITS))),
  ),
);

function bitsOf(value: Expression, { at }: Site): Expression {
  if (isTypeless(value)) {
    return retype(value, 'integer', at);
  }
  return value.type === 'integer' ? value : operation('copy', 'integer', value);
}

function counting(build: Build): Intrinsic {
  return intrinsic('words', 1, ([x], site) => build([bitsOf(x, site)], site));
}

/** Cray's bit functions give a typeless word, unless all their arguments are LOGICAL. */
function boolean(count: number, build: Build): Intrinsic {
  return intrinsic('words', count, (args, site) => {
    const result = build(
      args.map((argument) => bitsOf(argument, site)),
      site,
    );
    if (args.every(({ type }) => type === 'logical')) {
      return operation('copy', 'logical', result);
    }
    const isOfIntegers = args.every((x) =>
      isTypeless(x) ? x.typeless.isOfIntegers : x.type === 'integer',
    );
    return { ...result, typeless: { isOfIntegers } };
  });
}

/** The first argument if the third passes a test, and otherwise the second. */
function conditionalMerge(test: Operator | 'true'): Intrinsic {
  return intrinsic('words', 3, (args, site) => {
    const [a, b, tested] = args.map((argument) => bitsOf(argument, site));
    const condition =
      test === 'true'
        ? operation('copy', 'logical', tested)
        : operation(test, 'logical', tested, integer(0));
    const result: Expression = {
      kind: 'operation',
      type: 'integer',
      operator: 'choose',
      operands: [a, b, test === 'true' && args[2].type === 'logical' ? args[2] : condition],
    };
    const [first, second] = args;
    const hasType = first.type === second.type && !isTypeless(first) && !isTypeless(second);
    return hasType ? operation('copy', first.type, result) : typeless(result);
  });
}

export const EXTENSIONS: Record<string, Intrinsic> = {
  IAND: intrinsic(INTEGER, 2, apply('and')),
  IOR: intrinsic(INTEGER, 2, apply('or')),
  IEOR: intrinsic(INTEGER, 2, apply('xor')),
  NOT: intrinsic(INTEGER, 1, apply('not')),
  ISHFT: intrinsic(INTEGER, 2, shift),
  ISHFTC: intrinsic(INTEGER, [2, 3], rotate),
  IBITS: intrinsic(INTEGER, 3, ([x, position, size]) => and(right(x, position), lowBits(size))),
  IBSET: intrinsic(INTEGER, 2, ([x, position]) => or(x, bit(position))),
  IBCLR: intrinsic(INTEGER, 2, ([x, position]) => and(x, not(bit(position)))),
  BTEST: intrinsic(INTEGER, 2, ([x, position]) =>
    operation('notEqual', 'logical', and(right(x, position), integer(1)), integer(0)),
  ),
  AND: boolean(2, apply('and')),
  OR: boolean(2, apply('or')),
  XOR: boolean(2, apply('xor')),
  COMPL: boolean(1, apply('not')),
  SHIFTL: boolean(2, apply('shiftLeft')),
  SHIFTR: boolean(2, apply('shiftRight')),
  SHIFT: boolean(2, rotateLeft),
  MASK: intrinsic(INTEGER, 1, (args, site) => typeless(mask(args, site))),
  POPCNT: counting(apply('populationCount')),
  POPPAR: counting(([x]) => and(population(x), integer(1))),
  LEADZ: counting(apply('leadingZeros')),
  CVMGP: conditionalMerge('greaterOrEqual'),
  CVMGM: conditionalMerge('less'),
  CVMGZ: conditionalMerge('equal'),
  CVMGN: conditionalMerge('notEqual'),
  CVMGT: conditionalMerge('true'),
  DFLOAT: intrinsic(INTEGER, 1, ([x], { scope }) => convert(x, scope.double)),
  IMAG: STANDARD.AIMAG,
  LEN_TRIM: intrinsic(CHARACTER, 1, trimmedLength),
};

/** These exist only when DOUBLE PRECISION is REAL. */
export const DOUBLE_COMPLEX: Record<string, Intrinsic> = {
  DCMPLX: STANDARD.CMPLX,
  DREAL: intrinsic(COMPLEX, 1, ([z]) => convert(z, 'real')),
  DIMAG: STANDARD.AIMAG,
  DCONJG: STANDARD.CONJG,
  CDABS: STANDARD.CABS,
  CDSQRT: STANDARD.CSQRT,
  CDEXP: STANDARD.CEXP,
  CDLOG: STANDARD.CLOG,
  CDSIN: STANDARD.CSIN,
  CDCOS: STANDARD.CCOS,
};
