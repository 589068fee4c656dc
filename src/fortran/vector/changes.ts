/** What some steps change, and so which nodes keep their values through them. */
import type { Alias, Node, Temp } from '../ir/nodes.js';
import { type Loop, type Step, tempsSetBy } from '../ir/steps.js';

export class Changes {
  readonly temps = new Set<Temp>();
  readonly aliases = new Set<Alias>();

  private readonly answers = new Map<Node, boolean>();

  /** The loop's own set-up is not counted, but that of a loop within it is. */
  constructor(loop: Loop) {
    this.addLoop(loop);
  }

  isInvariant(node: Node): boolean {
    if (node.operands.length === 0) {
      return node.kind !== 'temp' || !this.temps.has(node.temp);
    }
    let answer = this.answers.get(node);
    if (answer === undefined) {
      const isChanged = node.kind === 'load' && this.aliases.has(node.alias);
      answer = !isChanged && node.operands.every((operand) => this.isInvariant(operand));
      this.answers.set(node, answer);
    }
    return answer;
  }

  private addLoop({ index, body }: Loop): void {
    if (index !== undefined) {
      this.temps.add(index.temp);
    }
    body.forEach((step) => this.add(step));
  }

  private add(step: Step): void {
    tempsSetBy(step).forEach((temp) => this.temps.add(temp));
    if (step.kind === 'store') {
      this.aliases.add(step.alias);
    } else if (step.kind === 'loop') {
      [...step.setUp, ...step.finish].forEach((each) => this.add(each));
      this.addLoop(step);
    }
  }
}

/** Whether the node, or any part of it, passes the test. */
export function contains(
  node: Node,
  test: (part: Node) => boolean,
  seen = new Set<Node>(),
): boolean {
  if (seen.has(node)) {
    return false;
  }
  seen.add(node);
  return test(node) || node.operands.some((operand) => contains(operand, test, seen));
}
