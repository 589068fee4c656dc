/** Field protection: the part of memory that the running program may use (HR-0004 section 3). */
import {
  firstParcelOf,
  type ParcelAddress,
  type WordAddress,
  wordOf,
} from '../../base/isa/address.js';
import { BLOCK_WORDS } from '../../base/model/sizes.js';

export class Field {
  /** What is added to every address of the program. */
  readonly base: WordAddress;
  /** How many words the program may address. */
  readonly length: number;

  constructor(baseAddress: number, limitAddress: number, memoryWords: number) {
    this.base = baseAddress * BLOCK_WORDS;
    this.length = Math.max(0, Math.min(limitAddress * BLOCK_WORDS, memoryWords) - this.base);
  }

  holdsWord(address: WordAddress): boolean {
    return address < this.length;
  }

  holdsParcel(address: ParcelAddress): boolean {
    return wordOf(address) < this.length;
  }

  absoluteWord(address: WordAddress): WordAddress {
    return this.base + address;
  }

  absoluteParcel(address: ParcelAddress): ParcelAddress {
    return firstParcelOf(this.base) + address;
  }
}
