/** What the profiler and the debugger may do to a machine, and a user of the library may not. */
import { Archive, copyState, type SavedState } from '../../base/formats/archive.js';
import type { ParcelAddress, WordAddress } from '../../base/isa/address.js';
import type { Instruction } from '../../base/isa/decode.js';
import type { Model } from '../../base/model/model.js';
import type { InstructionBuffers } from '../cpu/buffers.js';
import type { Field } from '../cpu/field.js';
import type { Hardware } from '../cpu/hardware.js';
import { WATCH } from '../cpu/memory.js';
import { WORD_BYTES } from '../cpu/storage.js';
import type { Issue, Tally, Witness } from '../cpu/timing/witness.js';
import { NO_TRAPS, type Traps } from '../cpu/traps.js';
import { type Write, writesOf } from '../cpu/writes.js';
import type { Translator } from '../translator/translator.js';

const PAGE_WORDS = 1 << 12;
/** Most programs leave most of memory empty. */
const EMPTY_PAGE = new Int32Array((PAGE_WORDS * WORD_BYTES) / 4);

/** A quick snapshot, for this machine only. It shares its unchanged pages with an earlier one. */
export interface Checkpoint {
  readonly state: SavedState;
  readonly pages: readonly Int32Array[];
}

export class Probe {
  /** Set by `count`. */
  tally: Tally | undefined;
  /** Set by `setTraps`. */
  traps = NO_TRAPS;

  private readonly hardware: Hardware;
  private readonly translator: Translator | undefined;

  constructor(hardware: Hardware, translator: Translator | undefined) {
    this.hardware = hardware;
    this.translator = translator;
  }

  /** Goes up by one for each instruction, and for each interrupt that stops one. */
  get steps(): number {
    return this.hardware.instructions + this.hardware.interruptions;
  }

  /** The CP after the latest issue, or the one in which the latest exchange started if that is later. */
  get clock(): number {
    return this.hardware.timing.clock;
  }

  /** The CP in which the latest instruction issued. */
  get lastIssue(): number {
    return this.hardware.timing.lastIssue;
  }

  get model(): Model {
    return this.hardware.model;
  }

  get instructions(): number {
    return this.hardware.instructions;
  }

  get flops(): number {
    return this.hardware.flops;
  }

  get isExchangeDue(): boolean {
    return this.hardware.exchangeDue;
  }

  /** The field that BA and LA now describe, even if the host has only just set them. */
  get field(): Field {
    return this.hardware.fieldOfRegisters();
  }

  get buffers(): Readonly<Pick<InstructionBuffers, 'blocks' | 'holds' | 'nextToFill'>> {
    return this.hardware.buffers;
  }

  get witness(): Witness {
    return this.hardware.timing.witness;
  }

  decode(parcel: number): Instruction {
    return this.hardware.decoder.decode(parcel);
  }

  /** The parcel that would issue from an absolute address: a buffer's copy if there is one, else memory's. */
  parcelAt(address: ParcelAddress): number {
    const { buffers, memory } = this.hardware;
    return buffers.holds(address) ? buffers.parcel(address) : memory.parcel(address);
  }

  /** A view of memory, not a copy. It is only for reading. */
  wordsAt(address: WordAddress, count: number): BigUint64Array {
    return this.hardware.memory.words.subarray(address, address + count);
  }

  /** What an instruction that has just issued has changed. */
  writesOf(issue: Issue): Write[] {
    return writesOf(issue, this.hardware);
  }

  /** For each bank, whether a scalar reference or a channel has it busy in that CP. */
  busyBanks(clock: number): boolean[] {
    return Array.from(this.hardware.timing.reservations.bankFree, (free) => free > clock);
  }

  /** From now on every instruction is tallied: a translated one in bulk, at the next `flush`. */
  count(tally: Tally): void {
    this.tally = tally;
    this.translator?.count(tally);
  }

  /** What the interpreter does during this work is left out of the tally. */
  uncounted(work: () => void): void {
    const { tally } = this;
    this.tally = undefined;
    work();
    this.tally = tally;
  }

  flush(): void {
    this.translator?.flush();
  }

  setTraps(traps: Traps): void {
    if (traps !== this.traps) {
      const { watched } = this.hardware.memory;
      this.traps.words.forEach((address) => (watched[address] &= ~WATCH.debugger));
      traps.words.forEach((address) => (watched[address] |= WATCH.debugger));
      this.traps = traps;
      this.translator?.setTraps(traps);
    }
  }

  checkpoint(earlier?: Checkpoint): Checkpoint {
    const archive = new Archive();
    this.hardware.persist(archive);
    const pages = this.pages().map((page, n) => {
      const before = earlier?.pages[n] ?? EMPTY_PAGE;
      return areEqual(page, before) ? before : page.slice();
    });
    return { state: copyState(archive.state), pages };
  }

  rewind({ state, pages }: Checkpoint): void {
    this.translator?.forgetCode();
    this.pages().forEach((page, n) => page.set(pages[n]));
    this.hardware.persist(new Archive(copyState(state)));
  }

  private pages(): Int32Array[] {
    const { buffer, byteOffset, length } = this.hardware.memory.words;
    const bytes = PAGE_WORDS * WORD_BYTES;
    return Array.from(
      { length: length / PAGE_WORDS },
      (_, n) => new Int32Array(buffer, byteOffset + n * bytes, bytes / 4),
    );
  }
}

function areEqual(a: Int32Array, b: Int32Array): boolean {
  for (let n = 0; n < a.length; n++) {
    if (a[n] !== b[n]) {
      return false;
    }
  }
  return true;
}
