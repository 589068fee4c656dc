/** What some steps change, and so which nodes keep their values through them. */
import { newMark } from './marks.js';
import type { Alias, Node, Temp } from './nodes.js';
import type { Loop, Step } from './steps.js';

export class Changes {
  readonly temps = new Set<Temp>();
  readonly aliases = new Set<Alias>();

  private changesAllMemory = false;
  /** A node that is invariant is given this, and one that is not its negative. */
  private readonly mark = newMark();

  /** The loop's own set-up is not counted, but that of a loop within it is. */
  constructor(loop: Pick<Loop, 'index' | 'body'>) {
    this.addLoop(loop);
  }

  /** A vector never is, since it depends on VL as well. */
  isInvariant(node: Node): boolean {
    const { mark } = this;
    if (node.kind === 'temp') {
      return !node.varies && !this.temps.has(node.temp);
    }
    if (node.invariance !== mark && node.invariance !== -mark) {
      node.invariance = this.staysAsItIs(node) ? mark : -mark;
    }
    return node.invariance === mark;
  }

  private staysAsItIs(node: Node): boolean {
    const { operands } = node;
    const isOverwritten =
      node.kind === 'load' && (this.changesAllMemory || this.aliases.has(node.alias));
    let stays = !node.varies && !isOverwritten;
    for (let n = 0; stays && n < operands.length; n++) {
      stays = this.isInvariant(operands[n]);
    }
    return stays;
  }

  private addLoop({ index, body }: Pick<Loop, 'index' | 'body'>): void {
    if (index !== undefined) {
      this.temps.add(index.temp);
    }
    this.add(body);
  }

  private add(steps: readonly Step[]): void {
    for (let n = 0; n < steps.length; n++) {
      const step = steps[n];
      if (step.kind === 'set') {
        this.temps.add(step.temp);
      } else if (step.kind === 'store') {
        this.aliases.add(step.alias);
      } else if (step.kind === 'call') {
        step.results.forEach((temp) => this.temps.add(temp));
        this.changesAllMemory ||= !step.isPure;
      } else if (step.kind === 'loop') {
        this.add(step.setUp);
        this.add(step.finish);
        this.addLoop(step);
      }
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
