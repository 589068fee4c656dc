/**
 * Orders a block of vector code so that chain slots are hit. A slot lasts one CP, so the vector
 * instructions are ordered by themselves, and each chain's scalar work is put before its first
 * instruction, where the machine would be waiting anyway.
 */
import { type Instruction, timingOf } from './instruction.js';
import { VectorClock } from './vector-clock.js';

/** Two registers are kept back, so that a result seldom waits for one that is still being read. */
const MOST_LIVE = 6;
/** Up to this many instructions, each choice is made by trying where it leads. */
const MOST_SEARCHED = 28;

interface Task {
  instruction: Instruction;
  /** The vector instructions whose results it needs, and all that it must follow. */
  sources: Instruction[];
  earlier: Instruction[];
  /** How many instructions are in the longest run that needs it. */
  height: number;
}

export function isVectorWork(instruction: Instruction): boolean {
  const { kind } = timingOf(instruction);
  return instruction.file === 'V' || /^(vector|mask|element)/.test(kind);
}

/** `order` is any in which the instructions could run. `finals` are still needed at its end. */
export function orderVectors(
  order: readonly Instruction[],
  finals: readonly Instruction[],
): Instruction[] {
  const result = new Set(order.filter(({ form }) => form === ''));
  const add = (wanted: ReadonlySet<Instruction>): void =>
    order.filter((each) => wanted.has(each)).forEach((each) => result.add(each));
  const scalarsFor = (instructions: readonly Instruction[]): Set<Instruction> => {
    const found = new Set<Instruction>();
    const visit = ({ operands }: Instruction): void => {
      for (const operand of operands.filter((each) => !isVectorWork(each) && !found.has(each))) {
        found.add(operand);
        visit(operand);
      }
    };
    instructions.forEach(visit);
    return found;
  };

  const length = order.filter(({ code }) => code === '0020xk');
  add(new Set([...scalarsFor(length), ...length]));
  for (const chain of chainsOf(tasksOf(order), finals)) {
    const needed = scalarsFor(chain);
    const early = earlyScalars(order, needed, result, chain[0]);
    early.forEach((each) => result.add(each));
    for (const instruction of chain) {
      add(scalarsFor([instruction]));
      result.add(instruction);
    }
  }
  add(new Set(order));
  return [...result];
}

/** Those that can go before a chain. A load waits for memory, as the chain's head does, and so is last. */
function earlyScalars(
  order: readonly Instruction[],
  needed: ReadonlySet<Instruction>,
  done: ReadonlySet<Instruction>,
  head: Instruction,
): Instruction[] {
  const early = new Set<Instruction>();
  for (const each of order) {
    const isPossible = each.operands.every((operand) => done.has(operand) || early.has(operand));
    const takesA0Early = each.isTested && !head.operands.includes(each);
    if (needed.has(each) && !done.has(each) && isPossible && !takesA0Early) {
      early.add(each);
    }
  }
  const all = [...early];
  const canWait = (each: Instruction): boolean =>
    timingOf(each).kind === 'scalar reference' &&
    !all.some(({ operands }) => operands.includes(each));
  return [...all.filter((each) => !canWait(each)), ...all.filter(canWait)];
}

/** In the order in which they were made, which needs few registers. */
function tasksOf(order: readonly Instruction[]): Task[] {
  const present = new Set(order);
  const behind = new Map<Instruction, Instruction[]>();
  const tasks = new Map<Instruction, Task>();
  for (const instruction of order.toSorted((a, b) => a.id - b.id)) {
    const sources = [...new Set(instruction.operands.flatMap((each) => behind.get(each) ?? []))];
    behind.set(instruction, isVectorWork(instruction) ? [instruction] : sources);
    if (isVectorWork(instruction) && instruction.form !== '') {
      const earlier = [...sources, ...instruction.after].filter(
        (each) => present.has(each) && each.form !== '',
      );
      tasks.set(instruction, { instruction, sources, earlier, height: 0 });
    }
  }
  for (const { earlier, height } of [...tasks.values()].reverse()) {
    for (const task of earlier.flatMap((each) => tasks.get(each) ?? [])) {
      task.height = Math.max(task.height, height + 1);
    }
  }
  return [...tasks.values()];
}

/** The best order found, cut wherever no instruction chains to one before the cut. */
function chainsOf(tasks: readonly Task[], finals: readonly Instruction[]): Instruction[][] {
  const draft = new Draft(tasks, finals);
  const chains: Instruction[][] = [];
  while (!draft.isFinished) {
    const choices = draft.choices();
    const isSearched = tasks.length <= MOST_SEARCHED && choices.length > 1;
    const ends = isSearched ? choices.map((task) => draft.endIfNext(task)) : [0];
    const task = choices[ends.indexOf(Math.min(...ends))];
    const chained = draft.take(task);
    const first = chains.findIndex((chain) => chained.some((each) => chain.includes(each)));
    chains.push([...(first < 0 ? [] : chains.splice(first).flat()), task.instruction]);
  }
  return chains;
}

/** An order that has been made up to a point. */
class Draft {
  private clock = new VectorClock();
  private waiting: readonly Task[];
  private done = new Set<Instruction>();
  /** For each vector that is in a register, how many instructions are still to read it. */
  private live = new Map<Instruction, number>();
  private readers = new Map<Instruction, number>();

  constructor(tasks: readonly Task[], finals: readonly Instruction[]) {
    this.waiting = tasks;
    for (const source of [...tasks.flatMap(({ sources }) => sources), ...finals]) {
      if (source.file === 'V') {
        this.readers.set(source, (this.readers.get(source) ?? 0) + 1);
      }
    }
    this.live = new Map([...this.readers].filter(([{ form }]) => form === ''));
  }

  get isFinished(): boolean {
    return this.waiting.length === 0;
  }

  /** What could come next, the most promising first. */
  choices(): Task[] {
    const { clock, done, live, waiting } = this;
    const fits = (task: Task): boolean =>
      task === waiting[0] ||
      task.instruction.file !== 'V' ||
      live.size < MOST_LIVE - 1 ||
      task.sources.some((source) => live.get(source) === 1);
    return waiting
      .filter((task) => task.earlier.every((each) => done.has(each)) && fits(task))
      .map((task) => ({ task, issue: clock.earliest(task.instruction, task.sources) }))
      .sort((a, b) => a.issue - b.issue || b.task.height - a.task.height)
      .map(({ task }) => task);
  }

  /** Returns the instructions to which it chains. */
  take(task: Task): Instruction[] {
    const { instruction, sources } = task;
    this.waiting = this.waiting.filter((each) => each !== task);
    this.done.add(instruction);
    for (const source of sources) {
      const left = (this.live.get(source) ?? 1) - 1;
      if (left === 0) {
        this.live.delete(source);
      } else {
        this.live.set(source, left);
      }
    }
    if (instruction.file === 'V') {
      this.live.set(instruction, this.readers.get(instruction) ?? 1);
    }
    return this.clock.issue(instruction, sources);
  }

  /** When the work would end, if each choice after this one were the most promising. */
  endIfNext(task: Task): number {
    const trial = new Draft([], []);
    trial.clock = this.clock.copy();
    trial.waiting = this.waiting;
    trial.done = new Set(this.done);
    trial.live = new Map(this.live);
    trial.readers = this.readers;
    trial.take(task);
    while (!trial.isFinished) {
      trial.take(trial.choices()[0]);
    }
    return trial.clock.end;
  }
}
