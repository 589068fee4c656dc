/**
 * Orders a block's instructions so that few wait. At each step it takes one that can issue soonest,
 * and of those the one with the longest chain of work behind it, while there are registers to spare.
 */
import type { File } from '../ir/nodes.js';
import { type Instruction, timingOf } from './instruction.js';

/** Of the seven in a file, one is kept back for the instruction that must come next in any case. */
const MOST_LIVE = 6;
/** A branch can test a result this many CPs after other instructions can use it. */
const TEST_DELAY = 2;

interface Entry {
  instruction: Instruction;
  /** The CPs from its issue to the end of the block, at the least. */
  height: number;
  earliest: number;
  waitsFor: number;
  usesLeft: number;
  followers: { entry: Entry; delay: number }[];
  isDone: boolean;
}

/** `roots` are the effects, and `finals` the values that the block's ending needs. What neither needs is dropped. */
export function schedule(
  all: readonly Instruction[],
  roots: readonly Instruction[],
  finals: readonly Instruction[],
): Instruction[] {
  const entries = entriesOf(all, roots, finals);
  const inOrder = entries.filter((entry) => entry !== undefined);
  const ready = inOrder.filter(({ waitsFor }) => waitsFor === 0);
  const live: Record<File, number> = { A: 0, S: 0, V: 0 };
  const order: Instruction[] = [];
  let clock = 0;
  let oldest = 0;

  const frees = ({ instruction: { operands, file } }: Entry): boolean =>
    operands.some((operand) => operand.file === file && entries[operand.id]?.usesLeft === 1);
  const isAllowed = (entry: Entry): boolean => {
    const { file, isTested } = entry.instruction;
    return (
      file === undefined ||
      file === 'V' ||
      isTested ||
      live[file] < MOST_LIVE ||
      entry === inOrder[oldest] ||
      frees(entry)
    );
  };
  const rank = ({ instruction, earliest, height }: Entry): number =>
    instruction.form === '' ? -Infinity : 1000 * Math.max(earliest, clock) - height;

  while (ready.length > 0) {
    let best = inOrder[oldest];
    for (const entry of ready) {
      best = rank(entry) < rank(best) && isAllowed(entry) ? entry : best;
    }
    ready.splice(ready.indexOf(best), 1);
    const { instruction } = best;
    const issue = Math.max(clock, best.earliest);
    clock = instruction.form === '' ? clock : issue + timingOf(instruction).parcels;
    order.push(instruction);

    best.isDone = true;
    while (inOrder[oldest]?.isDone) {
      oldest++;
    }
    if (instruction.file !== undefined && !instruction.isTested) {
      live[instruction.file]++;
    }
    for (const operand of instruction.operands) {
      const used = entries[operand.id];
      if (used !== undefined && --used.usesLeft === 0 && operand.file !== undefined) {
        live[operand.file]--;
      }
    }
    for (const { entry, delay } of best.followers) {
      entry.earliest = Math.max(entry.earliest, issue + delay);
      if (--entry.waitsFor === 0) {
        ready.push(entry);
      }
    }
  }
  return order;
}

/** By id. An instruction comes after all that it needs, so one pass backwards finds them. */
function entriesOf(
  all: readonly Instruction[],
  roots: readonly Instruction[],
  finals: readonly Instruction[],
): (Entry | undefined)[] {
  const entries = new Array<Entry | undefined>(all.length).fill(undefined);
  const entryOf = (instruction: Instruction): Entry =>
    (entries[instruction.id] ??= {
      instruction,
      height: 0,
      earliest: 0,
      waitsFor: 0,
      usesLeft: 0,
      followers: [],
      isDone: false,
    });
  const follow = (first: Entry, entry: Entry, delay: number): void => {
    first.followers.push({ entry, delay });
    entry.waitsFor++;
  };

  roots.forEach(entryOf);
  for (const instruction of finals) {
    entryOf(instruction).usesLeft++;
    entryOf(instruction).height =
      timingOf(instruction).time + (instruction.isTested ? TEST_DELAY : 0);
  }
  for (let id = all.length - 1; id >= 0; id--) {
    const entry = entries[id];
    for (const operand of entry?.instruction.operands ?? []) {
      entryOf(operand).usesLeft++;
      follow(entryOf(operand), entry as Entry, timingOf(operand).time);
    }
  }
  // A load that was only to come before a store may have been dropped.
  for (const entry of entries) {
    for (const earlier of entry?.instruction.after ?? []) {
      const first = entries[earlier.id];
      if (first !== undefined && entry !== undefined) {
        follow(first, entry, 0);
      }
    }
  }
  for (const entry of entries.toReversed()) {
    entry?.followers.forEach(
      (next) => (entry.height = Math.max(entry.height, next.delay + next.entry.height)),
    );
  }
  return entries;
}
