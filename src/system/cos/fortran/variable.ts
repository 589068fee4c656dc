/** A variable or an array in the job's memory, as an I/O statement names it. */
import { type Fraction, valueOfDoubleWords, valueOfFloat } from '../../../base/arithmetic/exact.js';
import { EXPONENT_BIAS, unpack } from '../../../base/arithmetic/float-format.js';
import { ALL_ONES, signedWord, toWord, type Word } from '../../../base/arithmetic/word.js';
import { WORD_BYTES } from '../../../base/formats/words.js';
import type { DataType } from '../../../base/fortran-io/request.js';
import { bytesOf, charactersOf, fitted } from '../../../base/source/characters.js';
import type { JobMemory } from '../job-memory.js';
import { COST, type Meter } from '../meter.js';

/** If this is an array, the methods that get or set one value reach its first element. */
export class Variable {
  readonly type: DataType;
  /** The length of each element, in bytes. */
  readonly length: number;
  readonly count: number;

  private readonly memory: JobMemory;
  /** A byte address, whatever the type. */
  private readonly start: number;

  constructor(memory: JobMemory, type: DataType, start: number, length: number, count = 1) {
    this.memory = memory;
    this.type = type;
    this.start = start;
    this.length = length;
    this.count = count;
  }

  get meter(): Meter {
    return this.memory.meter;
  }

  element(index: number): Variable {
    return new Variable(this.memory, this.type, this.start + index * this.length, this.length);
  }

  /** COMPLEX is edited as twice as many REALs. */
  parts(): Variable {
    return this.type === 'C'
      ? new Variable(this.memory, 'R', this.start, WORD_BYTES, 2 * this.count)
      : this;
  }

  /** The bytes of all the elements. */
  bytes(): Uint8Array {
    return this.memory.readCharacters(this.start, this.count * this.length);
  }

  /** The characters of all the elements. */
  text(): string {
    return charactersOf(this.bytes());
  }

  integer(): bigint {
    return signedWord(this.word(0));
  }

  logical(): boolean {
    return this.integer() < 0n;
  }

  /** The exact value of a REAL or a DOUBLE PRECISION. */
  real(): Fraction {
    this.payForExponent(this.word(0));
    return this.type === 'D'
      ? valueOfDoubleWords(this.word(0), this.word(1))
      : valueOfFloat(this.word(0));
  }

  setBytes(bytes: Uint8Array): void {
    this.memory.writeCharacters(this.start, bytes);
  }

  setText(characters: string): void {
    this.setBytes(bytesOf(fitted(characters, this.length)));
  }

  setWords(words: readonly Word[]): void {
    if (this.type !== 'I' && this.type !== 'L') {
      this.payForExponent(words[0]);
    }
    words.forEach((word, n) => this.memory.write(this.start / WORD_BYTES + n, word));
  }

  setInteger(value: bigint | number): void {
    this.setWords([toWord(BigInt(value))]);
  }

  setLogical(value: boolean): void {
    this.setWords([value ? ALL_ONES : 0n]);
  }

  /** Conversion is exact, so a very large or very small number has thousands of digits to work through. */
  private payForExponent(word: Word): void {
    const { exponent, coefficient } = unpack(word);
    this.meter.spend(coefficient === 0n ? 0 : COST.exponent * Math.abs(exponent - EXPONENT_BIAS));
  }

  private word(offset: number): Word {
    return this.memory.read(this.start / WORD_BYTES + offset);
  }
}
