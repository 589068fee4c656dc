/** From the files on the command line to a program. A file's kind is told by its content. */
import { type Command, Option } from 'commander';
import { readBinary } from '../../base/formats/binaries/read.js';
import { isBinary } from '../../base/formats/binaries/tables.js';
import { isBlocked, readBlocked } from '../../base/formats/datasets/blocked.js';
import { textOf } from '../../base/formats/datasets/text.js';
import type { Program } from '../../base/formats/program.js';
import { FormatError } from '../../base/formats/words.js';
import { type Diagnostic, formatDiagnostic } from '../../base/source/diagnostics.js';
import { type SourceFile, splitLines } from '../../base/source/text.js';
import { counted } from '../../base/source/wording.js';
import { type Syntax, SYNTAXES } from '../../toolchain/cal/options.js';
import { build, type BuildOptions, type Input } from '../../toolchain/driver/build.js';
import { formatVerdict, type LoopVerdict } from '../../toolchain/fortran/vector/verdicts.js';
import type { LinkResult } from '../../toolchain/linker/link.js';
import { SourceError, UsageError } from '../exit.js';
import { hostCalendar } from '../host/calendar.js';
import type { Terminal } from '../host/terminal.js';
import { repeatable } from '../options.js';
import { readFile, sourceText } from './files.js';
import { includer } from './includes.js';

export interface SourceFlags {
  syntax?: Syntax;
  text?: string[];
  includeDir?: string[];
  implicitExternals?: boolean;
  double?: 'real' | 'double';
  integerBits?: '46' | '64';
  checkBounds?: boolean;
  optimize?: boolean;
  floatingTraps?: boolean;
  vector?: boolean;
  reassociate?: boolean;
  inline?: boolean;
  interfaceWarnings?: boolean;
  report?: boolean;
}

/** For a command that takes FORTRAN. `optimizes` is what it does unless told. */
export function withFortranOptions(command: Command, optimizes = true): Command {
  return command
    .addOption(
      new Option('--double <type>', 'with real, DOUBLE PRECISION is the 64-bit REAL').choices([
        'real',
        'double',
      ]),
    )
    .addOption(
      new Option('--integer-bits <n>', "with 46, Cray's faster integer arithmetic").choices([
        '46',
        '64',
      ]),
    )
    .option('--check-bounds', 'check every subscript and substring')
    .option('--no-floating-traps', 'let FORTRAN go on after a floating-point error')
    .option('--report', 'say of each FORTRAN loop that it was vectorized, or why not')
    .option('--no-vector', 'scalar code only')
    .option('--no-reassociate', "add a floating sum's terms in order, as scalar code does")
    .option('--no-inline', 'leave every call a call')
    .option('--no-interface-warnings', 'say nothing of calls and COMMON blocks that disagree')
    .addOption(
      optimizes
        ? new Option('--no-optimize', 'keep every variable in memory')
        : new Option(
            '--optimize',
            'compile FORTRAN as run does; variables are then hidden',
          ).default(false),
    );
}

export function withIncludeOption(command: Command): Command {
  return command.option(
    '-I, --include-dir <dir>',
    'another folder for INCLUDE to look in',
    repeatable(String),
  );
}

export function withSourceOptions(command: Command): Command {
  return withIncludeOption(command)
    .option('-t, --text <file>', 'a system text: CAL definitions to read first', repeatable(String))
    .addOption(
      new Option('--syntax <name>', 'of the CAL; told from the source if old or new').choices(
        SYNTAXES,
      ),
    )
    .option('--implicit-externals', 'take a name that CAL does not define to be external');
}

export function buildOptions(paths: readonly string[], flags: SourceFlags): BuildOptions {
  const { text = [], includeDir = [] } = flags;
  return {
    syntax: flags.syntax,
    implicitExternals: flags.implicitExternals,
    double: flags.double,
    integerBits: flags.integerBits === '46' ? 46 : 64,
    checkBounds: flags.checkBounds,
    optimize: flags.optimize,
    floatingTraps: flags.floatingTraps,
    vector: flags.vector,
    reassociate: flags.reassociate,
    inline: flags.inline,
    interfaceWarnings: flags.interfaceWarnings,
    texts: text.map((path) => sourceOf(path, readFile(path))),
    include: includer([...paths, ...text], includeDir),
    calendar: hostCalendar(),
  };
}

export function readInputs(paths: readonly string[]): Input[] {
  return paths.map((path) => inputOf(path, readFile(path)));
}

export function inputOf(path: string, bytes: Uint8Array): Input {
  return readingFormat(path, () =>
    isBinary(bytes) ? readBinary(bytes, path) : sourceOf(path, bytes),
  );
}

/** Turns a FormatError into a message about the file. */
export function readingFormat<Result>(path: string, work: () => Result, action = 'read'): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof FormatError
      ? new UsageError(`cannot ${action} ${path}: ${error.message}`)
      : error;
  }
}

/** It may be a blocked dataset of text. */
export function sourceOf(path: string, bytes: Uint8Array): SourceFile {
  const text = sourceText(
    path,
    isBlocked(bytes) ? readingFormat(path, () => textOf(readBlocked(bytes))) : bytes,
  );
  if (text.includes('\0')) {
    const line = splitLines(text.slice(0, text.indexOf('\0') + 1)).length;
    const reason = `it is neither text nor a COS executable, object or library (line ${line} has a NUL byte)`;
    throw new UsageError(`cannot use ${path}: ${reason}`);
  }
  return { name: path, text };
}

/** Shows the diagnostics. Errors end the command, with a message that says what was not done. */
export function showDiagnostics(
  diagnostics: readonly Diagnostic[],
  terminal: Terminal,
  undone: string,
): void {
  diagnostics.forEach((diagnostic) => terminal.message(formatDiagnostic(diagnostic)));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) {
    throw new SourceError(`${counted(errors, 'error')}; ${undone}.`);
  }
}

export function showVerdicts(
  loops: readonly LoopVerdict[],
  { report }: SourceFlags,
  terminal: Terminal,
): void {
  if (report) {
    loops.forEach((loop) => terminal.message(formatVerdict(loop)));
  }
}

export function linkFiles(
  paths: readonly string[],
  flags: SourceFlags,
  terminal: Terminal,
  undone: string,
): LinkResult & { program: Program } {
  const inputs = readInputs(paths);
  const executable = inputs.findIndex((input) => 'kind' in input && input.kind === 'executable');
  if (executable >= 0 && inputs.length > 1) {
    throw new UsageError(
      `${paths[executable]} is an executable, and cannot be linked with other files`,
    );
  }
  const { program, ...result } = build(inputs, buildOptions(paths, flags));
  showDiagnostics(result.diagnostics, terminal, undone);
  showVerdicts(result.loops, flags, terminal);
  return { ...result, program: program as Program };
}

export function programFrom(
  paths: readonly string[],
  terminal: Terminal,
  flags: SourceFlags = {},
): Program {
  return linkFiles(paths, flags, terminal, 'the program was not run').program;
}
