/** A formatted sequential file, which is the host file's own lines. It is read and written in place, a piece at a time. */
import { joinBytes } from '../../../base/formats/words.js';
import { BadCall } from '../job-memory.js';
import { COST, type Meter } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import type { HostFile } from './host-file.js';
import type { FileRecord, Layout, SequentialFile } from './records.js';
import { TextEncoding } from './text-encoding.js';

const WINDOW_BYTES = 1 << 16;
const LONGEST_LINE = 1 << 27;
const NOTHING: Uint8Array = new Uint8Array(0);

export class TextFile implements SequentialFile, Layout {
  readonly heldWords = 0;
  readonly encoding: TextEncoding;
  /** Where the next line starts. */
  position = 0;
  /** A text file has no mark for its end, so only this says that the endfile has been passed. */
  isPastEnd = false;

  private readonly file: HostFile;
  private readonly meter: Meter;
  private readonly lineEnd: Uint8Array;
  private end: number;
  /** Whether the last thing done was to write, so that the file is known to end here, after a line end. */
  private isWriting = false;
  /** The part of the file that was last read. */
  private window = { start: 0, bytes: NOTHING };

  /** With `isOwn`, the job itself has written the file, and there is no need to look at how it was saved. */
  constructor(file: HostFile, isOwn: boolean, meter: Meter) {
    this.file = file;
    this.meter = meter;
    this.encoding = isOwn ? TextEncoding.PLAIN : TextEncoding.of(file);
    this.lineEnd = this.encoding.lineEndBytes;
    this.end = this.encoding.endOfText(file);
  }

  get isAtStart(): boolean {
    return this.position === 0 && !this.isPastEnd;
  }

  readRecord(): FileRecord | undefined {
    this.isWriting = false;
    if (this.position < this.end) {
      return this.encoding.recordOf(this.takeLine());
    }
    const record = this.isPastEnd ? undefined : 'endfile';
    this.isPastEnd = true;
    return record;
  }

  /** All that is left, as one record. */
  readRest(): FileRecord | undefined {
    const { file, position } = this;
    if (position >= this.end) {
      return this.readRecord();
    }
    this.position = this.end;
    return file.read(position, Math.min(LONGEST_LINE, file.size - position));
  }

  writeRecord(record: FileRecord): void {
    const { file, encoding } = this;
    if (!this.isWriting) {
      this.startWriting();
    }
    if (record === 'endfile') {
      this.isPastEnd = true;
    } else {
      file.write(file.size, encoding.bytesOf(record));
      file.write(file.size, this.lineEnd);
    }
    this.position = file.size;
    this.end = file.size;
  }

  backspace(): void {
    if (this.isPastEnd) {
      this.isPastEnd = false;
      return;
    }
    const { width } = this.encoding;
    // The search starts before the line's own end.
    let place = this.position - 2 * width;
    while (place >= 0 && !this.endsLineAt(place)) {
      place -= width;
    }
    this.meter.spend((this.position - place) * COST.search);
    this.moveTo(Math.max(0, place + width));
  }

  rewind(): void {
    this.moveTo(0);
  }

  skipToEnd(): void {
    this.moveTo(this.end);
  }

  moveTo(position: number): void {
    this.position = position;
    this.isPastEnd = false;
    this.isWriting = false;
  }

  flush(): void {
    // Each line has gone to the host file as it was written.
  }

  save(): Undo {
    return saveFields(this);
  }

  /** At the end nothing is cut off, not even a Ctrl-Z, and a last line that lacks its end is given one. */
  private startWriting(): void {
    const { file, position, end, encoding } = this;
    const lacksLineEnd = position >= end && end > 0 && !this.endsLineAt(end - encoding.width);
    file.truncate(position < end ? position : file.size);
    if (lacksLineEnd) {
      file.write(file.size, this.lineEnd);
    }
    this.window = { start: 0, bytes: NOTHING };
    this.isWriting = true;
  }

  private takeLine(): Uint8Array {
    const pieces: Uint8Array[] = [];
    const start = this.position;
    for (let found = -1; found < 0 && this.position < this.end;) {
      if (this.position - start > LONGEST_LINE) {
        throw new BadCall(`${this.file.path} has a line of more than ${LONGEST_LINE} bytes`);
      }
      const from = this.bringIntoWindow(this.position, this.position);
      const { bytes, start: windowStart } = this.window;
      found = this.encoding.findLineEnd(bytes, from);
      pieces.push(bytes.subarray(from, found < 0 ? bytes.length : found));
      this.position = windowStart + (found < 0 ? bytes.length : found + this.encoding.width);
    }
    return pieces.length === 1 ? pieces[0] : joinBytes(pieces);
  }

  private endsLineAt(position: number): boolean {
    const place = this.bringIntoWindow(position, Math.max(0, position - WINDOW_BYTES / 2));
    return this.encoding.endsLine(this.window.bytes, place);
  }

  /** Gives the position's place in the window. If the window has to move, it moves to `start`. */
  private bringIntoWindow(position: number, start: number): number {
    const place = position - this.window.start;
    if (place >= 0 && place < this.window.bytes.length) {
      return place;
    }
    const bytes = this.file.read(start, Math.min(WINDOW_BYTES, this.end - start));
    if (bytes.length <= position - start) {
      throw new BadCall(`${this.file.path} has been cut short by another program`);
    }
    this.meter.spend(bytes.length >> 3);
    this.window = { start, bytes };
    return position - start;
  }
}
