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
  readers: Entry[];
  followers: Entry[] | undefined;
  isDone: boolean;
  /** Whether it only stands for a value that is in its register already. */
  isAtHand: boolean;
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
    this.needed.forEach((entry) => this.keepOrderOf(entry));
    for (let n = this.needed.length - 1; n >= 0; n--) {
      measure(this.needed[n]);
    }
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
      readers: [],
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
        this.needOperandsOf(entry);
      }
    }
    this.needed.reverse();
  }

  private needOperandsOf(entry: Entry): void {
    const { operands } = entry.instruction;
    for (let n = 0; n < operands.length; n++) {
      const source = this.entryOf(operands[n]);
      source.usesLeft++;
      source.readers.push(entry);
    }
    entry.waitsFor = operands.length;
  }

  private keepOrderOf(entry: Entry): void {
    const { after } = entry.instruction;
    for (let n = 0; n < after.length; n++) {
      // A load that was only to come before a store may have been dropped.
      const first = this.entries[after[n].id];
      if (first !== undefined) {
        (first.followers ??= []).push(entry);
        entry.waitsFor++;
      }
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
    // The oldest goes first, and is taken even if there is no room for it.
    let bestRank = Infinity;
    for (let n = -1; n < ready.length; n++) {
      const entry = n < 0 ? best : ready[n];
      const { earliest, height } = entry;
      const rank = entry.isAtHand
        ? FIRST_RANK
        : 1000 * (earliest > clock ? earliest : clock) - height;
      if (rank < bestRank && (n < 0 || this.hasRoomFor(entry.instruction))) {
        best = entry;
        bestRank = rank;
      }
    }
    return best;
  }

  private hasRoomFor({ file, isTested, operands }: Instruction): boolean {
    if (file === undefined || file === 'V' || isTested || this.live[file] < MOST_LIVE) {
      return true;
    }
    return operands.some(({ id, file: its }) => its === file && this.entries[id]?.usesLeft === 1);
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
    if (entry.followers !== undefined) {
      this.release(entry.followers, issue);
    }
  }

  private release(waiting: readonly Entry[], clock: number): void {
    for (let n = 0; n < waiting.length; n++) {
      const entry = waiting[n];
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

/** Those that come after it have been measured. */
function measure(entry: Entry): void {
  const { readers, followers = [], instruction } = entry;
  for (let n = 0; n < readers.length; n++) {
    entry.height = Math.max(entry.height, instruction.timing.time + readers[n].height);
  }
  for (let n = 0; n < followers.length; n++) {
    entry.height = Math.max(entry.height, followers[n].height);
  }
}
