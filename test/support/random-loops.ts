// Random DO loops that are awkward to vectorize. A program runs each at several trip counts, and
// after each run prints a hash of every word that the loop could have changed.
import { fortran } from './fortran.js';
import { Random } from './random.js';

const TRIPS = [0, 1, 5, 63, 64, 65, 129];

/**
 * A, B, C and D may be stored, and D lies over the end of A and the start of B. The rest are only
 * read: W is whole numbers, whose sums are exact in any order; Z has zeros and both signs; and H
 * has numbers whose squares overflow.
 */
const DECLARATIONS = [
  'COMMON /OUT/ A(-900:900), B(-900:900), C(-900:900), IA(-900:900), Q(140,7), CS, ICS',
  'COMMON /IN/ W(-900:900), Z(-900:900), H(-900:900), IW(-900:900)',
  'DIMENSION D(-900:900), E(-900:900)',
  'EQUIVALENCE (D(0), B(-897)), (E(0), C(2))',
];
const WORDS_OUT = 4 * 1801 + 140 * 7 + 2;

const SET_UP = [
  'SUBROUTINE SETUP',
  ...DECLARATIONS,
  'DO I = -900, 900',
  'IW(I) = MOD(I * I * 7 + I, 23) - 11',
  'W(I) = MOD(I * I * 5 + 3 * I, 37) - 18',
  'Z(I) = MOD(I * I + 2 * I, 7) - 3',
  'H(I) = W(I)',
  'IF (MOD(I, 5) .EQ. 0) H(I) = 1E2000',
  'A(I) = W(I) / 7',
  'B(I) = I / 3.',
  'C(I) = Z(I) + .1',
  'IA(I) = I * IW(I)',
  'END DO',
  'END',
];

const HASH = [
  'SUBROUTINE HASH',
  `COMMON /OUT/ M(${WORDS_OUT})`,
  'K = 0',
  `DO I = 1, ${WORDS_OUT}`,
  'K = SHIFT(K, 7) + M(I)',
  'END DO',
  'PRINT *, K',
  'END',
];

const SMALL_ROUTINES = [
  ...['FUNCTION HALF(X, Y)', 'HALF = X', 'IF (Y .GT. X) HALF = (X + Y) * .5', 'END'],
  ...['SUBROUTINE BUMP(X, Y)', 'IF (Y .EQ. 0) RETURN', 'X = X + Y', 'END'],
];

class LoopMaker {
  random;
  /** Most loops keep to a few kinds of subscript, or nearly none would be vector. */
  wildness;
  temps = [];
  label = 100;

  constructor(random) {
    this.random = random;
    this.wildness = random.pick([0, 0.1, 0.3, 0.7]);
  }

  /** K, L and M are arguments: small, sometimes 0 and sometimes negative. J goes up on each trip. */
  subscript() {
    const { random } = this;
    const offset = random.pick([0, 1, -1, 2, -3, 4, -5, 8, -17, 63, -64, 65]);
    const moving = random.pick([
      'I',
      'I',
      'I',
      '-I',
      '2*I',
      '-2*I',
      'I+K',
      'I-L',
      'M*I',
      'J',
      'N-I',
      'K',
      '0',
    ]);
    return random.chance(this.wildness) ? `${moving}+(${offset})` : 'I';
  }

  target() {
    const { random } = this;
    if (random.chance(0.1)) {
      return `P(${random.pick(['I1', 'I1', 'I1+1', 'I1+5', '3'])},${random.pick(['1', '2', 'K+3'])})`;
    }
    return `${random.pick(['A', 'A', 'B', 'C', 'C', 'D', 'E'])}(${this.subscript()})`;
  }

  input(name) {
    return `${name}(${this.random.pick(['I', 'I', '-I', '2*I+1', 'J', 'M*I', 'K'])})`;
  }

  /** It stays small however often it is fed back into itself. */
  real(depth) {
    const { random } = this;
    if (depth === 0) {
      const leaves = [this.target(), this.target(), this.input('W'), 'X', '1.5', 'REAL(I)'];
      return random.pick([...leaves, ...this.temps]);
    }
    const forms = [
      ...['(#+#)', '(#-#)', '(#+#)', `(#*${this.input('Z')})`, '(#*.3)', '(X-#)', '(#-X)', '(-#)'],
      ...[
        `(#/(${this.input('W')}+.5))`,
        'ABS(#)',
        'AMAX1(#,#)',
        'AMIN1(#,2.)',
        'SIGN(#,#)',
        'DIM(#,#)',
      ],
      ...['CVMGP(#,#,#)', `CVMGZ(#,#,${this.input('Z')})`, 'HALF(#+0,#+0)', 'REAL(@)'],
    ];
    const calls = [
      'SQRT(ABS(#))',
      'ATAN(#)',
      'ALOG(1+ABS(#))',
      `EXP(${this.input('Z')})`,
      'AINT(#)',
    ];
    return this.filled(random.pick(random.chance(0.08) ? calls : forms), depth);
  }

