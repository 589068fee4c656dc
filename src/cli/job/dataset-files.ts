/** The host files that stand for a job's datasets: those named by --dataset, and those in --dir. */
import { InvalidArgumentError } from 'commander';
import { realpathSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { DatasetStore, HostFile } from '../../cos/datasets/catalog.js';
import { BadCall } from '../../cos/job-memory.js';
import type { HostForm } from '../../formats/datasets/text.js';
import { UsageError } from '../exit.js';
import { attempt, readFile } from '../files.js';
import { writeAtomically } from '../output-file.js';
import { findInEitherCase, realFolder, requireWithin } from '../folders.js';

export interface DatasetMapping {
  name: string;
  path: string;
  form?: HostForm;
  readOnly?: boolean;
  /** A program that was found in the folder, which a job may read but not replace. */
  isProgram?: boolean;
}

/** A name with a leading dot, a slash, a backslash or a control character is never looked for in a folder. */
const PLAIN_NAME = /^(?!\.)[^/\\\p{Cc}]+$/u;
const PROGRAM_FILES = /\.(f|for|cal|s|abs)$/i;
const STANDARD_STREAMS = ['$IN', '$OUT'];

export function parseMapping(text: string): DatasetMapping {
  const [, name = '', path, suffix] = /^([^=]*)=(.+?)(?::(text|blocked|ro))?$/s.exec(text) ?? [];
  if (!/^(?! )\P{Cc}{1,255}(?<! )$/u.test(name)) {
    throw new InvalidArgumentError(
      "It is NAME=PATH, with a name of up to 255 characters. Put '$IN=file' in single quotes.",
    );
  }
  const form = suffix === 'text' || suffix === 'blocked' ? suffix : undefined;
  return { name: name.toUpperCase(), path, form, readOnly: suffix === 'ro' };
}

export class DatasetFiles implements DatasetStore {
  /** Whether a file could not be read or written. The job has then been aborted. */
  hasFailed = false;

  private readonly mappings = new Map<string, DatasetMapping>();
  private readonly folder: { path: string; real: string } | undefined;
  private readonly sparesFiles: boolean;

  /** With `sparesFiles`, what the job writes lasts only as long as the job. */
  constructor(
    mappings: readonly DatasetMapping[],
    folder: string | undefined,
    sparesFiles: boolean,
  ) {
    for (const mapping of mappings) {
      if (this.mappings.has(mapping.name)) {
        throw new UsageError(`the dataset ${mapping.name} is given twice`);
      }
      realFolder(dirname(mapping.path));
      if (mapping.readOnly || mapping.name === '$IN') {
        attempt('read', mapping.path, () => statSync(mapping.path));
      }
      this.mappings.set(mapping.name, mapping);
    }
    this.folder = folder === undefined ? undefined : { path: folder, real: realFolder(folder) };
    this.sparesFiles = sparesFiles;
  }

  find(name: string, spelling = name): HostFile | undefined {
    const mapping =
      this.mappings.get(name) ?? this.abortOnFailure(() => this.inFolder(name, spelling));
    return mapping && this.fileOf(mapping);
  }

  private inFolder(name: string, spelling: string): DatasetMapping | undefined {
    const { folder } = this;
    if (folder === undefined || !PLAIN_NAME.test(spelling) || STANDARD_STREAMS.includes(name)) {
      return undefined;
    }
    const path = join(folder.path, spelling);
    const existing = findInEitherCase(path);
    if (existing === undefined) {
      return { name, path };
    }
    requireWithin(existing, [folder.real]);
    const isProgram = [existing, realpathSync(existing)].some((way) => PROGRAM_FILES.test(way));
    return { name, path: existing, isProgram };
  }

  private fileOf({ name, path, form, readOnly, isProgram }: DatasetMapping): HostFile {
    const stats = this.abortOnFailure(() =>
      attempt('use', path, () => statSync(path, { throwIfNoEntry: false })),
    );
    // A pipe or a device is either read or written: to try the other might wait for ever.
    const isReadable =
      stats !== undefined && (stats.isFile() || stats.isDirectory() || readOnly || name === '$IN');
    const change = (work: () => void): void =>
      this.sparesFiles ? undefined : this.abortOnFailure(work);
    return {
      path,
      form,
      read: () => (isReadable ? this.abortOnFailure(() => readFile(path)) : undefined),
      write: (bytes) =>
        change(() => {
          if (readOnly) {
            throw new UsageError(`cannot write ${path}: it was given as read-only`);
          }
          if (isProgram) {
            throw new UsageError(`will not write over ${path}, which is a program`);
          }
          writeAtomically(path, bytes);
        }),
      remove: () =>
        change(() => stats ?? attempt('remove', path, () => rmSync(path, { force: true }))),
    };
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
