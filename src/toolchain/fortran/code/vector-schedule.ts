/**
 * Orders a block of vector code so that chain slots are hit. A slot lasts one CP, so the vector
 * instructions are ordered by themselves, and each chain's scalar work is put before its first
 * instruction, where the machine would be waiting anyway.
 */
import type { Instruction } from './instruction.js';
import { VectorClock } from './vector-clock.js';
import { Placing } from './vector-placing.js';
import { findHeights, mustIssue, shapeOf, type Task, tasksOf } from './vector-tasks.js';

/** Two registers are kept back, so that a result seldom waits for one that is still being read. */
const MOST_LIVE = 6;
/** Up to this many instructions, each choice is made by trying where it leads. */
const MOST_SEARCHED = 28;

/** `order` is any in which the instructions could run, and their ids are below `count`. `finals` are still needed at its end. */
export function orderVectors(
  order: readonly Instruction[],
  count: number,
  finals: readonly Instruction[],
): Instruction[] {
  const placing = new Placing(order, count);
  const tasks = tasksOf(placing.byId, finals);
  for (const chain of chainsFor(tasks)) {
    placing.addChain(chain.map((index) => tasks[index].instruction));
  }
  return placing.finish();
}

/** Loops are much alike, so the search is made once for each shape of block. */
const chainsByShape = new Map<string, number[][]>();
const MOST_SHAPES = 10_000;

/** By the tasks' numbers. */
function chainsFor(tasks: readonly Task[]): number[][] {
  const shape = shapeOf(tasks);
  let chains = chainsByShape.get(shape);
  if (chains === undefined) {
    chains = chainsOf(tasks).map((chain) => chain.map(({ index }) => index));
    if (chainsByShape.size < MOST_SHAPES) {
      chainsByShape.set(shape, chains);
    }
  }
  return chains;
}

/** The best order found, cut wherever no instruction chains to one before the cut. */
function chainsOf(tasks: readonly Task[]): Task[][] {
  const issued = tasks.filter(mustIssue);
  if (issued.length < 2) {
    return issued.map((task) => [task]);
  }
  findHeights(tasks);
  const draft = Draft.start(tasks, issued);
  const chains: Task[][] = [];
  while (!draft.isFinished) {
    const task = issued.length <= MOST_SEARCHED ? draft.bestByTrial() : draft.mostPromising();
    const chained = draft.clock.chainedTo(task);
    draft.take(task);
    const first = chains.findIndex((chain) => chained.some((each) => chain.includes(each)));
    if (first < 0) {
      chains.push([task]);
    } else {
      chains.splice(first + 1).forEach((later) => chains[first].push(...later));
      chains[first].push(task);
    }
  }
  return chains;
}

/** An order that has been made up to a point. */
class Draft {
  readonly clock: VectorClock;
  private readonly waiting: Task[];
  /** By task: whether it is done, and how many are still to read its vector, while that is in a register. */
  private readonly done: boolean[];
  private readonly readersLeft: number[];
  private liveVectors = 0;

  static start(tasks: readonly Task[], issued: readonly Task[]): Draft {
    const done = tasks.map(() => false);
    const readersLeft = tasks.map((task) => (mustIssue(task) ? 0 : task.readers));
    const draft = new Draft(VectorClock.start(tasks), issued.slice(), done, readersLeft);
    draft.liveVectors = readersLeft.filter((count) => count > 0).length;
    return draft;
  }

  private constructor(clock: VectorClock, waiting: Task[], done: boolean[], readersLeft: number[]) {
    this.clock = clock;
    this.waiting = waiting;
    this.done = done;
    this.readersLeft = readersLeft;
  }

  get isFinished(): boolean {
    return this.waiting.length === 0;
  }

  /** Of those that could come next, the one that leads to the soonest end, or else is more promising. */
  bestByTrial(): Task {
    const choices = this.waiting.filter((task) => this.isPossible(task));
    if (choices.length === 1) {
      return choices[0];
    }
    const ends = choices.sort((a, b) => this.compare(a, b)).map((task) => this.endIfNext(task));
    return choices[ends.indexOf(Math.min(...ends))];
  }

  take(task: Task): void {
    const { readersLeft, waiting } = this;
    waiting.splice(waiting.indexOf(task), 1);
    this.done[task.index] = true;
    for (const { index } of task.sources) {
      if (readersLeft[index] > 0 && --readersLeft[index] === 0) {
        this.liveVectors--;
      }
    }
    if (task.instruction.file === 'V') {
      readersLeft[task.index] = Math.max(1, task.readers);
      this.liveVectors++;
    }
    this.clock.issue(task);
  }

  /** When the work would end, if each choice after this one were the most promising. */
  private endIfNext(task: Task): number {
    const { clock, waiting, done, readersLeft } = this;
    const trial = new Draft(clock.copy(), waiting.slice(), done.slice(), readersLeft.slice());
    trial.liveVectors = this.liveVectors;
    trial.take(task);
    while (!trial.isFinished) {
      trial.take(trial.mostPromising());
    }
    return trial.clock.end;
  }

  /** The first that waits is always possible. */
  mostPromising(): Task {
    const { waiting } = this;
    let best = waiting[0];
    for (let n = 1; n < waiting.length; n++) {
      if (this.isPossible(waiting[n]) && this.compare(waiting[n], best) < 0) {
        best = waiting[n];
      }
    }
    return best;
  }

  private compare(a: Task, b: Task): number {
    return this.clock.earliest(a) - this.clock.earliest(b) || b.height - a.height;
  }

  private isPossible(task: Task): boolean {
    const { earlier, instruction } = task;
    for (let n = 0; n < earlier.length; n++) {
      if (!this.done[earlier[n].index]) {
        return false;
      }
    }
    const hasRoom = instruction.file !== 'V' || this.liveVectors < MOST_LIVE - 1;
    return hasRoom || task === this.waiting[0] || this.freesRegister(task);
  }

  private freesRegister({ sources }: Task): boolean {
    return sources.some(({ index }) => this.readersLeft[index] === 1);
  }
}
