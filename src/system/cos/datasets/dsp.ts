/** A dataset parameter area (DSP): the table in a job's memory through which it does its I/O. */
import { type BitField, placeField, readField } from '../../../base/arithmetic/word.js';
import { BLOCK_BYTES, BLOCK_WORDS } from '../../../base/formats/datasets/blocked.js';
import { joinBytes, WORD_BYTES } from '../../../base/formats/words.js';
import type { WordAddress } from '../../../base/isa/address.js';
import { BadCall, type JobMemory } from '../job-memory.js';
import type { Stream } from './dataset.js';
import type { UnblockedDataset } from './unblocked.js';

const FIELDS = {
  endOfInformation: [1, [1, 1]],
  openFor: [1, [14, 15]],
  blankRun: [1, [16, 24]],
  randomAndUnblocked: [1, [37, 38]],
  flush: [1, [39, 39]],
  /** The ring buffer runs from FIRST up to LIMIT. It is filled at IN and emptied at OUT. */
  first: [1, [40, 63]],
  blockToRead: [2, [16, 39]],
  in: [2, [40, 63]],
  blockToWrite: [3, [16, 39]],
  out: [3, [40, 63]],
  limit: [4, [40, 63]],
  controlType: [5, [0, 3]],
  wasWritten: [5, [4, 4]],
  // The request for F$BIO.
  busyOrFailed: [7, [0, 1]],
  function: [7, [2, 9]],
  unusedBits: [7, [10, 15]],
  count: [7, [16, 39]],
  address: [7, [40, 63]],
} satisfies Record<string, [word: number, BitField]>;

type Field = keyof typeof FIELDS;

export class Dsp {
  readonly address: WordAddress;

  private readonly memory: JobMemory;

  constructor(memory: JobMemory, address: WordAddress) {
    this.memory = memory;
    this.address = address;
  }

  get name(): string {
    return this.memory.datasetName(this.address);
  }

  get(name: Field): number {
    const [word, field] = FIELDS[name];
    return readField(this.memory.read(this.address + word), field);
  }

  set(values: Partial<Record<Field, number>>): void {
    for (const [name, value] of Object.entries(values)) {
      const [word, field] = FIELDS[name as Field];
      const others = this.memory.read(this.address + word) & ~placeField(-1, field);
      this.memory.write(this.address + word, others | placeField(value, field));
    }
  }

  /** F$RDC: one block, so that standard input is asked for no more than is needed. */
  fillRing(stream: Stream): void {
    if (this.ringWords - this.wordsInRing() < BLOCK_WORDS) {
      return;
    }
    const number = this.get('blockToRead');
    const block = stream.readBlock(number);
    if (block === undefined) {
      this.set({ endOfInformation: 1 });
      return;
    }
    let done = 0;
    for (const [address, words] of this.stretches(this.get('in'), BLOCK_WORDS)) {
      this.memory.writeBytes(address, block.subarray(done, (done += words * WORD_BYTES)));
    }
    this.set({ blockToRead: number + 1, in: this.advanced(this.get('in'), BLOCK_WORDS) });
  }

  /** F$WDC: the whole blocks, and the short one too if the program asks. */
  emptyRing(stream: Stream): void {
    const waiting = this.wordsInRing();
    const words = this.get('flush') ? waiting : waiting - (waiting % BLOCK_WORDS);
    const blocks = this.copyRing(stream, words);
    this.set({
      blockToWrite: this.get('blockToWrite') + blocks,
      out: this.advanced(this.get('out'), words),
    });
  }

  /** For an unblocked dataset there is no ring: the program's own array runs from FIRST to LIMIT. */
  fillBuffer(dataset: UnblockedDataset): void {
    const first = this.get('blockToRead');
    const bytes = dataset.read(first, this.bufferBlocks);
    this.memory.writeBytes(this.get('first'), bytes);
    const next = first + bytes.length / BLOCK_BYTES;
    this.set({
      blockToRead: next,
      blockToWrite: next,
      endOfInformation: Number(bytes.length === 0),
    });
  }

  emptyBuffer(dataset: UnblockedDataset): void {
    const first = this.get('blockToWrite');
    dataset.write(first, this.memory.readBytes(this.get('first'), this.bufferBlocks * BLOCK_WORDS));
    this.set({ blockToRead: first + this.bufferBlocks, blockToWrite: first + this.bufferBlocks });
  }

  /** Cray's library leaves its last output in the ring. This takes a copy, and changes nothing. */
  peekAtRing(stream: Stream): void {
    if (this.get('wasWritten') && this.get('in') !== this.get('out')) {
      this.copyRing(stream, this.wordsInRing());
    }
  }

  private get bufferBlocks(): number {
    return Math.floor(this.ringWords / BLOCK_WORDS);
  }

  private get ringWords(): number {
    const [first, limit] = [this.get('first'), this.get('limit')];
    const isWithin = (field: Field): boolean =>
      this.get(field) >= first && this.get(field) <= limit;
    if (limit - first < BLOCK_WORDS || !isWithin('in') || !isWithin('out')) {
      throw new BadCall(
        `the buffer pointers of dataset ${this.name} make no ring of a block or more`,
      );
    }
    return limit - first;
  }

  wordsInRing(): number {
    return (this.get('in') - this.get('out') + this.ringWords) % this.ringWords;
  }

  private advanced(address: WordAddress, words: number): WordAddress {
    return this.get('first') + ((address - this.get('first') + words) % this.ringWords);
  }

  /** The words from an address on, before and after the ring wraps round. */
  private stretches(address: WordAddress, words: number): [WordAddress, number][] {
    const before = Math.min(words, this.get('limit') - address);
    return [
      [address, before],
      [this.get('first'), words - before],
    ];
  }

  /** Returns how many blocks there were. */
  private copyRing(stream: Stream, words: number): number {
    const pieces = this.stretches(this.get('out'), words).map(([at, count]) =>
      this.memory.readBytes(at, count),
    );
    const bytes = joinBytes(pieces);
    const blocks = Math.ceil(words / BLOCK_WORDS);
    for (let n = 0; n < blocks; n++) {
      stream.writeBlock(
        this.get('blockToWrite') + n,
        bytes.subarray(n * BLOCK_BYTES, (n + 1) * BLOCK_BYTES),
      );
    }
    return blocks;
  }
}
