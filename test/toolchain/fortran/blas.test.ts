/** The BLAS and MXM, called from FORTRAN, against plain loops on numbers that are held exactly. */
import { describe, expect, it } from 'vitest';
import { fortran, runFortran } from '../../support/fortran.js';
import { Random } from '../../support/random.js';
import { call, machine } from '../../support/runtime.js';
import { real } from '../../support/runtime-vector.js';

const LENGTHS = [-1, 0, 1, 7, 8, 63, 64, 65, 129];
const INCREMENTS = [1, 2, -1, -3, 0];
/** Words on each side of an array, which must not change. */
const GUARD = 2;
const ROOM = 5000;

const listOf = (length, make) => Array.from({ length: Math.max(length, 0) }, (_, n) => make(n));
const sumOf = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Gives the numbers that a program prints. */
function numbersFrom(lines, input) {
  const { output, message } = runFortran(fortran(lines), { input });
  expect(message).toBeUndefined();
  return output.trim().split(/\s+/).map(Number);
}

/** A whole array is much quicker to read or print than an implied DO. */
const TRANSFERS = [
  'SUBROUTINE GET(A, L)',
  'REAL A(L)',
  'READ *, A',
  'END',
  'SUBROUTINE PUT(A, L)',
  'REAL A(L)',
  `PRINT '(8F14.4)', A`,
  'END',
];

/**
 * Runs a statement once for each case. It has the integers N, I and J, and the arrays X, Y and Z,
 * whose guards come before element 1. Gives what it leaves in R and in the arrays.
 */
function runCases(statement, cases) {
  const eachArray = (make) => ['X', 'Y', 'Z'].flatMap(make);
  const program = [
    ...eachArray((name) => `REAL ${name}(${1 - GUARD}:${ROOM})`),
    '10 READ (5, *, END=20) N, I, J, LX, LY, LZ',
    ...eachArray((name) => `IF (L${name} .GT. 0) CALL GET(${name}, L${name})`),
    'R = 0',
    statement,
    `PRINT '(E25.15)', R`,
    ...eachArray((name) => `IF (L${name} .GT. 0) CALL PUT(${name}, L${name})`),
    'GO TO 10',
    '20 END',
    ...TRANSFERS,
  ];
  const input = cases.flatMap(({ n, i, j = 0, x, y = [], z = [] }) =>
    [[n, i, j, x.length, y.length, z.length], x, y, z].map((record) => record.join(' ')),
  );
  const numbers = numbersFrom(program, input.join('\n'));
  return cases.map(({ x, y = [], z = [] }) => {
    const [[r], newX, newY, newZ] = [[0], x, y, z].map(({ length }) => numbers.splice(0, length));
    return { r, x: newX, y: newY, z: newZ };
  });
}

/** `plain` does the same work on a copy of a case, and returns R if there is one. */
function expectAsPlain(statement, cases, plain) {
  runCases(statement, cases).forEach((actual, index) => {
    const copy = { y: [], z: [], ...structuredClone(cases[index]) };
    const r = plain(copy) ?? 0;
    const { n, i, j, x, y, z } = copy;
    // JSON makes no difference between the two zeros, and is quick to compare.
    expect(JSON.stringify(actual), `N, I, J = ${[n, i, j]}`).toBe(JSON.stringify({ r, x, y, z }));
  });
}

/** The indexes of a vector's elements in its array, in order. */
function placesOf(n, increment) {
  const first = GUARD + (increment < 0 ? (1 - n) * increment : 0);
  return listOf(n, (k) => first + k * increment);
}

const random = new Random(1);
const arrayOf = (words) => listOf(words + 2 * GUARD, () => random.between(-99, 99));
const vectorOf = (n, increment) => arrayOf(Math.max(n - 1, 0) * Math.abs(increment) + 1);

const SINGLES = [...LENGTHS, 192].flatMap((n) =>
  INCREMENTS.map((i) => ({ n, i, x: vectorOf(n, i) })),
);

/** Each increment once for X and once for Y, and then some for both. */
const TWO_INCREMENTS = [
  ...INCREMENTS.map((i, k) => [i, INCREMENTS.at(k - 2)]),
  ...[1, -1, 0].map((i) => [i, i]),
];
const PAIRS = LENGTHS.flatMap((n) =>
  TWO_INCREMENTS.map(([i, j]) => ({ n, i, j, x: vectorOf(n, i), y: vectorOf(n, j) })),
);

const elementsOf = ({ n, i, x }) => placesOf(n, i).map((place) => x[place]);
/** Some routines do nothing unless the increment is positive. */
const ifForward = (plain) => (args) => (args.i > 0 ? plain(args) : 0);

