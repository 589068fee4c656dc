/**
 * One file of a job: the host's bytes, and the layout through which the program is now using them.
 *
 *     TextFile, BlockedFile        FORTRAN's sequential files, which stream
 *     FixedRecords, LineRecords    direct access to a file that is not blocked
 *     Dataset                      all the records in memory: for COS's calls, and direct access to blocks
 */
import { isBlocked } from '../../../base/formats/datasets/blocked.js';
import {
  completed,
  END_OF_FILE,
  recordOf,
  type Segment,
} from '../../../base/formats/datasets/segment.js';
import { type HostForm, recordOfLine } from '../../../base/formats/datasets/text.js';
import { WORD_BYTES } from '../../../base/formats/words.js';
import { charactersOf, hostText } from '../../../base/source/characters.js';
import { BadCall } from '../job-memory.js';
import { COST, type Meter } from '../meter.js';
import { allOf, saveFields, type Undo } from '../undo.js';
import { BlockedFile } from './blocked-file.js';
import { Dataset } from './dataset.js';
import { FixedRecords, hasLines, LineRecords } from './direct-files.js';
import type { HostFile } from './host-file.js';
import { checkWordsHeld } from './memory-file.js';
import type { DirectFile, FileRecord, SequentialFile } from './records.js';
import { LINE_FEED } from './text-encoding.js';
import { TextFile } from './text-file.js';

type Streaming = TextFile | BlockedFile;
type Direct = FixedRecords | LineRecords | Dataset;

/** What becomes of it when the job ends. One that is not kept was given no file, and the user is told. */
export type Fate = 'kept' | 'not kept' | 'scratch';

export class JobFile {
  /** For messages. */
  readonly name: string;
  readonly host: HostFile;
  readonly fate: Fate;
  exists: boolean;
  wasWritten = false;

  private readonly meter: Meter;
  private layout: Streaming | Direct | undefined;
  /** The form in which FORTRAN wrote it, if the job has written all of it so. */
  private ownForm: HostForm | undefined;
  /** The records so far, and those to come, of a Dataset whose loading has had to pause. */
  private loading: { segments: Segment[]; rest: Iterator<Segment>; passed: number } | undefined;
  private firstSize: number | undefined;
  /** What the meter has been told of it. */
  private counted = { heldWords: 0, output: 0 };

  constructor(name: string, host: HostFile, fate: Fate, meter: Meter) {
    this.name = name;
    this.host = host;
    this.fate = fate;
    this.meter = meter;
    this.exists = host.isOld;
  }

  get isEmpty(): boolean {
    const { layout } = this;
    if (layout instanceof Dataset) {
      return layout.segments.length === 0;
    }
    return this.host.size === 0 && !layout?.heldWords && !(this.wasWritten && this.isBlocked);
  }

  /** Whether the program has only asked for it, and nothing has put anything in it. */
  get isMissing(): boolean {
    return this.fate !== 'scratch' && !this.host.isOld && !this.wasWritten && this.isEmpty;
  }

  /** Whether COS's own programs may have written it, which pack runs of blanks. */
  get mayBePacked(): boolean {
    return this.ownForm === undefined && (this.isBlocked || this.layout instanceof Dataset);
  }

  /** Makes it exist, and empty. With `needsFile` the host has a file for it even if nothing is written. */
  make(needsFile: boolean): void {
    if (needsFile) {
      this.startAfresh(undefined);
    } else {
      this.exists = true;
      this.layout = undefined;
    }
    this.account();
  }

  /** For a unit that is given this file. It then exists, and is at its start. */
  connect(): void {
    if (this.exists) {
      this.sequential().rewind();
    } else {
      this.make(false);
    }
  }

  sequential(): SequentialFile {
    const { layout } = this;
    return layout instanceof Dataset ? layout : this.streaming();
  }

  /** To an unformatted READ, a file that is neither text nor blocked is one record. */
  read(isFormatted: boolean): FileRecord | undefined {
    const file = this.sequential();
    const mayBeBinary = !isFormatted && file instanceof TextFile && file.isAtStart;
    return mayBeBinary && file.encoding.isBinary(this.host) ? file.readRest() : file.readRecord();
  }

