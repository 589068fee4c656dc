/** The host files that stand for a job's datasets: those named by --dataset, and those in --dir. */
import { InvalidArgumentError } from 'commander';
import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { HostForm } from '../../base/formats/datasets/text.js';
import { withoutOwnFolder } from '../../system/cos/datasets/catalog.js';
import type { DatasetStore, HostFile } from '../../system/cos/datasets/host-file.js';
import { MemoryFile, sourceOfBytes } from '../../system/cos/datasets/memory-file.js';
import { BadCall } from '../../system/cos/job-memory.js';
import { UsageError } from '../exit.js';
import {
  guard,
  OPEN_STREAMS,
  PROGRAM_FILES,
  realPathOf,
  STANDARD_STREAM,
} from '../files/file-guard.js';
import { attempt, readFile } from '../files/files.js';
import { realFolder } from '../files/folders.js';
import { writeAtomically } from '../files/output-file.js';
import { FileOnDisk, type Permissions } from './file-on-disk.js';
import { JobFolder } from './job-folder.js';

export interface DatasetMapping {
  name: string;
  path: string;
  form?: HostForm;
  readOnly?: boolean;
}

export interface StoreOptions {
  folder?: string;
  /** What the job writes then lasts only as long as the job. */
  sparesFiles?: boolean;
  /** Takes a dataset whose path is `-`. */
  toStandardOutput?: (bytes: Uint8Array) => void;
}

const STANDARD_STREAMS = ['$IN', '$OUT'];
/** The purpose, for the guard, of any file that the job finds in its folder. */
const IN_FOLDER = "a file of the program's";

export function parseMapping(text: string): DatasetMapping {
  const [, name = '', path, suffix] = /^([^=]*)=(.+?)(?::(text|blocked|ro))?$/s.exec(text) ?? [];
  if (!/^(?! )\P{Cc}{1,255}(?<! )$/u.test(name)) {
    throw new InvalidArgumentError(
      "It is NAME=PATH, with a name of up to 255 characters. Put '$IN=file' in single quotes.",
    );
  }
  const form = suffix === 'text' || suffix === 'blocked' ? suffix : undefined;
  return { name: withoutOwnFolder(name).toUpperCase(), path, form, readOnly: suffix === 'ro' };
}

export class DatasetFiles implements DatasetStore {
  /** Whether a file could not be read or written. The job has then been aborted. */
  hasFailed = false;

  private readonly mappings = new Map<string, DatasetMapping>();
  private readonly folder: JobFolder | undefined;
  private readonly options: StoreOptions;
  /** By purpose: what has come from a pipe or a device, which cannot be read twice. */
  private readonly taken = new Map<string, Uint8Array>();

  constructor(mappings: readonly DatasetMapping[], options: StoreOptions = {}) {
    mappings.forEach((mapping) => this.add(mapping));
    this.folder = options.folder === undefined ? undefined : new JobFolder(options.folder);
    this.options = options;
  }

  find(name: string, spelling: string): HostFile | undefined {
    return this.abortOnFailure(() => {
      const mapping = this.mappings.get(name);
      if (mapping !== undefined) {
        return this.given(mapping);
      }
      const path = STANDARD_STREAMS.includes(name) ? undefined : this.folder?.pathOf(spelling);
      return path === undefined ? undefined : this.plain({ name, path }, IN_FOLDER);
    });
  }

  private add(mapping: DatasetMapping): void {
    const { name, path, readOnly } = mapping;
    if (this.mappings.has(name)) {
      throw new UsageError(`the dataset ${name} is given twice`);
    }
    if (path !== STANDARD_STREAM) {
      realFolder(dirname(path));
      if (readOnly || name === '$IN') {
        attempt('read', path, () => statSync(path));
      }
      guard.noteInput(path, purposeOf(name));
    }
    this.mappings.set(name, mapping);
  }

  private given(mapping: DatasetMapping): HostFile | undefined {
    const { name, path } = mapping;
    if (path === STANDARD_STREAM) {
      return STANDARD_STREAMS.includes(name) ? undefined : this.stream(mapping);
    }
    const stats = attempt('use', path, () => statSync(path, { throwIfNoEntry: false }));
    if (stats?.isFile() === false || OPEN_STREAMS.test(path)) {
      return this.stream(mapping, stats?.isDirectory());
    }
    return this.plain(mapping, purposeOf(name));
  }

  private plain({ path, form, readOnly }: DatasetMapping, purpose: string): HostFile {
    const real = realPathOf(path);
    const key = purpose === IN_FOLDER ? real : purpose;
    const isProgram = existsSync(path) && [path, real].some((way) => PROGRAM_FILES.test(way));
    const permissions: Permissions = {
      toRead: () => guard.noteInput(path, purpose),
      toWrite() {
        refuseIfReadOnly(path, readOnly);
        if (isProgram) {
          throw new UsageError(`will not write over ${path}, which is a program`);
        }
        guard.reserve(path, purpose);
      },
      guarded: (work) => this.abortOnFailure(work),
    };
    const file = new FileOnDisk(key, path, form, permissions);
    const source = file.isOld ? file : undefined;
    return this.options.sparesFiles ? new MemoryFile(key, path, { form, source }) : file;
  }

  /** A pipe or a device is either read whole, or written when it is closed: to try the other might wait for ever. */
  private stream({ name, path, form, readOnly }: DatasetMapping, isFolder = false): HostFile {
    const purpose = purposeOf(name);
    const isRead =
      path !== STANDARD_STREAM && (readOnly || name === '$IN' || isFolder || isPlain(path));
    if (isRead && !this.taken.has(purpose)) {
      this.taken.set(purpose, readFile(path, purpose));
    }
    const bytes = this.taken.get(purpose);
    const keep = (_: string, written: Uint8Array | undefined): void => {
      if (written === undefined || this.options.sparesFiles) {
        return;
      }
      refuseIfReadOnly(path, readOnly);
      if (path === STANDARD_STREAM) {
        this.options.toStandardOutput?.(written);
      } else {
        writeAtomically(path, written);
      }
    };
    return new MemoryFile(purpose, path, {
      form,
      source: bytes && sourceOfBytes(bytes),
      keep: (...what) => this.abortOnFailure(() => keep(...what)),
    });
  }

  private abortOnFailure<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.hasFailed ||= error instanceof UsageError;
      throw error instanceof UsageError ? new BadCall(error.message) : error;
    }
  }
}

function purposeOf(name: string): string {
  return `the dataset ${name}`;
}

/** As /dev/stdin is, when it has been redirected. */
function isPlain(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function refuseIfReadOnly(path: string, readOnly: boolean | undefined): void {
  if (readOnly) {
    throw new UsageError(`cannot write ${path}: it was given as read-only`);
  }
}
