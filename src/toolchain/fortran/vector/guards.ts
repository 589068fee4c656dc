/**
 * A vector instruction works on every element, even those that an IF has masked off, and those must
 * not raise a floating-point error. So their operands are replaced: by 1 for a reciprocal, and
 * otherwise by 0, which times anything at all is 0.
 */
import { floatOfInteger } from '../../../base/arithmetic/exact.js';
import { type Node, operationOf } from '../ir/nodes.js';
import { type Operation, secondOf } from '../ir/operations.js';
import type { Routine } from '../ir/routine.js';
import type { Condition, Conditions } from './conditions.js';

export const REAL_ONE = floatOfInteger(1n);

/** An exponent that starts with these bits is out of range. */
const OVERFLOW_BITS = 3n << 61n;

export class Guards {
  /** A guard is a merge with a stand-in for its constant, to tell it from the program's own merges. */
  readonly standIns = new Map<Node, Node>();

  private readonly routine: Routine;
  private readonly conditions: Conditions;
  private readonly done = new Map<Node, { condition: Condition; result: Node }[]>();
  /** What a value is sure to be where a condition is false. */
  private readonly maskedOff = new Map<Node, { condition: Condition; is: 'zero' | 'in range' }>();

  constructor(routine: Routine, conditions: Conditions) {
    this.routine = routine;
    this.conditions = conditions;
  }

  guarded(value: Node, condition: Condition, safe: bigint): Node {
    if (condition === this.conditions.always) {
      return value;
    }
    const { nodes: n } = this.routine;
    const constant = n.constant(safe);
    const [standIn = n.temp(this.routine.newTemp('S', true))] =
      [...this.standIns].find(([, meant]) => meant === constant) ?? [];
    this.standIns.set(standIn, constant);
    return n.merge(condition.mask, value, standIn);
  }

  /** The value that a guard lets through, or the node itself. */
  unguarded(node: Node): Node {
    const isGuard = operationOf(node) === 'merge' && this.standIns.has(node.operands[2]);
    return isGuard ? node.operands[1] : node;
  }

  floating(operation: Operation, operands: readonly Node[], condition: Condition): Node {
    const { conditions } = this;
    const plain = this.routine.nodes.operate(operation, operands[0], secondOf(operands));
    const earlier = this.done.get(plain) ?? [];
    const covering = earlier.find((each) => conditions.implies(condition, each.condition));
    if (covering !== undefined) {
      return covering.result;
    }
    const result =
      condition === conditions.always ? plain : this.withGuards(operation, operands, condition);
    this.done.set(plain, [...earlier, { condition, result }]);
    return result;
  }

  private withGuards(operation: Operation, [a, b]: readonly Node[], condition: Condition): Node {
    const { nodes: n } = this.routine;
    const state = (node: Node): 'zero' | 'in range' | undefined => {
      const known = this.maskedOff.get(node);
      if (node.kind === 'constant' && (node.value & OVERFLOW_BITS) !== OVERFLOW_BITS) {
        return node.value === 0n ? 'zero' : 'in range';
      }
      return known?.condition === condition ? known.is : undefined;
    };
    const noted = (node: Node, is: 'zero' | 'in range'): Node => {
      this.maskedOff.set(node, { condition, is });
      return node;
    };
    const zeroed = (node: Node): Node => noted(this.guarded(node, condition, 0n), 'zero');

    if (operation === 'reciprocal') {
      return noted(n.operate(operation, this.guarded(a, condition, REAL_ONE)), 'in range');
    }
    if (operation === 'floatAdd' || operation === 'floatSubtract') {
      const [x, y] = [a, b].map((operand) => (state(operand) ? operand : zeroed(operand)));
      const isZero = state(x) === 'zero' && state(y) === 'zero';
      return noted(n.operate(operation, x, y), isZero ? 'zero' : 'in range');
    }
    if (state(a) === 'zero' || state(b) === 'zero') {
      return noted(n.operate(operation, a, b), 'zero');
    }
    const [x, y] = a.file === 'V' ? [zeroed(a), b] : [a, zeroed(b)];
    return noted(n.operate(operation, x, y), 'zero');
  }
}
