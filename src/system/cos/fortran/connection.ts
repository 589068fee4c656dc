/** A unit's connection to a file: its properties, its position, and its records. */
import { unpacked } from '../../../base/formats/datasets/text.js';
import { bytesOf, charactersOf, hostText } from '../../../base/source/characters.js';
import type { Catalog, Named } from '../datasets/catalog.js';
import { JobFile } from '../datasets/job-file.js';
import type { FileRecord, SequentialFile } from '../datasets/records.js';
import { StandardInput, StandardOutput } from '../datasets/standard-streams.js';
import { COST, type Meter } from '../meter.js';
import { Printer } from '../printer.js';
import { saveFields, type Undo } from '../undo.js';
import { Condition } from './conditions.js';
import { checkLineLength, type Lines, LONGEST_LINE } from './transfer.js';

export type Form = 'FORMATTED' | 'UNFORMATTED';

export interface FortranFile {
  /** The printer stands for the job's log. */
  target: Named | Printer;
  /** As the program spelt it, in bytes. A scratch file and the log have none. */
  name?: string;
}

export class Connection implements Lines {
  readonly file: FortranFile;
  readonly meter: Meter;
  /** Without an OPEN, a unit takes records of either form. */
  wasOpened = false;
  form: Form = 'FORMATTED';
  /** In bytes. Only direct access has one. */
  recordLength: number | undefined;
  blanksAreZeros = false;
  /** Both are infinite where the records before have not been counted, as in appending. */
  nextRecord = 1;
  record = 1;

  private readonly catalog: Catalog;
  /** What a WRITE with $ has left. */
  private unendedLine: string | undefined;
  /** Whether the latest thing done was to read an endfile record. */
  private hasMetEnd = false;

  constructor(catalog: Catalog, file: FortranFile, meter: Meter) {
    this.catalog = catalog;
    this.file = file;
    this.meter = meter;
  }

  get longestLine(): number {
    return this.recordLength ?? LONGEST_LINE;
  }

  /** Whether it is standard input, standard output or the log. */
  get isStream(): boolean {
    return !(this.file.target instanceof JobFile);
  }

  get isInput(): boolean {
    return this.file.target instanceof StandardInput;
  }

  get isPrinted(): boolean {
    return this.isStream && !this.isInput;
  }

  /** For messages. */
  get fileName(): string {
    const { target, name } = this.file;
    if (target instanceof JobFile) {
      return name === undefined ? target.name : hostText(name);
    }
    if (target instanceof Printer) {
      return 'the log';
    }
    return this.isInput ? '$IN' : '$OUT';
  }

  /** Nobody has typed a file that the job wrote, or one with records of a fixed length. */
  get doubtColumns(): (() => void) | undefined {
    const { target } = this.file;
    const { doubtfulColumns } = this.catalog;
    if (this.recordLength !== undefined || (target instanceof JobFile && target.wasWritten)) {
      return undefined;
    }
    return () =>
      doubtfulColumns.set(this.fileName, doubtfulColumns.get(this.fileName) ?? this.record);
  }

  readLine(): string {
    const { target } = this.file;
    this.meter.mayPause();
    const record = this.read();
    return charactersOf(
      target instanceof JobFile && target.mayBePacked ? unpacked(record) : record,
    );
  }

  readBytes(): Uint8Array {
    return this.read();
  }

  writeLine(text: string, isEnded: boolean): void {
    const { target } = this.file;
    const line = (this.unendedLine ?? '') + text;
    checkLineLength(line.length, this.longestLine);
    this.unendedLine = undefined;
    if (!isEnded && this.recordLength === undefined) {
      this.unendedLine = line;
      return;
    }
    if (target instanceof Printer) {
      target.log(line);
    } else if (target instanceof StandardOutput) {
      target.writeLine(line);
    } else {
      this.write(bytesOf(line.padEnd(this.recordLength ?? 0)), true);
    }
    this.record = ++this.nextRecord;
  }

  /** A record may be longer than RECL, since portable programs reckon four bytes to a word. */
  writeBytes(bytes: Uint8Array): void {
    const filled = new Uint8Array(Math.max(bytes.length, this.recordLength ?? 0));
    filled.set(bytes);
    this.write(filled, false);
    this.record = ++this.nextRecord;
  }

  endLine(): void {
    if (this.unendedLine !== undefined) {
      this.writeLine('', true);
    }
  }

  rewind(): void {
    this.moveTo(1)?.rewind();
  }

  backspace(): void {
    this.endLine();
    this.moveTo(Math.max(1, this.nextRecord - 1))?.backspace();
  }

  /** Goes to where a WRITE will add to the file. */
  append(): void {
    if (!this.isStream) {
      this.moveTo(Infinity)?.skipToEnd();
    }
  }

  endFile(): void {
    this.endLine();
    if (!this.isStream) {
      this.write('endfile', this.form === 'FORMATTED');
      this.nextRecord++;
    }
  }

  save(): Undo {
    return saveFields(this);
  }

  /** Returns the file that must move too. What has been printed stays. */
  private moveTo(record: number): SequentialFile | undefined {
    const { target } = this.file;
    this.endLine();
    this.nextRecord = record;
    this.hasMetEnd = false;
    if (target instanceof JobFile) {
      return target.sequential();
    }
    return target instanceof StandardInput ? target : undefined;
  }

  private read(): Uint8Array {
    const { recordLength } = this;
    this.record = this.nextRecord;
    const record = recordLength === undefined ? this.readNext() : this.readDirect(recordLength);
    this.meter.spend(COST.record + record.length);
    return record;
  }

  private readDirect(recordLength: number): Uint8Array {
    const file = this.jobFile.direct(recordLength, this.form === 'FORMATTED');
    const record = file.readAt(this.record - 1);
    if (record === undefined || record.length === 0) {
      throw new Condition('noSuchRecord', 'the record has never been written');
    }
    this.nextRecord++;
    return record;
  }

  private readNext(): Uint8Array {
    const { target } = this.file;
    const record =
      target instanceof StandardInput
        ? target.readRecord()
        : this.jobFile.read(this.form === 'FORMATTED');
    this.nextRecord += Number(record !== undefined);
    this.hasMetEnd = !(record instanceof Uint8Array);
    if (record instanceof Uint8Array) {
      return record;
    }
    if (target instanceof JobFile && target.isMissing) {
      this.catalog.missing.add(target.name);
    }
    throw new Condition('endOfFile', 'end of file');
  }

  private write(record: FileRecord, isFormatted: boolean): void {
    const { recordLength, jobFile } = this;
    this.meter.spend(COST.record + record.length);
    if (recordLength !== undefined && record !== 'endfile') {
      jobFile.writeAt(this.nextRecord - 1, record, recordLength, isFormatted);
      return;
    }
    // Many programs add to a file by reading to its end and then writing, with no BACKSPACE.
    if (this.hasMetEnd) {
      this.backspace();
    }
    jobFile.write(record, isFormatted);
  }

  private get jobFile(): JobFile {
    const { target } = this.file;
    if (!(target instanceof JobFile)) {
      throw new Condition('wrongConnection', 'the unit is a standard stream');
    }
    return target;
  }
}
