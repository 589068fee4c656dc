/** The intermediate form: a routine is a list of steps, in which a DO loop is still one step. */
import type { Span } from '../../../base/source/diagnostics.js';
import type { Directives } from '../program.js';
import { newMark } from './marks.js';
import type { Alias, Node, Temp, Test } from './nodes.js';

export const OPPOSITE: Readonly<Record<Test, Test>> = { Z: 'N', N: 'Z', P: 'M', M: 'P' };

export interface CallStep {
  kind: 'call';
  /** A label, a parcel address, or the number of a system call. */
  target: string | Node | number;
  /** For S1 onward, and V1 onward. */
  values: readonly Node[];
  /** For A6. */
  list?: Node;
  /** From S1 onward, or V1 onward. */
  results: readonly Temp[];
  /** Whether it touches no memory of the program's. */
  isPure: boolean;
}

/** An integer that goes up by `step` after each trip, and that the body does not set. */
export interface Index {
  temp: Temp;
  step: Node;
  /** The bounds as they were written, for comparing with subscripts. They hold at the loop's start. */
  bounds?: readonly [first: Node, last: Node];
}

export interface Loop {
  kind: 'loop';
  span: Span;
  /** It sets the index and the count, and branches to a label in `finish` if there are no trips. */
  setUp: readonly Step[];
  trips: Node;
  /** Whether `trips` is instead worked out after each trip, and is zero after the last. */
  isRecounted?: boolean;
  index?: Index;
  body: readonly Step[];
  finish: readonly Step[];
  directives?: Directives;
  /** Whether it is a DO statement of this unit: not implied, inlined or made by the compiler. */
  isReported?: boolean;
  /** The routines whose statements are in its body, but not in an inner loop's. */
  inlined?: ReadonlySet<string>;
}

export type Step = { span: Span } & (
  | { kind: 'set'; temp: Temp; value: Node }
  // A vector has a stride.
  | { kind: 'store'; address: Node; value: Node; alias: Alias; stride?: Node }
  // Starts a block of vector code, and sets VL. Scalar loads and stores are never mixed into one.
  | { kind: 'length'; value: Node }
  | { kind: 'endVectors' }
  | CallStep
  | { kind: 'label'; label: string }
  | { kind: 'jump'; label: string }
  | { kind: 'branch'; test: Test; value: Node; label: string }
  // A6 comes in `list`.
  | { kind: 'enter'; name: string; list: Temp }
  | { kind: 'return'; values: readonly Node[] }
  // Control never gets here, because the job has ended.
  | { kind: 'halt' }
  | Loop
);

/** What a step reads, but for the steps within a loop. */
export function nodesOf(step: Step): readonly Node[] {
  switch (step.kind) {
    case 'set':
    case 'branch':
    case 'length':
      return [step.value];
    case 'store':
      return step.stride ? [step.address, step.value, step.stride] : [step.address, step.value];
    case 'call': {
      const { values, list, target } = step;
      const passed = list === undefined ? values : [...values, list];
      return typeof target === 'object' ? [...passed, target] : passed;
    }
    case 'return':
      return step.values;
    default:
      return [];
  }
}

/** The steps, and all those within their loops. */
export function flattened(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => (step.kind === 'loop' ? [step, ...flattened(step.body)] : step));
}

export function tempsSetBy(step: Step): readonly Temp[] {
  switch (step.kind) {
    case 'set':
      return [step.temp];
    case 'call':
      return step.results;
    case 'enter':
      return [step.list];
    default:
      return [];
  }
}

export function withNodes(step: Step, change: (node: Node) => Node): Step {
  switch (step.kind) {
    case 'set': {
      const { kind, temp, span } = step;
      return { kind, temp, value: change(step.value), span };
    }
    case 'branch':
    case 'length': {
      const value = change(step.value);
      return value === step.value ? step : { ...step, value };
    }
    case 'store': {
      const { kind, alias, span } = step;
      const address = change(step.address);
      const value = change(step.value);
      return { kind, address, value, alias, stride: step.stride && change(step.stride), span };
    }
    case 'call':
    case 'return':
      return { ...step, values: step.values.map(change) };
    default:
      return step;
  }
}

/** Visits each temp that the step reads. Calls that share a `walk` go into a shared node only once. */
export function forEachRead(step: Step, visit: (temp: Temp) => void, walk = newMark()): void {
  if (step.kind === 'set') {
    forEachTemp(step.value, visit, walk);
    return;
  }
  const nodes = nodesOf(step);
  for (let n = 0; n < nodes.length; n++) {
    forEachTemp(nodes[n], visit, walk);
  }
}

export function forEachTemp(node: Node, visit: (temp: Temp) => void, walk: number): void {
  if (node.kind === 'temp') {
    visit(node.temp);
  } else if (node.seenOn !== walk) {
    node.seenOn = walk;
    const { operands } = node;
    for (let n = 0; n < operands.length; n++) {
      forEachTemp(operands[n], visit, walk);
    }
  }
}
