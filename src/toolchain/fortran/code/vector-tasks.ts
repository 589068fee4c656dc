/** A block's vector instructions, numbered, with what each must wait for. */
import { type Instruction, isInRegister, isVectorWork } from './instruction.js';

export interface Task {
  /** Its place among the tasks. */
  index: number;
  instruction: Instruction;
  /** The tasks whose results it needs, perhaps by way of scalar instructions, and all that it must follow. */
  sources: readonly Task[];
  earlier: readonly Task[];
  /** How many instructions are in the longest run that needs it. */
  height: number;
  /** Of a vector: how many tasks read it, and one more if it is needed at the block's end. */
  readers: number;
}

const NO_TASKS: readonly Task[] = [];
const FILES = [undefined, 'A', 'S', 'V'];

export function mustIssue({ instruction }: Task): boolean {
  return !isInRegister(instruction);
}

/** `all` is by id, with gaps. So the tasks are in the order in which they were made, which needs few registers. */
export function tasksOf(
  all: readonly (Instruction | undefined)[],
  finals: readonly Instruction[],
): Task[] {
  const tasks: Task[] = [];
  // By id: each instruction's task, or else the tasks that it needs.
  const behind = new Array<readonly Task[]>(all.length).fill(NO_TASKS);
  for (let id = 0; id < all.length; id++) {
    const instruction = all[id];
    if (instruction === undefined) {
      continue;
    }
    const sources = tasksBehind(instruction.operands, behind);
    behind[id] = sources;
    if (isVectorWork(instruction)) {
      const earlier = union(sources, tasksBehind(instruction.after, behind)).filter(mustIssue);
      const task = { index: tasks.length, instruction, sources, earlier, height: 0, readers: 0 };
      tasks.push(task);
      behind[id] = [task];
      sources.forEach(countReader);
    }
  }
  finals.filter(isVectorWork).forEach(({ id }) => behind[id].forEach(countReader));
  return tasks;
}

export function findHeights(tasks: readonly Task[]): void {
  for (const { earlier, height } of tasks.toReversed()) {
    earlier.forEach((task) => (task.height = Math.max(task.height, height + 1)));
  }
}

/** All that the order of the tasks depends on, as text. */
export function shapeOf(tasks: readonly Task[]): string {
  const numbers: number[] = [];
  const addIndex = ({ index }: Task): void => void numbers.push(index);
  for (const task of tasks) {
    const { instruction, sources, earlier, readers } = task;
    const file = FILES.indexOf(instruction.file);
    const code = mustIssue(task) ? instruction.timing.number : -1;
    numbers.push(code, file, readers, sources.length, earlier.length);
    sources.forEach(addIndex);
    earlier.forEach(addIndex);
  }
  return numbers.join();
}

function tasksBehind(
  instructions: readonly Instruction[],
  behind: readonly (readonly Task[])[],
): readonly Task[] {
  let tasks = NO_TASKS;
  for (let n = 0; n < instructions.length; n++) {
    tasks = union(tasks, behind[instructions[n].id]);
  }
  return tasks;
}

function countReader(task: Task): void {
  if (task.instruction.file === 'V') {
    task.readers++;
  }
}

function union(some: readonly Task[], others: readonly Task[]): readonly Task[] {
  if (some.length === 0 || others.length === 0) {
    return some.length === 0 ? others : some;
  }
  const both = some.slice();
  for (let n = 0; n < others.length; n++) {
    if (!some.includes(others[n])) {
      both.push(others[n]);
    }
  }
  return both;
}
