/** Reads the modules of an object file, a library or an executable. */
import { readField, type Word, WORD_BITS } from '../../arithmetic/word.js';
import { firstParcelOf, PARCEL_BITS } from '../../isa/address.js';
import { printable } from '../../source/wording.js';
import type { EntryPoint, ObjectBlock, ObjectModule, Relocation } from '../object-module.js';
import { LARGEST_PROGRAM } from '../program.js';
import { FormatError, textOfWords } from '../words.js';
import * as format from './tables.js';
import { fieldsOf, TABLE_TYPE, typeOf } from './tables.js';

/** A standard relocation adds to the two parcels of an instruction. */
const STANDARD_WIDTH = 2 * PARCEL_BITS;
const FILLER_ENTRY = 0xffff_ffffn;

export interface Binary {
  /** An executable is one absolute module that has a start, and needs nothing from outside. */
  kind: 'object' | 'library' | 'executable';
  modules: ObjectModule[];
}

/** `file` is for messages about the modules. Throws a FormatError. */
export function readBinary(bytes: Uint8Array, file: string): Binary {
  const modules: ModuleReader[] = [];
  let directory: Word[] | undefined;
  let isLibrary = false;

  for (const table of format.readTables(bytes)) {
    if (typeOf(table) === TABLE_TYPE.directory) {
      directory = table;
      isLibrary = true;
    } else if (typeOf(table) === TABLE_TYPE.description) {
      modules.push(new ModuleReader(table, directory && nameIn(directory[2] ?? 0n), file));
      directory = undefined;
    } else {
      modules.at(-1)?.add(table);
    }
  }
  if (modules.length === 0) {
    throw new FormatError('it has no program description table');
  }
  const [{ module: first }] = modules;
  const isWhole =
    first.blocks.length === 1 && first.blocks[0].absolute && first.externals.length === 0;
  const kind = isLibrary
    ? 'library'
    : modules.length === 1 && isWhole && first.start
      ? 'executable'
      : 'object';
  return { kind, modules: modules.map(({ module }) => module) };
}

function nameIn(word: Word): string {
  return printable(textOfWords([word]).trimEnd().toUpperCase());
}

function chunks(words: readonly Word[], size: number): Word[][] {
  return Array.from({ length: Math.floor(words.length / size) }, (_, n) =>
    words.slice(n * size, (n + 1) * size),
  );
}

class ModuleReader {
  readonly module: ObjectModule;

  private readonly blocks: (ObjectBlock & { words: Map<number, Word> })[];
  private readonly relocations: Relocation[] = [];

  constructor(table: readonly Word[], memberName: string | undefined, file: string) {
    const { blockWords, entryWords, externalWords } = fieldsOf(table[0], format.PDT);
    const rest = table.slice(1 + readField(table[1] ?? 0n, format.PDT_FIRST_PART.length));
    if (table.length < 2 || rest.length < blockWords + entryWords + externalWords) {
      throw new FormatError('a program description table is cut short');
    }
    const { highLimitWord, highLimit } = format.PDT_FIRST_PART;
    const limit = readField(table[highLimitWord] ?? 0n, highLimit);
    this.blocks = chunks(rest.splice(0, blockWords), 2).map((entry) =>
      blockOf(entry, blockWords === 2 ? limit : 0),
    );

    const points = chunks(rest.splice(0, entryWords), format.ENTRY_POINT_WORDS).map((entry) =>
      this.entryPoint(entry),
    );
    const externals = rest.splice(0, externalWords).map(nameIn);
    this.module = {
      // An object file does not hold its module's name.
      name: memberName ?? points.at(0)?.name ?? this.blocks.at(0)?.name ?? '',
      file,
      blocks: this.blocks,
      entries: points,
      externals,
      relocations: this.relocations,
      start: points.find(({ primary }) => primary),
      symbols: points.map(({ name, block, parcel }) => ({
        name,
        block,
        unit: 'parcel',
        value: BigInt(parcel),
      })),
      comment: printable(textOfWords(rest.slice(format.TRAILER_WORDS)).trimEnd()),
    };
  }

