/**
 * One trip of a loop, worked through with vectors for values. Branches become merges, and variables
 * vanish into the expressions that use them. What is left is the loads and stores, and what each
 * variable holds at the end in terms of a symbol for what it held at the start.
 */
import type { Span } from '../../../base/source/diagnostics.js';
import { Changes } from '../ir/changes.js';
import { NodeMemo } from '../ir/marks.js';
import type { Alias, File, Node, Temp } from '../ir/nodes.js';
import { isFloating } from '../ir/operations.js';
import type { CallStep, Loop, Step } from '../ir/steps.js';
import { chosen } from '../lower/arithmetic.js';
import { fixed } from '../lower/integers.js';
import type { Element, Idiom, Lowering } from '../lower/lowering.js';
import { type Condition, Conditions, maskOfTest, MOST_TESTS } from './conditions.js';
import { Guards, REAL_ONE } from './guards.js';
import { type Obstacle, obstacleOfRoutine, obstacleOfStep } from './obstacles.js';

export interface Access {
  isStore: boolean;
  alias: Alias;
  /** In terms of symbols, and as the step has it. */
  address: Node;
  written: Node;
  element: Element | undefined;
  condition: Condition;
  /** What is stored, or a temp that stands for what is loaded. */
  value: Node;
  span: Span;
  /** The number of its step. */
  place: number;
}

export interface VectorCall {
  name: string;
  values: readonly Node[];
  results: readonly Node[];
  span: Span;
}

/** The routines with a vector form. Each argument is real or integer, which tells what is safe to give it. */
const VECTOR_ROUTINES: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries(
    'SQRT EXP LOG LOG10 SIN COS TAN ASIN ACOS ATAN SINH COSH TANH AINT ANINT'
      .split(' ')
      .map((name) => [name, 'R']),
  ),
  ATAN2: 'RR',
  RMOD: 'RR',
  RPOWR: 'RR',
  RPOWI: 'RI',
  IMUL: 'II',
  IMUL46: 'II',
  IDIV: 'II',
  IDIV46: 'II',
  IPOWI: 'II',
};

/** One value may take in every statement of the loop, and the passes that follow are recursive. */
export const TALLEST_VALUE = 500;

export function isProduct({ name }: Pick<VectorCall, 'name'>): boolean {
  return name.startsWith('IMUL');
}

export class Trip {
  readonly changes: Changes;
  readonly conditions: Conditions;
  readonly guards: Guards;
  readonly accesses: Access[] = [];
  /** By the temp that stands for a value. */
  readonly loads = new Map<Node, Access>();
  readonly calls = new Map<Node, VectorCall>();
  /** What is the same on every trip, and is to be done before the first: calls, and loads of one word. */
  readonly invariants: (Step | Access)[] = [];
  readonly symbols = new Map<Temp, Node>();
  readonly finals = new Map<Temp, { value: Node; span: Span }>();
  /** By the word whose sign gives the answer. */
  readonly comparisons = new Map<Node, Extract<Idiom, { kind: 'less' }>>();
  /** The addresses that every trip uses. Any other may be outside its array where it is masked off. */
  readonly certain = new Set<Node>();
  /** The numbers of the steps that call a routine which has no vector form. */
  readonly scalarCalls = new Set<number>();
  /** What rules out any part of the loop, and the first thing that rules out the whole. */
  barrier: Obstacle | undefined;
  obstacle: Obstacle | undefined;

  private readonly l: Lowering;
  private readonly isLiteral: boolean;
  /** For each alias: its last store, and the loads since. */
  private readonly recent = new Map<Alias, Access[]>();
  private readonly translated = new NodeMemo<Node>();
  private condition: Condition;
  private span: Span;
  private place = 0;

  /** With `isLiteral`, every load and store is listed as written, and no word is taken to stay as it is. */
  constructor(l: Lowering, loop: Loop, isLiteral = false) {
    this.l = l;
    this.isLiteral = isLiteral;
    this.changes = new Changes(loop);
    this.conditions = new Conditions(l.nodes);
    this.guards = new Guards(l, this.conditions);
    this.condition = this.conditions.always;
    this.span = loop.span;
    this.walk(loop.body);
  }

  symbolOf(temp: Temp): Node {
    const symbol = this.symbols.get(temp) ?? this.newValue('V');
    this.symbols.set(temp, symbol);
    return symbol;
  }

