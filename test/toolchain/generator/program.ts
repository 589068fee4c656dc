// Whole FORTRAN programs, made from a seed. The main program calls each routine a few times. Each
// call prints the routine's scalars, and then a hash of every array.
import { Random } from '../../support/random.js';
import { LAST_LABEL, Statements } from './statements.js';
import { block } from './tree.js';

const TRIPS = [0, 1, 3, 5, 20, 20, 63, 64, 65, 70];
const CALLS = 3;
const PRINTED_AT_ONCE = 4;
const DUMMIES = 'N, M, K, L, X, Y, IY, P, LD';

/** W, Z and IW are only read. */
const COMMON = [
  'COMMON /IN/ W(-500:500), Z(-500:500), IW(-500:500)',
  'COMMON /OUT/ A(-500:500), B(-500:500), C(-500:500), IA(-500:500), Q(-80:150,6), CR, ICOM, INDEX',
  'COMMON /WIDE/ CA(-80:150), DA(-80:150)',
  'COMPLEX CA',
  'DOUBLE PRECISION DA',
];

/** D lies over the end of A and the start of B, E over B and C, and PARTS over CA. */
const LOCALS = [
  'DIMENSION P(-80:LD,6), D(-500:500), E(-500:500), PARTS(-160:301)',
  'EQUIVALENCE (D(0), B(-497)), (E(2), C(0)), (OVER, A(3)), (PARTS, CA)',
  'COMPLEX CX, CY',
  'DOUBLE PRECISION DX, DY',
  'LOGICAL NEVER, ALWAYS, FLAG',
  'PARAMETER (NEVER = .FALSE., ALWAYS = .TRUE.)',
];

const INLINED_ROUTINES = [
  ['FUNCTION HALF(X, Y)', 'HALF = X', 'IF (Y .GT. X) HALF = AINT((X + Y) * .5)', 'END'],
  [
    ...['FUNCTION PICK(X, Y, MODE)', 'PICK = X', 'IF (MODE) 1, 2, 3', '1 PICK = -X'],
    ...['2 RETURN', '3 PICK = Y', 'END'],
  ],
  ['SUBROUTINE BUMP(X, Y)', 'IF (Y .EQ. 0) RETURN', 'X = X + Y', 'END'],
  [
    'SUBROUTINE STEP(J, INC, MODE)',
    'IF (MODE .LT. 0) J = 0',
    'IF (MODE .NE. 0) J = J + INC',
    'END',
  ],
  ['SUBROUTINE TALLY(INC, MODE)', ...COMMON, 'IF (MODE .GE. 0) ICOM = ICOM + INC', 'END'],
  [
    ...['SUBROUTINE AXPY(N, S, X, INC, Y)', 'DIMENSION X(*), Y(*)', 'J = 1'],
    ...['IF (INC .LT. 0) J = N', 'DO I = 1, N', 'Y(I) = Y(I) + S * X(J)', 'J = J + INC'],
    ...['END DO', 'END'],
  ],
];

/** These remember something from one call to the next, or call another. */
const CALLED_ROUTINES = [
  ['FUNCTION NEXT(INC)', 'LAST = LAST + INC', 'NEXT = LAST', 'END'],
  ['SUBROUTINE TOUCH(J)', ...COMMON, 'J = J + NEXT(1)', 'A(3) = A(3) + 1', 'CR = -CR', 'END'],
];

/** TICK changes whatever variable TIE was last given. */
const TIE = ['SUBROUTINE TIE(J)', 'RETURN', 'ENTRY TICK', 'J = J + 1', 'END'];

const RESET = [
  ...['SUBROUTINE RESET(P)', ...COMMON, 'DIMENSION P(-80:150,6)', 'DO I = -500, 500'],
  'IW(I) = MOD(I * I * 7 + I, 23) - 11',
  'W(I) = MOD(I * I * 5 + 3 * I, 37) - 18',
  'Z(I) = MOD(I * I + 2 * I + 1, 7) - 2',
  ...['A(I) = W(I) + 1', 'B(I) = I', 'C(I) = Z(I) * 5', 'IA(I) = I * IW(I)', 'END DO'],
  ...['DO I = -80, 150', 'CA(I) = CMPLX(W(I), Z(I))', 'DA(I) = W(-I)', 'DO J = 1, 6'],
  ...['P(I,J) = W(I+J)', 'Q(I,J) = W(I-J)', 'END DO', 'END DO', 'END'],
];

