/**
 * The four instruction buffers (HR-0004 section 3). Instructions come only from here, and a store
 * does not update a buffer: a program that overwrites its own code runs the old parcels until the
 * block is displaced or an exchange voids it.
 */
import type { Archive } from '../../base/formats/archive.js';
import type { ParcelAddress } from '../../base/isa/address.js';
import {
  BLOCK_PARCELS,
  BLOCK_WORDS,
  BUFFER_COUNT,
  MOST_MEMORY_WORDS,
} from '../../base/model/sizes.js';
import type { Memory } from './memory.js';
import { LAYOUT, parcelIndex } from './storage.js';

/** A block past the end of memory, which no address can match. */
const VOID_TAG = MOST_MEMORY_WORDS / BLOCK_WORDS;

export function blockOf(address: ParcelAddress): number {
  return Math.trunc(address / BLOCK_PARCELS);
}

/** All addresses here are absolute. */
export class InstructionBuffers {
  private readonly memory: Memory;
  private readonly words: BigUint64Array;
  private readonly parcels: Uint16Array;
  /** The block that each buffer holds. */
  private readonly tags: Uint32Array;
  /** The tags turned inside out: for each block, its buffer's number plus one, or zero. */
  private readonly bufferOfBlock: Uint8Array;
  /** One element: the buffer to fill next. They take turns, however recently each was used. */
  private readonly counter: Uint32Array;

  constructor(buffer: ArrayBuffer, memory: Memory) {
    this.memory = memory;
    this.words = new BigUint64Array(buffer, LAYOUT.bufferWords, BUFFER_COUNT * BLOCK_WORDS);
    this.parcels = new Uint16Array(buffer, LAYOUT.bufferWords, BUFFER_COUNT * BLOCK_PARCELS);
    this.tags = new Uint32Array(buffer, LAYOUT.bufferTags, BUFFER_COUNT).fill(VOID_TAG);
    this.bufferOfBlock = new Uint8Array(buffer, LAYOUT.bufferOfBlock, VOID_TAG + 1);
    this.counter = new Uint32Array(buffer, LAYOUT.bufferCounter, 1);
  }

  holds(address: ParcelAddress): boolean {
    return this.bufferOfBlock[blockOf(address)] !== 0;
  }

  /** The block in each buffer, unless it is void. */
  get blocks(): (number | undefined)[] {
    return Array.from(this.tags, (tag) => (tag === VOID_TAG ? undefined : tag));
  }

  get nextToFill(): number {
    return this.counter[0];
  }

  /** The parcel as its buffer has it. The block must be held. */
  parcel(address: ParcelAddress): number {
    const buffer = this.bufferOfBlock[blockOf(address)] - 1;
    return this.parcels[buffer * BLOCK_PARCELS + parcelIndex(address % BLOCK_PARCELS)];
  }

  /** Whether memory has changed under a buffered parcel. */
  isStale(address: ParcelAddress): boolean {
    return this.holds(address) && this.parcel(address) !== this.memory.parcel(address);
  }

  fill(address: ParcelAddress): void {
    const block = blockOf(address);
    const buffer = this.counter[0];
    this.counter[0] = (buffer + 1) % BUFFER_COUNT;

    this.bufferOfBlock[this.tags[buffer]] = 0;
    this.tags[buffer] = block;
    this.bufferOfBlock[block] = buffer + 1;

    const first = block * BLOCK_WORDS;
    this.words.set(this.memory.words.subarray(first, first + BLOCK_WORDS), buffer * BLOCK_WORDS);
  }

  voidAll(): void {
    for (const tag of this.tags) {
      this.bufferOfBlock[tag] = 0;
    }
    this.tags.fill(VOID_TAG);
  }

  persist(archive: Archive): void {
    archive.array('words', this.words);
    archive.array('tags', this.tags);
    archive.array('counter', this.counter);
    this.bufferOfBlock.fill(0);
    this.tags.forEach((tag, buffer) => (this.bufferOfBlock[tag] = buffer + 1));
  }
}