  private newValue(file: File): Node {
    return this.l.nodes.temp(this.l.newTemp(file, true));
  }

  private walk(body: readonly Step[]): void {
    const { conditions } = this;
    const labels = body.filter((step) => step.kind === 'label').map(({ label }) => label);
    const ahead = new Map(labels.map((label) => [label, conditions.never]));
    for (; this.place < body.length; this.place++) {
      const step = body[this.place];
      this.span = step.span;
      this.translated.clear();
      if (step.kind === 'label') {
        this.condition = conditions.or(this.condition, ahead.get(step.label) ?? conditions.never);
        ahead.delete(step.label);
      } else if (this.condition === conditions.never) {
        continue;
      } else if (step.kind === 'set') {
        this.set(step.temp, this.translate(step.value));
      } else if (step.kind === 'store') {
        this.store(step.address, this.translate(step.value), step.alias);
      } else if (step.kind === 'call' && step.isPure) {
        this.call(step);
      } else if ((step.kind === 'jump' || step.kind === 'branch') && ahead.has(step.label)) {
        this.branch(step, ahead);
      } else {
        this.barrier = obstacleOfStep(this.l, step, 'label' in step && labels.includes(step.label));
      }
      if (this.barrier !== undefined) {
        return;
      }
    }
  }

  private branch(
    step: Extract<Step, { kind: 'jump' | 'branch' }>,
    ahead: Map<string, Condition>,
  ): void {
    const { conditions, condition, span } = this;
    const passes =
      step.kind === 'jump'
        ? conditions.always
        : conditions.of(step.test, this.translate(step.value));
    if (passes === undefined) {
      const reason = `it makes more than ${MOST_TESTS} tests`;
      this.barrier = { span, reason, advice: 'Divide it into several loops.' };
      return;
    }
    const others = ahead.get(step.label) ?? conditions.never;
    ahead.set(step.label, conditions.or(others, conditions.and(condition, passes)));
    this.condition = conditions.and(condition, conditions.not(passes));
  }

  private valueOf(temp: Temp): Node {
    return this.finals.get(temp)?.value ?? this.symbolOf(temp);
  }

  private set(temp: Temp, value: Node): void {
    const { conditions, condition, span } = this;
    const final = temp.isSetOnce
      ? value
      : conditions.assigned(condition, value, this.valueOf(temp));
    this.finals.set(temp, { value: final, span });
  }

  private translate(node: Node): Node {
    if (node.operands.length === 0 && node.kind !== 'temp' && !this.l.idioms.has(node)) {
      return node;
    }
    let result = this.translated.get(node);
    if (result === undefined) {
      const value = node.height > TALLEST_VALUE ? node : this.translateAfresh(node);
      result = value.height > TALLEST_VALUE ? this.giveUpOn(value) : value;
      this.translated.set(node, result);
    }
    return result;
  }

  /** Ends the trip, with a stand-in that lets the step in hand be finished. */
  private giveUpOn(value: Node): Node {
    const reason = `a result needs more than ${TALLEST_VALUE} operations, one after another`;
    this.barrier ??= { span: this.span, reason, advice: 'Divide it into several loops.' };
    return this.newValue(value.file);
  }

  private translateAfresh(node: Node): Node {
    const { nodes: n, idioms } = this.l;
    if (node.kind === 'temp') {
      return this.changes.temps.has(node.temp)
        ? this.conditions.under(this.valueOf(node.temp), this.condition)
        : node;
    }
    if (node.kind === 'load') {
      const word = this.load(node);
      return node.file === 'A' ? n.narrow(word) : word;
    }
    const idiom = idioms.get(node);
    if (idiom !== undefined && idiom.kind !== 'less') {
      return this.translateIdiom(idiom);
    }

    const operands = node.operands.map((operand) => this.translate(operand));
    const result =
      node.kind === 'operation' && isFloating(node.operation)
        ? this.guards.floating(node.operation, operands, this.condition)
        : n.rebuilt(node, operands);
    if (idiom !== undefined) {
      // The word may be one of those compared: that of 7 < 7 folds to 7.
      this.translated.set(node, result);
      const [a, b] = [this.translate(idiom.a), this.translate(idiom.b)];
      this.comparisons.set(result, { ...idiom, a, b });
    }
    return result;
  }

