// Random statements, for the routines of program.ts.
import { Expressions, INVARIANTS } from './expressions.js';
import { block } from './tree.js';

/** Where a routine prints its variables and returns. */
export const LAST_LABEL = 9999;

const CONTROLS = [
  ...['1, N', '1, N', '1, N', 'N, 1, -1', '2, 2*N, 2', 'K, K+N-1', '-N, -1', '0, L*(N-1), L'],
  ...['2, 20', '1, 65', '7, 1, -1', '1, N, M'],
];
/** In terms of an outer index. */
const TRIANGLES = ['#, N', '1, #', '#+1, N', 'N, #, -1', '1, N-#', '1, 10*#'];
const OUTER_CONTROLS = ['1, 3', '1, K+3', '6, 1, -2', '1, M', 'M, 5'];

export class Statements {
  label = 0;
  /** The labels ahead that the statement in hand may jump to. */
  exits = [];

  constructor(random, isPortable) {
    this.random = random;
    this.isPortable = isPortable;
    this.values = new Expressions(random, isPortable);
    // Each routine favours a few kinds of statement, so that those meet in every order.
    const kinds = ['store', 'assign', 'count', 'recur', 'reduce', 'call', 'guarded', 'branch'];
    this.kinds = ['store', ...Array.from({ length: 5 }, () => random.pick(kinds))];
  }

  block(depth, most) {
    const count = this.random.between(1, most);
    return block(Array.from({ length: count }, () => this.statement(depth)));
  }

  statement(depth) {
    const kind = this.random.pick(this.kinds);
    return this[kind === 'branch' && depth === 0 ? 'count' : kind](depth);
  }

  oneOf(forms) {
    return [this.random.pick(forms)].flat().map((line) => this.values.filled(line));
  }

  store() {
    const { random, values } = this;
    const type = values.type();
    const kind = random.chance(0.4) ? type.toLowerCase() : type;
    return [`${values.element(type)} = ${values.value(kind, random.below(3))}`];
  }

  assign() {
    const { random, values } = this;
    if (random.chance(0.1)) {
      return [`FLAG = ${values.test()}`];
    }
    if (random.chance(values.width)) {
      const turned = random.pick([values.scalar('C'), values.element('C')]);
      return [`${turned} = ${turned} * (0.,1.)`];
    }
    const type = values.type();
    const kind = random.chance(0.5) ? type.toLowerCase() : type;
    return [`${values.scalar(type)} = ${values.value(kind, random.below(3))}`];
  }

  /** A variable that goes up by an amount which the loop does not change. */
  count() {
    const [whole, real] = [this.values.scalar('I'), this.values.scalar('R')];
    const other = this.values.scalar('I');
    return this.oneOf([
      `${whole} = ${whole} + %k`,
      `${whole} = ${whole} + M*N`,
      `${whole} = ${whole} - N/M`,
      `${whole} = M**2 + ${whole} + L**M`,
      `${whole} = ${whole} + 1`,
      `${whole} = ${whole} + INT(X)`,
      [`${other} = ${whole} + %k`, `${whole} = ${other} + 2`],
      `${real} = ${real} + X*M`,
      `IF (NEVER) ${whole} = 0`,
      `CALL STEP(${whole}, %k, %m)`,
    ]);
  }

  /** What one trip stores, a later trip reads. */
  recur() {
    const { random, values } = this;
    const [array, index] = [random.pick(['A', 'B', 'D', 'IA']), values.inner ?? 'K'];
    const [real, type] = [values.scalar('R'), random.pick(['C', 'D'])];
    const back = random.pick([1, 1, 1, 2, 4, 7, 17, 63]);
    const term = array === 'IA' ? '%i' : '%r';
    if (random.chance(values.width)) {
      return [values.filled(`${type}A(${index}) = ${type}A(${index}-1) + %${type.toLowerCase()}`)];
    }
    return this.oneOf([
      `${array}(${index}) = ${array}(${index}-${back}) + ${term}`,
      `${array}(${index}+${back}) = ${term} - ${array}(${index})`,
      `${real} = %r - ${real}`,
      `${real} = AINT(${real}*.5) + %r`,
    ]);
  }

