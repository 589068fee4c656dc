/** Main memory, addressed absolutely. */
import type { Word } from '../arithmetic/word.js';
import type { ParcelAddress, WordAddress } from '../isa/address.js';
import { LAYOUT, parcelIndex } from './storage.js';

export class Memory {
  readonly size: number;
  readonly words: BigUint64Array;
  /** Not zero for each word whose overwriting `onWatchedWrite` must hear of. */
  readonly watched: Uint8Array;
  onWatchedWrite: (address: WordAddress) => void = () => undefined;

  private readonly parcels: Uint16Array;

  constructor(buffer: ArrayBuffer, size: number) {
    this.size = size;
    this.words = new BigUint64Array(buffer, LAYOUT.memory, size);
    this.parcels = new Uint16Array(buffer, LAYOUT.memory, 4 * size);
    this.watched = new Uint8Array(buffer, LAYOUT.watched, size);
  }

  read(address: WordAddress): Word {
    return this.words[address];
  }

  write(address: WordAddress, word: Word): void {
    if (this.watched[address] !== 0) {
      this.onWatchedWrite(address);
    }
    this.words[address] = word;
  }

  parcel(address: ParcelAddress): number {
    return this.parcels[parcelIndex(address)];
  }
}
