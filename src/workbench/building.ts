/** From the editor's text and the dropped files to a program, and what the editor shows of that. */
import { assemble } from '../cal/assemble.js';
import { type Binary, readBinary } from '../formats/binaries/read.js';
import { isBinary } from '../formats/binaries/tables.js';
import type { ObjectModule } from '../formats/object-module.js';
import type { Program } from '../formats/program.js';
import { FormatError } from '../formats/words.js';
import type { LoopVerdict } from '../fortran/vector/verdicts.js';
import type { Calendar } from '../source/calendar.js';
import { type Diagnostic, hasErrors } from '../source/diagnostics.js';
import { decodeText } from '../source/text.js';
import { build, type BuildOptions } from '../toolchain/build.js';
import { compile } from '../toolchain/fortran.js';
import { findFile, type HeldFile } from './folder.js';
import { choicesOf, fileNameOf, type Work } from './work.js';

/** What is to be run. */
export interface Order {
  work: Work;
  files: readonly HeldFile[];
  /** The names of files: one to run in place of the editor's text, and one to be $IN. */
  executable?: string;
  input?: string;
  calendar?: Calendar;
}

/** What the editor shows. */
export interface Findings {
  diagnostics: Diagnostic[];
  loops: LoopVerdict[];
  /** What FORTRAN became and, for each line of that, the line that it came from, or 0. */
  cal?: { text: string; origins: number[] };
}

export interface Built extends Findings {
  /** Undefined if there are errors. The modules may then be unfinished. */
  program: Program | undefined;
  modules: readonly ObjectModule[];
}

export function errorOf(message: string): Diagnostic {
  return { severity: 'error', message, notes: [] };
}

/** Dropped objects and libraries are linked with the editor's text. */
export function buildOrder(order: Order): Built {
  const { executable, files } = order;
  const own: Omit<Built, 'program'> =
    executable === undefined ? translate(order) : { modules: [], diagnostics: [], loops: [] };
  const wanted = files.filter(({ name, bytes }) =>
    executable === undefined ? isBinary(bytes) : name === executable,
  );
  const binaries = wanted
    .flatMap((file) => binaryOf(file, own.diagnostics))
    .filter(({ kind }) => executable !== undefined || kind !== 'executable');
  if (hasErrors(own.diagnostics)) {
    return { ...own, program: undefined };
  }
  const { program, diagnostics } = build([
    { kind: 'object', modules: [...own.modules] },
    ...binaries,
  ]);
  return { ...own, program, diagnostics: [...own.diagnostics, ...diagnostics] };
}

function translate({ work, files, calendar }: Order): Omit<Built, 'program'> {
  const name = fileNameOf(work);
  const include: BuildOptions['include'] = (wanted) => {
    const file = findFile(files, wanted);
    return file
      ? { name: file.name, text: decodeText(file.bytes) }
      : { problem: `there is no file ${wanted}; add it to the files` };
  };
  if (work.language === 'cal') {
    return { ...assemble(work.source, name, { include, calendar }), loops: [] };
  }
  const compiled = compile(work.source, name, { ...choicesOf(work.settings), include });
  const { modules, diagnostics, loops, cal, origins: spans } = compiled;
  const origins = spans.map((span) => (span?.file === name ? span.line : 0));
  return { modules, diagnostics, loops, cal: cal === '' ? undefined : { text: cal, origins } };
}

function binaryOf({ name, bytes }: HeldFile, diagnostics: Diagnostic[]): Binary[] {
  try {
    return [readBinary(bytes, name)];
  } catch (error) {
    if (!(error instanceof FormatError)) {
      throw error;
    }
    diagnostics.push(errorOf(`cannot read ${name}: ${error.message}`));
    return [];
  }
}

/** One that is damaged counts as an executable, so that running it says what is wrong. */
export function isExecutable(file: HeldFile): boolean {
  return isBinary(file.bytes) && binaryOf(file, []).every(({ kind }) => kind === 'executable');
}