/** Makes a plain loop of what happens to one element of X and one of Y. */
function eachPair(step) {
  return ({ n, i, j, x, y }) => {
    const inY = placesOf(n, j);
    placesOf(n, i).forEach((inX, k) => ([x[inX], y[inY[k]]] = step(x[inX], y[inY[k]])));
  };
}

describe('with every length and increment', () => {
  it.each([
    ['CALL SAXPY(N, -3., X(1), I, Y(1), J)', (x, y) => [x, y - 3 * x]],
    ['CALL SCOPY(N, X(1), I, Y(1), J)', (x) => [x, x]],
    ['CALL SSWAP(N, X(1), I, Y(1), J)', (x, y) => [y, x]],
  ])('%s', (statement, step) => {
    expectAsPlain(statement, PAIRS, eachPair(step));
  });

  it('SROT', () => {
    // An element that is turned many times stays exact only in quarter turns.
    const isRepeated = ({ n, i, j }) => n > 8 && i * j === 0;
    expectAsPlain(
      'CALL SROT(N, X(1), I, Y(1), J, 2., 3.)',
      PAIRS.filter((pair) => !isRepeated(pair)),
      eachPair((x, y) => [2 * x + 3 * y, 2 * y - 3 * x]),
    );
    expectAsPlain(
      'CALL SROT(N, X(1), I, Y(1), J, 0., 1.)',
      PAIRS.filter(isRepeated),
      eachPair((x, y) => [y, -x]),
    );
  });

  it('SDOT', () => {
    expectAsPlain('R = SDOT(N, X(1), I, Y(1), J)', PAIRS, (args) => {
      const inY = placesOf(args.n, args.j);
      return sumOf(elementsOf(args).map((x, k) => x * args.y[inY[k]]));
    });
  });

  it('SSCAL', () => {
    const scale = ({ n, i, x }) => placesOf(n, i).forEach((place) => (x[place] *= -3));
    expectAsPlain('CALL SSCAL(N, -3., X(1), I)', SINGLES, ifForward(scale));
  });

  it('SSUM', () => {
    expectAsPlain('R = SSUM(N, X(1), I)', SINGLES, (args) => sumOf(elementsOf(args)));
  });

  it('SASUM', () => {
    const sum = (args) => sumOf(elementsOf(args).map(Math.abs));
    expectAsPlain('R = SASUM(N, X(1), I)', SINGLES, ifForward(sum));
  });

  it('SNRM2', () => {
    runCases('R = SNRM2(N, X(1), I)', SINGLES).forEach(({ r, x }, index) => {
      const norm = Math.hypot(...elementsOf(SINGLES[index]));
      expect(Math.abs(r - norm)).toBeLessThanOrEqual(1e-13 * norm);
      expect(x).toEqual(SINGLES[index].x);
    });
  });

  it('ISAMAX gives the first of equal magnitudes', () => {
    const shapes = [
      () => 0,
      (k) => (-1) ** k * k,
      (k) => (k % 2 === 0 ? -7 : 7),
      (k) => (k > 70 ? (-1) ** k * 9 : k % 9),
      (k) => (k % 64 === 40 ? -9 : k % 9),
    ];
    const shaped = shapes.map((shape) => ({ n: 200, i: 1, x: listOf(200 + 2 * GUARD, shape) }));
    const first = (args) => {
      const sizes = elementsOf(args).map(Math.abs);
      return sizes.indexOf(Math.max(...sizes)) + 1;
    };
    expectAsPlain('R = ISAMAX(N, X(1), I)', [...SINGLES, ...shaped], ifForward(first));
  });
});

it('SAXPY with SA = 0 does no arithmetic', () => {
  // An add would normalize the integer to zero.
  const program = [
    'EQUIVALENCE (Y, K)',
    'K = 12345',
    'CALL SAXPY(1, 0., 1., 1, Y, 1)',
    'PRINT *, K',
    'END',
  ];
  expect(numbersFrom(program)).toEqual([12345]);
});