  /** SUM and ISUM are never read by anything else, so they may add large values. */
  reduce() {
    const { random, values } = this;
    const [real, whole, key] = [values.scalar('R'), values.scalar('I'), values.value('r', 0)];
    const relation = random.pick(['.LT.', '.LE.', '.GE.', '.GT.']);
    const index = values.inner ?? 'K';
    return this.oneOf([
      'SUM = SUM + %R',
      'ISUM = ISUM - %I',
      `${real} = ${real} + %r * %z`,
      `${whole} = %i + ${whole}`,
      `${real} = AMAX1(${real}, %R)`,
      `${whole} = MIN(%I, ${whole})`,
      'CX = CX + %c',
      `C(K) = C(K) + %r`,
      [`IF (${key} ${relation} ${real}) THEN`, `${real} = ${key}`, `${whole} = ${index}`, 'END IF'],
      `IF (W(${index}) ${relation} W(IBEST)) IBEST = ${index}`,
    ]);
  }

  call() {
    const { random, values } = this;
    const [real, whole] = [values.scalar('R'), random.pick(values.integers)];
    const inlined = [
      `CALL BUMP(${values.element('R')}, %z)`,
      `CALL BUMP(${real}, %z)`,
      `CALL STEP(${whole}, %k, %m)`,
      `CALL TALLY(%k, %m)`,
      `CALL AXPY(${random.pick(['M', '9'])}, %z, W(%k), ${random.pick(['1', 'L'])}, B(%k))`,
    ];
    const called = [
      `${whole} = NEXT(%k)`,
      `CALL TOUCH(${whole})`,
      [`CALL TOUCH(${whole})`, `${real} = ${real} + AMOD(OVER, 8.)`],
    ];
    // The standard does not let a routine keep the address of an argument.
    const remembering = [
      'CALL TICK',
      [`CALL TIE(${whole})`, `${whole} = ${whole} + 2`, 'CALL TICK'],
    ];
    const others = this.isPortable ? called : [...called, ...remembering];
    return this.oneOf(random.chance(0.6) ? inlined : others);
  }

  /** What the IF leaves out would abort the program. */
  guarded() {
    const { values } = this;
    const [place, index] = [values.subscript(), values.inner ?? 'K'];
    return this.oneOf([
      `IF (IW(${place}) .NE. 0) ${values.element('I')} = 1000 / IW(${place})`,
      `IF (K .NE. 0) ${values.scalar('I')} = N / K`,
      `IF (Z(${place}) .NE. 0) ${values.element('R')} = AINT(%r / Z(${place}) + .125)`,
      `IF (IABS(${index}) .LT. 2) ${values.element('R')} = W(${index}*400)`,
      `IF (X .GT. 99) ${values.element('R')} = W(K*900000) / (X - X)`,
    ]);
  }

  branch(depth) {
    const { random, values } = this;
    const test = values.test();
    const [first, second] = [this.block(depth - 1, 2), this.block(depth - 1, 2)];
    const [a, b, c] = [++this.label, ++this.label, ++this.label];
    const arms = [`${a} CONTINUE`, first, `${b} CONTINUE`, second, `${c} CONTINUE`];
    const exit = random.pick([...this.exits, ...this.exits, LAST_LABEL]);
    return random.pick([
      [`IF (${test}) THEN`, first, 'END IF'],
      [`IF (${test}) THEN`, first, 'END IF'],
      [`IF (${test}) THEN`, first, 'ELSE', second, 'END IF'],
      [`IF (${test}) THEN`, first, `ELSE IF (${values.test()}) THEN`, second, 'END IF'],
      [`IF (${test}) GOTO ${a}`, first, `${a} CONTINUE`],
      [`IF (${test}) THEN`, first, `GOTO ${exit}`, 'END IF'],
      [values.filled(`IF (${random.pick(['%z', '%m'])}) ${a}, ${b}, ${c}`), ...arms],
      [values.filled(`GOTO (${c}, ${b}, ${a}), ${random.pick(['%i', '%m+2'])}`), ...arms],
    ]);
  }

  /** A counter is in subscripts, so a trip steps it only once. */
  counterSteps(counter) {
    const { random, values } = this;
    const step = `${counter} = ${counter} + ${random.pick(['1', '1', '2', '(-1)', ...INVARIANTS])}`;
    return random.pick([
      [],
      [[step]],
      [[step]],
      [[`IF (${values.test()}) ${step}`]],
      [[`IF (${random.pick(['NEVER', 'NEVER', values.test()])}) ${counter} = 0`], [step]],
      [[values.filled(`CALL STEP(${counter}, %k, %m)`)]],
    ]);
  }

  /** A DO loop, from which a jump may go to the next trip or to the statement after. */
  doLoop(index, control, makeBody) {
    const [end, past] = [++this.label, ++this.label];
    this.exits.push(end, end, past);
    const body = makeBody();
    this.exits.length -= 3;
    return [`DO ${end} ${index} = ${control}`, body, `${end} CONTINUE`, `${past} CONTINUE`];
  }

