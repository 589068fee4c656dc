/** Cuts steps into blocks, which are entered only at the top and left only at the bottom. */
import type { Temp } from '../ir/nodes.js';
import { OPPOSITE, type Step } from '../ir/steps.js';

export type Plain = Extract<Step, { kind: 'set' | 'store' }>;
export type Ending = Extract<Step, { kind: 'call' | 'jump' | 'branch' | 'return' | 'halt' }>;

export interface Block {
  index: number;
  labels: string[];
  /** What it finds in registers: the results of the call before it, or an entry's list. */
  arrival: Extract<Step, { kind: 'call' | 'enter' }> | undefined;
  /** Whether it is vector code, and what VL must be set to first. */
  isVector: boolean;
  length: Extract<Step, { kind: 'length' }> | undefined;
  steps: Plain[];
  ending: Ending | undefined;
  successors: Block[];
  predecessors: Block[];
  /** How many loops it is in. */
  depth: number;
  /** The temps whose values at its end are needed later. */
  liveOut: Set<Temp>;
}

/** Scheduling takes more than linear time, and gains little from going further. */
const MOST_STEPS = 40;
const MOST_VECTOR_STEPS = 80;

/** With `keepsStatementsApart`, no block has steps of two lines. */
export function blocksOf(steps: readonly Step[], keepsStatementsApart: boolean): Block[] {
  const blocks: Block[] = [];
  let isVector = false;
  const open = (arrival?: Block['arrival']): Block => {
    const block: Block = {
      index: 0,
      labels: [],
      arrival,
      isVector,
      length: undefined,
      steps: [],
      ending: undefined,
      successors: [],
      predecessors: [],
      depth: 0,
      liveOut: new Set(),
    };
    blocks.push(block);
    return block;
  };

  let block = open();
  for (const step of tidied(steps)) {
    const last = block.steps.at(-1);
    const isUsed = last !== undefined || block.arrival !== undefined || block.length !== undefined;
    if (step.kind === 'length' || step.kind === 'endVectors') {
      isVector = step.kind === 'length';
      block = isUsed ? open() : block;
      block.isVector = isVector;
      block.length = step.kind === 'length' ? step : undefined;
      continue;
    }
    const isApart = keepsStatementsApart && last !== undefined && last.span.line !== step.span.line;
    const isFull = block.steps.length === (isVector ? MOST_VECTOR_STEPS : MOST_STEPS);
    if ((step.kind === 'label' && isUsed) || isApart || isFull) {
      block = open();
    }
    if (step.kind === 'label') {
      block.labels.push(step.label);
    } else if (step.kind === 'enter') {
      block = open(step);
    } else if (step.kind === 'set' || step.kind === 'store') {
      block.steps.push(step);
    } else if (step.kind !== 'loop') {
      block.ending = step;
      block = open(step.kind === 'call' ? step : undefined);
    }
  }
  return linked(blocks);
}

/** Drops a jump to the next step and a label that nothing names, and turns a branch over a jump round. */
function tidied(steps: readonly Step[]): Step[] {
  const comesNext = (label: string, from: number): boolean => {
    for (let n = from; steps.at(n)?.kind === 'label'; n++) {
      const step = steps[n];
      if (step.kind === 'label' && step.label === label) {
        return true;
      }
    }
    return false;
  };

  const kept: Step[] = [];
  for (let n = 0; n < steps.length; n++) {
    const [step, next] = [steps[n], steps.at(n + 1)];
    if (step.kind === 'branch' && next?.kind === 'jump' && comesNext(step.label, n + 2)) {
      kept.push({ ...step, test: OPPOSITE[step.test], label: next.label });
      n++;
    } else if (step.kind !== 'jump' || !comesNext(step.label, n + 1)) {
      kept.push(step);
    }
  }
  const named = new Set(
    kept.map((step) => (step.kind === 'jump' || step.kind === 'branch' ? step.label : '')),
  );
  return kept.filter((step) => step.kind !== 'label' || named.has(step.label));
}

/** Only the blocks that can be reached. */
function linked(all: readonly Block[]): Block[] {
  const byLabel = new Map(
    all.flatMap((block) => block.labels.map((label) => [label, block] as const)),
  );
  all.forEach((block, n) => {
    const { ending } = block;
    const goesOn = ending === undefined || ending.kind === 'call' || ending.kind === 'branch';
    const targets = [
      goesOn ? all.at(n + 1) : undefined,
      ending && 'label' in ending ? byLabel.get(ending.label) : undefined,
    ];
    block.successors = targets.filter((target) => target !== undefined);
  });

  // A loop over a Set also visits what is added during the loop.
  const reached = new Set(all.filter(({ arrival }) => arrival?.kind === 'enter'));
  reached.forEach(({ successors }) => successors.forEach((next) => reached.add(next)));
  const blocks = all.filter((block) => reached.has(block));
  blocks.forEach((block, index) => (block.index = index));

  // Any branch back makes a loop of what it passes over, whether it came from a DO or a GO TO.
  const loopEnds = new Map<number, number>();
  for (const block of blocks) {
    for (const next of block.successors) {
      next.predecessors.push(block);
      if (next.index <= block.index) {
        loopEnds.set(next.index, block.index);
      }
    }
  }
  const changes = new Int32Array(blocks.length + 1);
  loopEnds.forEach((last, first) => {
    changes[first]++;
    changes[last + 1]--;
  });
  blocks.reduce((depth, block) => (block.depth = depth + changes[block.index]), 0);
  return blocks;
}
