/** $IN and $OUT, which are the host's standard input and output, a line at a time. */
import {
  BLOCK_BYTES,
  decodeBlock,
  encodeBlocks,
  numberBlock,
} from '../../../base/formats/datasets/blocked.js';
import {
  contentOf,
  END_OF_FILE,
  END_OF_RECORD,
  recordOf,
  type Segment,
} from '../../../base/formats/datasets/segment.js';
import { emptyText, unpacked } from '../../../base/formats/datasets/text.js';
import { joinBytes, WORD_BYTES } from '../../../base/formats/words.js';
import { bytesOf, charactersOf, guestCharacters } from '../../../base/source/characters.js';
import { BadCall } from '../job-memory.js';
import type { Undo } from '../undo.js';
import type { Reading, Stream } from './dataset.js';
import type { FileRecord, SequentialFile } from './records.js';

/** The call cannot be served until the host has supplied a line. It is then made again. */
export class AwaitsInput extends Error {}

/** What a block has left for a line, beside two control words and a word of filler. */
const RECORD_BYTES_IN_BLOCK = BLOCK_BYTES - 3 * WORD_BYTES;
const FILLER = emptyText(BLOCK_BYTES);

/** In bytes: roughly what the host needs for a line, beside its characters. */
const LINE_OVERHEAD = 64;

/** It keeps the lines that have been read, so that a program can rewind it, and a debugger can go back. */
export class StandardInput implements Stream, SequentialFile {
  private readonly lines: string[] = [];
  /** How many came before those, and the bytes that those take. */
  private forgotten = 0;
  private keptBytes = 0;
  private hasEnded = false;
  /** The number of the line to read next, and how many of its bytes have been read. */
  private index = 0;
  private offset = 0;

  get isBetweenLines(): boolean {
    return this.offset === 0;
  }

  /** A line of the host's text. */
  add(line: string): void {
    this.addCharacters(guestCharacters(line));
  }

  addCharacters(characters: string): void {
    this.lines.push(characters);
    this.keptBytes += characters.length + LINE_OVERHEAD;
  }

  end(): void {
    this.hasEnded = true;
  }

  /** For when every line has been read: lets the oldest go, if they take more than so many bytes. */
  keepAtMost(bytes: number): void {
    if (this.keptBytes > bytes) {
      const dropped = this.lines.splice(0, this.lines.length >> 2);
      this.forgotten += dropped.length;
      dropped.forEach(({ length }) => (this.keptBytes -= length + LINE_OVERHEAD));
    }
  }

  /** When the count runs out just at a line's end, that end comes with the next read. */
  read(words: number, skipsRest: boolean): Reading {
    const segment = this.segmentAt(this.index);
    if (segment === undefined) {
      return { bytes: new Uint8Array(0), end: 'data', unusedBits: 0 };
    }
    const bytes = segment.bytes.subarray(this.offset, this.offset + words * WORD_BYTES);
    this.offset += bytes.length;
    if (bytes.length === words * WORD_BYTES && !skipsRest) {
      return { bytes, end: 'none', unusedBits: 0 };
    }
    const unusedBits = this.offset === segment.bytes.length ? segment.unusedBits : 0;
    this.moveTo(this.index + 1);
    return { bytes, end: segment.end, unusedBits };
  }

  readRecord(): FileRecord | undefined {
    const { bytes, end, unusedBits } = this.read(Infinity, true);
    if (end === 'data') {
      return undefined;
    }
    return end === 'file' ? 'endfile' : contentOf({ bytes, end, unusedBits });
  }

  backspace(): void {
    this.moveTo(Math.max(0, this.offset > 0 ? this.index : this.index - 1));
  }

  rewind(): void {
    this.moveTo(0);
  }

  skipToEnd(): void {
    // It cannot be written, so there is no use in waiting for its end.
  }

  /**
   * Blocks come whole, and the next line may not have been typed yet. So each block ends one line,
   * and begins the next with filler, which the program takes only when it wants that line.
   */
  readBlock(number: number): Uint8Array | undefined {
    const segment = this.segmentAt(number);
    if (segment === undefined) {
      return undefined;
    }
    const line = { ...segment, bytes: segment.bytes.subarray(0, RECORD_BYTES_IN_BLOCK) };
    const last = number === 0 ? [END_OF_FILE] : [END_OF_RECORD, END_OF_FILE];
    const [block] = encodeBlocks(segment.end === 'file' ? last : [line, FILLER]);
    return numberBlock(joinBytes([block, new Uint8Array(BLOCK_BYTES - block.length)]), number);
  }

  write(): never {
    throw new BadCall('$IN is standard input, and cannot be written');
  }

  writeEnd(): void {
    // Closing it is no harm.
  }

  writeRecord(): never {
    this.write();
  }

  writeBlock(): never {
    this.write();
  }

  save(): Undo {
    const { index, offset } = this;
    return () => Object.assign(this, { index, offset });
  }

  private moveTo(index: number): void {
    this.index = index;
    this.offset = 0;
  }

  /** The end of the file comes after the last line, and then nothing. */
  private segmentAt(index: number): Segment | undefined {
    const place = index - this.forgotten;
    if (place < 0) {
      throw new BadCall(
        "standard input is too long to go back so far; give it as a file, with --dataset '$IN=PATH'",
      );
    }
    if (place < this.lines.length) {
      return recordOf(bytesOf(this.lines[place]));
    }
    if (!this.hasEnded) {
      throw new AwaitsInput();
    }
    return place === this.lines.length ? END_OF_FILE : undefined;
  }
}

/** It keeps only the line that is being written. */
export class StandardOutput implements Stream {
  private readonly print: (characters: string) => void;
  private pieces: Uint8Array[] = [];
  /** Of the latest block: its number, and how many of its segments have been taken. */
  private taken = { block: -1, segments: 0 };

  constructor(print: (characters: string) => void) {
    this.print = print;
  }

  read(): Reading {
    return { bytes: new Uint8Array(0), end: 'data', unusedBits: 0 };
  }

  write(segment: Segment): void {
    if (segment.end === 'file') {
      this.writeEnd();
    } else if (segment.end === 'none') {
      this.pieces.push(segment.bytes);
    } else {
      const bytes = joinBytes([...this.pieces.splice(0), segment.bytes]);
      this.print(charactersOf(unpacked(contentOf({ ...segment, bytes }))));
    }
  }

  writeEnd(): void {
    if (this.pieces.some(({ length }) => length > 0)) {
      this.write(END_OF_RECORD);
    }
  }

  /** A whole line that needs no unpacking. */
  writeLine(characters: string): void {
    this.writeEnd();
    this.print(characters);
  }

  rewind(): void {
    this.taken = { block: -1, segments: 0 };
  }

  readBlock(): undefined {
    return undefined;
  }

  writeBlock(block: number, bytes: Uint8Array): void {
    const { segments } = decodeBlock(bytes);
    // In a short block, the last record may have more to come.
    const isShort = bytes.length < BLOCK_BYTES && segments.at(-1)?.end === 'none';
    const ready = isShort ? segments.slice(0, -1) : segments;
    ready
      .slice(this.taken.block === block ? this.taken.segments : 0)
      .forEach((segment) => this.write(segment));
    this.taken = { block, segments: ready.length };
  }

  save(): Undo {
    const { taken } = this;
    const pieces = this.pieces.slice();
    return () => Object.assign(this, { taken, pieces: pieces.slice() });
  }
}
