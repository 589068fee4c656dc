/** A block as the disassembler reads it: its bits, its instructions, and the fields that the linker changes. */
import { WORD_BITS } from '../../base/arithmetic/word.js';
import { readBits } from '../../base/formats/bit-fields.js';
import type { ObjectBlock, ObjectModule, Relocation } from '../../base/formats/object-module.js';
import { FormatError } from '../../base/formats/words.js';
import { PARCEL_BITS, PARCELS_PER_WORD } from '../../base/isa/address.js';
import { Decoder, type Instruction, targetOf } from '../../base/isa/decode.js';
import { CRAY_1 } from '../../base/model/model.js';

export interface Located {
  instruction: Instruction;
  m: number;
  /** The one that changes its constant. */
  relocation: Relocation | undefined;
}

const decoder = new Decoder(CRAY_1);

export class BlockBits {
  readonly block: ObjectBlock;
  /** By parcel: the instructions that it has been found to have. */
  readonly instructions = new Map<number, Located>();

  /** By word: those that change any bit of it. */
  private readonly relocations = new Map<number, Relocation[]>();

  constructor({ blocks, relocations }: ObjectModule, index: number) {
    this.block = blocks[index];
    for (const relocation of relocations.filter(({ block }) => block === index)) {
      const { bit, width } = relocation;
      if (this.relocationsIn(bit, width).length > 0) {
        throw new FormatError('it relocates one field twice, which CAL has no way to say');
      }
      for (const word of wordsUnder(bit, width)) {
        this.relocations.set(word, [...(this.relocations.get(word) ?? []), relocation]);
      }
    }
  }

  read(bit: number, width: number): bigint {
    return readBits(this.block.words, bit, width);
  }

  /** In order: the words that are given or relocated. The rest, which may be millions, are mere space. */
  usedWords(): number[] {
    const used = new Set([...this.block.words.keys(), ...this.relocations.keys()]);
    return [...used].filter((word) => word < this.block.length).sort((a, b) => a - b);
  }

  /** Those that overlap a stretch of up to a word, from left to right. */
  relocationsIn(bit: number, width: number): Relocation[] {
    const near = new Set(
      wordsUnder(bit, width).flatMap((word) => this.relocations.get(word) ?? []),
    );
    return [...near]
      .filter((r) => r.bit < bit + width && r.bit + r.width > bit)
      .sort((a, b) => a.bit - b.bit);
  }

  /** Undefined if it would run off the block, or the linker would change more of it than its constant. */
  instructionAt(parcel: number): Located | undefined {
    if (parcel < 0) {
      return undefined;
    }
    const bit = parcel * PARCEL_BITS;
    const instruction = decoder.decode(Number(this.read(bit, PARCEL_BITS)));
    const end = bit + instruction.parcels * PARCEL_BITS;
    const [relocation, another] = this.relocationsIn(bit, end - bit);
    const isOfConstant =
      instruction.parcels === 2 &&
      relocation?.bit >= bit &&
      relocation.bit + relocation.width === end;
    const isPresent = wordsUnder(bit, end - bit).every((word) => this.block.words.has(word));
    if (!isPresent || another !== undefined || (relocation !== undefined && !isOfConstant)) {
      return undefined;
    }
    return { instruction, m: Number(this.read(bit + PARCEL_BITS, PARCEL_BITS)), relocation };
  }

  /** Takes everything for instructions, but for whole words of zeros. */
  sweep(): void {
    let parcel = 0;
    for (const word of this.usedWords()) {
      const first = word * PARCELS_PER_WORD;
      const isEmpty = parcel <= first && !this.block.words.get(word);
      for (parcel = Math.max(parcel, first); !isEmpty && parcel < first + PARCELS_PER_WORD;) {
        const located = this.instructionAt(parcel);
        if (located !== undefined) {
          this.instructions.set(parcel, located);
        }
        parcel += located?.instruction.parcels ?? 1;
      }
    }
  }

  /** Finds the instructions that can be reached from these parcels, by branches that name their target. */
  follow(starts: readonly number[], index: number): void {
    const waiting = [...starts];
    for (let parcel = waiting.pop(); parcel !== undefined; parcel = waiting.pop()) {
      const located = this.instructions.has(parcel) ? undefined : this.instructionAt(parcel);
      if (located === undefined) {
        continue;
      }
      this.instructions.set(parcel, located);
      const { instruction, m, relocation } = located;
      if (
        isBranch(instruction) &&
        (relocation ? relocation.target === index : this.block.absolute)
      ) {
        waiting.push(targetOf(instruction, m));
      }
      if (!['000xxx', '005xjk', '006ijkm'].includes(instruction.code) && !this.endsJob(parcel)) {
        waiting.push(parcel + instruction.parcels);
      }
    }
  }

  /** An EX straight after S0 is set to 0 or 1: F$ADV or F$ABT. */
  private endsJob(parcel: number): boolean {
    const [before, last] = [parcel - 1, parcel].map(
      (at) => this.instructions.get(at)?.instruction.parcel,
    );
    return last === 0o004000 && (before === 0o043000 || before === 0o042077);
  }
}

export function isBranch({ kind }: Instruction): boolean {
  return kind === 'jump' || kind === 'conditional branch';
}

function wordsUnder(bit: number, width: number): number[] {
  const [first, last] = [bit, bit + width - 1].map((place) => Math.floor(place / WORD_BITS));
  return first === last ? [first] : [first, last];
}
