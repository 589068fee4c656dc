/** Works out a path's timing by putting its instructions through the interpreter's issue logic. */
import { advance } from '../../../base/isa/address.js';
import { flopsOf } from '../../../base/isa/decode.js';
import { paceOf } from '../../../base/model/pace.js';
import { BLOCK_PARCELS } from '../../../base/model/sizes.js';
import type { Lookup } from '../../cpu/timing/pipeline.js';
import type { Timing } from '../../cpu/timing/timing.js';
import type { Issue } from '../../cpu/timing/witness.js';
import { type Fact, FACT_BITS, type Step } from '../run.js';
import { captureState, restoreState, type TimingState } from './state.js';

export interface Outcome {
  state: TimingState;
  clocks: number;
  flops: number;
}

export interface Passage {
  state: TimingState;
  steps: readonly Step[];
  /** Whether the last step was a branch, and was taken. */
  branched: boolean;
  key: number;
}

/** Any CP will do, if it is late enough for a state's oldest time not to be negative. */
const START = 10_000;

/** `timing` is a spare copy of the issue logic, whose state is lost. */
export function replay(
  timing: Timing,
  { state, steps, branched, key }: Passage,
  observe?: (issue: Issue) => void,
): Outcome {
  const { pipeline, reservations, witness } = timing;
  // Only whether two references share a bank matters, so the bank numbers are made up.
  let bank = 0;
  let elements = 0;
  let flops = 0;
  restoreState(timing, state, START, bank);

  for (const step of steps) {
    const { p, instruction } = step;
    const fact = (name: Fact): number | undefined => readFact(step, name, key);
    const next = advance(p, 1);

    if (observe) {
      witness.listen();
    }
    timing.begin(p, fact('firstMissed') ? 'miss' : 'hit');
    if (instruction.parcels === 2) {
      pipeline.secondParcel(next, lookupOfSecond(step, key));
    }

    if (fact('sameBank') === 0) {
      bank = (bank + 1) % reservations.bankFree.length;
    }
    elements = fact('elements') ?? elements;
    const inputs = {
      bank,
      count: fact('words') ?? elements,
      pace: fact('pace') ?? paceOf(1, timing.model),
    };
    const t = timing.issue(instruction, inputs);
    observe?.(witness.describe(step, t, inputs));
    flops += flopsOf(instruction, elements);

    if (instruction.kind === 'jump to B') {
      pipeline.jumpToB(t, next, lookupOfSecond(step, key));
    } else if (branched && step === steps.at(-1)) {
      pipeline.jump(t);
    }
  }
  return {
    state: captureState(timing, observe !== undefined),
    clocks: timing.clock - START,
    flops,
  };
}

function readFact({ facts }: Step, fact: Fact, key: number): number | undefined {
  const place = facts[fact];
  return place === undefined ? undefined : (key >> place) & ((1 << FACT_BITS[fact]) - 1);
}

/** A parcel that starts a block is looked for in the buffers, unless it is outside the field. */
function lookupOfSecond(step: Step, key: number): Lookup {
  const missed = readFact(step, 'secondMissed', key);
  if (missed === undefined) {
    return advance(step.p, 1) % BLOCK_PARCELS === 0 ? 'outside' : 'hit';
  }
  return missed ? 'miss' : 'hit';
}