  /** Tables of other types, such as those of symbols, are passed over. */
  add(table: readonly Word[]): void {
    const [header, ...body] = table;
    switch (typeOf(table)) {
      case TABLE_TYPE.text:
        return this.addText(fieldsOf(header, format.TXT), body);
      case TABLE_TYPE.blockRelocation: {
        const { block, extended } = fieldsOf(header, format.BRT);
        return body.forEach((word) =>
          extended ? this.addExtended(block, word) : this.addStandard(block, word),
        );
      }
      case TABLE_TYPE.externalRelocation:
        return body.forEach((word) => this.addExternal(word));
      default:
        return undefined;
    }
  }

  private block(index: number): ModuleReader['blocks'][number] {
    if (index >= this.blocks.length) {
      throw new FormatError(`a module refers to its block ${index}, and has no such block`);
    }
    return this.blocks[index];
  }

  private entryPoint([name, flags, word]: Word[]): EntryPoint & { primary: boolean } {
    const { block, isParcel, primary } = fieldsOf(flags, format.ENTRY_POINT);
    const value = Number(BigInt.asIntN(32, word));
    this.block(block);
    return {
      name: nameIn(name),
      block,
      parcel: isParcel ? value : firstParcelOf(value),
      primary: primary === 1,
    };
  }

  private addText(
    { block: index, offset }: { block: number; offset: number },
    words: readonly Word[],
  ): void {
    const block = this.block(index);
    const end = offset + words.length;
    if (end > (block.absolute ? LARGEST_PROGRAM : block.length)) {
      throw new FormatError('some of its text lies outside its block, or the memory of a CRAY-1');
    }
    block.length = Math.max(block.length, end);
    words.forEach((word, n) => block.words.set(offset + n, word));
  }

  private addStandard(block: number, word: Word): void {
    for (const half of [word >> 32n, BigInt.asUintN(32, word)].filter(
      (entry) => entry !== FILLER_ENTRY,
    )) {
      const { target, isParcel, parcel } = fieldsOf(half, format.STANDARD_ENTRY);
      const lastBit = parcel * PARCEL_BITS + STANDARD_WIDTH - 1;
      this.relocate({ block, isParcel, width: STANDARD_WIDTH, lastBit }, target);
    }
  }

  private addExtended(block: number, word: Word): void {
    const entry = fieldsOf(word, format.EXTENDED_ENTRY);
    this.relocate({ ...entry, block }, entry.target);
  }

  private addExternal(word: Word): void {
    const entry = fieldsOf(word, format.EXTERNAL_ENTRY);
    const name = this.module.externals.at(entry.target);
    if (name === undefined) {
      throw new FormatError(
        `a module refers to its external ${entry.target}, and has no such name`,
      );
    }
    this.relocate(entry, name);
  }

  private relocate(
    entry: Record<'block' | 'isParcel' | 'width' | 'lastBit', number>,
    target: number | string,
  ): void {
    const width = entry.width || WORD_BITS;
    const bit = entry.lastBit + 1 - width;
    if (typeof target === 'number') {
      this.block(target);
    }
    if (bit < 0 || entry.lastBit >= this.block(entry.block).length * WORD_BITS) {
      throw new FormatError('a module relocates a field that is outside its block');
    }
    this.relocations.push({
      block: entry.block,
      bit,
      width,
      target,
      unit: entry.isParcel ? 'parcel' : 'word',
    });
  }
}

/** In Cray's own executables, only the high limit says where the one block ends. */
function blockOf([name, word]: Word[], highLimit: number): ModuleReader['blocks'][number] {
  const { absolute, hasErrors, type, origin, length } = fieldsOf(word, format.BLOCK_ENTRY);
  if (hasErrors) {
    throw new FormatError('it is marked as having been assembled or linked with errors');
  }
  if (!absolute && type >= format.BLOCK_CODES.length) {
    throw new FormatError(`it has a block of the unknown type ${type}`);
  }
  return {
    name: nameIn(name),
    type: absolute ? 'mixed' : format.BLOCK_CODES[type],
    absolute: absolute === 1,
    aligned: !absolute && origin === 1,
    length: absolute ? (highLimit === length ? length : origin + length) : length,
    words: new Map(),
    lines: new Map(),
  };
}
