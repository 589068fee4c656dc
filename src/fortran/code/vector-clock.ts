/**
 * When a vector instruction could issue, by the machine's rules for units, reservations and chain
 * slots, in a strip of 64. Each value is taken to have a register of its own.
 */
import { type Instruction, timingOf } from './instruction.js';

const LENGTH = 64;
/** From a vector instruction's unit time to its chain slot. */
const SLOT_DELAY = 2;
/** How long a unit, memory after a store, and VM after a test stay busy beyond the last element. */
const UNIT_DELAY = 4;
const STORE_DELAY = 5;
const MASK_DELAY = 6;
/** How long setting VM from an S register holds the logical unit. */
const MASK_WRITE = 3;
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
  const { kind, unit } = timingOf(instruction);
  if (kind === 'vector load' || kind === 'vector store') {
    return 'memory';
  }
  return kind === 'mask write' || kind === 'mask test' ? 'vector logical' : (unit ?? '');
}

export class VectorClock {
  /** The next CP in which an instruction can issue, and that in which all work so far is done. */
  now = 0;
  end = 0;

  private units = new Map<string, number>();
  private times = new Map<Instruction, Times>();

  copy(): VectorClock {
    const { now, end } = this;
    const [units, times] = [new Map(this.units), new Map(this.times)];
    return Object.assign(new VectorClock(), { now, end, units, times });
  }

  /** `sources` are the vector instructions whose results it needs, perhaps by way of scalar ones. */
  earliest(instruction: Instruction, sources: readonly Instruction[]): number {
    const { kind } = timingOf(instruction);
    let clock = Math.max(this.now, this.units.get(unitOf(instruction)) ?? 0);
    const vectors: Times[] = [];
    for (const source of sources) {
      const times = this.times.get(source) ?? AT_HAND;
      if (source.file === 'V') {
        vectors.push(times);
        clock = Math.max(clock, times.read);
      } else if (source.file !== undefined || kind === 'mask read') {
        clock = Math.max(clock, times.ready);
      }
    }

    const canChain = kind === 'vector' || kind === 'mask test';
    for (;;) {
      const late = vectors.find(
        ({ ready, slot }) => ready > clock && !(canChain && slot === clock),
      );
      if (late === undefined) {
        return clock;
      }
      clock = canChain && late.slot > clock ? late.slot : late.ready;
    }
  }

  /** Returns the instructions to which it chains. */
  issue(instruction: Instruction, sources: readonly Instruction[]): Instruction[] {
    const clock = this.earliest(instruction, sources);
    const { kind, time } = timingOf(instruction);
    const streams = kind !== 'mask write' && kind !== 'mask read' && kind !== 'element read';
    const vectors = streams ? sources.filter(({ file }) => file === 'V') : [];
    const chained = vectors.filter((source) => this.times.get(source)?.slot === clock);
    for (const source of vectors) {
      this.times.set(source, { ...(this.times.get(source) ?? AT_HAND), read: clock + LENGTH });
    }

    let [ready, slot, busy] = [clock + time + SCALAR_WORK, -1, 0];
    if (instruction.file === 'V') {
      slot = clock + time + SLOT_DELAY;
      [ready, busy] = [slot + LENGTH, LENGTH + UNIT_DELAY];
    } else if (kind === 'mask test') {
      [ready, busy] = [clock + LENGTH + MASK_DELAY, LENGTH + UNIT_DELAY];
    } else if (kind === 'vector store') {
      busy = LENGTH + STORE_DELAY;
    } else if (kind === 'mask write') {
      busy = MASK_WRITE;
    }
    this.times.set(instruction, { ready, slot, read: 0 });
    this.units.set(unitOf(instruction), clock + busy);
    this.now = clock + 1;
    this.end = Math.max(this.end, ready, clock + busy);
    return chained;
  }
}
