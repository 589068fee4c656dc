/** From the editor's text and the dropped files to a program, and what the editor shows of that. */
import { type Binary, readBinary } from '../../base/formats/binaries/read.js';
import { isBinary } from '../../base/formats/binaries/tables.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import type { Program } from '../../base/formats/program.js';
import { FormatError } from '../../base/formats/words.js';
import type { Calendar } from '../../base/source/calendar.js';
import { type Diagnostic, hasErrors } from '../../base/source/diagnostics.js';
import { decodeText } from '../../base/source/text.js';
import { assemble } from '../../toolchain/cal/assemble.js';
import type { BuildOptions } from '../../toolchain/driver/build.js';
import { linkUnits } from '../../toolchain/driver/linking.js';
import type { LoopVerdict } from '../../toolchain/fortran/vector/verdicts.js';
import { findFile, type HeldFile } from '../storage/folder.js';
import { fileNameOf, type Work } from '../storage/work.js';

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

export interface Translated extends Findings {
  /** They may be unfinished if there are errors. */
  modules: readonly ObjectModule[];
}

export interface Built extends Translated {
  /** Undefined if there are errors. */
  program: Program | undefined;
}

const NOTHING: Translated = { modules: [], diagnostics: [], loops: [] };

export function errorOf(message: string): Diagnostic {
  return { severity: 'error', message, notes: [] };
}

/** Dropped objects and libraries are linked with the editor's text. */
export async function buildOrder(order: Order): Promise<Built> {
  const { executable, files } = order;
  const wanted = files.filter(({ name, bytes }) =>
    executable === undefined ? isBinary(bytes) : name === executable,
  );
  const unreadable: Diagnostic[] = [];
  const dropped = wanted
    .flatMap((file) => binaryOf(file, unreadable))
    .filter(({ kind }) => executable !== undefined || kind !== 'executable')
    .map(({ kind, modules }) => ({ isLibrary: kind === 'library', modules }));
  const droppedModules = dropped.flatMap(({ modules }) => modules);

  const own = executable === undefined ? await translate(order, droppedModules) : NOTHING;
  const diagnostics = [...own.diagnostics, ...unreadable];
  if (hasErrors(diagnostics)) {
    return { ...own, program: undefined, diagnostics };
  }
  const linked = linkUnits([{ isLibrary: false, modules: own.modules }, ...dropped]);
  return { ...own, program: linked.program, diagnostics: [...diagnostics, ...linked.diagnostics] };
}

async function translate(
  { work, files, calendar }: Order,
  dropped: readonly ObjectModule[],
): Promise<Translated> {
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
  // The compiler is a large download, which a first visit to a CAL lesson should not wait for.
  const compiler = await import('./compiling.js').catch(() => undefined);
  if (compiler === undefined) {
    const error = errorOf('the FORTRAN compiler could not be fetched; reload the page');
    return { ...NOTHING, diagnostics: [error] };
  }
  return compiler.compileWork(work, include, dropped);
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
