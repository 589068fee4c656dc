/** A unit's connection to a file: its properties, its position, and its records. */
import { contentOf, END_OF_FILE, recordOf, type Segment } from '../../formats/datasets/segment.js';
import { BLANK_RUN, lineOf, recordOfLine } from '../../formats/datasets/text.js';
import type { Catalog } from '../datasets/catalog.js';
import { Dataset, type Undo, wordsForRecords } from '../datasets/dataset.js';
import { bytesOf, charactersOf, hostText } from './characters.js';
import { Condition } from './conditions.js';
import { checkLineLength, type Lines, LONGEST_LINE, saveFields } from './transfer.js';

export type Form = 'FORMATTED' | 'UNFORMATTED';

export interface FortranFile {
  /** Its name in the catalog. */
  dataset: string;
  /** As the program spelt it, in bytes. A scratch file and the log have none. */
  name?: string;
  isScratch?: boolean;
  /** For standard output and the log, which are not kept. */
  print?: (line: string) => void;
}

export class Connection implements Lines {
  readonly file: FortranFile;
  /** Without an OPEN, a unit takes records of either form. */
  wasOpened = false;
  form: Form = 'FORMATTED';
  /** In bytes. Only direct access has one. */
  recordLength: number | undefined;
  blanksAreZeros = false;
  nextRecord = 1;
  record = 1;

  private readonly catalog: Catalog;
  /** What a WRITE with $ has left. */
  private unendedLine: string | undefined;
  /** Whether the latest thing done was to read an endfile record. */
  private hasMetEnd = false;

  constructor(catalog: Catalog, file: FortranFile) {
    this.catalog = catalog;
    this.file = file;
  }

  get longestLine(): number {
    return this.recordLength ?? LONGEST_LINE;
  }

  /** Whether it is standard input, standard output or the log. */
  get isStream(): boolean {
    return this.file.print !== undefined || this.isInput;
  }

  get isInput(): boolean {
    return this.catalog.find(this.file.dataset) === this.catalog.input;
  }

  readLine(): string {
    const record = this.read();
    // COS's own programs pack runs of blanks, and fill the last word with zeros.
    const isPacked =
      record.bytes.includes(BLANK_RUN) || (record.unusedBits === 0 && record.bytes.at(-1) === 0);
    return charactersOf(contentOf(isPacked ? recordOfLine(lineOf(record)) : record));
  }

  readBytes(): Uint8Array {
    return contentOf(this.read());
  }

  writeLine(text: string, isEnded: boolean): void {
    const line = (this.unendedLine ?? '') + text;
    checkLineLength(line.length, this.longestLine);
    this.unendedLine = undefined;
    if (!isEnded && this.recordLength === undefined) {
      this.unendedLine = line;
    } else if (this.file.print !== undefined) {
      this.file.print(hostText(line));
      this.record = ++this.nextRecord;
    } else {
      this.write(bytesOf(line.padEnd(this.recordLength ?? 0)));
    }
  }

  /** A record may be longer than RECL, since portable programs reckon four bytes to a word. */
  writeBytes(bytes: Uint8Array): void {
    const filled = new Uint8Array(Math.max(bytes.length, this.recordLength ?? 0));
    filled.set(bytes);
    this.write(filled);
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
    this.nextRecord = this.isStream ? this.nextRecord : this.dataset.skipToEnd() + 1;
  }

  endFile(): void {
    this.endLine();
    if (!this.isStream) {
      this.writeNext(END_OF_FILE);
    }
  }

  save(): Undo {
    return saveFields(this);
  }

  /** A routine in CAL may have released it. */
  get dataset(): Dataset {
    const { catalog, file } = this;
    const stream = catalog.find(file.dataset) ?? catalog.create(file.dataset, 'either');
    if (!(stream instanceof Dataset)) {
      throw new Condition('wrongConnection', 'the unit can only be written');
    }
    return stream;
  }

  /** Returns the dataset that must move too. What has been printed stays. */
  private moveTo(record: number): Dataset | undefined {
    this.endLine();
    this.nextRecord = record;
    this.hasMetEnd = false;
    return this.file.print === undefined ? this.dataset : undefined;
  }

  private read(): Segment {
    const { dataset } = this;
    this.record = this.nextRecord;
    if (this.recordLength !== undefined) {
      const record = dataset.segments.at(this.record - 1);
      if (record === undefined || record.bytes.length === 0) {
        throw new Condition('noSuchRecord', 'the record has never been written');
      }
      this.nextRecord++;
      return record;
    }

    const record = dataset.readRecord();
    this.nextRecord += Number(record !== undefined);
    this.hasMetEnd = record?.end !== 'record';
    if (record?.end === 'record') {
      return record;
    }
    if (dataset.segments.length === 0 && !dataset.isChanged && !this.file.isScratch) {
      this.catalog.missing.add(this.file.dataset);
    }
    throw new Condition('endOfFile', 'end of file');
  }

  private write(bytes: Uint8Array): void {
    const { dataset, catalog } = this;
    if (this.recordLength === undefined) {
      this.writeNext(recordOf(bytes));
    } else {
      const added = Math.max(0, this.nextRecord - dataset.segments.length);
      catalog.checkSize(wordsForRecords(added));
      dataset.replaceRecord(this.nextRecord++ - 1, recordOf(bytes));
    }
    // One unformatted record is enough to make a file that is not text.
    if (this.form === 'UNFORMATTED') {
      dataset.form = 'blocked';
    } else if (dataset.segments.length === 1) {
      dataset.form = 'text';
    }
    this.record = this.nextRecord;
    catalog.checkSize();
  }

  /** Many programs add to a file by reading to its end and then writing, with no BACKSPACE. */
  private writeNext(segment: Segment): void {
    if (this.hasMetEnd) {
      this.backspace();
    }
    this.dataset.write(segment);
    this.nextRecord++;
    this.catalog.checkSize();
  }
}