  /** The first record settles the file's form. Text turns into blocks if it must hold what it cannot. */
  write(record: FileRecord, isFormatted: boolean): void {
    const wanted = isFormatted ? 'text' : 'blocked';
    const file = this.layout instanceof Dataset ? this.layout : this.streaming();
    if (file.isAtStart) {
      this.startAfresh(this.host.form ?? wanted);
    } else if (file instanceof TextFile && file.isPastEnd) {
      this.holdAsBlocks('records after an ENDFILE');
    }
    if (!isFormatted && record !== 'endfile' && this.sequential() instanceof TextFile) {
      this.holdAsBlocks('an unformatted record');
    }
    this.willWrite();
    this.sequential().writeRecord(record);
    this.account();
  }

  direct(recordLength: number, isFormatted: boolean): DirectFile {
    const { host, layout } = this;
    if (layout !== undefined && !(layout instanceof TextFile || layout instanceof BlockedFile)) {
      return layout instanceof Dataset ? layout.withWholeRecords() : layout;
    }
    this.dropLayout();
    const form =
      host.size > 0 ? this.formOfHost() : (host.form ?? (isFormatted ? 'text' : 'blocked'));
    if (host.size === 0) {
      this.ownForm = form;
    }
    if (form === 'blocked' || (!isFormatted && this.ownForm !== undefined)) {
      return this.dataset(false).withWholeRecords();
    }
    const isLines = host.size === 0 || (isFormatted && hasLines(host, recordLength));
    this.layout = isLines
      ? new LineRecords(host, this.ownForm !== undefined, this.meter)
      : new FixedRecords(host, recordLength);
    return this.layout;
  }

  writeAt(index: number, record: Uint8Array, recordLength: number, isFormatted: boolean): void {
    if (this.layout instanceof LineRecords && record.includes(LINE_FEED)) {
      if (this.isEmpty && record.indexOf(LINE_FEED) === recordLength - 1) {
        this.layout = new FixedRecords(this.host, recordLength);
      } else {
        this.holdAsBlocks('a record with a line feed in it');
      }
    }
    this.willWrite();
    this.direct(recordLength, isFormatted).writeAt(index, record);
    if (this.layout instanceof Dataset && !isFormatted) {
      this.layout.form = 'blocked';
    }
    this.account();
  }

  /** For COS's calls. Reading a large file may pause, and goes on when this is called again. */
  forCos(): Dataset {
    const dataset = this.dataset(true);
    this.ownForm = undefined;
    return dataset;
  }

  /** Tells the meter what the file now holds. Throws if that is too much. */
  account(): void {
    const { meter, host, layout, counted } = this;
    const inLayout = layout?.heldWords ?? 0;
    const grown = host.size - (this.firstSize ??= host.size);
    const heldWords = inLayout + host.heldBytes / WORD_BYTES;
    const output = Math.max(0, grown, inLayout * WORD_BYTES);
    meter.heldWords += heldWords - counted.heldWords;
    meter.output += output - counted.output;
    this.counted = { heldWords, output };
    this.wasWritten ||= inLayout > 0;
    if (heldWords > counted.heldWords) {
      checkWordsHeld(meter.heldWords);
    }
  }

  /** Its file is whole from now on, whatever becomes of the job. */
  close(): void {
    this.flush();
    // A file in memory is copied whole to whoever keeps it.
    this.meter.spend(this.fate === 'kept' ? this.host.heldBytes >> 3 : 0);
    this.host.close();
    this.account();
  }

  /** Gives the path that holds what was written, if there is any. */
  salvage(): string | undefined {
    try {
      this.flush();
    } catch (error) {
      // What has reached the host so far is still worth keeping.
      this.host.salvage();
      throw error;
    }
    return this.host.salvage();
  }

  release(): void {
    if (this.exists) {
      // What was added to an old file stays there, and must be left in good order.
      if (this.layout instanceof BlockedFile) {
        this.layout.flush();
      }
      this.layout = undefined;
      this.ownForm = undefined;
      this.exists = false;
      this.wasWritten = false;
      this.host.remove();
      this.account();
    }
  }

