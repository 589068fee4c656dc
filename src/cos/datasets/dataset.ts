/**
 * A dataset that a job is using. A program reaches it by the record, through F$BIO, or by the
 * block with its control words, through a ring buffer; it changes form when the program does.
 */
import { BLOCK_BYTES, decodeBlocks, encodeBlocks } from '../../formats/datasets/blocked.js';
import {
  completed,
  END_OF_FILE,
  END_OF_RECORD,
  type Segment,
  wholeRecords,
} from '../../formats/datasets/segment.js';
import type { HostForm } from '../../formats/datasets/text.js';
import { joinBytes, WORD_BYTES } from '../../formats/words.js';

/** Roughly what the host needs for a segment, however short. */
const SEGMENT_OVERHEAD_WORDS = 8;

/** What the host needs to hold so many records, with so many bytes between them. */
export function wordsForRecords(count: number, bytes = 0): number {
  return count * SEGMENT_OVERHEAD_WORDS + bytes / WORD_BYTES;
}

export interface Reading {
  bytes: Uint8Array;
  /** What the read ran into. */
  end: Segment['end'] | 'data';
  unusedBits: number;
}

/** Puts things back as they were when it was made. */
export type Undo = () => void;

export interface Stream {
  read: (words: number, skipsRest: boolean) => Reading;
  /** Discards whatever lay beyond. */
  write: (segment: Segment) => void;
  /** Supplies the ends of record and of file that are missing. */
  writeEnd: () => void;
  rewind: () => void;
  /** Undefined past the last block, which is filled out with zeros. */
  readBlock: (number: number) => Uint8Array | undefined;
  /** A short block may come again, with more in it. */
  writeBlock: (number: number, bytes: Uint8Array) => void;
  save: () => Undo;
}

export class Dataset implements Stream {
  isChanged = false;
  /** Since it was last written from its start. */
  wordsWritten = 0;
  /** The form that suits what was written, if the writer knows. */
  form: HostForm | undefined;

  /** One of these two may be out of date, and so undefined. */
  private records: Segment[] | undefined;
  private blocks: Uint8Array[] | undefined;
  /** The segment to read next, and how many of its bytes have been read. */
  protected index = 0;
  protected offset = 0;

  constructor(segments: readonly Segment[] = []) {
    this.records = [...segments];
  }

  get segments(): Segment[] {
    // A program that stops writing in mid-block leaves no end-of-data mark, which is no damage.
    return (this.records ??= [...completed(decodeBlocks(this.blocks ?? [], () => undefined))]);
  }

  /** When the count runs out just at a record's end, that end comes with the next read. */
  read(words: number, skipsRest: boolean): Reading {
    const { segments } = this;
    const pieces: Uint8Array[] = [];
    let wanted = words * WORD_BYTES;
    let isWhole = true;

    for (; this.index < segments.length; this.index++, this.offset = 0) {
      const { bytes, end, unusedBits } = segments[this.index];
      const piece = bytes.subarray(this.offset, this.offset + wanted);
      pieces.push(piece);
      wanted -= piece.length;
      this.offset += piece.length;
      isWhole &&= this.offset === bytes.length;
      if (wanted === 0 && !skipsRest) {
        return { bytes: joinBytes(pieces), end: 'none', unusedBits: 0 };
      }
      if (end !== 'none') {
        this.index++;
        this.offset = 0;
        return { bytes: joinBytes(pieces), end, unusedBits: isWhole ? unusedBits : 0 };
      }
    }
    const bytes = joinBytes(pieces);
    return { bytes, end: bytes.length > 0 ? 'record' : 'data', unusedBits: 0 };
  }

  /** The rest of a record, or the end of a file, which the last file always has. Undefined after that. */
  readRecord(): Segment | undefined {
    const { bytes, end, unusedBits } = this.read(Infinity, true);
    if (end !== 'data') {
      return { bytes, end, unusedBits };
    }
    if ((this.segments.at(-1)?.end ?? 'file') === 'file') {
      return undefined;
    }
    this.index = this.segments.push(END_OF_FILE);
    return END_OF_FILE;
  }

  /** Goes back over a record, or the end of a file. */
  backspace(): void {
    const { segments } = this;
    this.index = Math.max(0, this.offset > 0 ? this.index : this.index - 1);
    this.offset = 0;
    while (this.index > 0 && segments[this.index - 1].end === 'none') {
      this.index--;
    }
  }

  /** Goes to just after the last record, and returns how many records and ends of file come before. */
  skipToEnd(): number {
    this.joinRecords();
    return (this.index = this.segments.length);
  }

  /** For direct access: makes each record one segment, with nothing after the last. It rewinds. */
  joinRecords(): void {
    this.records = [...wholeRecords(this.segments)];
    if (this.records.at(-1)?.end === 'file') {
      this.records.pop();
    }
    this.rewind();
  }

  /** After `joinRecords`. It keeps what lies beyond, and any records that it passes over are empty. */
  replaceRecord(index: number, record: Segment): void {
    const { segments } = this;
    const added = Math.max(0, index + 1 - segments.length);
    while (segments.length <= index) {
      segments.push(END_OF_RECORD);
    }
    this.wordsWritten += wordsForRecords(added, record.bytes.length - segments[index].bytes.length);
    segments[index] = record;
    this.blocks = undefined;
    this.isChanged = true;
  }

  write(segment: Segment): void {
    const segments = this.truncated();
    if (segment.end === 'file' && segments.at(-1)?.end === 'none') {
      segments.push(END_OF_RECORD);
    }
    this.count(segment.bytes, segments.length === 0);
    this.index = segments.push(segment);
  }

  writeEnd(): void {
    this.records = [...completed(this.truncated())];
    this.index = this.records.length;
  }

  rewind(): void {
    this.index = 0;
    this.offset = 0;
  }

  readBlock(number: number): Uint8Array | undefined {
    this.blocks ??= [...encodeBlocks(this.segments)];
    const block = this.blocks.at(number);
    return block && joinBytes([block, new Uint8Array(BLOCK_BYTES - block.length)]);
  }

  writeBlock(number: number, bytes: Uint8Array): void {
    this.blocks ??= [...encodeBlocks(this.segments)];
    this.blocks.splice(number, Infinity, bytes);
    this.count(bytes, number === 0);
    this.records = undefined;
    this.isChanged = true;
  }

  /** Segments and blocks never change, so only the lists of them are copied. */
  save(): Undo {
    const { index, offset, isChanged, wordsWritten, form } = this;
    const [records, blocks] = [this.records?.slice(), this.blocks?.slice()];
    return () => {
      Object.assign(this, {
        index,
        offset,
        isChanged,
        wordsWritten,
        form,
        records: records?.slice(),
        blocks: blocks?.slice(),
      });
    };
  }

  private count({ length }: Uint8Array, isFirst: boolean): void {
    this.wordsWritten = (isFirst ? 0 : this.wordsWritten) + wordsForRecords(1, length);
  }

  private truncated(): Segment[] {
    const { segments, offset } = this;
    const cut = segments.splice(this.index);
    const bytesCut = cut.reduce((sum, { bytes }) => sum + bytes.length, 0) - offset;
    this.wordsWritten = Math.max(0, this.wordsWritten - wordsForRecords(cut.length, bytesCut));
    if (offset > 0) {
      segments.push({ bytes: cut[0].bytes.subarray(0, offset), end: 'none', unusedBits: 0 });
    }
    this.offset = 0;
    this.blocks = undefined;
    this.isChanged = true;
    return segments;
  }
}
