/**
 * The value of an expression. Addresses are not known until link time, so a value is a number plus
 * multiples of some unknown word addresses: those of blocks and of external names. A word address
 * has its block once, and a parcel address has it four times.
 */
import { PARCELS_PER_WORD } from '../../isa/address.js';
import type { Block } from '../block.js';

export type Attribute = 'value' | 'word' | 'parcel';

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
  const coefficient = attribute === 'parcel' ? PARCELS_PER_WORD : 1;
  return { number: BigInt(offset), attribute, bases: new Map([[base, coefficient]]) };
}

export function isAbsolute({ bases }: Value): boolean {
  return bases.size === 0;
}

export function isExternal({ bases }: Value): boolean {
  return [...bases.keys()].some((base) => typeof base === 'string');
}

/** A number that is no address of any kind. */
export function isPlain(value: Value): boolean {
  return isAbsolute(value) && value.attribute === 'value';
}

function scaleBases(bases: Value['bases'], factor: number): Value['bases'] {
  return factor === 0 ? NO_BASES : new Map(Array.from(bases, ([base, n]) => [base, n * factor]));
}

export function scaled({ number, attribute, bases }: Value, factor: bigint): Value {
  return { ...absolute(number * factor, attribute), bases: scaleBases(bases, Number(factor)) };
}

export function sum(a: Value, b: Value, attribute: Attribute): Value {
  const bases = new Map(a.bases);
  for (const [base, coefficient] of b.bases) {
    const total = coefficient + (bases.get(base) ?? 0);
    if (total === 0) {
      bases.delete(base);
    } else {
      bases.set(base, total);
    }
  }
  return { ...absolute(a.number + b.number, attribute), bases };
}

/** P.x, and what a branch makes of its target. A plain number is already a count of parcels. */
export function asParcelAddress(value: Value): Value {
  if (value.attribute === 'parcel') {
    return value;
  }
  const { number } = value.attribute === 'word' ? scaled(value, BigInt(PARCELS_PER_WORD)) : value;
  return { number, attribute: 'parcel', bases: scaleBases(value.bases, PARCELS_PER_WORD) };
}

/** W.x. */
export function asWordAddress(value: Value): Value {
  if (value.attribute !== 'parcel') {
    return { ...value, attribute: 'word' };
  }
  const bases = scaleBases(value.bases, 1 / PARCELS_PER_WORD);
  return { number: value.number >> 2n, attribute: 'word', bases };
}
