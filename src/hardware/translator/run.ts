/**
 * A run: instructions that follow one another in memory, entered at the first and left at a taken
 * branch or after the last. It is the unit whose timing is looked up in the memo.
 *
 * Given the state of the issue logic at its start, a run's timing depends on only a few facts that
 * are not known until it executes. Translated code packs those into the run's key.
 */
import { advance, type ParcelAddress } from '../../base/isa/address.js';
import type { Fetched, Instruction } from '../../base/isa/decode.js';
import { BLOCK_PARCELS } from '../../base/model/sizes.js';
import type { Field } from '../cpu/field.js';
import type { Bounds } from './bounds.js';

export const KEY_BITS = 24;

/** The facts, and how many bits of the key each takes. */
export const FACT_BITS = {
  /** The instruction's first parcel was in no buffer. */
  firstMissed: 1,
  /** The parcel after that was in no buffer: a second parcel, or the one that follows a 005. */
  secondMissed: 1,
  /** A scalar reference went to the same bank as the one before. */
  sameBank: 1,
  words: 7,
  elements: 7,
  pace: 3,
} as const;

export type Fact = keyof typeof FACT_BITS;

export interface Step extends Fetched {
  /** The facts that this instruction adds to the key, and the place of each. */
  readonly facts: Readonly<Partial<Record<Fact, number>>>;
}

export interface Run {
  /** Unique in the machine, and never zero. */
  readonly id: number;
  readonly steps: readonly Step[];
  /** More CPs than the run can take, whatever the state. */
  readonly bound: number;
}

/** A path is a way through a run: its id, how many steps issued, and whether the last branched. */
export const PATH_STEP_BITS = 5;
export const RUN_ID_BITS = 16;
export const MOST_STEPS = (1 << PATH_STEP_BITS) - 1;

export function pathOf(run: Run, issued: number, branched: boolean): number {
  return (((run.id << PATH_STEP_BITS) | issued) << 1) | Number(branched);
}

export function splitPath(path: number): { runId: number; issued: number; branched: boolean } {
  return {
    runId: path >> (PATH_STEP_BITS + 1),
    issued: (path >> 1) & MOST_STEPS,
    branched: (path & 1) === 1,
  };
}

export function addressAfter({ p, instruction }: Fetched): ParcelAddress {
  return advance(p, instruction.parcels);
}

/** More CPs than a miss in the buffers can add. */
const LONGEST_FETCH = 18;

export class RunBuilder {
  private readonly field: Field;
  private readonly bounds: Bounds;
  private readonly steps: Step[] = [];
  private keyBits = 0;
  private knowsElements = false;
  private bound: number;

  constructor(field: Field, bounds: Bounds) {
    this.field = field;
    this.bounds = bounds;
    // Every run must allow for the reservations that it finds when it starts.
    this.bound = bounds.stream;
  }

  /** Adds an instruction and returns true, unless the run or its key is full. */
  add(fetched: Fetched): boolean {
    const needed = this.factsOf(fetched);
    const bits = needed.reduce((sum, fact) => sum + FACT_BITS[fact], 0);
    if (this.steps.length === MOST_STEPS || this.keyBits + bits > KEY_BITS) {
      return false;
    }

    const facts: Partial<Record<Fact, number>> = {};
    for (const fact of needed) {
      facts[fact] = this.keyBits;
      this.keyBits += FACT_BITS[fact];
    }
    const { instruction } = fetched;
    const streams = needed.includes('words') || isVector(instruction);
    const fetches = needed.filter((fact) => fact.endsWith('Missed')).length;
    this.bound += (streams ? this.bounds.stream : this.bounds.scalar) + fetches * LONGEST_FETCH;
    this.knowsElements =
      instruction.code !== '0020xk' && (this.knowsElements || isVector(instruction));
    this.steps.push({ ...fetched, facts });
    return true;
  }

  finish(id: number): Run {
    return { id, steps: this.steps, bound: this.bound };
  }

  private factsOf({ p, instruction }: Fetched): Fact[] {
    const { kind } = instruction;
    const next = advance(p, 1);
    const looksAtNext = instruction.parcels === 2 || kind === 'jump to B';
    const needs: Record<Fact, boolean> = {
      firstMissed: this.steps.length === 0 || p % BLOCK_PARCELS === 0,
      secondMissed: looksAtNext && next % BLOCK_PARCELS === 0 && this.field.holdsParcel(next),
      sameBank: kind === 'scalar reference',
      words: kind === 'block load' || kind === 'block store',
      elements: isVector(instruction) && !this.knowsElements,
      pace: (kind === 'vector load' || kind === 'vector store') && instruction.k !== 0,
    };
    return (Object.keys(needs) as Fact[]).filter((fact) => needs[fact]);
  }
}

function isVector({ kind }: Instruction): boolean {
  return (
    kind === 'vector' || kind === 'vector load' || kind === 'vector store' || kind === 'mask test'
  );
}
