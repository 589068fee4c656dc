/** Names for the places in a module that something refers to. */
import { octal } from '../../base/arithmetic/word.js';
import type { AddressUnit, ObjectModule, Relocation } from '../../base/formats/object-module.js';
import { PARCELS_PER_WORD } from '../../base/isa/address.js';
import { isName, isRegister } from '../cal/reading/names.js';

export interface Label {
  name: string;
  unit: AddressUnit;
}

export function isSymbol(name: string): boolean {
  return isName(name) && !isRegister(name);
}

export function octalNumber(value: bigint | number): string {
  return value < 0 ? `-${octalNumber(-value)}` : (value > 7 ? "O'" : '') + octal(value);
}

export class Labels {
  /** For each block, by parcel. */
  readonly places: Map<number, Label[]>[];

  private readonly module: ObjectModule;
  private readonly taken: Set<string>;
  private count = 0;

  constructor(module: ObjectModule) {
    const { blocks, entries, externals } = module;
    this.module = module;
    this.places = blocks.map(() => new Map());
    this.taken = new Set([...externals, ...[...entries, ...blocks].map(({ name }) => name)]);
  }

  add(block: number, parcel: number, label: Label): string {
    const place = this.places[block];
    place.set(parcel, [...(place.get(parcel) ?? []), label]);
    return label.name;
  }

  /** Makes one up if the place has none: L for code, and D for data. */
  at(block: number, parcel: number, unit: AddressUnit): string {
    const label = this.places[block].get(parcel)?.find((other) => other.unit === unit);
    return (
      label?.name ??
      this.add(block, parcel, { name: this.freshName(unit === 'parcel' ? 'L' : 'D'), unit })
    );
  }

  /** What a field that holds `offset` will come to, once it is relocated. */
  expression({ target, unit }: Pick<Relocation, 'target' | 'unit'>, offset: bigint): string {
    const plus = (base: string, rest: bigint): string =>
      base + (rest > 0 ? '+' : '') + (rest === 0n ? '' : octalNumber(rest));
    if (typeof target === 'string') {
      return plus(unit === 'parcel' ? `P.${target}` : target, offset);
    }
    const { absolute, type, name, length } = this.module.blocks[target];
    if (absolute || type === 'taskcom') {
      return absolute ? octalNumber(offset) : plus(unit === 'parcel' ? `P.${name}` : name, offset);
    }
    const parcels = Number(offset) * (unit === 'word' ? PARCELS_PER_WORD : 1);
    const isInside = parcels >= 0 && parcels <= length * PARCELS_PER_WORD;
    return isInside ? this.at(target, parcels, unit) : plus(this.at(target, 0, unit), offset);
  }

  private freshName(letter: string): string {
    let name;
    do {
      name = `${letter}${++this.count}`;
    } while (this.taken.has(name));
    return name;
  }
}