  private translateIdiom(idiom: Exclude<Idiom, { kind: 'less' }>): Node {
    const { l } = this;
    const value = this.translate(idiom.value);
    if (idiom.kind === 'fix') {
      return value.varies ? this.vectorCall('FIX', [value], 1)[0] : fixed(l, value);
    }
    const [a, b] = [this.translate(idiom.ifPassed), this.translate(idiom.otherwise)];
    return [value, a, b].some((each) => each.varies)
      ? l.nodes.merge(maskOfTest(l.nodes, idiom.test, value), a, b)
      : chosen(l, idiom.test, value, a, b);
  }

  private access(isStore: boolean, written: Node, alias: Alias, value: Node): Access {
    const { condition, span, place } = this;
    const source = this.l.elements.get(written);
    const element = source && {
      ...source,
      subscripts: source.subscripts.map((subscript) => this.translate(subscript)),
    };
    const address = this.translate(written);
    return { isStore, alias, address, written, element, condition, value, span, place };
  }

  private addressOf(written: Node): Node {
    const address = this.translate(written);
    if (this.condition === this.conditions.always) {
      this.certain.add(address);
    }
    return address;
  }

  private load({ operands: [written], alias, mayFault }: Extract<Node, { kind: 'load' }>): Node {
    const { conditions, condition } = this;
    const address = this.addressOf(written);
    const isChanged = this.changes.aliases.has(alias);
    const isFixed = !address.varies && !(isChanged && this.isLiteral);
    if (isFixed && !isChanged && (this.isLiteral || !mayFault || condition === conditions.always)) {
      return this.l.nodes.load('S', address, alias, mayFault);
    }

    const recent = this.recent.get(alias) ?? [];
    const held = recent.find(
      (each) =>
        each.address === address &&
        (!each.isStore || conditions.implies(condition, each.condition)),
    );
    if (held !== undefined && !this.isLiteral) {
      return conditions.under(held.value, condition);
    }
    const load = this.access(false, written, alias, this.newValue(isFixed ? 'S' : 'V'));
    this.recent.set(alias, [...recent, load]);
    this.accesses.push(load);
    this.loads.set(load.value, load);
    if (isFixed) {
      this.invariants.push(load);
    }
    return load.value;
  }

  private store(written: Node, value: Node, alias: Alias): void {
    const { conditions, condition } = this;
    const address = this.addressOf(written);
    const last = this.recent.get(alias)?.at(-1);
    if (last?.isStore && last.address === address && !this.isLiteral) {
      // As in the two arms of an IF: one store will do for both.
      last.value = conditions.assigned(condition, value, last.value);
      last.condition = conditions.or(last.condition, condition);
      if (last.condition === conditions.always) {
        this.certain.add(address);
      }
      return;
    }
    const store = this.access(true, written, alias, value);
    this.recent.set(alias, [store]);
    this.accesses.push(store);
  }

  private call(step: CallStep & { span: Span }): void {
    const { l, condition } = this;
    const name = typeof step.target === 'string' ? step.target.slice(1) : '';
    const values = step.values.map((value) => this.translate(value));
    const isSafe = condition === this.conditions.always || isProduct({ name });
    const types = VECTOR_ROUTINES[name];
    let results: readonly Node[];
    if (isSafe && !values.some((value) => value.varies)) {
      const temps = step.results.map(() => l.newTemp('S', true));
      this.invariants.push({ ...step, values, results: temps });
      results = temps.map((temp) => l.nodes.temp(temp));
    } else {
      const guarded = values.map((value, n) =>
        isSafe ? value : this.guards.guarded(value, condition, types?.[n] === 'I' ? 1n : REAL_ONE),
      );
      results = this.vectorCall(name, guarded, step.results.length);
      if (types === undefined) {
        this.scalarCalls.add(this.place);
        this.obstacle ??= obstacleOfRoutine(name, step.span);
      }
    }
    step.results.forEach((temp, n) => this.set(temp, results[n]));
  }

  private vectorCall(name: string, values: readonly Node[], words: number): readonly Node[] {
    const same = [...this.calls.values()].find(
      (call) => call.name === name && call.values.every((value, n) => value === values[n]),
    );
    const call = same ?? {
      name,
      values,
      results: Array.from({ length: words }, () => this.newValue('V')),
      span: this.span,
    };
    call.results.forEach((result) => this.calls.set(result, call));
    return call.results;
  }
}
