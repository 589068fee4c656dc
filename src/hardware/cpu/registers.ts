/** The registers that a program can see or an exchange can change (HR-0004 section 3). */
import { ADDRESS_MASK, type Word } from '../../base/arithmetic/word.js';
import type { Archive } from '../../base/formats/archive.js';
import { P_MASK, type ParcelAddress } from '../../base/isa/address.js';
import { VECTOR_ELEMENTS } from '../../base/model/sizes.js';
import { F_MASK } from './flags.js';
import { LAYOUT, WORD_BYTES } from './storage.js';

export const VL_MASK = 0o177;

export class Registers {
  /** The eight address registers, 24 bits each. */
  readonly a: Uint32Array;
  /** The 64 intermediate address registers, 24 bits each. */
  readonly b: Uint32Array;
  /** The eight scalar registers. */
  readonly s: BigUint64Array;
  /** The 64 intermediate scalar registers. */
  readonly t: BigUint64Array;
  /** The eight vector registers of 64 elements. */
  readonly v: readonly BigUint64Array[];

  /** The parcel address of the next instruction, relative to the base address. */
  p: ParcelAddress = 0;
  /** The nine bits of F. */
  flags = 0;
  /** BA, in blocks of 16 words. */
  baseAddress = 0;
  /** LA, in blocks of 16 words. It is absolute, not an offset from BA. */
  limitAddress = 0;
  /** XA, in blocks of 16 words. */
  exchangeAddress = 0;

  /** MM: the monitor instructions work, and most flags are blocked. */
  monitorMode = false;
  /** IMM: faults interrupt even in monitor mode. */
  interruptMonitorMode = false;
  /** IFP: a floating-point range error interrupts. */
  floatingPointMode = false;
  /** ICM: a correctable memory error interrupts. */
  correctableErrorMode = false;
  /** IUM: an uncorrectable memory error interrupts. */
  uncorrectableErrorMode = false;

  readonly #vl: Uint32Array;
  readonly #vm: BigUint64Array;

  constructor(buffer: ArrayBuffer) {
    this.a = new Uint32Array(buffer, LAYOUT.a, 8);
    this.b = new Uint32Array(buffer, LAYOUT.b, 64);
    this.s = new BigUint64Array(buffer, LAYOUT.s, 8);
    this.t = new BigUint64Array(buffer, LAYOUT.t, 64);
    this.v = Array.from(
      { length: 8 },
      (_, number) => new BigUint64Array(buffer, vectorOffset(number), VECTOR_ELEMENTS),
    );
    this.#vl = new Uint32Array(buffer, LAYOUT.vl, 1);
    this.#vm = new BigUint64Array(buffer, LAYOUT.vm, 1);
  }

  /** The seven bits of the vector length register. */
  get vl(): number {
    return this.#vl[0];
  }

  set vl(value: number) {
    this.#vl[0] = value & VL_MASK;
  }

  /** The vector mask. Element 0 has the leftmost bit. */
  get vm(): Word {
    return this.#vm[0];
  }

  set vm(value: Word) {
    this.#vm[0] = value;
  }

  /** @internal */
  persist(archive: Archive): void {
    archive.array('a', this.a);
    archive.array('b', this.b);
    archive.array('s', this.s);
    archive.array('t', this.t);
    this.v.forEach((elements, number) => archive.array(`v${number}`, elements));
    this.vl = archive.value('vl', this.vl);
    this.vm = archive.value('vm', this.vm);
    this.p = archive.value('p', this.p);
    this.flags = archive.value('flags', this.flags);
    this.baseAddress = archive.value('baseAddress', this.baseAddress);
    this.limitAddress = archive.value('limitAddress', this.limitAddress);
    this.exchangeAddress = archive.value('exchangeAddress', this.exchangeAddress);
    this.monitorMode = archive.value('monitorMode', this.monitorMode);
    this.interruptMonitorMode = archive.value('interruptMonitorMode', this.interruptMonitorMode);
    this.floatingPointMode = archive.value('floatingPointMode', this.floatingPointMode);
    this.correctableErrorMode = archive.value('correctableErrorMode', this.correctableErrorMode);
    this.uncorrectableErrorMode = archive.value(
      'uncorrectableErrorMode',
      this.uncorrectableErrorMode,
    );
  }
}

export function vectorOffset(register: number): number {
  return LAYOUT.v + register * VECTOR_ELEMENTS * WORD_BYTES;
}

/** How many elements a vector instruction handles: VL = 0 means 64, and VL = 65 means 1. */
export function elementCount(vl: number): number {
  return ((vl - 1) & (VECTOR_ELEMENTS - 1)) + 1;
}

/** Drops any bits that the host has put in a register beyond its width. */
export function trimToWidth(registers: Registers): void {
  for (const file of [registers.a, registers.b]) {
    for (let number = 0; number < file.length; number++) {
      file[number] &= ADDRESS_MASK;
    }
  }
  registers.p &= P_MASK;
  registers.flags &= F_MASK;
}
