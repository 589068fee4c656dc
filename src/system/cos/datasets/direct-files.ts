/** Direct access to a host file that is not a blocked dataset. Only the records that are written change. */
import { WORD_BYTES } from '../../../base/formats/words.js';
import { BadCall } from '../job-memory.js';
import { COST, type Meter } from '../meter.js';
import { allOf, saveFields, type Undo } from '../undo.js';
import { wordsForRecords } from './dataset.js';
import type { ByteSource, HostFile } from './host-file.js';
import { checkWordsHeld } from './memory-file.js';
import type { DirectFile, Layout } from './records.js';
import { CARRIAGE_RETURN, LINE_FEED } from './text-encoding.js';
import { TextFile } from './text-file.js';

const SAMPLE_BYTES = 1 << 16;
/** Beyond this, a position would not be exact. */
const LARGEST_FILE = 2 ** 52;

/** Whether each record of a file is a line. If not, its records lie end to end, as other compilers write them. */
export function hasLines(file: ByteSource, recordLength: number): boolean {
  const sample = file.read(0, SAMPLE_BYTES + recordLength);
  const lineEnd = sample.includes(LINE_FEED) ? LINE_FEED : CARRIAGE_RETURN;
  const first = sample.indexOf(lineEnd);
  if (first < 0) {
    return false;
  }
  // Programs for those compilers often end each record with a line feed of their own.
  let start = 0;
  while (sample.indexOf(lineEnd, start) === start + recordLength - 1) {
    start += recordLength;
  }
  const endsOwnLines = file.size % recordLength === 0 && start + recordLength > sample.length;
  const endsWithLine = file.read(Math.max(0, file.size - 2), 2).includes(lineEnd);
  return !endsOwnLines && (endsWithLine || first <= recordLength + 1);
}

/** Records of one length, with nothing between them. */
export class FixedRecords implements DirectFile, Layout {
  readonly heldWords = 0;

  private readonly file: HostFile;
  private readonly length: number;

  constructor(file: HostFile, recordLength: number) {
    this.file = file;
    this.length = recordLength;
  }

  readAt(index: number): Uint8Array | undefined {
    const position = index * this.length;
    return position < this.file.size ? this.file.read(position, this.length) : undefined;
  }

  writeAt(index: number, record: Uint8Array): void {
    const { file, length } = this;
    if (record.length > length) {
      throw new BadCall(
        `the record has ${record.length} bytes, and those of ${file.path} have ${length}`,
      );
    }
    if (index * length > LARGEST_FILE) {
      throw new BadCall(`${file.path} cannot have so many records`);
    }
    file.write(index * length, record);
  }

  flush(): void {
    // Each record has gone to the host file as it was written.
  }

  save(): Undo {
    return saveFields(this);
  }
}

/** A line for each record, which is empty if it was never written. Lines may differ in length, so new ones wait in memory. */
export class LineRecords implements DirectFile, Layout {
  heldWords = 0;

  private readonly file: HostFile;
  private readonly isOwn: boolean;
  private readonly meter: Meter;
  private text: TextFile;
  /** Where each line starts, as far as the file has been read. The last is where the next would. */
  private starts = [0];
  private written = new Map<number, Uint8Array>();
  private lastWritten = -1;

  constructor(file: HostFile, isOwn: boolean, meter: Meter) {
    this.file = file;
    this.isOwn = isOwn;
    this.meter = meter;
    this.text = new TextFile(file, isOwn, meter);
  }

  readAt(index: number): Uint8Array | undefined {
    return this.written.get(index) ?? this.lineAt(index, true);
  }

  writeAt(index: number, record: Uint8Array): void {
    const added = Math.max(0, index - this.lastWritten);
    const bytes = record.length - (this.written.get(index)?.length ?? 0);
    checkWordsHeld(this.heldWords + wordsForRecords(added));
    this.heldWords += wordsForRecords(added) + bytes / WORD_BYTES;
    this.written.set(index, record);
    this.lastWritten = Math.max(this.lastWritten, index);
  }

  flush(): void {
    if (this.written.size === 0) {
      return;
    }
    this.lineAt(this.lastWritten, false);
    const oldLines = this.starts.length - 1;
    this.replaceLines([...this.written].filter(([index]) => index < oldLines));

    const text = new TextFile(this.file, this.isOwn, this.meter);
    text.skipToEnd();
    for (let index = oldLines; index <= this.lastWritten; index++) {
      text.writeRecord(this.written.get(index) ?? new Uint8Array(0));
    }
    this.meter.spend((this.lastWritten + 1 - oldLines) * COST.record);
    Object.assign(this, new LineRecords(this.file, this.isOwn, this.meter));
  }

  save(): Undo {
    const [starts, written] = [this.starts.slice(), new Map(this.written)];
    return allOf([
      saveFields(this),
      this.text.save(),
      () => Object.assign(this, { starts: starts.slice(), written: new Map(written) }),
    ]);
  }

  /** The lines that have been found stay found, so a search that pauses goes on from there. */
  private lineAt(index: number, mayPause: boolean): Uint8Array | undefined {
    const { text, starts } = this;
    for (let line = Math.min(index, starts.length - 1); ; line++) {
      this.meter.spend(COST.record);
      text.moveTo(starts[line]);
      const record = text.readRecord();
      if (record === undefined || record === 'endfile') {
        return undefined;
      }
      starts[line + 1] = text.position;
      if (line === index) {
        return record;
      }
      if (mayPause) {
        this.meter.mayPause();
      }
    }
  }

  /** Each keeps its line end. Once one has changed in length, all that follows it has to move. */
  private replaceLines(changes: [index: number, record: Uint8Array][]): void {
    const { file, starts } = this;
    const { encoding } = this.text;
    const edits = changes
      .sort(([a], [b]) => a - b)
      .map(([index, record]) => {
        const start = starts[index];
        const old = file.read(start, starts[index + 1] - start);
        const end = start + old.length - encoding.endingOf(old).length;
        return { start: start + encoding.markLength(old), end, bytes: encoding.bytesOf(record) };
      });
    const firstToMove = edits.findIndex(({ start, end, bytes }) => bytes.length !== end - start);
    const moving = firstToMove < 0 ? [] : edits.splice(firstToMove);
    edits.forEach(({ start, bytes }) => file.write(start, bytes));
    if (moving.length === 0) {
      return;
    }

    const pieces = moving.flatMap(({ end, bytes }, n) => [
      bytes,
      file.read(end, (moving.at(n + 1)?.start ?? file.size) - end),
    ]);
    file.truncate(moving[0].start);
    pieces.forEach((piece) => file.write(file.size, piece));
  }
}
