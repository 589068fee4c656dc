/**
 * Turns each loop into labels and branches, from the innermost out. On the way, what does not change
 * in a loop is worked out before it, and an address that moves with its index becomes a pointer.
 */
import { Changes } from './changes.js';
import { newMark, NodeMemo } from './marks.js';
import { constantOf, IMMEDIATE_LIMIT, type Node, sumOf, type Temp, type Term } from './nodes.js';
import type { Routine } from './routine.js';
import {
  type CallStep,
  forEachRead,
  type Loop,
  nodesOf,
  type Step,
  tempsSetBy,
  withNodes,
} from './steps.js';

export function expandLoops(routine: Routine, steps: readonly Step[], optimizes: boolean): Step[] {
  return routine.collect(() => emitExpanded(routine, steps, optimizes));
}

function emitExpanded(routine: Routine, steps: readonly Step[], optimizes: boolean): void {
  for (const step of steps) {
    if (step.kind === 'loop') {
      const body = expandLoops(routine, step.body, optimizes);
      emitExpanded(routine, step.setUp, optimizes);
      new LoopExpander(routine, step, body).expand(optimizes);
      routine.append(step.finish);
    } else {
      routine.steps.push(step);
    }
  }
}

const STRAIGHT: readonly Step['kind'][] = ['set', 'store', 'length', 'endVectors'];

/** Whether one instruction makes it, so that there is no gain in keeping it. */
function isCheap(node: Node): boolean {
  if (node.kind === 'constant') {
    const bits = node.value < 0n ? ~node.value : node.value;
    return bits < IMMEDIATE_LIMIT || (bits & (bits + 1n)) === 0n;
  }
  return node.kind === 'temp' || (node.kind === 'sum' && node.terms.length === 0);
}

/** As when an inner loop with a step of 3 counts its trips. */
function cannotFail({ target, values }: CallStep): boolean {
  return typeof target === 'string' && target.startsWith('%IDIV') && !!constantOf(values[1]);
}

class LoopExpander {
  private readonly routine: Routine;
  private readonly loop: Loop;
  private readonly body: readonly Step[];
  private readonly changes: Changes;

  /** What has been put in a temp before the loop. */
  private readonly hoisted = new Map<Node, Node>();
  /** By first value. */
  private readonly pointers = new Map<Node, { temp: Temp; stride: Node }>();
  private readonly rewritten = new NodeMemo<Node>();
  /** Whether the step in hand is sure to be done on the first trip. Otherwise what can trap must stay. */
  private isCertain = true;

  constructor(routine: Routine, loop: Loop, body: readonly Step[]) {
    this.routine = routine;
    this.loop = loop;
    this.body = body;
    this.changes = new Changes({ index: loop.index, body });
  }

  expand(optimizes: boolean): void {
    const { routine, loop } = this;
    const { nodes: n } = routine;
    const { span } = loop;
    const body = optimizes ? this.optimizedBody() : this.body;
    const counter = Object.assign(routine.newTemp('S'), { name: 'trips left' });
    const top = routine.labels.next('L');

    routine.span = span;
    if (loop.isRecounted) {
      routine.place(top);
      routine.append(body);
      routine.branch('N', loop.trips, top);
      return;
    }
    routine.set(counter, loop.trips);
    routine.place(top);
    routine.append(body);
    this.pointers.forEach(({ temp, stride }) => routine.set(temp, n.plus(n.temp(temp), stride)));

    const { index } = loop;
    const stride = index && constantOf(index.step);
    const canWait =
      index !== undefined && (stride === 1n || stride === -1n) && !isSeenBy(body, index.temp);
    if (index !== undefined && !canWait) {
      routine.set(index.temp, n.operate('add', n.temp(index.temp), index.step));
    }
    routine.set(counter, n.operate('subtract', n.temp(counter), 1));
    routine.branch('N', n.temp(counter), top);
    if (canWait) {
      routine.set(
        index.temp,
        n.operate(stride === 1n ? 'add' : 'subtract', n.temp(index.temp), loop.trips),
      );
    }
  }

  private optimizedBody(): Step[] {
    const body: Step[] = [];
    for (const step of this.body) {
      this.routine.span = step.span;
      if (this.canGoBefore(step)) {
        this.routine.steps.push(step);
        tempsSetBy(step).forEach((temp) => this.changes.temps.delete(temp));
      } else {
        body.push(this.optimized(step));
      }
    }
    return body;
  }

  private canGoBefore(step: Step): boolean {
    if (step.kind === 'set') {
      return step.temp.isSetOnce && this.canHoist(step.value);
    }
    return (
      step.kind === 'call' &&
      step.isPure &&
      (this.isCertain || cannotFail(step)) &&
      step.results.every(({ isSetOnce }) => isSetOnce) &&
      nodesOf(step).every((node) => this.canHoist(node))
    );
  }

