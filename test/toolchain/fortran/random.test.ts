// Random integer programs, each with its meaning as a JavaScript closure over BigInt.
import { expect, test } from 'vitest';
import { fortran, runFortran } from '../../support/fortran.js';
import { Random } from '../../support/random.js';

const wrap = (value) => BigInt.asIntN(64, value);
const abs = (value) => wrap(value < 0n ? -value : value);
const SIZE = 6n;

const BINARY = [
  ['(#+#)', (a, b) => a + b],
  ['(#-#)', (a, b) => a - b],
  ['(#*#)', (a, b) => a * b],
  ['(#/IOR(#,1))', (a, b) => a / (b | 1n)],
  ['MOD(#,IOR(#,1))', (a, b) => a % (b | 1n)],
  ['MAX(#,#)', (a, b) => (a > b ? a : b)],
  ['MIN(#,#)', (a, b) => (a < b ? a : b)],
  ['IDIM(#,#)', (a, b) => (a > b ? a - b : 0n)],
  ['ISIGN(#,#)', (a, b) => (b < 0n ? -abs(a) : abs(a))],
  ['IEOR(#,#)', (a, b) => a ^ b],
  ['ISHFT(#,MOD(#,70))', (a, b) => BigInt.asUintN(64, a) << (b % 70n)],
  ['(#/8+MOD(#,4))', (a, b) => a / 8n + (b % 4n)],
  ['(#*(-10)+IABS(#)**2)', (a, b) => a * -10n + b * b],
  ['MIX(#,#)', (a, b) => 3n * a - b],
  ['LESSEN(#,#)', (a, b) => a - 2n * b],
];
const RELATIONS = [
  ['.LT.', (a, b) => a < b],
  ['.LE.', (a, b) => a <= b],
  ['.EQ.', (a, b) => a === b],
  ['.NE.', (a, b) => a !== b],
  ['.GE.', (a, b) => a >= b],
  ['.GT.', (a, b) => a > b],
];

class Generator {
  /** So many that the T registers run out. The last two are in COMMON, and one is a dummy argument. */
  names = Array.from({ length: 70 }, (_, n) => `K${n}X`);
  indexes = [];
  label = 0;
  random;

  constructor(seed) {
    this.random = new Random(seed);
  }

  name() {
    return this.random.pick(this.random.chance(0.8) ? this.names.slice(-6) : this.names);
  }

  /** A subscript from 1 to 6: a loop's index where there is one, so that it is strength-reduced. */
  subscript() {
    if (this.indexes.length > 0 && this.random.chance(0.8)) {
      const index = this.random.pick(this.indexes);
      return this.random.chance(0.7)
        ? [index, (s) => s[index]]
        : [`7-${index}`, (s) => 7n - s[index]];
    }
    const [text, value] = this.expression(0);
    return [`IAND(${text},3)+2`, (s) => (value(s) & 3n) + 2n];
  }

  place() {
    if (this.random.chance(0.6)) {
      const name = this.name();
      return [name, () => name];
    }
    const array = this.random.pick(['M', 'N']);
    const [[i, row], [j, column]] = [this.subscript(), this.subscript()];
    return [`${array}(${i},${j})`, (s) => `${array}${row(s) + SIZE * column(s)}`];
  }

  expression(depth) {
    const { random } = this;
    if (depth === 0 && random.chance(0.25)) {
      const value = BigInt.asIntN(random.pick([3, 8, 23, 47, 63]), random.word());
      return [`(${value})`, () => value];
    }
    if (depth === 0) {
      const name =
        this.indexes.length > 0 && random.chance(0.2) ? random.pick(this.indexes) : this.name();
      return [name, (s) => s[name]];
    }
    if (random.chance(0.3)) {
      const [text, key] = this.place();
      return [text, (s) => s[key(s)]];
    }
    const [form, operation] = random.pick(random.chance(0.5) ? BINARY.slice(0, 2) : BINARY);
    const [[a, left], [b, right]] = [
      this.expression(depth - 1),
      this.expression(random.below(depth)),
    ];
    return [form.replace('#', a).replace('#', b), (s) => wrap(operation(left(s), right(s)))];
  }

  condition() {
    const [word, holds] = this.random.pick(RELATIONS);
    const [[a, left], [b, right]] = [this.expression(1), this.expression(0)];
    const simple = [a + word + b, (s) => holds(left(s), right(s))];
    if (this.random.chance(0.7)) {
      return simple;
    }
    const [text, other] = this.condition();
    return this.random.pick([
      [`${simple[0]}.AND..NOT.(${text})`, (s) => simple[1](s) && !other(s)],
      [`${simple[0]}.OR.(${text})`, (s) => simple[1](s) || other(s)],
      [`${simple[0]}.NEQV.(${text})`, (s) => simple[1](s) !== other(s)],
    ]);
  }

