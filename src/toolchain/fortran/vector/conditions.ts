/**
 * The conditions under which a loop's statements are done. Each is a mask, with a bit for every
 * element, and a truth table over the loop's tests. The table shows what the masks cannot: that
 * after END IF, say, the condition is again what it was before.
 */
import { type Node, type Nodes, operationOf, type Test } from '../ir/nodes.js';
import { OPPOSITE } from '../ir/steps.js';
import { maskOf } from '../lower/arithmetic.js';
import { complement } from '../lower/integers.js';

export interface Condition {
  readonly table: bigint;
  readonly mask: Node;
}

export const MOST_TESTS = 12;
const ROWS = 1n << BigInt(MOST_TESTS);
const ALL_ROWS = (1n << ROWS) - 1n;

/** The rows in which a test is true are runs of 2^number, with gaps as long. */
function tableOfTest(number: number): bigint {
  return ALL_ROWS / ((1n << (1n << BigInt(number))) + 1n);
}

/** The test of a mask that comes straight from one. */
export function testOf(mask: Node): Test | undefined {
  const operation = operationOf(mask);
  return operation?.startsWith('test') ? (operation.slice(-1) as Test) : undefined;
}

export function maskOfTest(n: Nodes, test: Test, value: Node): Node {
  return value.file === 'V' ? n.operate(`test${test}`, value) : maskOf(n, test, value);
}

export function oppositeMask(n: Nodes, mask: Node): Node {
  const test = testOf(mask);
  return test ? maskOfTest(n, OPPOSITE[test], mask.operands[0]) : complement(n, mask);
}

export class Conditions {
  readonly always: Condition;
  readonly never: Condition;
  tests = 0;

  private readonly nodes: Nodes;
  private readonly byTable = new Map<bigint, Condition>();
  private readonly byMask = new Map<Node, Condition>();

  constructor(nodes: Nodes) {
    this.nodes = nodes;
    this.always = this.withTable(ALL_ROWS, () => nodes.constant(-1));
    this.never = this.withTable(0n, () => nodes.constant(0));
  }

  /** Undefined if there have been too many tests. */
  of(test: Test, value: Node): Condition | undefined {
    const mask = maskOfTest(this.nodes, test, value);
    const known = this.byMask.get(mask);
    if (known !== undefined || this.tests === MOST_TESTS) {
      return known;
    }
    const table = tableOfTest(this.tests++);
    this.withTable(ALL_ROWS ^ table, () => maskOfTest(this.nodes, OPPOSITE[test], value));
    return this.withTable(table, () => mask);
  }

  and(a: Condition, b: Condition): Condition {
    return this.withTable(a.table & b.table, () => this.nodes.operate('and', a.mask, b.mask));
  }

  or(a: Condition, b: Condition): Condition {
    return this.withTable(a.table | b.table, () => this.nodes.operate('or', a.mask, b.mask));
  }

  not(a: Condition): Condition {
    return this.withTable(ALL_ROWS ^ a.table, () => oppositeMask(this.nodes, a.mask));
  }

  implies(a: Condition, b: Condition): boolean {
    return (a.table & b.table) === a.table;
  }

  /** What a variable holds after it is given a value under a condition. */
  assigned(condition: Condition, value: Node, before: Node): Node {
    return condition === this.always
      ? value
      : this.nodes.merge(condition.mask, value, this.within(before, ALL_ROWS ^ condition.table));
  }

  /** The value without the choices that cannot be taken under the condition. */
  under(value: Node, condition: Condition): Node {
    return this.within(value, condition.table);
  }

  private within(value: Node, rows: bigint): Node {
    const [mask, ifSet, otherwise] = value.operands;
    const table = operationOf(value) === 'merge' ? this.byMask.get(mask)?.table : undefined;
    if (table === undefined) {
      return value;
    }
    if ((rows & table) === rows) {
      return ifSet;
    }
    const rest = this.within(otherwise, rows & ~table);
    return (rows & table) === 0n ? rest : this.nodes.merge(mask, ifSet, rest);
  }

  private withTable(table: bigint, makeMask: () => Node): Condition {
    let condition = this.byTable.get(table);
    if (condition === undefined) {
      condition = { table, mask: makeMask() };
      this.byTable.set(table, condition);
      this.byMask.set(condition.mask, condition);
    }
    return condition;
  }
}
