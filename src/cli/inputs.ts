/** From the files on the command line to a program. A file's kind is told by its content. */
import { extname } from 'node:path';
import type { AssemblyOptions } from '../cal/assemble.js';
import { isBinaryModule, readExecutable } from '../formats/executable.js';
import type { Program } from '../formats/program.js';
import { FormatError } from '../formats/words.js';
import type { LinkResult } from '../linker/link.js';
import { formatDiagnostic } from '../source/diagnostics.js';
import { decodeText, type SourceFile, splitLines } from '../source/text.js';
import { build } from '../toolchain/build.js';
import { SourceError, UsageError } from './exit.js';
import { readFile } from './files.js';
import type { Terminal } from './terminal.js';

export interface InputFile {
  path: string;
  bytes: Uint8Array;
}

const FORTRAN_EXTENSIONS = ['.f', '.for', '.f77', '.ftn'];

/** Shows the diagnostics. Errors end the command. */
export function programFrom(paths: readonly string[], terminal: Terminal): Program {
  const { program, diagnostics } = buildFiles(
    paths.map((path) => ({ path, bytes: readFile(path) })),
  );
  for (const diagnostic of diagnostics) {
    terminal.message(formatDiagnostic(diagnostic));
  }
  if (program === undefined) {
    const count = diagnostics.filter(({ severity }) => severity === 'error').length;
    throw new SourceError(`${count} ${count === 1 ? 'error' : 'errors'}; the program was not run.`);
  }
  return program;
}

export function buildFiles(files: readonly InputFile[], options?: AssemblyOptions): LinkResult {
  const binary = files.find(({ bytes }) => isBinaryModule(bytes));
  if (binary === undefined) {
    return build(files.map(sourceOf), options);
  }

  const program = executableOf(binary);
  if (files.length > 1) {
    throw new UsageError(`${binary.path} is an executable, and cannot be linked with other files`);
  }
  return { program, diagnostics: [] };
}

function executableOf({ path, bytes }: InputFile): Program {
  try {
    return readExecutable(bytes);
  } catch (error) {
    throw error instanceof FormatError
      ? new UsageError(`cannot run ${path}: ${error.message}`)
      : error;
  }
}

function sourceOf({ path, bytes }: InputFile): SourceFile {
  const text = decodeText(bytes);
  if (text.includes('\0')) {
    const line = splitLines(text.slice(0, text.indexOf('\0') + 1)).length;
    const reason = `it is neither text nor a COS executable (line ${line} has a NUL byte)`;
    throw new UsageError(`cannot run ${path}: ${reason}`);
  }
  if (FORTRAN_EXTENSIONS.includes(extname(path).toLowerCase())) {
    throw new UsageError(`cannot run ${path}: this version takes CAL, and not FORTRAN`);
  }
  return { name: path, text };
}