  /** A statement's closure returns true to leave the loop that it is in. */
  block(depth, exit = undefined) {
    const statements = Array.from({ length: this.random.between(1, 5) }, () =>
      this.statement(depth, exit),
    );
    return [statements.flatMap(([lines]) => lines), (s) => statements.some(([, run]) => run(s))];
  }

  statement(depth, exit) {
    const choice = this.random.below(depth === 0 ? 6 : 10);
    if (choice < 5 || (choice === 5 && exit === undefined)) {
      const [[target, key], [text, value]] = [this.place(), this.expression(this.random.below(4))];
      return choice === 4
        ? [[`CALL SET(${target},(${text}))`], (s) => void (s[key(s)] = value(s))]
        : [[`${target}=${text}`], (s) => void (s[key(s)] = value(s))];
    }
    if (choice >= 7) {
      return this.loop(depth);
    }
    const [text, holds] = this.condition();
    if (choice === 5) {
      return [[`IF (${text}) GOTO ${exit}`], holds];
    }
    const [[yes, runYes], [no, runNo]] = [this.block(depth - 1, exit), this.block(depth - 1, exit)];
    return [
      [`IF (${text}) THEN`, ...yes, 'ELSE', ...no, 'END IF'],
      (s) => (holds(s) ? runYes(s) : runNo(s)),
    ];
  }

  loop(depth) {
    const index = `I${depth}`;
    const [[a, first], [b, last]] = [this.subscript(), this.subscript()];
    const step = BigInt(this.random.pick([1, 1, 1, -1, 2, -3]));
    const exit = ++this.label;
    this.indexes.push(index);
    const [body, runBody] = this.block(depth - 1, exit);
    this.indexes.pop();

    const sum = this.name();
    const run = (s) => {
      const [from, to] = [first(s), last(s)];
      s[index] = from;
      for (let trips = (to - from + step) / step; trips > 0n && !runBody(s); trips--) {
        s[index] += step;
      }
      s[sum] = wrap(s[sum] + s[index]);
      return false;
    };
    const stepText = this.random.chance(0.2) ? `(${step})*IONE` : step;
    return [
      [`DO ${index}=${a},${b},${stepText}`, ...body, 'END DO', `${exit} ${sum}=${sum}+${index}`],
      run,
    ];
  }
}

function programOf(seed) {
  const generator = new Generator(seed);
  const { names } = generator;
  const blocks = Array.from({ length: 4 }, () => generator.block(3));
  const cells = ['M', 'N'].flatMap((array) =>
    Array.from({ length: 36 }, (_, n) => `${array}${n + 7}`),
  );
  const state = Object.fromEntries([
    ...names.map((name, n) => [name, BigInt(n - 66)]),
    ...cells.map((key) => [key, 0n]),
  ]);

  // It is called twice, and its variables must keep their values in between.
  const expected = [1, 2].flatMap(() => {
    blocks.forEach(([, run]) => run(state));
    return [...names, ...cells].map((key) => String(state[key]));
  });
  const source = fortran(
    [
      'DIMENSION N(36)',
      'COMMON /C/ K68, K69',
      'K67=1',
      'K68=2',
      'K69=3',
      'CALL WORK(N,6,K67,1)',
      'CALL WORK(N,6,K67,1)',
      'END',
    ],
    ['SUBROUTINE WORK(N,LD,K67X,IONE)', 'DIMENSION M(6,6), N(LD,LD)', 'COMMON /C/ K68X, K69X'],
    names.slice(0, -3).map((name, n) => `DATA ${name}/${n - 66}/`),
    [
      'LESSEN(I,J)=I-2*J',
      ...blocks.flatMap(([lines]) => lines),
      `PRINT '(I21)', ${names.join()},M,N`,
      'END',
    ],
    ['FUNCTION MIX(I,J)', 'MIX=3*I-J', 'END', 'SUBROUTINE SET(I,J)', 'I=J', 'END'],
  );
  return { source, expected };
}

const SEEDS = Number(process.env.FORTRAN_SEEDS ?? 24);
const OPTIONS = [{}, {}, { checkBounds: true }, { optimize: false }];

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'the program of seed %i gives what the evaluator does',
  (seed) => {
    const { source, expected } = programOf(seed);
    const { output, message } = runFortran(source, {
      ...OPTIONS[seed % OPTIONS.length],
      engine: 'interpreter',
    });
    expect({ message, values: output.trim().split(/\s+/) }).toEqual({
      message: undefined,
      values: expected,
    });
  },
);