describe('SNRM2 at the ends of the range', () => {
  /**
   * So many elements of -2^power, and one of 2^other. Prints how far the norm's exponent is above
   * theirs, and its coefficient.
   */
  const program = (count, power, other) => [
    `REAL X(${count + 1})`,
    `DO 10 K = 1, ${count}`,
    `10 X(K) = -TWO(${power})`,
    `X(${count + 1}) = TWO(${other})`,
    `R = SNRM2(${count + 1}, X, 1)`,
    `PRINT *, SHIFTR(R, 48) - SHIFTR(TWO(${power}), 48), AND(R, MASK(128 - 48))`,
    'END',
    'FUNCTION TWO(K)',
    'EQUIVALENCE (T, L)',
    'L = SHIFTL(16385 + K, 48) + SHIFTL(1, 47)',
    'TWO = T',
    'END',
  ];

  it.each([-8190, -4100, -3804, -3803, 3992, 3993, 4100, 8187])('is exact at 2^%i', (power) => {
    // The root of 144 is 0.75 * 2^4, and 2^power is 0.5 * 2^(power + 1).
    expect(numbersFrom(program(143, power, power))).toEqual([3, 0.75 * 2 ** 48]);
  });

  it('takes a tiny element among huge ones', () => {
    expect(numbersFrom(program(9, 8000, -8000))).toEqual([1, 0.75 * 2 ** 48]);
  });

  it('is a range error when the norm itself is too large', () => {
    expect(runFortran(fortran(program(15, 8190, 8190))).message).toMatch(/floating/i);
  });
});

it('MXM multiplies matrices of any shape', () => {
  const shapes = [
    ...[1, 2, 63, 64, 65, 127, 128, 129, 200].flatMap((rows) => [
      [rows, 3, 2],
      [rows, 4, 1],
    ]),
    ...[-1, 0, 1, 2, 65].flatMap((size) => [
      [size, 2, 3],
      [5, size, 3],
      [5, 2, size],
    ]),
  ];
  const matrixOf = (rows, columns) => arrayOf(Math.max(rows, 0) * Math.max(columns, 0));
  const cases = shapes.map(([n, i, j]) => {
    return { n, i, j, x: matrixOf(n, i), y: matrixOf(i, j), z: matrixOf(n, j) };
  });

  expectAsPlain('CALL MXM(X(1), N, Y(1), I, Z(1), J)', cases, ({ n, i, j, x, y, z }) => {
    for (let row = 0; row < n; row++) {
      for (let column = 0; column < j; column++) {
        const terms = listOf(i, (k) => x[GUARD + row + k * n] * y[GUARD + k + column * i]);
        z[GUARD + row + column * n] = sumOf(terms);
      }
    }
  });
});

describe('linking and calling', () => {
  const ARGUMENTS = {
    SAXPY: 'N,S,X,K,Y,K',
    SSCAL: 'N,S,X,K',
    SCOPY: 'N,X,K,Y,K',
    SSWAP: 'N,X,K,Y,K',
    SROT: 'N,X,K,Y,K,S,S',
    MXM: 'X,N,S,K,Y,K',
    SDOT: 'N,X,K,Y,K',
    SSUM: 'N,X,K',
    SASUM: 'N,X,K',
    SNRM2: 'N,X,K',
    ISAMAX: 'N,X,K',
  };
  const NAMES = Object.keys(ARGUMENTS);
  const RESULTS = {
    SDOT: real(144),
    SSUM: real(144),
    SASUM: real(144),
    SNRM2: real(12),
    ISAMAX: 1n,
  };

  it.each(NAMES)("a program's own %s is called, beside the library's others", (own) => {
    const use = (name) => `${name in RESULTS ? 'R =' : 'CALL'} ${name}(${ARGUMENTS[name]})`;
    const dummies = ARGUMENTS[own].split(',').map((_, n) => `D${n}`);
    const program = [
      'COMMON CALLS',
      'REAL X(4), Y(4)',
      'DATA N, K, S, X, Y / 4, 1, 9 * 1. /',
      ...NAMES.map(use),
      'PRINT *, CALLS',
      'END',
      `${own in RESULTS ? 'FUNCTION' : 'SUBROUTINE'} ${own}(${dummies})`,
      'COMMON CALLS',
      'CALLS = CALLS + 1',
      own in RESULTS ? `${own} = 0` : 'RETURN',
      'END',
    ];
    expect(numbersFrom(program)).toEqual([1]);
  });

  // `call` throws if a routine changes a B or T register of its caller's.
  it.each(NAMES)("%s keeps its caller's registers, and has its result in S1", (name) => {
    const LIST = 0o100000;
    const places = { N: LIST + 10, K: LIST + 11, S: LIST + 12, X: LIST + 200, Y: LIST + 400 };
    listOf(600, (n) => machine.write(LIST + n, real(1)));
    machine.write(places.N, 144n);
    machine.write(places.K, 1n);
    const addresses = ARGUMENTS[name].split(',').map((argument) => places[argument]);
    [addresses.length, ...addresses].forEach((word, n) => machine.write(LIST + n, BigInt(word)));
    machine.registers.a[6] = LIST;
    machine.registers.v.forEach((elements) => elements.fill(0x7fff_8000_0000_0001n));
    expect(call(name)[0]).toBe(RESULTS[name] ?? 0n);
  });
});
