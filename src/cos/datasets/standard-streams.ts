/** $IN and $OUT, which are the host's standard input and output, a line at a time. */
import {
  BLOCK_BYTES,
  decodeBlock,
  encodeBlocks,
  numberBlock,
} from '../../formats/datasets/blocked.js';
import { END_OF_FILE, END_OF_RECORD, type Segment } from '../../formats/datasets/segment.js';
import { emptyText, lineOf, recordOfLine } from '../../formats/datasets/text.js';
import { joinBytes, WORD_BYTES } from '../../formats/words.js';
import { BadCall } from '../job-memory.js';
import { Dataset, type Reading, type Stream, type Undo } from './dataset.js';

/** The call cannot be served until the host has supplied a line. It is then made again. */
export class AwaitsInput extends Error {}

/** What a block has left for a line, beside two control words and a word of filler. */
const RECORD_BYTES_IN_BLOCK = BLOCK_BYTES - 3 * WORD_BYTES;
const FILLER = emptyText(BLOCK_BYTES);

/** It keeps every line, so that a program can rewind it, and a debugger can go back. */
export class StandardInput extends Dataset {
  private hasEnded = false;

  get isBetweenLines(): boolean {
    return this.offset === 0;
  }

  add(line: string): void {
    this.segments.push(recordOfLine(line));
  }

  end(): void {
    if (!this.hasEnded) {
      this.hasEnded = true;
      this.segments.push(END_OF_FILE);
    }
  }

  override read(words: number, skipsRest: boolean): Reading {
    this.await(this.index);
    return super.read(words, skipsRest);
  }

  /**
   * Blocks come whole, and the next line may not have been typed yet. So each block ends one line,
   * and begins the next with filler, which the program takes only when it wants that line.
   */
  override readBlock(number: number): Uint8Array | undefined {
    this.await(number);
    const segment = this.segments.at(number);
    if (segment === undefined) {
      return undefined;
    }
    const line = { ...segment, bytes: segment.bytes.subarray(0, RECORD_BYTES_IN_BLOCK) };
    const last = number === 0 ? [END_OF_FILE] : [END_OF_RECORD, END_OF_FILE];
    const [block] = encodeBlocks(segment.end === 'file' ? last : [line, FILLER]);
    return numberBlock(joinBytes([block, new Uint8Array(BLOCK_BYTES - block.length)]), number);
  }

  override write(): never {
    throw new BadCall('$IN is standard input, and cannot be written');
  }

  override writeEnd(): void {
    // Closing it is no harm.
  }

  override writeBlock(): never {
    this.write();
  }

  override save(): Undo {
    const { index, offset } = this;
    return () => Object.assign(this, { index, offset });
  }

  private await(index: number): void {
    if (index >= this.segments.length && !this.hasEnded) {
      throw new AwaitsInput();
    }
  }
}

/** It keeps only the line that is being written. */
export class StandardOutput implements Stream {
  private readonly print: (line: string) => void;
  private pieces: Uint8Array[] = [];
  /** Of the latest block: its number, and how many of its segments have been taken. */
  private taken = { block: -1, segments: 0 };

  constructor(print: (line: string) => void) {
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
      this.print(lineOf({ ...segment, bytes }));
    }
  }

  writeEnd(): void {
    if (this.pieces.some(({ length }) => length > 0)) {
      this.write(END_OF_RECORD);
    }
  }

  /** A whole line that needs no unpacking. */
  writeLine(line: string): void {
    this.writeEnd();
    this.print(line);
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
