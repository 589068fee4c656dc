/**
 * Keeps every output off the files that the command uses for anything else. Whatever reads a file or
 * writes one says so here, with its purpose. A file may be read for many purposes, but written only
 * for the one that it has.
 */
import { fstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../exit.js';

/** Stands for standard input or standard output, in place of a path. */
export const STANDARD_STREAM = '-';

export const SOURCE_FILES = /\.(cal|s|f|for|f77|ftn|f90)$/i;
export const PROGRAM_FILES = /\.(cal|s|f|for|f77|ftn|f90|abs)$/i;
/** These are other names for what the command already has open. */
export const OPEN_STREAMS = /^\/(dev\/(std|fd\/)|proc\/)/;

export class FileConflict extends UsageError {}

interface Uses {
  purposes: Set<string>;
  /** The purpose for which it is written, if it is. */
  writer?: string;
  /** Once there has been one, the file is not written for any purpose. */
  conflict?: FileConflict;
}

class FileGuard {
  private readonly uses = new Map<string, Uses>();
  /** The plain files that standard input and output have been redirected to. */
  private redirected: { stats: Stats; purpose: string }[] | undefined;

  /** `purpose` is a phrase such as "a source" or "--json". */
  noteInput(path: string, purpose: string): void {
    const uses = this.usesOf(path);
    if (uses?.writer !== undefined && uses.writer !== purpose) {
      uses.conflict = conflictOf(path, uses.writer, purpose);
      throw uses.conflict;
    }
    uses?.purposes.add(purpose);
  }

  /** Call it before the work, so that a slip such as `--json prog.cal` costs neither a file nor time. */
  reserve(path: string | undefined, purpose: string, precious?: RegExp): void {
    if (path === undefined || path === STANDARD_STREAM) {
      return;
    }
    if (precious?.test(path)) {
      throw new FileConflict(`will not write over ${path}, which is a program`);
    }
    const uses = this.usesOf(path);
    const other = [...(uses?.purposes ?? [])].find((each) => each !== purpose);
    if (other !== undefined) {
      throw conflictOf(path, purpose, other);
    }
    if (uses !== undefined) {
      uses.purposes.add(purpose);
      uses.writer = purpose;
    }
  }

  /** Throws unless the file may be written now. It may have been found to be an input since it was reserved. */
  checkOutput(path: string): void {
    const uses = this.usesOf(path);
    if (uses?.conflict !== undefined) {
      throw uses.conflict;
    }
    if (uses?.writer === undefined) {
      this.reserve(path, 'an output');
    }
  }

  /** Undefined for a device or a pipe, which may serve any number of purposes. */
  private usesOf(path: string): Uses | undefined {
    const stats = statsOf(() => statSync(path));
    if (stats?.isFile() === false || OPEN_STREAMS.test(path)) {
      return undefined;
    }
    // The number of a deleted file is soon given to another, so it is used only where a path will not do.
    const key = stats && stats.nlink > 1 ? `${stats.dev} ${stats.ino}` : realPathOf(path);
    const uses = this.uses.get(key) ?? { purposes: new Set(this.streamsOf(stats)) };
    this.uses.set(key, uses);
    return uses;
  }

  private streamsOf(file: Stats | undefined): string[] {
    this.redirected ??= ['standard input', 'standard output'].flatMap((purpose, descriptor) => {
      const stats = statsOf(() => fstatSync(descriptor));
      return stats?.isFile() ? { stats, purpose } : [];
    });
    return this.redirected
      .filter(({ stats }) => stats.dev === file?.dev && stats.ino === file.ino)
      .map(({ purpose }) => purpose);
  }
}

/** A command is one process, so it has one. */
export const guard = new FileGuard();

function conflictOf(path: string, writer: string, other: string): FileConflict {
  return new FileConflict(
    `will not write over ${path}: it is named for two purposes, as ${writer} and as ${other}`,
  );
}

/** Whatever is wrong with a path is reported by the code that goes on to use it. */
function statsOf(look: () => Stats): Stats | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** With no links in it, as far as it exists. */
export function realPathOf(path: string): string {
  const whole = resolve(path);
  try {
    return realpathSync.native(whole);
  } catch {
    const folder = dirname(whole);
    return folder === whole ? whole : join(realPathOf(folder), basename(whole));
  }
}
