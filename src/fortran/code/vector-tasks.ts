/** A block's vector instructions, numbered, with what each must wait for. */
import type { IssueKind } from '../../isa/spec.js';
import { type Instruction, isInRegister } from './instruction.js';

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

const VECTOR_KINDS: ReadonlySet<IssueKind> = new Set<IssueKind>([
  'vector',
  'vector load',
  'vector store',
  'mask write',
  'mask read',
  'mask test',
  'element read',
  'element write',
]);

const NO_TASKS: readonly Task[] = [];

export function isVectorWork({ file, timing }: Instruction): boolean {
  return file === 'V' || VECTOR_KINDS.has(timing.kind);
}

export function mustIssue({ instruction }: Task): boolean {
  return !isInRegister(instruction);
}

/** In the order in which they were made, which needs few registers. */
export function tasksOf(order: readonly Instruction[], finals: readonly Instruction[]): Task[] {
  const tasks: Task[] = [];
  // By id: each instruction's task, or else the tasks that it needs.
  const own: (Task | undefined)[] = [];
  const behind: (readonly Task[])[] = [];
  const taskOf = ({ id }: Instruction): Task | undefined => own.at(id);

  for (const instruction of byId(order)) {
    let sources = NO_TASKS;
    for (let n = 0; n < instruction.operands.length; n++) {
      sources = union(sources, behind[instruction.operands[n].id]);
    }
    behind[instruction.id] = sources;
    if (isVectorWork(instruction)) {
      const followed = instruction.after.map(taskOf).filter((task) => task !== undefined);
      const earlier = union(sources, followed).filter(mustIssue);
      const task = { index: tasks.length, instruction, sources, earlier, height: 0, readers: 0 };
      tasks.push(task);
      own[instruction.id] = task;
      behind[instruction.id] = [task];
    }
  }

  for (const { sources, earlier, height } of tasks.toReversed()) {
    sources.forEach(countReader);
    earlier.forEach((task) => (task.height = Math.max(task.height, height + 1)));
  }
  finals.map(taskOf).forEach(countReader);
  return tasks;
}

/** All that the order of the tasks depends on, as text. */
export function shapeOf(tasks: readonly Task[]): string {
  let shape = '';
  for (const task of tasks) {
    const { instruction, sources, earlier, readers } = task;
    shape += `${instruction.code} ${instruction.file} ${mustIssue(task)} ${readers}`;
    sources.forEach(({ index }) => (shape += `<${index}`));
    earlier.forEach(({ index }) => (shape += `>${index}`));
    shape += '\n';
  }
  return shape;
}

function byId(order: readonly Instruction[]): Instruction[] {
  const sparse: Instruction[] = [];
  order.forEach((instruction) => (sparse[instruction.id] = instruction));
  return sparse.filter(Boolean);
}

function countReader(task: Task | undefined): void {
  if (task?.instruction.file === 'V') {
    task.readers++;
  }
}

function union(some: readonly Task[], others: readonly Task[]): readonly Task[] {
  if (some.length === 0 || others.length === 0) {
    return some.length === 0 ? others : some;
  }
  return [...some, ...others.filter((task) => !some.includes(task))];
}
