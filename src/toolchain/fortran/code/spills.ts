/** A unit's words for putting values aside. All its blocks use the same ones. */
import type { DataSection } from './data.js';
import { VECTOR_WORDS } from './homes.js';

export class Spills {
  private readonly data: DataSection;
  private readonly words: string[] = [];
  private readonly vectors: string[] = [];

  constructor(data: DataSection) {
    this.data = data;
  }

  /** The label of the first, second or later word that a block needs. */
  word(number: number): string {
    return (this.words[number] ??= this.data.reserve(1));
  }

  vector(number: number): string {
    return (this.vectors[number] ??= this.data.reserve(VECTOR_WORDS));
  }
}
