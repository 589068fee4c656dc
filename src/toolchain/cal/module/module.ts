/**
 * A module being assembled. There is one pass over the source: each statement takes its space at
 * once, and leaves the filling in of its values until the module ends and every symbol is known.
 */
import { WORD_BITS } from '../../../base/arithmetic/word.js';
import { writeBits } from '../../../base/formats/bit-fields.js';
import { type AddressUnit, isCommon } from '../../../base/formats/object-module.js';
import { PARCELS_PER_WORD } from '../../../base/isa/address.js';
import type { Span } from '../../../base/source/diagnostics.js';
import { bytesOfString, type Characters } from '../expressions/constants.js';
import type { Expression } from '../expressions/parser.js';
import { type Base, isAbsolute, type Value } from '../expressions/value.js';
import { CalError, type Problems } from '../problems.js';
import type { Text } from '../reading/line.js';
import { Block, type SectionType } from './block.js';
import type { SymbolTable } from './symbols.js';

/** The name of the block that holds them. */
export const LITERALS = '=';

export interface BitField {
  block: Block;
  bit: number;
  width: number;
}

/** A field to which the linker must add an address. */
export interface Fixup extends BitField {
  base: Base;
  unit: AddressUnit;
  span: Span;
}

export class ModuleBuilder {
  readonly name: string;
  /** The IDENT statement, unless the source has none. */
  readonly ident: Text | undefined;
  readonly symbols: SymbolTable;
  /** The block being filled is the last. */
  readonly blockStack = [new Block('', 'mixed')];
  readonly entries = new Map<string, Expression>();
  /** Its own, the literals, and then the others as they appear. */
  readonly blocks = [...this.blockStack, new Block(LITERALS, 'data')];
  readonly fixups: Fixup[] = [];
  start: Expression | undefined;
  comment = '';
  /** What STACK has asked for. */
  stackWords = 0;

  private readonly literals = new Map<string, Value>();
  private readonly deferred: (() => void)[] = [];
  private readonly spanOf: (text: Text) => Span;

  constructor(
    name: string,
    ident: Text | undefined,
    symbols: SymbolTable,
    spanOf: (text: Text) => Span,
  ) {
    this.name = name;
    this.ident = ident;
    this.symbols = symbols;
    this.spanOf = spanOf;
  }

  get block(): Block {
    return this.blockStack[this.blockStack.length - 1];
  }

  /** Common blocks have names of their own. A block keeps the type that it was first given. */
  blockNamed(name: string, type: SectionType): Block {
    const isShared = (other: SectionType): boolean => other !== 'stack' && isCommon(other);
    let block = this.blocks.find((b) => b.name === name && isShared(b.type) === isShared(type));
    if (block === undefined) {
      block = new Block(name, type);
      this.blocks.push(block);
    }
    return block;
  }

  /** Task common's labels are offsets. The words themselves are in a second block. */
  addressOfTaskCommon(offsets: Block): Value {
    const storage = new Block(offsets.name, 'taskcom');
    storage.immobile = false;
    this.blocks.push(storage);
    this.defer(() => (storage.length = offsets.length));
    return storage.location('word');
  }

  defer(work: () => void): void {
    this.deferred.push(work);
  }

  /** Fills in every value. */
  finish(problems: Problems): void {
    // This also visits what is deferred during the loop, as the value of a literal may be.
    for (const work of this.deferred) {
      problems.attempt(work);
    }
  }

  /** An item of DATA, or a literal. */
  appendItem(item: Characters | Expression, block = this.block): void {
    if (!('kind' in item)) {
      bytesOfString(item).forEach((byte) => block.append(8, BigInt(byte)));
    } else if (item.kind === 'constant' && item.double !== undefined) {
      item.double.forEach((word) => block.append(WORD_BITS, word));
    } else {
      this.appendField(WORD_BITS, item, block);
    }
  }

  /** Takes space for a field that is to hold an expression. */
  appendField(width: number, expression: Expression, block = this.block): void {
    const isKnown = expression.kind === 'constant' && isAbsolute(expression.value);
    if (isKnown && !block.isWrittenTwice && fits(expression.value, width)) {
      writeBits(block.words, block.advance(width), width, expression.value.number);
      return;
    }
    const place = { block, bit: block.advance(width), width };
    this.defer(() => {
      const value = this.symbols.valueNow(expression);
      if (!fits(value, width)) {
        throw new CalError(expression.at, `${value.number} does not fit in ${width} bits`);
      }
      this.fill(place, value, expression.at);
    });
  }

  /** Writes a value into a field, and asks the linker to add what is not known yet. */
  fill(place: BitField, value: Value, at: Text): void {
    writeBits(place.block.words, place.bit, place.width, value.number);
    const relocation = isAbsolute(value) ? undefined : relocationOf(value, at);
    if (relocation !== undefined) {
      const { block, bit, width } = place;
      const { base, unit } = relocation;
      this.addFixup({ block, bit, width, base, unit, span: this.spanOf(at) });
    }
  }

  addFixup(fixup: Fixup): void {
    this.fixups.push(fixup);
    fixup.block.relocatedBits.add(fixup.bit + fixup.width - 1);
  }

  /** The address of a pooled copy of the item. Equal items share one. */
  literal(item: Characters | Expression): Value {
    const key = this.literalKey(item);
    let address = this.literals.get(key);
    if (address === undefined) {
      const pool = this.blockNamed(LITERALS, 'data');
      address = pool.location('word');
      this.literals.set(key, address);
      this.appendItem(item, pool);
      pool.align(WORD_BITS);
    }
    return address;
  }

  /** Where the value is not known yet, only two uses of one symbol can be seen to be equal. */
  private literalKey(item: Characters | Expression): string {
    if (!('kind' in item)) {
      return `string ${bytesOfString(item).join()}`;
    }
    if (item.kind === 'constant' && item.double !== undefined) {
      return `double ${item.double.join()}`;
    }
    const value = this.symbols.valueSoFar(item);
    if (value !== undefined && isAbsolute(value)) {
      return `number ${value.number}`;
    }
    return item.kind === 'symbol'
      ? `symbol ${item.qualifiers[0]}/${item.name}`
      : `place ${this.deferred.length}`;
  }
}

/** As a signed number or an unsigned one. */
function fits({ number }: Value, width: number): boolean {
  return BigInt.asIntN(width, number) === number || BigInt.asUintN(width, number) === number;
}

/** Undefined if the value is whole as it stands. */
export function relocationOf({ bases }: Value, at: Text): Pick<Fixup, 'base' | 'unit'> | undefined {
  let relocation: Pick<Fixup, 'base' | 'unit'> | undefined;
  bases.forEach((coefficient, base) => {
    if (typeof base !== 'string' && base.immobile) {
      return;
    }
    if (relocation !== undefined || (coefficient !== 1 && coefficient !== PARCELS_PER_WORD)) {
      const advice = 'It can add one word or parcel address to a number, and no more.';
      throw new CalError(at, `the linker cannot work out ${at.value}`, advice).lettered('N');
    }
    relocation = { base, unit: coefficient === 1 ? 'word' : 'parcel' };
  });
  return relocation;
}