  innerLoop() {
    const { random, values } = this;
    const outer = values.outers.at(-1);
    const isTriangle = outer !== undefined && random.chance(0.5);
    const control = random.pick(isTriangle ? TRIANGLES : CONTROLS).replace('#', outer);
    values.inner = random.chance(0.1) ? 'INDEX' : 'I';
    const loop = this.doLoop(values.inner, control, () => {
      const body = this.block(2, random.pick([1, 2, 4, 4, 7, 14]));
      const steps = [this.counterSteps('KA'), random.chance(0.3) ? this.counterSteps('KB') : []];
      for (const statement of steps.flat()) {
        body.statements.splice(random.below(body.statements.length + 1), 0, statement);
      }
      return body;
    });
    values.inner = undefined;
    return [`KA = ${random.pick(['0', '1', 'K'])}`, 'KB = 0', ...loop];
  }

  outerLoop() {
    const { random, values } = this;
    const index = `IO${values.outers.length}`;
    const control = random.pick([...OUTER_CONTROLS, ...values.outers.map((each) => `${each}, 4`)]);
    values.outers.push(index);
    const loop = this.doLoop(index, control, () => {
      const beside = () => (random.chance(0.4) ? [this.statement(1)] : []);
      return block([...beside(), this.loop(), ...beside()]);
    });
    values.outers.pop();
    return loop;
  }

  /** Like a matrix multiply, with its three loops in any order. */
  product() {
    const { random, values } = this;
    const controls = {
      I: random.pick(['1, N', 'N, 1, -1', '1, N, 2']),
      IO0: random.pick(OUTER_CONTROLS),
      IO1: random.pick(OUTER_CONTROLS),
    };
    const order = Object.keys(controls);
    order.push(...order.splice(random.below(3), 1));
    order.unshift(...order.splice(random.below(2), 1));
    if (random.chance(0.3)) {
      const [bounding, bounded] = order.filter((index) => index !== 'I');
      controls[bounded] = random.pick([`1, ${bounding}`, `${bounding}, 6`]);
    }
    const [outer, middle, inner] = order.map((index) => `DO ${index} = ${controls[index]}`);
    const element = random.pick(['P(I,IO0)', 'Q(I+1,IO0)', 'A(I)']);
    const [real, whole] = [values.scalar('R'), values.scalar('I')];
    const term = random.pick(['W(I+70*IO1)*Z(IO1+7*IO0)', 'W(I)*IO1', 'W(IO1*5-I)', 'Z(IO1)']);
    const [before, within, after] = random
      .pick([
        [[], [`${element} = ${element} + ${term}`], []],
        [[`${real} = Z(K)`], [`${element} = ${element} - ${real} * ${term}`], []],
        [[`${element} = 0`], [`${element} = ${term} + ${element}`], []],
        [[`${real} = 1`], [`${real} = ${real} + ${term}`], [`${element} = ${real}`]],
        [
          [],
          [`${real} = ${term}`, `${element} = ${real} - ${element}`, `C(I) = C(I) + ${real}`],
          [],
        ],
        [[], [`${element} = ${element} + ${term}`, `${whole} = ${whole} + M*N`], []],
      ])
      .map((lines) => block(lines.map((line) => [line])));
    // An index may be used outside its own loop, and a finished loop leaves it past its bound.
    const restart = `${order[2]} = 1`;
    const parts = [restart, before, inner, within, 'END DO', restart, after];
    const usesIndex = before.statements.length + after.statements.length > 0 && order[2] !== 'IO1';
    const body = usesIndex ? parts : parts.filter((part) => part !== restart);
    return [outer, middle, ...body, 'END DO', 'END DO'];
  }

  /** A loop that is written with a jump back. */
  jumpLoop() {
    const top = ++this.label;
    const body = block([this.statement(1), this.innerLoop()]);
    const again = `IF (LEFT .GT. 0) GOTO ${top}`;
    return ['LEFT = M', `${top} CONTINUE`, body, 'LEFT = LEFT - 1', again];
  }

  loop() {
    const mayNest = this.values.outers.length < 2 && this.random.chance(0.25);
    return mayNest ? this.outerLoop() : this.innerLoop();
  }

  topLevel() {
    const { random } = this;
    const kind = random.pick(['loop', 'loop', 'loop', 'loop', 'statement', 'statement', 'other']);
    return this[kind === 'other' ? random.pick(['product', 'product', 'jumpLoop']) : kind](2);
  }
}
