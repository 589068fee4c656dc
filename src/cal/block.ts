/** A block of a module, as it is filled: a string of bits, with the counters that point into it. */
import { type Word, WORD_BITS } from '../arithmetic/word.js';
import { writeBits } from '../formats/bit-fields.js';
import type { BlockType, ObjectBlock } from '../formats/object-module.js';
import { PARCEL_BITS } from '../isa/address.js';
import type { Span } from '../source/diagnostics.js';
import { absolute, type Attribute, relative, type Value } from './expressions/value.js';

/** `S1 S1`, which COS-Tools uses where code may run on through the padding. */
const FILLER_PARCEL = 0o051101n;

export class Block implements ObjectBlock {
  readonly name: string;
  readonly type: BlockType;
  readonly words = new Map<number, Word>();
  readonly lines = new Map<number, Span>();
  absolute = false;
  length = 0;

  /** The origin counter, in bits: where the next bit goes. */
  private origin = 0;
  /** After LOC: how many bits the location counter, which labels get, is ahead of the origin. */
  private displacement = 0;
  private locationIsAbsolute = false;

  constructor(name: string, type: BlockType) {
    this.name = name;
    this.type = type;
  }

  get bit(): number {
    return this.origin;
  }

  location(attribute: Attribute): Value {
    return this.address(this.origin + this.displacement, attribute, this.locationIsAbsolute);
  }

  originAddress(attribute: Attribute): Value {
    return this.address(this.origin, attribute, false);
  }

  /** Moves both counters. */
  setOrigin(bit: number): void {
    this.displacement = 0;
    this.locationIsAbsolute = false;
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

  append(width: number, value: bigint): void {
    writeBits(this.words, this.advance(width), width, value);
  }

  /** Moves on to a multiple of `bits`, filling with zeros. */
  align(bits: number): void {
    this.append((bits - (this.origin % bits)) % bits, 0n);
  }

  /** Moves on to a word boundary in such a way that code can run through the gap. */
  alignCode(): void {
    this.align(PARCEL_BITS);
    const holdsCode = this.type === 'code' || this.type === 'mixed';
    while (this.origin % WORD_BITS !== 0) {
      this.append(PARCEL_BITS, holdsCode ? FILLER_PARCEL : 0n);
    }
  }

  private address(bit: number, attribute: Attribute, isAbsolute: boolean): Value {
    const offset = Math.floor(bit / (attribute === 'parcel' ? PARCEL_BITS : WORD_BITS));
    return this.absolute || isAbsolute
      ? absolute(offset, attribute)
      : relative(this, offset, attribute);
  }
}