  save(): Undo {
    return allOf([saveFields(this), this.layout?.save(), this.host.save?.()]);
  }

  private get isBlocked(): boolean {
    return this.layout instanceof BlockedFile;
  }

  private formOfHost(): HostForm {
    return this.ownForm ?? (isBlocked(this.host.read(0, WORD_BYTES)) ? 'blocked' : 'text');
  }

  private streaming(): Streaming {
    const { host, layout } = this;
    if (layout instanceof TextFile || layout instanceof BlockedFile) {
      return layout;
    }
    this.dropLayout();
    this.meter.spend(COST.file);
    this.firstSize ??= host.size;
    this.layout =
      this.formOfHost() === 'blocked'
        ? new BlockedFile(host, this.meter)
        : new TextFile(host, this.ownForm !== undefined, this.meter);
    return this.layout;
  }

  private willWrite(): void {
    this.exists = true;
    this.wasWritten = true;
  }

  private startAfresh(form: HostForm | undefined): void {
    this.firstSize ??= this.host.size;
    this.willWrite();
    this.layout = undefined;
    this.ownForm = form;
    this.host.truncate(0);
  }

  /** Only a text file that the job wrote itself may change its form. */
  private holdAsBlocks(what: string): void {
    if (this.ownForm === undefined) {
      throw new BadCall(`${this.host.path} is not a blocked dataset, so ${what} cannot be added`);
    }
    this.dataset(false).form = 'blocked';
  }

  private dropLayout(): void {
    this.layout?.flush();
    this.layout = undefined;
  }

  private flush(): void {
    const { layout } = this;
    this.meter.spend(COST.file);
    if (!(layout instanceof Dataset)) {
      this.dropLayout();
      return;
    }
    // A dataset stays as it is in memory, since text would not keep the very words.
    if (this.fate === 'kept') {
      layout.flush();
    }
    layout.rewind();
  }

  /** It takes over at the record where the file was. */
  private dataset(mayPause: boolean): Dataset {
    const { meter } = this;
    if (this.layout instanceof Dataset) {
      return this.layout;
    }
    const loading = (this.loading ??= this.startLoading());
    for (let next = loading.rest.next(); !next.done; next = loading.rest.next()) {
      loading.segments.push(next.value);
      meter.spend(COST.record + next.value.bytes.length);
      if (mayPause) {
        meter.mayPause();
      }
    }
    const form = this.isBlocked ? 'blocked' : undefined;
    const dataset = new Dataset(this.host, meter, loading.segments, form);
    for (let passed = 0; passed < loading.passed; passed++) {
      dataset.readRecord();
    }
    this.loading = undefined;
    this.layout = dataset;
    return dataset;
  }

  private startLoading(): NonNullable<JobFile['loading']> {
    const file = this.streaming();
    const { position } = file;
    const isPastEnd = file instanceof TextFile && file.isPastEnd;
    let passed = Number(isPastEnd);
    for (file.rewind(); file.position < position; passed++) {
      file.readRecord();
    }
    file.rewind();
    const rest = file instanceof TextFile ? this.linesOf(file) : completed(file.segments());
    return { segments: [], rest, passed };
  }

  /** To COS's programs, text beyond ASCII is always UTF-8. */
  private *linesOf(file: TextFile): Generator<Segment> {
    const isVerbatim = this.ownForm !== undefined || file.encoding.isBinary(this.host);
    const isOneRecord = isVerbatim && this.ownForm === undefined;
    const next = (): FileRecord | undefined => (isOneRecord ? file.readRest() : file.readRecord());
    for (let record = next(); record instanceof Uint8Array; record = next()) {
      yield isVerbatim ? recordOf(record) : recordOfLine(hostText(charactersOf(record)));
    }
    if (this.host.size > 0 || (this.host.isOld && !this.wasWritten) || this.ownForm) {
      yield END_OF_FILE;
    }
  }
}
