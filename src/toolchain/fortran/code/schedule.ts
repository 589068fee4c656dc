/**
 * List scheduling: orders a block's instructions so that few wait. At each step it takes one that can
 * issue soonest, and of those the one with the longest chain of work behind it (the critical path),
 * while there are registers to spare.
 */
import { BRANCH_TEST_TIME } from '../../../base/model/times.js';
import type { File } from '../ir/nodes.js';
import { type Instruction, isInRegister, keep, type Waiter } from './instruction.js';

/** Of the seven registers in a file, one is kept back for the instruction that must come next in any case. */
const MOST_LIVE = 6;
/** A value that is in its register already has this rank, and so is taken first. */
const FIRST_RANK = -(2 ** 29);

/** `finals` are the values that the block's ending needs. What neither they nor the effects need is dropped. */
export function schedule(
  all: readonly Instruction[],
  finals: readonly Instruction[],
): Instruction[] {
  for (let n = 0; n < finals.length; n++) {
    keepToEnd(finals[n]);
  }
  // An instruction comes after all that it needs, so one pass backwards finds them.
  for (let id = all.length - 1; id >= 0; id--) {
    if (all[id].isPending) {
      passHeightOn(all[id]);
    }
  }
  return new Scheduler(all).run();
}

function keepToEnd(instruction: Instruction): void {
  keep(instruction);
  instruction.usesLeft++;
  instruction.height = instruction.timing.time + (instruction.isTested ? BRANCH_TEST_TIME : 0);
}

/** Tells those that it waits for how much comes after them. Its own height is known by now. */
function passHeightOn(instruction: Instruction): void {
  const { operands, after, height } = instruction;
  for (let n = 0; n < operands.length; n++) {
    const source = operands[n];
    source.isPending = true;
    source.usesLeft++;
    source.height = Math.max(source.height, source.timing.time + height);
  }
  for (let n = 0; n < after.length; n++) {
    const first = after[n];
    first.height = Math.max(first.height, height);
    first.followers = { instruction, next: first.followers };
  }
}

class Scheduler {
  private readonly all: readonly Instruction[];
  /** None before this is pending. */
  private oldest = 0;
  private readonly ready: Instruction[] = [];
  private readonly live: Record<File, number> = { A: 0, S: 0, V: 0 };
  private clock = 0;

  constructor(all: readonly Instruction[]) {
    this.all = all;
    for (let id = 0; id < all.length; id++) {
      if (all[id].isPending) {
        this.enlist(all[id]);
      }
    }
  }

  run(): Instruction[] {
    const order: Instruction[] = [];
    while (this.ready.length > 0) {
      const instruction = this.best();
      this.take(instruction);
      order.push(instruction);
    }
    return order;
  }

  private enlist(instruction: Instruction): void {
    const { operands, after } = instruction;
    let waitsFor = operands.length;
    for (let n = 0; n < operands.length; n++) {
      operands[n].readers = { instruction, next: operands[n].readers };
    }
    for (let n = 0; n < after.length; n++) {
      // A load that was only to come before a store may have been dropped.
      waitsFor += after[n].isPending ? 1 : 0;
    }
    instruction.waitsFor = waitsFor;
    if (waitsFor === 0) {
      this.ready.push(instruction);
    }
  }

  private best(): Instruction {
    const { all, ready, clock } = this;
    if (ready.length === 1) {
      return ready[0];
    }
    while (!all[this.oldest].isPending) {
      this.oldest++;
    }
    let best = all[this.oldest];
    let bestRank = rankOf(best, clock);
    for (let n = 0; n < ready.length; n++) {
      const rank = rankOf(ready[n], clock);
      if (rank < bestRank && this.hasRoomFor(ready[n])) {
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
      if (operands[n].file === file && operands[n].usesLeft === 1) {
        return true;
      }
    }
    return false;
  }

  private take(instruction: Instruction): void {
    const { live } = this;
    const { file, isTested, operands, timing } = instruction;
    const issue = Math.max(this.clock, instruction.earliest);
    this.clock = isInRegister(instruction) ? this.clock : issue + timing.parcels;

    remove(instruction, this.ready);
    instruction.isPending = false;
    if (file !== undefined && !isTested) {
      live[file]++;
    }
    for (let n = 0; n < operands.length; n++) {
      const operand = operands[n];
      if (--operand.usesLeft === 0 && operand.file !== undefined) {
        live[operand.file]--;
      }
    }
    this.release(instruction.readers, issue + timing.time);
    this.release(instruction.followers, issue);
  }

  private release(first: Waiter | undefined, clock: number): void {
    for (let waiter = first; waiter !== undefined; waiter = waiter.next) {
      const { instruction } = waiter;
      instruction.earliest = Math.max(instruction.earliest, clock);
      if (--instruction.waitsFor === 0) {
        this.ready.push(instruction);
      }
    }
  }
}

/** As `splice` does, without making an array of what it takes out. */
function remove(instruction: Instruction, list: Instruction[]): void {
  for (let n = list.indexOf(instruction) + 1; n < list.length; n++) {
    list[n - 1] = list[n];
  }
  list.pop();
}

function rankOf(instruction: Instruction, clock: number): number {
  const { earliest, height } = instruction;
  return isInRegister(instruction) ? FIRST_RANK : 1000 * Math.max(earliest, clock) - height;
}