  integer(depth) {
    const { random } = this;
    if (depth === 0) {
      return random.pick([`IA(${this.subscript()})`, this.input('IW'), 'I', 'J', 'K', '7']);
    }
    const forms = ['(@+@)', '(@-@)', '(@*@)', '(@*6)', '(@/4)', '(@/5)', 'MOD(@,3)', 'IAND(@,@)'];
    const others = [
      'IEOR(@,@)',
      'ISHFT(@,-3)',
      'IABS(@)',
      'MAX(@,@)',
      `INT(${this.input('W')}*.3)`,
    ];
    return this.filled(random.pick([...forms, ...others]), depth);
  }

  filled(form, depth) {
    return form.replace(/[#@]/g, (mark) =>
      mark === '#' ? this.real(this.random.below(depth)) : this.integer(this.random.below(depth)),
    );
  }

  test() {
    const { random } = this;
    const relation = random.pick(['.LT.', '.LE.', '.EQ.', '.NE.', '.GE.', '.GT.']);
    const form = random.pick([`#${relation}#`, `@${relation}@`, `${this.input('Z')}${relation}0`]);
    const simple = this.filled(form, 1);
    return random.chance(0.2) ? `${simple}${random.pick(['.AND.', '.OR.'])}${this.test()}` : simple;
  }

  /** The elements that its IF leaves out would abort the program. */
  guarded() {
    const [z, h, target] = [this.input('Z'), this.input('H'), this.target()];
    return this.random.pick([
      `IF (${z} .NE. 0) ${target} = ${this.real(1)} / ${z}`,
      `IF (${z} .GT. 0) ${target} = SQRT(${z}) + ALOG(${z})`,
      `IF (${h} .LT. 99) ${target} = ${h} * ${h} * ${h} + 1`,
      `IF (IW(I) .NE. 0) IA(${this.subscript()}) = 1000 / IW(I)`,
      `IF (IABS(I) .LT. 2) ${target} = W(I*800)`,
      `IF (I .EQ. 0) A(I*30000) = 3`,
      `IF (X .GT. 99) ${target} = W(K*900000) / (X - X)`,
    ]);
  }

  reduction() {
    const { random } = this;
    const [w, value] = [this.input('W'), this.real(1)];
    const relation = random.pick(['.LT.', '.LE.', '.GE.', '.GT.']);
    return random.pick([
      [`S = S + ${w} * ${this.input('Z')}`],
      [`S = ${w} + S - 2`],
      [`CS = CS - ${w}`],
      [`IS = IS + ${this.integer(1)}`],
      ['ICS = ICS + 1'],
      [`U = AMAX1(U, ${value})`],
      [`IU = MIN(${this.integer(1)}, IU)`],
      [`IF (${w} ${relation} V) THEN`, `V = ${w}`, 'IV = I', 'END IF'],
      [`IF (W(I) ${relation} W(IX)) IX = I`],
      [`Y = ${value}`],
    ]);
  }

  statement(depth) {
    const { random } = this;
    const choice = random.below(depth === 0 ? 15 : 20);
    if (choice === 0) {
      return [`A(I) = ${random.pick(['A', 'D'])}(I-${random.pick([4, 7, 17, 63])}) * .5 + W(I)`];
    }
    if (choice < 7) {
      return [`${this.target()} = ${this.real(random.below(random.chance(0.1) ? 6 : 3))}`];
    }
    if (choice < 9) {
      return [`IA(${this.subscript()}) = ${this.integer(random.below(3))}`];
    }
    if (choice < 11) {
      const [value, name] = [this.real(1), random.pick(['T1', 'T2', 'T3'])];
      this.temps.push(name);
      return [`${name} = ${value}`];
    }
    if (choice < 13) {
      return this.reduction();
    }
    if (choice < 15) {
      return [choice === 13 ? this.guarded() : `CALL BUMP(${this.target()}, ${this.input('Z')})`];
    }
    return this.branching(depth);
  }

  branching(depth) {
    const test = this.test();
    const [first, second] = [this.block(depth - 1, 2), this.block(depth - 1, 2)];
    const [a, b] = [++this.label, ++this.label];
    return this.random.pick([
      [`IF (${test}) THEN`, ...first, 'END IF'],
      [`IF (${test}) THEN`, ...first, 'ELSE', ...second, 'END IF'],
      [`IF (${test}) GOTO ${a}`, ...first, `${a} CONTINUE`],
      [
        `IF (${this.input('Z')}) ${a}, ${b}, 10`,
        `${a} CONTINUE`,
        ...first,
        `${b} CONTINUE`,
        ...second,
      ],
    ]);
  }

  block(depth, most) {
    return Array.from({ length: this.random.between(1, most) }, () => this.statement(depth)).flat();
  }

  loop() {
    const { random } = this;
    const control = random.pick([
      ...['1, N', '1, N', '1, N', 'N, 1, -1', '2, 2*N, 2', 'K, K+N-1', '-N, -1', '0, L*(N-1), L'],
      ...['1, 64', '1, 65', '7, 1, -1'],
    ]);
    const step = `J = J + (${random.pick(['1', '-1', '2', 'M'])})`;
    const body = this.block(2, random.pick([1, 2, 4, 7]));
    return [`DO 10 I = ${control}`, 'I1 = I1 + 1', step, ...body, '10 CONTINUE'];
  }

  /** Like a matrix multiply, but in any order, and often with something that forbids moving its loops. */
  nest() {
    const { random } = this;
    const controls = {
      I: random.pick(['1, N', 'N, 1, -1', '1, N, 2']),
      J: random.pick(['1, 3', '1, K+2']),
      I1: random.pick(['1, L+3', '1, 4', '5, 1, -2', '1, J']),
    };
    const order = random.pick([
      ['J', 'I1', 'I'],
      ['J', 'I', 'I1'],
      ['I', 'J', 'I1'],
      ['I1', 'J', 'I'],
      ['I1', 'I', 'J'],
      ['I', 'I1', 'J'],
    ]);
    const element = random.pick(['P(I,J)', 'P(I,J)', 'Q(I+1,J+1)', 'A(I)']);
    const term = random.pick([
      ...['W(I+140*I1-140)*Z(I1+7*J)', 'W(I+I1)*Z(J)', 'W(I1*5-I)', 'Z(I1)', 'W(I)*I1'],
      ...['B(I+I1)*0', `${element}*0+W(I)`, 'P(I1,6)*0+Z(I)'],
    ]);
    const [outer, middle, inner] = order.map((index) => `DO ${index} = ${controls[index]}`);
    const [before, within, after] = random.pick([
      [[], [`${element} = ${element} + ${term}`], []],
      [['T1 = Z(K)'], [`${element} = ${element} - T1 * ${term}`], []],
      [[`${element} = 0`], [`${element} = ${term} + ${element}`], []],
      [['S = 1'], [`S = S + ${term}`], [`${element} = S`]],
      [[], [`T2 = ${term}`, `${element} = T2 - ${element}`, 'C(I) = C(I) + T2'], []],
    ]);
    const start = [
      'I = 1',
      'J = 1',
      'I1 = 1',
      `${element} = 0`,
      'DO I2 = 1, 140',
      'A(I2) = 1',
      'C(I2) = 2',
      'END DO',
    ];
    return [
      ...start,
      outer,
      middle,
      ...before,
      inner,
      ...within,
      'END DO',
      ...after,
      'END DO',
      'END DO',
    ];
  }
}

function kernel(name, random) {
  const maker = new LoopMaker(random);
  const isNest = random.chance(0.15);
  const variables = 'S, U, V, Y, T1, T2, T3, I, J, I1, IS, IU, IV, IX';
  return [
    `SUBROUTINE ${name}(N, K, L, M, X, P, LD)`,
    ...DECLARATIONS,
    'DIMENSION P(LD,6), R(14), IR(14)',
    'EQUIVALENCE (R, IR)',
    ...variables.split(', ').map((variable) => `${variable} = 0`),
    ...(isNest ? maker.nest() : maker.loop()),
    ...variables
      .split(', ')
      .map((each, n) => `${/^[IJ]/.test(each) ? 'IR' : 'R'}(${n + 1}) = ${each}`),
    "PRINT '(14I21)', IR",
    'END',
  ];
}

export function loopProgram(seed, loops = 4) {
  const random = new Random(seed);
  const names = Array.from({ length: loops }, (_, n) => `LOOP${n}`);
  const calls = names.flatMap((name) =>
    TRIPS.flatMap((trips) => {
      const [k, l, m] = [random.between(-2, 3), random.pick([1, 2, -1]), random.between(-2, 2)];
      return [`CALL ${name}(${trips}, ${k}, ${l}, ${m}, 2.5, P, 140)`, 'CALL HASH', 'CALL KEEP(P)'];
    }),
  );
  const keep = [
    ...[
      'SUBROUTINE KEEP(M)',
      'DIMENSION M(840)',
      'K = 0',
      'DO I = 1, 840',
      'K = SHIFT(K, 7) + M(I)',
    ],
    ...['M(I) = 0', 'END DO', 'PRINT *, K', 'CALL RESET', 'END'],
  ];
  const reset = [
    ...[
      'SUBROUTINE RESET',
      ...DECLARATIONS,
      'DO I = -900, 900',
      'A(I) = W(I) * .7',
      'B(I) = W(-I) * .3',
    ],
    ...[
      'C(I) = Z(I) + .1',
      'IA(I) = IW(-I)',
      'END DO',
      'DO J = 1, 6',
      'DO I = 1, 140',
      'Q(I,J) = W(I+J)',
      'END DO',
      'END DO',
      'END',
    ],
  ];
  return fortran(
    ['DIMENSION P(840)', 'CALL SETUP', ...calls, 'END'],
    ...names.map((name) => kernel(name, random)),
    SMALL_ROUTINES,
    SET_UP,
    HASH,
    keep,
    reset,
  );
}
