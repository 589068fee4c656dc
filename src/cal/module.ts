/**
 * A module being assembled. There is one pass over the source: each statement takes its space at
 * once, and leaves the filling in of its values until the module ends and every symbol is known.
 */
import { WORD_BITS } from '../arithmetic/word.js';
import { writeBits } from '../formats/bit-fields.js';
import type {
  AddressUnit,
  BlockType,
  ModuleAddress,
  ModuleSymbol,
  ObjectModule,
  Relocation,
} from '../formats/object-module.js';
import { PARCELS_PER_WORD } from '../isa/address.js';
import { Block } from './block.js';
import { bytesOfString, type Characters } from './expressions/constants.js';
import type { Expression } from './expressions/parser.js';
import { asParcelAddress, type Base, isAbsolute, type Value } from './expressions/value.js';
import type { Text } from './line.js';
import { CalError, type Problems } from './problems.js';
import type { SymbolTable } from './symbols.js';

export interface Place {
  block: Block;
  bit: number;
  width: number;
}

export class ModuleBuilder {
  readonly name: string;
  /** The IDENT statement, unless the source has none. */
  readonly ident: Text | undefined;
  readonly symbols: SymbolTable;
  /** The block being filled is the last. */
  readonly blockStack = [new Block('', 'mixed')];
  readonly entries: Expression[] = [];
  start: Expression | undefined;

  private readonly blocks = [...this.blockStack];
  private readonly relocations: Relocation[] = [];
  private readonly literals = new Map<string, Value>();
  private readonly deferred: (() => void)[] = [];

  constructor(name: string, ident: Text | undefined, symbols: SymbolTable) {
    this.name = name;
    this.ident = ident;
    this.symbols = symbols;
  }

  get block(): Block {
    return this.blockStack[this.blockStack.length - 1];
  }

  /** Common blocks have names of their own. A block keeps the type that it was first given. */
  blockNamed(name: string, type: BlockType): Block {
    const isCommon = type === 'common';
    let block = this.blocks.find((b) => b.name === name && (b.type === 'common') === isCommon);
    if (block === undefined) {
      block = new Block(name, type);
      this.blocks.push(block);
    }
    return block;
  }

  defer(work: () => void): void {
    this.deferred.push(work);
  }

  /** Takes space for a field that is to hold an expression. */
  appendField(width: number, expression: Expression, block = this.block): void {
    const place = { block, bit: block.advance(width), width };
    this.defer(() => {
      const value = this.symbols.valueNow(expression);
      const fits = [BigInt.asIntN, BigInt.asUintN].some(
        (cut) => cut(width, value.number) === value.number,
      );
      if (!fits) {
        throw new CalError(expression.at, `${value.number} does not fit in ${width} bits`);
      }
      this.fill(place, value, expression.at);
    });
  }

  appendString(characters: Characters, block = this.block): void {
    for (const byte of bytesOfString(characters)) {
      block.append(8, BigInt(byte));
    }
  }

  /** Writes a value into a field, and asks the linker to add what is not known yet. */
  fill({ block, bit, width }: Place, value: Value, at: Text): void {
    writeBits(block.words, bit, width, value.number);
    if (!isAbsolute(value)) {
      const { base, unit } = relocationOf(value, at);
      const target = typeof base === 'string' ? base : this.blocks.indexOf(base);
      this.relocations.push({
        block: this.blocks.indexOf(block),
        bit,
        width,
        target,
        unit,
        span: at.span,
      });
    }
  }

  /** The address of a pooled copy of the item. Equal items share one. */
  literal(item: Characters | Expression): Value {
    const key = this.literalKey(item);
    let address = this.literals.get(key);
    if (address === undefined) {
      const pool = this.blockNamed('=', 'data');
      address = pool.location('word');
      this.literals.set(key, address);
      if ('kind' in item) {
        this.appendField(WORD_BITS, item, pool);
      } else {
        this.appendString(item, pool);
        pool.align(WORD_BITS);
      }
    }
    return address;
  }

  finish(problems: Problems): ObjectModule {
    this.deferred.forEach((work) => problems.attempt(work));
    const locate = (symbol: Expression): ModuleAddress | undefined =>
      problems.attempt(() => this.addressOf(symbol));

    const entries = this.entries.flatMap((symbol) => {
      const address = locate(symbol);
      return address ? [{ name: symbol.at.upper, ...address }] : [];
    });
    const { name, blocks, relocations } = this;
    const start = this.start && locate(this.start);
    return { name, blocks, entries, relocations, start, symbols: this.symbolsForDebugger() };
  }

  /** Leaves out externals, and whatever is not a number or one address. */
  private symbolsForDebugger(): ModuleSymbol[] {
    return this.symbols.known().flatMap(([name, { number, attribute, bases }]) => {
      const [[base, coefficient] = []] = bases;
      const isAddress = coefficient === (attribute === 'parcel' ? PARCELS_PER_WORD : 1);
      if (typeof base === 'string' || bases.size > (isAddress ? 1 : 0)) {
        return [];
      }
      return { name, unit: attribute, block: base && this.blocks.indexOf(base), value: number };
    });
  }

  /** Where the value is not known yet, only two uses of one symbol can be seen to be equal. */
  private literalKey(item: Characters | Expression): string {
    if (!('kind' in item)) {
      return `string ${bytesOfString(item).join()}`;
    }
    const value = this.symbols.valueSoFar(item);
    if (value !== undefined && isAbsolute(value)) {
      return `number ${value.number}`;
    }
    return item.kind === 'symbol'
      ? `symbol ${item.qualifiers[0]}/${item.name}`
      : `place ${this.deferred.length}`;
  }

  private addressOf(symbol: Expression): ModuleAddress {
    const { at } = symbol;
    const value = this.symbols.valueNow(symbol);
    // An entry point that is a plain number is delivered as it stands, like a word address.
    const address = asParcelAddress(
      value.attribute === 'value' ? { ...value, attribute: 'word' } : value,
    );
    const base = isAbsolute(address) ? undefined : relocationOf(address, at).base;
    if (typeof base === 'string') {
      throw new CalError(at, `${at.upper} is external, and must be defined in this module`);
    }
    const block = base && this.blocks.indexOf(base);
    return { block, parcel: Number(address.number), span: at.span };
  }
}

function relocationOf({ bases }: Value, at: Text): { base: Base; unit: AddressUnit } {
  const [[base, coefficient]] = bases;
  if (bases.size > 1 || (coefficient !== 1 && coefficient !== PARCELS_PER_WORD)) {
    const advice = 'It can add one address to a number, and no more.';
    throw new CalError(at, `the linker cannot work out ${at.value}`, advice);
  }
  return { base, unit: coefficient === 1 ? 'word' : 'parcel' };
}
