/**
 * The value of an expression. Addresses are not known until link time, so a value is a number plus
 * multiples of some unknown word addresses: those of blocks and of external names. A word address
 * has its block once, and a parcel address has it four times.
 */
import { PARCELS_PER_WORD } from '../../../base/isa/address.js';
import type { Block } from '../module/block.js';

export type Attribute = 'value' | 'word' | 'parcel' | 'byte';

/** How many of each go in a word. An external name, which has no attribute, counts in words. */
export const PER_WORD: Readonly<Record<Attribute, number>> = {
  value: 1,
  word: 1,
  parcel: PARCELS_PER_WORD,
  byte: 8,
};

/** A block of this module, or the name of another module's entry point. */
export type Base = Block | string;

export interface Value {
  readonly number: bigint;
  readonly attribute: Attribute;
  /** No coefficient is zero. */
  readonly bases: ReadonlyMap<Base, number>;
}

const NO_BASES: ReadonlyMap<Base, number> = new Map();

export function absolute(number: bigint | number, attribute: Attribute = 'value'): Value {
  return { number: BigInt.asIntN(64, BigInt(number)), attribute, bases: NO_BASES };
}

export function relative(base: Base, offset: number, attribute: Attribute): Value {
  return {
    number: BigInt(offset),
    attribute,
    bases: new Map<Base, number>().set(base, PER_WORD[attribute]),
  };
}

export function isAbsolute({ bases }: Value): boolean {
  return bases.size === 0;
}

export function isExternal({ bases }: Value): boolean {
  return [...bases.keys()].some((base) => typeof base === 'string');
}

export function blocksOf({ bases }: Value): Block[] {
  return [...bases.keys()].filter((base) => typeof base !== 'string');
}

/** A number that is no address of any kind. */
export function isPlain(value: Value): boolean {
  return isAbsolute(value) && value.attribute === 'value';
}

function scaleBases(bases: Value['bases'], factor: number): Value['bases'] {
  if (factor === 0 || bases.size === 0) {
    return NO_BASES;
  }
  const products = new Map<Base, number>();
  bases.forEach((coefficient, base) => products.set(base, coefficient * factor));
  return products;
}

export function scaled({ number, attribute, bases }: Value, factor: bigint): Value {
  const product = BigInt.asIntN(64, number * factor);
  return { number: product, attribute, bases: scaleBases(bases, Number(factor)) };
}

export function sum(a: Value, b: Value, attribute: Attribute): Value {
  const number = BigInt.asIntN(64, a.number + b.number);
  if (isAbsolute(b)) {
    return { number, attribute, bases: a.bases };
  }
  const bases = new Map(a.bases);
  for (const [base, coefficient] of b.bases) {
    const total = coefficient + (bases.get(base) ?? 0);
    if (total === 0) {
      bases.delete(base);
    } else {
      bases.set(base, total);
    }
  }
  return { number, attribute, bases };
}

/** W.x, P.x and O.x, which round down. A plain number is taken to be in that unit already. */
export function converted(value: Value, attribute: Attribute): Value {
  if (attribute === value.attribute || attribute === 'value') {
    return { number: value.number, attribute, bases: value.bases };
  }
  const factor = PER_WORD[attribute] / PER_WORD[value.attribute];
  const shift = value.attribute === 'value' ? 0 : Math.log2(factor);
  return {
    number: BigInt.asIntN(64, value.number << BigInt(shift)),
    attribute,
    bases: scaleBases(value.bases, factor),
  };
}
