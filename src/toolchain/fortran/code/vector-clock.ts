/**
 * When a vector instruction could issue, by the machine's rules for units, reservations and chain
 * slots, in a strip of 64. Each value is taken to have a register of its own.
 */
import { VECTOR_ELEMENTS } from '../../../base/model/sizes.js';
import {
  MASK_READ_DELAY,
  MASK_WRITE_TIME,
  VECTOR_STORE_RECOVERY,
  VECTOR_TRANSIT_TIME,
  VECTOR_UNIT_RECOVERY,
} from '../../../base/model/times.js';
import type { Instruction } from './instruction.js';
import type { Task } from './vector-tasks.js';

/** A guess at the scalar work between one vector instruction and another that needs its result. */
const SCALAR_WORK = 3;

interface Times {
  /** When it is all written, its chain slot, and when it has been read. */
  ready: number;
  slot: number;
  read: number;
}

const AT_HAND: Times = { ready: 0, slot: -1, read: 0 };

function unitOf(instruction: Instruction): string {
  const { kind, unit } = instruction.timing;
  if (kind === 'vector load' || kind === 'vector store') {
    return 'memory';
  }
  return kind === 'mask write' || kind === 'mask test' ? 'vector logical' : (unit ?? '');
}

export class VectorClock {
  /** The next CP in which an instruction can issue, and that in which all work so far is done. */
  now = 0;
  end = 0;

  /** By task: the number of its unit, and its times. */
  private readonly units: readonly number[];
  private readonly times: Times[];
  /** By unit. */
  private readonly freeAt: number[];

  static start(tasks: readonly Task[]): VectorClock {
    const names = tasks.map(({ instruction }) => unitOf(instruction));
    const distinct = [...new Set(names)];
    return new VectorClock(
      names.map((name) => distinct.indexOf(name)),
      tasks.map(() => AT_HAND),
      distinct.map(() => 0),
    );
  }

  private constructor(units: readonly number[], times: Times[], freeAt: number[]) {
    this.units = units;
    this.times = times;
    this.freeAt = freeAt;
  }

  copy(): VectorClock {
    const copy = new VectorClock(this.units, this.times.slice(), this.freeAt.slice());
    copy.now = this.now;
    copy.end = this.end;
    return copy;
  }

  earliest({ index, instruction, sources }: Task): number {
    const { kind } = instruction.timing;
    let clock = Math.max(this.now, this.freeAt[this.units[index]]);
    for (let n = 0; n < sources.length; n++) {
      const { file } = sources[n].instruction;
      const times = this.times[sources[n].index];
      if (file === 'V') {
        clock = Math.max(clock, times.read);
      } else if (file !== undefined || kind === 'mask read') {
        clock = Math.max(clock, times.ready);
      }
    }

    // Waiting for one vector may lose the chain slot of another, so each wait starts the search again.
    const canChain = kind === 'vector' || kind === 'mask test';
    let n = 0;
    while (n < sources.length) {
      const { ready, slot } = this.times[sources[n].index];
      const isLate = ready > clock && !(canChain && slot === clock);
      if (isLate && sources[n].instruction.file === 'V') {
        clock = canChain && slot > clock ? slot : ready;
        n = 0;
      } else {
        n++;
      }
    }
    return clock;
  }

  /** The tasks to which it would chain, if it were next. */
  chainedTo(task: Task): Task[] {
    const clock = this.earliest(task);
    return task.sources.filter(
      (source) => isStreamed(source, task) && this.times[source.index].slot === clock,
    );
  }

  issue(task: Task): void {
    const { index, instruction, sources } = task;
    const { kind, time } = instruction.timing;
    const clock = this.earliest(task);
    for (const source of sources) {
      if (isStreamed(source, task)) {
        const { ready, slot } = this.times[source.index];
        this.times[source.index] = { ready, slot, read: clock + VECTOR_ELEMENTS };
      }
    }

    const times = { ready: clock + time + SCALAR_WORK, slot: -1, read: 0 };
    let busy = 0;
    if (instruction.file === 'V') {
      times.slot = clock + time + VECTOR_TRANSIT_TIME;
      times.ready = times.slot + VECTOR_ELEMENTS;
      busy = VECTOR_ELEMENTS + VECTOR_UNIT_RECOVERY;
    } else if (kind === 'mask test') {
      times.ready = clock + VECTOR_ELEMENTS + MASK_READ_DELAY;
      busy = VECTOR_ELEMENTS + VECTOR_UNIT_RECOVERY;
    } else if (kind === 'vector store') {
      busy = VECTOR_ELEMENTS + VECTOR_STORE_RECOVERY;
    } else if (kind === 'mask write') {
      busy = MASK_WRITE_TIME;
    }
    this.times[index] = times;
    this.freeAt[this.units[index]] = clock + busy;
    this.now = clock + 1;
    this.end = Math.max(this.end, times.ready, clock + busy);
  }
}

/** Whether the reader takes all its elements, one a CP. */
function isStreamed(source: Task, reader: Task): boolean {
  const { kind } = reader.instruction.timing;
  const streams = kind !== 'mask write' && kind !== 'mask read' && kind !== 'element read';
  return streams && source.instruction.file === 'V';
}