const SHOW = [
  ...['SUBROUTINE SHOW(P)', ...COMMON, 'DIMENSION P(*)', 'KI = 0', 'KW = 0'],
  ...['DO I = -500, 500', 'KI = KI * 33 + IA(I)', 'END DO', 'DO I = -80, 150'],
  'KW = (KW * 33 + KEY(REAL(CA(I)))) * 33 + KEY(AIMAG(CA(I))) + KEY(SNGL(DA(I))) * 5',
  'END DO',
  "PRINT '(4I21)', KHASH(A, 1001), KHASH(B, 1001), KHASH(C, 1001), KI",
  "PRINT '(4I21)', KHASH(P, 1386), KHASH(Q, 1386), KW, KEY(CR), ICOM, INDEX",
  'END',
];

const HASH = [
  ...['FUNCTION KHASH(X, N)', 'DIMENSION X(N)', 'KHASH = 0', 'DO I = 1, N'],
  ...['KHASH = KHASH * 33 + KEY(X(I))', 'END DO', 'END'],
];

/** An integer that stands for a REAL: its value, where that is exact, or else its bits. */
const KEY_BY_VALUE = ['FUNCTION KEY(X)', 'KEY = X * 64', 'END'];
const KEY_BY_BITS = ['FUNCTION KEY(X)', 'KEY = OR(X, 0)', 'END'];

function printing(format, names) {
  const statements = [];
  for (let first = 0; first < names.length; first += PRINTED_AT_ONCE) {
    statements.push([`PRINT '${format}', ${names.slice(first, first + PRINTED_AT_ONCE)}`]);
  }
  return statements;
}

/** Gives the routine, and the names that it can be called by. */
function routine(name, random, isPortable) {
  const maker = new Statements(random, isPortable);
  const body = Array.from({ length: random.between(1, 4) }, () => maker.topLevel());
  const entries = random.chance(0.25) ? [name, `${name}E`] : [name];
  const split = entries.length > 1 ? random.below(body.length) : body.length;
  const entry = entries.slice(1).map((each) => `ENTRY ${each}(${DUMMIES})`);

  // A variable that is not printed is dead at the end, which the compiler may make use of.
  const some = (names) => names.filter(() => random.chance(0.85));
  const { reals, integers } = maker.values;
  const prints = [
    ...printing('(8F40.16)', some([...reals, 'SUM', 'Y', 'CX', 'CY', 'DX', 'DY'])),
    ...printing('(4I21)', some([...integers, 'ISUM', 'IY', 'IBEST', 'KA', 'KB', 'I', 'IO0'])),
  ];
  const unit = [
    `SUBROUTINE ${name}(${DUMMIES})`,
    ...COMMON,
    ...LOCALS,
    `PARAMETER (MODE = ${random.between(-1, 1)})`,
    block(body.slice(0, split)),
    ...entry,
    block(body.slice(split)),
    `${LAST_LABEL} CONTINUE`,
    block(prints),
    'END',
  ];
  return { unit, entries };
}

function callsOf(entries, random) {
  const calls = Array.from({ length: CALLS }, () => {
    const sizes = [random.pick(TRIPS), random.between(1, 3), random.between(-2, 3)];
    const args = [...sizes, random.pick([1, 2, -1]), `${random.between(-3, 3)}.`, 'Y, IY, P, 150'];
    return [`CALL ${random.pick(entries)}(${args.join(', ')})`, block([['CALL SHOW(P)']])];
  });
  return ['CALL RESET(P)', block(calls)];
}

/** Two programs in three are portable: they keep to the standard, and to exact arithmetic. */
export function generate(seed, routineCount) {
  const random = new Random(seed);
  const isPortable = seed % 3 !== 2;
  const routines = Array.from({ length: routineCount }, (_, n) =>
    routine(`R${n}`, random, isPortable),
  );
  const calls = block(routines.map(({ entries }) => callsOf(entries, random)));
  const main = ['DIMENSION P(-80:150,6)', ...(isPortable ? [] : ['CALL TIE(ITIED)']), calls, 'END'];
  const tree = block([
    main,
    ...routines.map(({ unit }) => unit),
    ...INLINED_ROUTINES,
    ...CALLED_ROUTINES,
    ...(isPortable ? [KEY_BY_VALUE] : [KEY_BY_BITS, TIE]),
    RESET,
    SHOW,
    HASH,
  ]);
  return { seed, isPortable, tree };
}
