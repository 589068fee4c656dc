/** A job's files by name, and what becomes of them when it ends. */
import { BLOCK_WORDS } from '../../../base/formats/datasets/blocked.js';
import { printable } from '../../../base/source/wording.js';
import { BadCall } from '../job-memory.js';
import { COST, type Meter } from '../meter.js';
import { allOf, type Undo } from '../undo.js';
import type { Stream } from './dataset.js';
import type { DatasetStore } from './host-file.js';
import { JobFile } from './job-file.js';
import { checkWordsHeld, MemoryFile } from './memory-file.js';
import { StandardInput, StandardOutput } from './standard-streams.js';
import type { UnblockedDataset } from './unblocked.js';

const MOST_NAMES = 100_000;

/** FORTRAN's units 5 and 6. */
const ALIASES: Readonly<Record<string, string | undefined>> = { FT05: '$IN', FT06: '$OUT' };

/** What a name can stand for. */
export type Named = JobFile | StandardInput | StandardOutput;

/** `./data` is `data`. */
export function withoutOwnFolder(spelling: string): string {
  return spelling.replace(/^(\.\/+)+(?=.)/, '');
}

export class Catalog {
  readonly input = new StandardInput();
  readonly output: StandardOutput;
  /** Names that were opened for reading alone, when there was nothing to read. */
  readonly missing = new Set<string>();
  /** For each file that had one: the first line whose columns could be counted in two ways. */
  readonly doubtfulColumns = new Map<string, number>();
  /** Each has an empty blocked dataset of its name as well, which stands for it in everything but I/O. */
  unblocked = new Map<string, UnblockedDataset>();

  private readonly store: DatasetStore | undefined;
  private readonly meter: Meter;
  private bySpelling = new Map<string, Named>();
  private byKey = new Map<string, JobFile>();

  constructor(store: DatasetStore | undefined, meter: Meter, print: (characters: string) => void) {
    this.store = store;
    this.meter = meter;
    this.output = new StandardOutput(print);
  }

  /** The names of those with something in them that no file will keep. */
  get unkept(): string[] {
    const files = [...this.byKey.values()];
    return files
      .filter(({ fate, isEmpty }) => fate === 'not kept' && !isEmpty)
      .map(({ name }) => name);
  }

  /** The paths of the host's files that it has written. */
  get written(): string[] {
    const files = this.existing().filter(({ fate, wasWritten }) => fate === 'kept' && wasWritten);
    return files.map(({ host }) => host.path);
  }

  /** It need not exist. */
  named(spelling: string): Named {
    let named = this.bySpelling.get(spelling);
    if (named === undefined) {
      if (this.bySpelling.size >= MOST_NAMES) {
        throw new BadCall(`the job has named ${MOST_NAMES} datasets already`);
      }
      named = this.lookUp(withoutOwnFolder(spelling));
      this.bySpelling.set(spelling, named);
    }
    return named;
  }

  /** The file of a unit that is opened as SCRATCH. Its name has small letters, as no dataset's has. */
  scratch(unit: number): JobFile {
    return this.inMemory(`scratch file ${unit}`, 'scratch');
  }

  /** For COS's calls. Undefined if there is no dataset of that name. */
  find(name: string): Stream | undefined {
    const named = this.named(name);
    if (!(named instanceof JobFile)) {
      return named;
    }
    return named.exists ? named.forCos() : undefined;
  }

  /** The same, but it makes one. Unless that is for output alone, it gets no file until it is written. */
  open(name: string, purpose: 'input' | 'output' | 'either'): Stream {
    const named = this.named(name);
    if (!(named instanceof JobFile)) {
      return named;
    }
    if (!named.exists) {
      named.make(purpose === 'output');
      if (purpose === 'input') {
        this.missing.add(name);
      }
    }
    return named.forCos();
  }

  close(name: string): void {
    const named = this.named(name);
    if (named instanceof JobFile && named.exists) {
      named.close();
    }
  }

  /** Only a file that the job itself made is deleted. */
  release(name: string): void {
    const named = this.named(name);
    if (named instanceof JobFile) {
      named.release();
    }
    this.unblocked.delete(name);
  }

  /** After a dataset has been written. Throws if the host is now holding too much. */
  checkSize(name: string): void {
    const named = this.named(name);
    if (named instanceof JobFile) {
      named.account();
    }
    let words = this.meter.heldWords;
    this.unblocked.forEach(({ length }) => (words += length * BLOCK_WORDS));
    checkWordsHeld(words);
  }

  /** For a job that has ended normally. */
  closeAll(): void {
    this.output.writeEnd();
    this.existing().forEach((file) => file.close());
  }

  /** For a job that was cut short. No old file is replaced. Says where each file's new records are. */
  salvageAll(): string[] {
    this.output.writeEnd();
    return this.existing().flatMap((file) => {
      const { path } = file.host;
      try {
        const kept = file.salvage();
        const old = kept === path ? '' : `, and the old ${path} has not been replaced`;
        return kept === undefined ? [] : printable(`What was written so far is in ${kept}${old}.`);
      } catch (error) {
        if (error instanceof BadCall) {
          return printable(`What was written to ${path} is not all kept: ${error.message}.`);
        }
        throw error;
      }
    });
  }

  save(): Undo {
    const [bySpelling, byKey] = [new Map(this.bySpelling), new Map(this.byKey)];
    const unblocked = new Map(this.unblocked);
    const parts = [this.input, this.output, ...byKey.values(), ...unblocked.values()];
    const restoreNames = (): void => {
      this.bySpelling = new Map(bySpelling);
      this.byKey = new Map(byKey);
      this.unblocked = new Map(unblocked);
    };
    return allOf([restoreNames, ...parts.map((part) => part.save())]);
  }

  private existing(): JobFile[] {
    return [...this.byKey.values()].filter(({ exists }) => exists);
  }

  private lookUp(spelling: string): Named {
    const name = spelling.toUpperCase();
    const host = this.store?.find(name, spelling);
    const alias = ALIASES[name];
    this.meter.spend(COST.file);
    // A unit is the standard stream, unless a file of its own name was there at the start.
    if (alias !== undefined && !host?.isOld) {
      return this.named(alias);
    }
    if (host !== undefined) {
      return this.entered(host.key, () => new JobFile(name, host, 'kept', this.meter));
    }
    if (name === '$IN' || name === '$OUT') {
      return name === '$IN' ? this.input : this.output;
    }
    return this.inMemory(name, 'not kept');
  }

  private inMemory(name: string, fate: 'scratch' | 'not kept'): JobFile {
    const key = `in memory: ${name}`;
    return this.entered(key, () => new JobFile(name, new MemoryFile(key, name), fate, this.meter));
  }

  private entered(key: string, make: () => JobFile): JobFile {
    const file = this.byKey.get(key) ?? make();
    this.byKey.set(key, file);
    return file;
  }
}
