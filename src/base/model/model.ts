/**
 * The machine as one value. `CRAY_1` is the manual's, and any other is a textbook's "what if":
 *
 *     const unchained: Model = { ...CRAY_1, chaining: 'none' };
 *
 * The banks, ports, lanes, chaining and times change clock periods, and never a result's bits.
 */
import { MOST_MEMORY_WORDS } from './sizes.js';

/** The features that Cray sold separately. */
export interface CpuOptions {
  /** 026ij1, 174ij1 and 174ij2. */
  vectorPopulation: boolean;
  /** 0014j4 to 0014j7. */
  programmableClock: boolean;
  /** The IMM mode bit, which lets faults interrupt a monitor. */
  monitorModeInterrupt: boolean;
}

/**
 * When a vector that is still being written can be an operand: only in its chain slot, in any CP from
 * that slot on (as on the X-MP), or not at all.
 */
export const CHAININGS = ['slot', 'flexible', 'none'] as const;
export type Chaining = (typeof CHAININGS)[number];

/** In CPs. A floating-point unit takes as long for a scalar as for an element. */
export interface UnitTimes {
  /** The unit time of a vector load. A scalar load takes `SCALAR_LOAD_DELAY` longer. */
  load: number;
  floatAdd: number;
  floatMultiply: number;
  reciprocal: number;
  vectorAdd: number;
  vectorLogical: number;
  vectorShift: number;
}

export interface Model extends CpuOptions, UnitTimes {
  memoryWords: number;
  /** A word's bank is its absolute address modulo this. */
  banks: number;
  /** A bank takes one request in so many CPs. */
  bankCycle: number;
  /** So many vector loads and stores can run at once. They are taken never to meet in a bank. */
  ports: number;
  /** The elements that a unit or a port takes in one CP. */
  lanes: number;
  chaining: Chaining;
}

/** The largest CRAY-1 of HR-0004 revision F, with all three options. */
export const CRAY_1: Readonly<Model> = {
  memoryWords: MOST_MEMORY_WORDS,
  banks: 16,
  bankCycle: 4,
  ports: 1,
  lanes: 1,
  chaining: 'slot',
  load: 7,
  floatAdd: 6,
  floatMultiply: 7,
  reciprocal: 14,
  vectorAdd: 3,
  vectorLogical: 2,
  vectorShift: 4,
  vectorPopulation: true,
  programmableClock: true,
  monitorModeInterrupt: true,
};

/** The memories that Cray sold, smallest first. */
export const MEMORY_SIZES = [MOST_MEMORY_WORDS / 4, MOST_MEMORY_WORDS / 2, MOST_MEMORY_WORDS];
export const BANK_COUNTS = [8, 16] as const;
export type BankCount = (typeof BANK_COUNTS)[number];
