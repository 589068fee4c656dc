/** A job's datasets by name, and when each comes from the host or goes to it. */
import { BLOCK_WORDS, writeBlocked } from '../../formats/datasets/blocked.js';
import { datasetOfFile, type HostForm, isText, textOf } from '../../formats/datasets/text.js';
import { FormatError } from '../../formats/words.js';
import { BadCall } from '../job-memory.js';
import { Dataset, type Stream, type Undo } from './dataset.js';
import { StandardInput, StandardOutput } from './standard-streams.js';
import type { UnblockedDataset } from './unblocked.js';

/** The files that a job was given. Any of these may throw, which ends the run. */
export interface DatasetStore {
  /**
   * Undefined if that dataset was not given, and so lasts only as long as the job. The name is in
   * capitals, and `spelling` is how the program wrote it.
   */
  find: (name: string, spelling: string) => HostFile | undefined;
}

export interface HostFile {
  /** For messages. */
  readonly path: string;
  /** The form that it is to be written in, if the user said. */
  readonly form?: HostForm;
  /** Undefined if it does not exist yet. */
  read: () => Uint8Array | undefined;
  /** All or nothing. */
  write: (bytes: Uint8Array) => void;
  remove: () => void;
}

/** As much as a DD-19 holds. It keeps a program that writes for ever from exhausting the host. */
export const MOST_WORDS_WRITTEN = 38_000_000;
const MOST_NAMES = 10_000;

/** FORTRAN's units 5 and 6. */
const ALIASES: Readonly<Record<string, string | undefined>> = { FT05: '$IN', FT06: '$OUT' };

/** As the job first found it. */
interface Original {
  file: HostFile | undefined;
  content: ReturnType<typeof datasetOfFile> | undefined;
  isPrivate?: boolean;
}

export class Catalog {
  readonly input = new StandardInput();
  readonly output: StandardOutput;
  /** Names that were opened for reading alone, when there was nothing to read. */
  readonly missing = new Set<string>();
  /** Each has an empty blocked dataset of its name as well, which stands for it in everything but I/O. */
  unblocked = new Map<string, UnblockedDataset>();

  private readonly store: DatasetStore | undefined;
  private readonly originals = new Map<string, Original>();
  /** A released dataset is undefined here, though its file may still exist. */
  private datasets = new Map<string, Dataset | undefined>();

  constructor(store: DatasetStore | undefined, print: (line: string) => void) {
    this.store = store;
    this.output = new StandardOutput(print);
  }

  /** Throws if what the job has written, with so many words more, is too much for the host to hold. */
  checkSize(more = 0): void {
    let words = more;
    this.unblocked.forEach(({ length }) => (words += length * BLOCK_WORDS));
    this.datasets.forEach((dataset) => (words += dataset?.wordsWritten ?? 0));
    if (words > MOST_WORDS_WRITTEN) {
      throw new BadCall(`the job's datasets have grown past ${MOST_WORDS_WRITTEN} words`);
    }
  }

  /** Those with something in them that no file will keep. */
  get unkept(): string[] {
    return [...this.datasets].flatMap(([name, dataset]) => {
      const { file, isPrivate } = this.original(name);
      return dataset?.segments.length && file === undefined && !isPrivate ? name : [];
    });
  }

  /** The dataset that a name in either case stands for. A new file is spelt as its name first was. */
  nameFor(spelling: string): string {
    const name = spelling.toUpperCase();
    this.original(name, spelling);
    return this.resolved(name);
  }

  /** Reserves a name that never gets a file. It must have a small letter, so that no program can give it. */
  privateName(name: string): string {
    this.enter(name, { file: undefined, content: undefined, isPrivate: true });
    return name;
  }

  /** Undefined if there is none of that name. */
  find(given: string): Stream | undefined {
    const name = this.resolved(given);
    const { file, content } = this.original(name);
    if (file === undefined && (name === '$IN' || name === '$OUT')) {
      return name === '$IN' ? this.input : this.output;
    }
    if (!this.datasets.has(name) && content !== undefined) {
      this.datasets.set(name, new Dataset(content.segments));
    }
    return this.datasets.get(name);
  }

  /** Unless it is made for output alone, it gets no file until it is written. */
  create(name: string, purpose: 'input' | 'output' | 'either'): Stream {
    const dataset = new Dataset();
    dataset.isChanged = purpose === 'output';
    this.datasets.set(this.resolved(name), dataset);
    if (purpose === 'input') {
      this.missing.add(name);
    }
    return dataset;
  }

  /** Its file is written now, so whatever becomes of the job, the file is whole. */
  close(given: string): void {
    const name = this.resolved(given);
    const dataset = this.datasets.get(name);
    const { file, content } = this.original(name);
    if (file !== undefined && dataset?.isChanged) {
      const { segments } = dataset;
      const asText =
        (file.form ?? dataset.form ?? content?.form) !== 'blocked' &&
        (file.form === 'text' || isText(segments));
      file.write(asText ? textOf(segments) : writeBlocked(segments));
      dataset.isChanged = false;
    }
    dataset?.rewind();
  }

  /** Only a file that the job itself made is deleted. */
  release(given: string): void {
    const name = this.resolved(given);
    const { file, content } = this.original(name);
    if (content === undefined && this.datasets.get(name) !== undefined) {
      file?.remove();
    }
    this.datasets.set(name, undefined);
    this.unblocked.delete(name);
  }

  /** After an abort, a dataset that is still open leaves its file as it was. */
  finish(endedNormally: boolean): void {
    this.output.writeEnd();
    if (endedNormally) {
      this.datasets.forEach((_, name) => this.close(name));
    }
  }

  save(): Undo {
    const datasets = new Map(this.datasets);
    const unblocked = new Map(this.unblocked);
    const undos = [this.input, this.output, ...datasets.values(), ...unblocked.values()].map(
      (stream) => stream?.save(),
    );
    return () => {
      this.datasets = new Map(datasets);
      this.unblocked = new Map(unblocked);
      undos.forEach((undo) => undo?.());
    };
  }

  /** A unit is the standard stream, unless a file of its own name was there at the start. */
  private resolved(name: string): string {
    const alias = ALIASES[name];
    return alias !== undefined && this.original(name).content === undefined ? alias : name;
  }

  /** A file is read once, so that a replay finds what the first run did. */
  private original(name: string, spelling = name): Original {
    let original = this.originals.get(name);
    if (original === undefined) {
      const file = this.store?.find(name, spelling);
      const bytes = file?.read();
      try {
        original = { file, content: bytes && datasetOfFile(bytes) };
      } catch (error) {
        throw error instanceof FormatError
          ? new BadCall(`cannot read ${file?.path}: ${error.message}`)
          : error;
      }
      this.enter(name, original);
    }
    return original;
  }

  private enter(name: string, original: Original): void {
    if (this.originals.size === MOST_NAMES && !this.originals.has(name)) {
      throw new BadCall(`the job has named ${MOST_NAMES} datasets already`);
    }
    this.originals.set(name, original);
  }
}
