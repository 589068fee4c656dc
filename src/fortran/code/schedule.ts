/**
 * Orders a block's instructions so that few wait. At each step it takes one that can issue soonest,
 * and of those the one with the longest chain of work behind it, while there are registers to spare.
 */
import type { File } from '../ir/nodes.js';
import { type Instruction, isInRegister } from './instruction.js';

/** Of the seven in a file, one is kept back for the instruction that must come next in any case. */
const MOST_LIVE = 6;
/** A branch can test a result this many CPs after other instructions can use it. */
const TEST_DELAY = 2;
/** Of a value that is in its register already. */
const FIRST_RANK = -(2 ** 29);

interface Entry {
  instruction: Instruction;
  /** The CPs from its issue to the end of the block, at the least. */
  height: number;
  earliest: number;
  waitsFor: number;
  usesLeft: number;
  /** Those that wait for its result, and those that only come after it. */
  readers: Waiter | undefined;
  followers: Waiter | undefined;
  isDone: boolean;
  /** Whether it only stands for a value that is in its register already. */
  isAtHand: boolean;
}

/** A list, which takes much less room than an array that grows. */
interface Waiter {
  entry: Entry;
  next: Waiter | undefined;
}

/** `roots` are the effects, and `finals` the values that the block's ending needs. What neither needs is dropped. */
export function schedule(
  all: readonly Instruction[],
  roots: readonly Instruction[],
  finals: readonly Instruction[],
): Instruction[] {
  return new Scheduler(all, roots, finals).run();
}

class Scheduler {
  /** By id. */
  private readonly entries: (Entry | undefined)[];
  /** The same without the gaps, and the first of them that has not been taken. */
  private readonly needed: Entry[] = [];
  private oldest = 0;
  private readonly ready: Entry[] = [];
  private readonly live: Record<File, number> = { A: 0, S: 0, V: 0 };
  private clock = 0;

  constructor(
    all: readonly Instruction[],
    roots: readonly Instruction[],
    finals: readonly Instruction[],
  ) {
    this.entries = new Array<Entry | undefined>(all.length).fill(undefined);
    roots.forEach((root) => this.entryOf(root));
    for (const instruction of finals) {
      const entry = this.entryOf(instruction);
      entry.usesLeft++;
      entry.height = instruction.timing.time + (instruction.isTested ? TEST_DELAY : 0);
    }
    this.findNeeded();
    for (let n = this.needed.length - 1; n >= 0; n--) {
      this.passHeightOn(this.needed[n]);
    }
    this.needed.forEach((entry) => this.enlist(entry));
  }

  run(): Instruction[] {
    const order: Instruction[] = [];
    while (this.ready.length > 0) {
      const entry = this.best();
      this.take(entry);
      order.push(entry.instruction);
    }
    return order;
  }

  private entryOf(instruction: Instruction): Entry {
    return (this.entries[instruction.id] ??= {
      instruction,
      height: 0,
      earliest: 0,
      waitsFor: 0,
      usesLeft: 0,
      readers: undefined,
      followers: undefined,
      isDone: false,
      isAtHand: isInRegister(instruction),
    });
  }

  /** An instruction comes after all that it needs, so one pass backwards finds them. */
  private findNeeded(): void {
    for (let id = this.entries.length - 1; id >= 0; id--) {
      const entry = this.entries[id];
      if (entry !== undefined) {
        this.needed.push(entry);
        const { operands } = entry.instruction;
        for (let n = 0; n < operands.length; n++) {
          this.entryOf(operands[n]).usesLeft++;
        }
      }
    }
    this.needed.reverse();
  }

  /** Tells those that it waits for how much comes after them. Its own height is known by now. */
  private passHeightOn(entry: Entry): void {
    const { operands, after } = entry.instruction;
    for (let n = 0; n < operands.length; n++) {
      const source = this.entryOf(operands[n]);
      source.height = Math.max(source.height, operands[n].timing.time + entry.height);
    }
    entry.waitsFor = operands.length;
    for (let n = 0; n < after.length; n++) {
      // A load that was only to come before a store may have been dropped.
      const first = this.entries[after[n].id];
      if (first !== undefined) {
        first.height = Math.max(first.height, entry.height);
        first.followers = { entry, next: first.followers };
        entry.waitsFor++;
      }
    }
  }

  private enlist(entry: Entry): void {
    const { operands } = entry.instruction;
    for (let n = 0; n < operands.length; n++) {
      const source = this.entryOf(operands[n]);
      source.readers = { entry, next: source.readers };
    }
    if (entry.waitsFor === 0) {
      this.ready.push(entry);
    }
  }

  private best(): Entry {
    const { ready, clock } = this;
    let best = this.needed[this.oldest];
    if (ready.length === 1) {
      return best;
    }
    let bestRank = rankOf(best, clock);
    for (let n = 0; n < ready.length; n++) {
      const rank = rankOf(ready[n], clock);
      if (rank < bestRank && this.hasRoomFor(ready[n].instruction)) {
        best = ready[n];
        bestRank = rank;
      }
    }
    return best;
  }

  private hasRoomFor({ file, isTested, operands }: Instruction): boolean {
    if (file === undefined || file === 'V' || isTested || this.live[file] < MOST_LIVE) {
      return true;
    }
    for (let n = 0; n < operands.length; n++) {
      if (operands[n].file === file && this.entryOf(operands[n]).usesLeft === 1) {
        return true;
      }
    }
    return false;
  }

  private take(entry: Entry): void {
    const { ready, needed, live } = this;
    const { file, isTested, operands, timing } = entry.instruction;
    const issue = Math.max(this.clock, entry.earliest);
    this.clock = entry.isAtHand ? this.clock : issue + timing.parcels;

    remove(entry, ready);
    entry.isDone = true;
    while (this.oldest < needed.length && needed[this.oldest].isDone) {
      this.oldest++;
    }
    if (file !== undefined && !isTested) {
      live[file]++;
    }
    for (let n = 0; n < operands.length; n++) {
      const operand = operands[n];
      if (--this.entryOf(operand).usesLeft === 0 && operand.file !== undefined) {
        live[operand.file]--;
      }
    }
    this.release(entry.readers, issue + timing.time);
    this.release(entry.followers, issue);
  }

  private release(first: Waiter | undefined, clock: number): void {
    for (let waiter = first; waiter !== undefined; waiter = waiter.next) {
      const { entry } = waiter;
      entry.earliest = Math.max(entry.earliest, clock);
      if (--entry.waitsFor === 0) {
        this.ready.push(entry);
      }
    }
  }
}

/** As `splice` does, without making an array of what it takes out. */
function remove(entry: Entry, entries: Entry[]): void {
  for (let n = entries.indexOf(entry) + 1; n < entries.length; n++) {
    entries[n - 1] = entries[n];
  }
  entries.pop();
}

function rankOf({ isAtHand, earliest, height }: Entry, clock: number): number {
  return isAtHand ? FIRST_RANK : 1000 * Math.max(earliest, clock) - height;
}
