/** Puts a compiler's instructions into the block being filled: first their places, and last their bits. */
import type { AddressUnit, ObjectBlock } from '../../../base/formats/object-module.js';
import { viewOf, WORD_BYTES, wordsOfBytes } from '../../../base/formats/words.js';
import { PARCEL_BITS } from '../../../base/isa/address.js';
import { ENCODINGS, type EncodingName } from '../../../base/isa/forms.js';
import type { Span } from '../../../base/source/diagnostics.js';
import type { Assembly } from '../assembly.js';
import type { Base } from '../expressions/value.js';
import type { Block } from '../module/block.js';
import { type ModuleBuilder, relocationOf } from '../module/module.js';
import { textAlone } from '../reading/line.js';
import type { CompiledInstruction } from './instruction.js';
import type { Pattern, Patterns } from './patterns.js';

interface Address {
  number: number;
  /** What the linker is to add. */
  base: Base | undefined;
  unit: AddressUnit;
}

const ZERO: Address = { number: 0, base: undefined, unit: 'word' };
const PARCEL_BYTES = 2;

export class CompiledCode {
  private readonly assembly: Assembly;
  private readonly module: ModuleBuilder;
  private readonly block: Block;
  private readonly instructions: readonly CompiledInstruction[];
  /** By instruction. */
  private readonly patterns: Pattern[] = [];
  private readonly spans: Span[] = [];
  /** By symbol. It starts with the labels, of which only those that other modules need are in the symbol table. */
  private readonly addresses = new Map<string, Address>();

  constructor(assembly: Assembly, instructions: readonly CompiledInstruction[]) {
    this.assembly = assembly;
    this.module = assembly.module;
    this.block = assembly.block;
    this.instructions = instructions;
  }

  /** Gives the labels their values. The rest waits for the end of the module. */
  place(patterns: Patterns): void {
    const { instructions } = this;
    let parcel = 0;
    for (let n = 0; n < instructions.length; n++) {
      const instruction = instructions[n];
      if (instruction.labels.length > 0) {
        this.define(instruction.labels, parcel);
      }
      const pattern = patterns.of(instruction);
      this.patterns.push(pattern);
      this.spans.push(instruction.span);
      parcel += pattern.parcels;
    }
    this.moveTo(parcel);
    this.module.defer(() => this.fill());
  }

  /** A block of the finished module, with nothing of the assembler's left in it. */
  plain(block: ObjectBlock): ObjectBlock {
    const { name, type, absolute, aligned, length, words, lines } = block;
    const plain = { name, type, absolute, aligned, length, words, lines };
    return block === this.block ? withLines(plain, this.patterns, this.spans) : plain;
  }

  private moveTo(parcel: number): void {
    this.block.advance(parcel * PARCEL_BITS - this.block.bit);
  }

  private define(labels: readonly string[], parcel: number): void {
    const { module, block } = this;
    for (const label of labels) {
      this.addresses.set(label, { number: parcel, base: block, unit: 'parcel' });
      if (module.entries.has(label) || module.start?.at.value === label) {
        this.moveTo(parcel);
        module.symbols.define(textAlone(label), '', block.location('parcel'));
      }
    }
  }

  private fill(): void {
    const { block } = this;
    const bytes = new Uint8Array(block.length * WORD_BYTES);
    this.encodeInto(viewOf(bytes));
    wordsOfBytes(bytes).forEach((word, offset) => block.words.set(offset, word));
  }

  private encodeInto(bytes: DataView): void {
    const { instructions, patterns } = this;
    let parcel = 0;
    for (let n = 0; n < instructions.length; n++) {
      const instruction = instructions[n];
      const pattern = patterns[n];
      const { result, first, second } = instruction;
      let high =
        pattern.parcel +
        instruction.jk +
        pattern.result * (result?.number ?? 0) +
        pattern.first * (first?.number ?? 0) +
        pattern.second * (second?.number ?? 0);
      if (pattern.parcels === 2) {
        const { encoding, m } = pattern;
        const field = encoding === undefined ? m : this.fieldOf(instruction, encoding, parcel);
        high += field >> PARCEL_BITS;
        bytes.setUint16((parcel + 1) * PARCEL_BYTES, field);
      }
      bytes.setUint16(parcel * PARCEL_BYTES, high);
      parcel += pattern.parcels;
    }
  }

  /** The compiler has seen that the address fits. */
  private fieldOf(
    { symbol, offset, span }: CompiledInstruction,
    encoding: EncodingName,
    parcel: number,
  ): number {
    const { width } = ENCODINGS[encoding];
    const { number, base, unit } = symbol === undefined ? ZERO : this.addressOf(symbol);
    if (base !== undefined) {
      this.module.fixups.push({
        block: this.block,
        bit: (parcel + 2) * PARCEL_BITS - width,
        width,
        base,
        unit: encoding === 'target' ? 'parcel' : unit,
        span,
      });
    }
    return (number + offset) & ((1 << width) - 1);
  }

  private addressOf(symbol: string): Address {
    let address = this.addresses.get(symbol);
    if (address === undefined) {
      const { assembly } = this;
      const at = textAlone(symbol);
      const value = assembly.symbols.valueNow(assembly.expression(at));
      const { base, unit } = relocationOf(value, at) ?? ZERO;
      address = { number: Number(value.number), base, unit };
      this.addresses.set(symbol, address);
    }
    return address;
  }
}

/** Most modules are never asked for their lines, and there is one for every instruction. */
function withLines(
  block: ObjectBlock,
  patterns: readonly Pattern[],
  spans: readonly Span[],
): ObjectBlock {
  let lines: Map<number, Span> | undefined;
  return {
    ...block,
    get lines() {
      return (lines ??= byParcel(patterns, spans));
    },
  };
}

function byParcel(patterns: readonly Pattern[], spans: readonly Span[]): Map<number, Span> {
  const lines = new Map<number, Span>();
  let parcel = 0;
  patterns.forEach(({ parcels }, n) => {
    lines.set(parcel, spans[n]);
    parcel += parcels;
  });
  return lines;
}
