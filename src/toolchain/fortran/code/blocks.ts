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
  predecessors: Block[];
  /** How many loops it is in. */
  depth: number;
  /** The live-out set: which of the temps set here, and of all vector temps, a later block reads. */
  liveOut: Temp[];
}

/** Scheduling takes more than linear time, and gains little from going further. */
const MOST_STEPS = 40;
const MOST_VECTOR_STEPS = 80;

/** With `keepsStatementsApart`, no block has steps of two lines. */
export function blocksOf(steps: readonly Step[], keepsStatementsApart: boolean): Block[] {
  const blocks: Block[] = [];
  const byLabel = new Map<string, Block>();
  let isVector = false;
  const open = (arrival?: Block['arrival']): Block => {
    const block: Block = {
      index: blocks.length,
      labels: [],
      arrival,
      isVector,
      length: undefined,
      steps: [],
      ending: undefined,
      predecessors: [],
      depth: 0,
      liveOut: [],
    };
    blocks.push(block);
    return block;
  };

  let block = open();
  for (const step of tidied(steps)) {
    const count = block.steps.length;
    const isUsed = count > 0 || block.arrival !== undefined || block.length !== undefined;
    if (step.kind === 'length' || step.kind === 'endVectors') {
      isVector = step.kind === 'length';
      block = isUsed ? open() : block;
      block.isVector = isVector;
      block.length = step.kind === 'length' ? step : undefined;
      continue;
    }
    const isApart =
      keepsStatementsApart && count > 0 && block.steps[0].span.line !== step.span.line;
    const isFull = count === (isVector ? MOST_VECTOR_STEPS : MOST_STEPS);
    if ((step.kind === 'label' && isUsed) || isApart || isFull) {
      block = open();
    }
    if (step.kind === 'label') {
      block.labels.push(step.label);
      byLabel.set(step.label, block);
    } else if (step.kind === 'enter') {
      block = open(step);
    } else if (step.kind === 'set' || step.kind === 'store') {
      block.steps.push(step);
    } else if (step.kind !== 'loop') {
      block.ending = step;
      block = open(step.kind === 'call' ? step : undefined);
    }
  }
  return linked(blocks, byLabel);
}

/** Drops a jump to the next step and a label that nothing names, and turns a branch over a jump round. */
function tidied(steps: readonly Step[]): Step[] {
  const kept: Step[] = [];
  const named = new Set<string>();
  for (let n = 0; n < steps.length; n++) {
    const step = steps[n];
    if (step.kind === 'branch') {
      const next = steps.at(n + 1);
      const turns = next?.kind === 'jump' && comesNext(step.label, steps, n + 2);
      const branch = turns ? { ...step, test: OPPOSITE[step.test], label: next.label } : step;
      kept.push(branch);
      named.add(branch.label);
      n += Number(turns);
    } else if (step.kind !== 'jump') {
      kept.push(step);
    } else if (!comesNext(step.label, steps, n + 1)) {
      kept.push(step);
      named.add(step.label);
    }
  }
  return kept.filter((step) => step.kind !== 'label' || named.has(step.label));
}

function comesNext(label: string, steps: readonly Step[], from: number): boolean {
  for (let n = from; n < steps.length; n++) {
    const step = steps[n];
    if (step.kind !== 'label' || step.label === label) {
      return step.kind === 'label';
    }
  }
  return false;
}

/** Only the blocks that can be reached. */
function linked(all: readonly Block[], byLabel: ReadonlyMap<string, Block>): Block[] {
  const isReached = all.map(({ arrival }) => arrival?.kind === 'enter');
  const waiting = all.filter(({ index }) => isReached[index]);
  const link = (from: Block, to: Block | undefined): void => {
    if (to === undefined) {
      return;
    }
    to.predecessors.push(from);
    if (!isReached[to.index]) {
      isReached[to.index] = true;
      waiting.push(to);
    }
  };
  for (let block = waiting.pop(); block !== undefined; block = waiting.pop()) {
    const { ending, index } = block;
    if (ending === undefined || ending.kind === 'call' || ending.kind === 'branch') {
      link(block, all.at(index + 1));
    }
    if (ending?.kind === 'jump' || ending?.kind === 'branch') {
      link(block, byLabel.get(ending.label));
    }
  }

  const blocks = all.filter(({ index }) => isReached[index]);
  blocks.forEach((block, index) => (block.index = index));
  findDepths(blocks);
  return blocks;
}

const latest = (last: number, { index }: Block): number => Math.max(last, index);

/** Any branch back makes a loop of what it passes over, whether it came from a DO or a GO TO. */
function findDepths(blocks: readonly Block[]): void {
  const loopsEnded = blocks.map(() => 0);
  let depth = 0;
  for (const block of blocks) {
    const last = block.predecessors.reduce(latest, -1);
    if (last >= block.index) {
      depth++;
      loopsEnded[last]++;
    }
    block.depth = depth;
    depth -= loopsEnded[block.index];
  }
}