  private optimized(step: Step): Step {
    const optimized = withNodes(step, (node) => this.rewrite(node));
    const mayLeave = step.kind === 'call' ? !step.isPure : !STRAIGHT.includes(step.kind);
    if (mayLeave && this.isCertain) {
      this.isCertain = false;
      this.rewritten.clear();
    }
    return optimized;
  }

  private canHoist(node: Node): boolean {
    return (
      this.changes.isInvariant(node) && (this.isCertain || !node.canTrap || this.hoisted.has(node))
    );
  }

  private hoist(node: Node): Node {
    const kept =
      this.hoisted.get(node) ??
      (isCheap(node)
        ? node
        : this.routine.pinned(node.kind === 'constant' ? this.opaque(node) : node));
    this.hoisted.set(node, kept);
    return kept;
  }

  /** `pinned` leaves a constant as it is. */
  private opaque(constant: Node): Node {
    const temp = this.routine.newTemp('S', true);
    this.routine.set(temp, constant);
    return this.routine.nodes.temp(temp);
  }

  private rewrite(node: Node): Node {
    if (node.kind === 'temp') {
      return node;
    }
    let result = this.rewritten.get(node);
    if (result === undefined) {
      if (node.file === 'A' && (node.kind === 'sum' || this.strideOf(node) !== undefined)) {
        result = this.rewriteSum(node);
      } else if (this.canHoist(node)) {
        result = this.hoist(node);
      } else {
        result = this.routine.nodes.rebuilt(
          node,
          node.operands.map((operand) => this.rewrite(operand)),
        );
      }
      this.rewritten.set(node, result);
    }
    return result;
  }

  /** The label and the offset stay in the instruction, so that arrays with one subscript share a pointer. */
  private rewriteSum(node: Node): Node {
    const { routine } = this;
    const { nodes: n } = routine;
    const { terms, label, offset } = sumOf(node);
    if (terms.length === 0) {
      return node;
    }
    const steady: Term[] = [];
    const others: Term[] = [];
    const zero = n.address(0);
    let stride = zero;
    for (const term of terms) {
      const own = this.strideOf(term.node);
      stride = own ? n.plus(stride, own, term.times) : stride;
      if (own !== undefined || this.canHoist(term.node)) {
        steady.push(term);
      } else {
        others.push({ node: this.rewrite(term.node), times: term.times });
      }
    }

    const first = n.sum({ terms: steady, label: undefined, offset: 0 });
    const moves = stride !== zero && this.loop.index !== undefined;
    const base = moves ? this.pointer(first, stride) : this.hoist(first);
    others.push({ node: base, times: 1 });
    return n.sum({ terms: others, label, offset });
  }

  private pointer(first: Node, perUnit: Node): Node {
    const { routine, loop } = this;
    const { nodes: n } = routine;
    let pointer = this.pointers.get(first);
    if (pointer === undefined) {
      pointer = {
        temp: routine.newTemp('A'),
        stride: this.hoist(n.product(perUnit, n.narrow(loop.index?.step ?? n.constant(1)))),
      };
      routine.set(pointer.temp, first);
      this.pointers.set(first, pointer);
    }
    return n.temp(pointer.temp);
  }

  /** How far a term moves when the index goes up by one, if that is the same on every trip. */
  private strideOf(node: Node): Node | undefined {
    const { nodes: n } = this.routine;
    if (node.kind !== 'operation') {
      return undefined;
    }
    if (node.operation === 'narrow') {
      const wide = node.operands[0];
      return wide.kind === 'temp' && wide.temp === this.loop.index?.temp ? n.address(1) : undefined;
    }
    if (node.operation !== 'product') {
      return undefined;
    }
    const factorPlace = this.canHoist(node.operands[0]) ? 0 : 1;
    const factor = node.operands[factorPlace];
    const moving = node.operands[1 - factorPlace];
    const stride = this.canHoist(factor) ? this.strideOf(moving) : undefined;
    return stride && n.product(stride, factor);
  }
}

/** Whether the body reads the temp, or may leave the loop for code that does. */
function isSeenBy(body: readonly Step[], index: Temp): boolean {
  const labels = new Set<string>();
  const targets: string[] = [];
  const walk = newMark();
  let isSeen = false;
  const read = (temp: Temp): void => void (isSeen ||= temp === index);
  for (const step of body) {
    if (step.kind === 'label') {
      labels.add(step.label);
    } else if (step.kind === 'jump' || step.kind === 'branch') {
      targets.push(step.label);
    }
    forEachRead(step, read, walk);
    if (isSeen || step.kind === 'return') {
      return true;
    }
  }
  return targets.some((label) => !labels.has(label));
}
