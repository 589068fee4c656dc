/** A block of a module, as it is filled: a string of bits, with the counters that point into it. */
import { type Word, WORD_BITS } from '../../../base/arithmetic/word.js';
import { mergeBits, writeBits } from '../../../base/formats/bit-fields.js';
import type { BlockType } from '../../../base/formats/object-module.js';
import { PARCEL_BITS } from '../../../base/isa/address.js';
import type { Span } from '../../../base/source/diagnostics.js';
import { absolute, type Attribute, PER_WORD, relative, type Value } from '../expressions/value.js';

/** `S1 S1`, which COS-Tools uses where code may run on through the padding. */
const FILLER_PARCEL = 0o051101n;

export type SectionType = BlockType | 'stack';

export class Block {
  readonly name: string;
  readonly type: SectionType;
  readonly words = new Map<number, Word>();
  readonly lines = new Map<number, Span>();
  /** The last bit of each field that the linker will change. */
  readonly relocatedBits = new Set<number>();
  /** Whether its labels are offsets, to which the program itself adds a base. */
  immobile: boolean;
  /** Which memory of a later Cray it asks for. A CRAY-1 has only the one. */
  memory = 'CM';
  absolute = false;
  aligned = false;
  length = 0;
  /** After an ORG backwards or a REP, values must be written in the order of their statements. */
  isWrittenTwice = false;

  /** The origin counter, in bits: where the next bit goes. */
  private origin = 0;
  /** After LOC: how many bits the location counter, which labels get, is ahead of the origin. */
  private displacement = 0;
  private locationIsAbsolute = false;
  /** The block's own address in each unit, whose bases its labels share. */
  private readonly starts: Partial<Record<Attribute, Value>> = {};

  constructor(name: string, type: SectionType) {
    this.name = name;
    this.type = type;
    this.immobile = type === 'stack' || type === 'taskcom';
  }

  get bit(): number {
    return this.origin;
  }

  get locationBit(): number {
    return this.origin + this.displacement;
  }

  /** In the others, space can only be reserved. */
  get takesValues(): boolean {
    return this.type === 'common' ? this.name !== '' : !this.immobile && this.type !== 'dynamic';
  }

  isRelocated(bit: number, width: number): boolean {
    return Array.from({ length: width }, (_, n) => bit + n).some((last) =>
      this.relocatedBits.has(last),
    );
  }

  location(attribute: Attribute): Value {
    return this.address(this.locationBit, attribute, this.locationIsAbsolute);
  }

  originAddress(attribute: Attribute): Value {
    return this.address(this.origin, attribute, false);
  }

  /** Moves both counters. */
  setOrigin(bit: number): void {
    this.displacement = 0;
    this.locationIsAbsolute = false;
    this.isWrittenTwice ||= bit < this.origin;
    this.advance(bit - this.origin);
  }

  setLocation(bit: number, isAbsolute: boolean): void {
    this.displacement = bit - this.origin;
    this.locationIsAbsolute = isAbsolute;
  }

  /** Passes over some bits, and returns the place of the first. */
  advance(bits: number): number {
    const first = this.origin;
    this.origin += bits;
    this.length = Math.max(this.length, Math.ceil(this.origin / WORD_BITS));
    return first;
  }

  /** The value is unsigned, and fits the width. */
  append(width: number, value: bigint): void {
    const store = this.isWrittenTwice ? writeBits : mergeBits;
    store(this.words, this.advance(width), width, value);
  }

  /** Moves on to a multiple of `bits`, filling with zeros. */
  align(bits: number): void {
    if (this.origin % bits !== 0) {
      this.append(bits - (this.origin % bits), 0n);
    }
  }

  /** Moves on to a multiple of some words, in such a way that code can run through the gap. */
  alignCode(words = 1): void {
    this.align(PARCEL_BITS);
    const holdsCode = this.type === 'code' || this.type === 'mixed';
    while (this.origin % (words * WORD_BITS) !== 0) {
      this.append(PARCEL_BITS, holdsCode ? FILLER_PARCEL : 0n);
    }
  }

  private address(bit: number, attribute: Attribute, isAbsolute: boolean): Value {
    const offset = Math.floor(bit / (WORD_BITS / PER_WORD[attribute]));
    if (this.absolute || isAbsolute) {
      return absolute(offset, attribute);
    }
    const { bases } = (this.starts[attribute] ??= relative(this, 0, attribute));
    return { number: BigInt(offset), attribute, bases };
  }
}
