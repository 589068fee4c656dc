/**
 * Main memory, addressed absolutely.
 *
 * Check bits cost nothing until a fault is injected: `words` holds what a read delivers, and only a
 * damaged word has its 72 stored bits kept. It stays damaged until it is written again.
 */
import type { Word } from '../../base/arithmetic/word.js';
import type { Archive } from '../../base/formats/archive.js';
import { isBigint, listOf, recordOf, within } from '../../base/formats/shape.js';
import type { ParcelAddress, WordAddress } from '../../base/isa/address.js';
import { decodeWord, encodeWord, type Reading } from './secded.js';
import { LAYOUT, parcelIndex } from './storage.js';

/** Why a word is watched: the bits of its byte in `watched`. */
export const WATCH = { code: 1, damage: 2, debugger: 4 };

export class Memory {
  readonly size: number;
  readonly words: BigUint64Array;
  /** Not zero for a word that translated code must leave to the interpreter. */
  readonly watched: Uint8Array;
  /** Hears of a write to a word that is watched as code, before it changes. */
  onCodeWrite: (address: WordAddress) => void = () => undefined;

  private readonly parcels: Uint16Array;
  private readonly damaged = new Map<WordAddress, Reading & { stored: bigint }>();

  constructor(buffer: ArrayBuffer, size: number) {
    this.size = size;
    this.words = new BigUint64Array(buffer, LAYOUT.memory, size);
    this.parcels = new Uint16Array(buffer, LAYOUT.memory, 4 * size);
    this.watched = new Uint8Array(buffer, LAYOUT.watched, size);
  }

  get hasDamage(): boolean {
    return this.damaged.size > 0;
  }

  read(address: WordAddress): Word {
    return this.words[address];
  }

  write(address: WordAddress, word: Word): void {
    if (this.watched[address] & WATCH.code) {
      this.onCodeWrite(address);
    }
    if (this.watched[address] & WATCH.damage) {
      this.damaged.delete(address);
      this.watched[address] &= ~WATCH.damage;
    }
    this.words[address] = word;
  }

  parcel(address: ParcelAddress): number {
    return this.parcels[parcelIndex(address)];
  }

  /** What is wrong with a word, if anything. */
  errorAt(address: WordAddress): Reading | undefined {
    return this.watched[address] & WATCH.damage ? this.damaged.get(address) : undefined;
  }

  /** Inverts the stored bits that are set in a 72-bit mask. */
  damage(address: WordAddress, mask: bigint): void {
    this.store(
      address,
      (this.damaged.get(address)?.stored ?? encodeWord(this.read(address))) ^ mask,
    );
  }

  /** The damage only: the words are too many to go the same way. */
  persist(archive: Archive): void {
    const current = Array.from(this.damaged, ([address, { stored }]) => ({ address, stored }));
    current.forEach(({ address }) => this.write(address, this.read(address)));
    const isDamage = recordOf({ address: within(0, this.words.length - 1), stored: isBigint });
    for (const { address, stored } of archive.value('damaged', current, listOf(isDamage))) {
      this.store(address, stored);
    }
  }

  private store(address: WordAddress, stored: bigint): void {
    const reading = decodeWord(stored);
    this.write(address, reading.word);
    if (reading.syndrome !== 0) {
      this.damaged.set(address, { ...reading, stored });
      this.watched[address] |= WATCH.damage;
    }
  }
}
