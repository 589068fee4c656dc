/** The intermediate form: a routine is a list of steps, in which a DO loop is still one step. */
import type { Span } from '../../source/diagnostics.js';
import type { Alias, Node, Temp } from './nodes.js';

/** Zero, not zero, positive or zero, and minus, as in the names of the branch instructions. */
export type Test = 'Z' | 'N' | 'P' | 'M';

export const OPPOSITE: Readonly<Record<Test, Test>> = { Z: 'N', N: 'Z', P: 'M', M: 'P' };

export interface CallStep {
  kind: 'call';
  /** A label, a parcel address, or the number of a system call. */
  target: string | Node | number;
  /** For S1 onward. */
  values: readonly Node[];
  /** For A6. */
  list?: Node;
  /** From S1 onward. */
  results: readonly Temp[];
  /** Whether it touches no memory of the program's. */
  isPure: boolean;
}

/** It is entered only if it is to make at least one trip. */
export interface Loop {
  kind: 'loop';
  trips: Node;
  /** An integer that goes up by `step` after each trip, and that the body does not set. */
  index?: { temp: Temp; step: Node };
  body: Step[];
  directives: readonly string[];
}

export type Step = { span: Span } & (
  | { kind: 'set'; temp: Temp; value: Node }
  | { kind: 'store'; address: Node; value: Node; alias: Alias }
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
      return [step.value];
    case 'store':
      return [step.address, step.value];
    case 'call':
      return [
        ...step.values,
        ...(step.list ? [step.list] : []),
        ...(typeof step.target === 'object' ? [step.target] : []),
      ];
    case 'return':
      return step.values;
    default:
      return [];
  }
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
    case 'set':
    case 'branch':
      return { ...step, value: change(step.value) };
    case 'store':
      return { ...step, address: change(step.address), value: change(step.value) };
    case 'call':
    case 'return':
      return { ...step, values: step.values.map(change) };
    default:
      return step;
  }
}

/** Visits each temp that the nodes read. `seen` keeps a shared node from being visited again. */
export function forEachTemp(
  nodes: readonly Node[],
  visit: (temp: Temp) => void,
  seen = new Set<Node>(),
): void {
  for (const node of nodes) {
    if (node.kind === 'temp') {
      visit(node.temp);
    } else if (node.operands.length > 0 && !seen.has(node)) {
      seen.add(node);
      forEachTemp(node.operands, visit, seen);
    }
  }
}
