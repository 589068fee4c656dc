/** `cray1 compile`: FORTRAN to an object file, or to CAL. */
import { writeObjects } from '../../base/formats/binaries/write.js';
import { isFortran } from '../../base/source/text.js';
import {
  type CompileResult,
  compileToModules,
  compileToText,
} from '../../toolchain/driver/fortran.js';
import { buildWarnings } from '../../toolchain/driver/warnings.js';
import { UsageError } from '../exit.js';
import { guard, PROGRAM_FILES } from '../files/file-guard.js';
import { readFile } from '../files/files.js';
import {
  buildOptions,
  readingFormat,
  showDiagnostics,
  showVerdicts,
  type SourceFlags,
  sourceOf,
} from '../files/inputs.js';
import type { Terminal } from '../host/terminal.js';
import { building } from '../host/v8-flags.js';
import { emit, pathLike } from './output.js';

export interface CompileFlags extends SourceFlags {
  output?: string;
  assembly?: boolean;
}

export async function compileCommand(
  paths: string[],
  flags: CompileFlags,
  terminal: Terminal,
): Promise<void> {
  const { output, assembly } = flags;
  const stray = paths.find((path) => !isFortran(path));
  if (stray !== undefined) {
    throw new UsageError(
      `${stray} is not named as FORTRAN, whose files end in .f, .for, .f77 or .ftn`,
    );
  }
  // As other compilers do, -S writes NAME.s, which leaves a NAME.cal that was written by hand alone.
  const outputs =
    output === undefined ? paths.map((path) => pathLike(path, assembly ? '.s' : '.obj')) : [output];
  const precious = assembly ? /\.(f|for|f77|ftn|f90)$/i : PROGRAM_FILES;
  outputs.forEach((path, n) => guard.reserve(path, `the output for ${paths[n]}`, precious));

  const options = buildOptions(paths, flags);
  const compileFile = (path: string): Omit<CompileResult, 'origins'> => {
    const { text } = sourceOf(path, readFile(path));
    return assembly
      ? compileToText(text, path, options)
      : { ...compileToModules(text, path, options), cal: '' };
  };
  const results = building(() => paths.map(compileFile));
  const warnings = buildWarnings(
    results.flatMap(({ outlines }) => outlines),
    results.flatMap(({ modules }) => modules),
    options,
  );
  showDiagnostics(
    [...results.flatMap(({ diagnostics }) => diagnostics), ...warnings],
    terminal,
    'nothing was written',
  );
  results.forEach(({ loops }) => showVerdicts(loops, flags, terminal));

  for (const [n, path] of outputs.entries()) {
    const own = outputs.length === 1 ? results : [results[n]];
    const objects = (): Uint8Array[] => [
      readingFormat(path, () => writeObjects(own.flatMap(({ modules }) => modules)), 'write'),
    ];
    await emit(path, assembly ? own.map(({ cal }) => cal) : objects(), terminal);
  }
}
