/**
 * A dataset that is held whole in memory. A program reaches it by the record, through F$BIO, or by the
 * block with its control words, through a ring buffer; it changes form when the program does.
 */
import { BLOCK_BYTES, decodeBlocks, encodeBlocks } from '../../../base/formats/datasets/blocked.js';
import {
  completed,
  contentOf,
  END_OF_FILE,
  END_OF_RECORD,
  recordOf,
  type Segment,
  wholeRecords,
} from '../../../base/formats/datasets/segment.js';
import { type HostForm, isText, textOf } from '../../../base/formats/datasets/text.js';
import { joinBytes, WORD_BYTES } from '../../../base/formats/words.js';
import { COST, type Meter } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import type { HostFile } from './host-file.js';
import { checkWordsHeld } from './memory-file.js';
import type { DirectFile, FileRecord, Layout, SequentialFile } from './records.js';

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

export class Dataset implements Stream, SequentialFile, DirectFile, Layout {
  /** What has been written since it was last written from its start. */
  heldWords = 0;
  /** Set if it must stay blocked. Otherwise it is saved as text, if that loses nothing. */
  form: HostForm | undefined;

  private readonly file: HostFile;
  private readonly meter: Meter;
  private isChanged = false;
  /** Whether each record is one segment, with nothing after the last. */
  private hasWholeRecords = false;
  /** One of these two may be out of date, and so undefined. */
  private records: Segment[] | undefined;
  private blocks: Uint8Array[] | undefined;
  /** The segment to read next, and how many of its bytes have been read. */
  private index = 0;
  private offset = 0;

  /** The segments are what the file holds. */
  constructor(file: HostFile, meter: Meter, segments: Segment[], form: HostForm | undefined) {
    this.file = file;
    this.meter = meter;
    this.records = segments;
    this.form = form;
  }

  get isAtStart(): boolean {
    return this.index === 0 && this.offset === 0;
  }

  get segments(): Segment[] {
    // A program that stops writing in mid-block leaves no end-of-data mark, which is no damage.
    return (this.records ??= this.paidFor(
      completed(decodeBlocks(this.blocks ?? [], () => undefined)),
    ));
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

  readRecord(): FileRecord | undefined {
    const { bytes, end, unusedBits } = this.read(Infinity, true);
    if (end !== 'data') {
      return end === 'file' ? 'endfile' : contentOf({ bytes, end, unusedBits });
    }
    if ((this.segments.at(-1)?.end ?? 'file') === 'file') {
      return undefined;
    }
    this.hasWholeRecords = false;
    this.index = this.segments.push(END_OF_FILE);
    return 'endfile';
  }

  writeRecord(record: FileRecord): void {
    this.write(record === 'endfile' ? END_OF_FILE : recordOf(record));
  }

  backspace(): void {
    const { segments } = this;
    this.index = Math.max(0, this.offset > 0 ? this.index : this.index - 1);
    this.offset = 0;
    while (this.index > 0 && segments[this.index - 1].end === 'none') {
      this.index--;
    }
  }

  skipToEnd(): void {
    this.index = this.withWholeRecords().segments.length;
    this.offset = 0;
  }

  /** Makes it ready for direct access. */
  withWholeRecords(): this {
    if (!this.hasWholeRecords) {
      this.records = this.paidFor(wholeRecords(this.segments));
      if (this.records.at(-1)?.end === 'file') {
        this.records.pop();
      }
      this.hasWholeRecords = true;
      this.rewind();
    }
    return this;
  }

  readAt(index: number): Uint8Array | undefined {
    const record = this.segments.at(index);
    return record && contentOf(record);
  }

  /** It keeps what lies beyond, and any records that it passes over are empty. */
  writeAt(index: number, bytes: Uint8Array): void {
    const { segments } = this;
    const record = recordOf(bytes);
    const added = Math.max(0, index + 1 - segments.length);
    checkWordsHeld(this.heldWords + wordsForRecords(added));
    while (segments.length <= index) {
      segments.push(END_OF_RECORD);
    }
    this.heldWords += wordsForRecords(added, record.bytes.length - segments[index].bytes.length);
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
    this.records = this.paidFor(completed(this.truncated()));
    this.index = this.records.length;
  }

  rewind(): void {
    this.index = 0;
    this.offset = 0;
  }

  readBlock(number: number): Uint8Array | undefined {
    this.blocks ??= this.encoded();
    this.meter.spend(COST.record);
    const block = this.blocks.at(number);
    return block && joinBytes([block, new Uint8Array(BLOCK_BYTES - block.length)]);
  }

  writeBlock(number: number, bytes: Uint8Array): void {
    this.blocks ??= this.encoded();
    this.blocks.splice(number, Infinity, bytes);
    this.count(bytes, number === 0);
    this.records = undefined;
    this.hasWholeRecords = false;
    this.isChanged = true;
  }

  flush(): void {
    if (this.isChanged) {
      const { file, segments } = this;
      const asText =
        (file.form ?? this.form) !== 'blocked' && (file.form === 'text' || isText(segments));
      file.truncate(0);
      for (const piece of asText ? [textOf(segments)] : this.encoded()) {
        file.write(file.size, piece);
      }
      this.meter.spend(segments.length * COST.record + file.size);
      this.isChanged = false;
    }
  }

  /** Segments and blocks never change, so only the lists of them are copied. */
  save(): Undo {
    const [records, blocks] = [this.records?.slice(), this.blocks?.slice()];
    const undo = saveFields(this);
    return () => {
      undo();
      this.records = records?.slice();
      this.blocks = blocks?.slice();
    };
  }

  /** A pass over all the records is work for the host, however little the call asked for. */
  private paidFor(segments: Iterable<Segment>): Segment[] {
    const all = [...segments];
    this.meter.spend(all.length * COST.word);
    return all;
  }

  private encoded(): Uint8Array[] {
    const blocks = [...encodeBlocks(this.segments)];
    this.meter.spend(this.segments.length * COST.record + blocks.length * BLOCK_BYTES);
    return blocks;
  }

  private count({ length }: Uint8Array, isFirst: boolean): void {
    this.heldWords = (isFirst ? 0 : this.heldWords) + wordsForRecords(1, length);
  }

  private truncated(): Segment[] {
    const { segments, offset } = this;
    const cut = segments.splice(this.index);
    const bytesCut = cut.reduce((sum, { bytes }) => sum + bytes.length, 0) - offset;
    this.heldWords = Math.max(0, this.heldWords - wordsForRecords(cut.length, bytesCut));
    if (offset > 0) {
      segments.push({ bytes: cut[0].bytes.subarray(0, offset), end: 'none', unusedBits: 0 });
    }
    this.offset = 0;
    this.blocks = undefined;
    this.hasWholeRecords = false;
    this.isChanged = true;
    return segments;
  }
}
