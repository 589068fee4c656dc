/** From sources, objects and libraries to a program. */
import type { Binary } from '../../base/formats/binaries/read.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import type { Program } from '../../base/formats/program.js';
import { type Diagnostic, formatDiagnostic, hasErrors } from '../../base/source/diagnostics.js';
import { isFortran, type SourceFile } from '../../base/source/text.js';
import { assemble, type AssemblyResult } from '../cal/assemble.js';
import type { AssemblyOptions } from '../cal/options.js';
import type { FortranOptions } from '../fortran/options.js';
import type { Outline } from '../fortran/program.js';
import type { LoopVerdict } from '../fortran/vector/verdicts.js';
import type { LinkResult } from '../linker/link.js';
import { compileToModules } from './fortran.js';
import { linkUnits } from './linking.js';
import { withTrueKind } from './misnamed.js';
import { buildWarnings } from './warnings.js';

/** A source is FORTRAN or CAL by the ending of its name. */
export type Input = SourceFile | Binary;
export type BuildOptions = AssemblyOptions & FortranOptions;

/** The source has errors. The message lists them, and `diagnostics` has them as data. */
export class BuildError extends Error {
  override name = 'BuildError';
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
    this.diagnostics = diagnostics;
  }
}

export interface Translation {
  /** What each input became, in the order given. */
  units: { isLibrary: boolean; modules: ObjectModule[]; listing?: string }[];
  diagnostics: Diagnostic[];
  /** The text of every source file that was read. */
  sources: Map<string, string>;
  loops: LoopVerdict[];
}

/** Compiles or assembles every source, so as to report all their errors. */
export function translate(inputs: readonly Input[], options: BuildOptions = {}): Translation {
  const sources = new Map<string, string>();
  const keep = <File extends object>(file: File): File => {
    if ('text' in file && 'name' in file) {
      sources.set(String(file.name), String(file.text));
    }
    return file;
  };
  const { include } = options;
  const keeping = {
    ...options,
    include: include && ((name: string, from: string) => keep(include(name, from))),
  };

  const units = inputs.map((input) =>
    'modules' in input
      ? { isLibrary: input.kind === 'library', modules: input.modules, diagnostics: [] }
      : { isLibrary: false, ...translateSource(keep(input), keeping) },
  );
  options.texts?.forEach(keep);
  const outlines = units.flatMap((unit) => ('outlines' in unit ? unit.outlines : []));
  const own = units.flatMap(({ modules }) => modules);
  const diagnostics = units.flatMap((unit) => unit.diagnostics);
  return {
    units,
    diagnostics: hasErrors(diagnostics)
      ? diagnostics
      : [...diagnostics, ...buildWarnings(outlines, own, options)],
    sources,
    loops: units.flatMap((unit) => ('loops' in unit ? unit.loops : [])),
  };
}

function translateSource(
  file: SourceFile,
  options: BuildOptions,
): AssemblyResult & { outlines: Outline[]; loops: LoopVerdict[] } {
  const { name, text } = file;
  const language = isFortran(name) ? 'FORTRAN' : 'CAL';
  const result =
    language === 'FORTRAN'
      ? compileToModules(text, name, options)
      : { ...assemble(text, name, options), outlines: [], loops: [] };
  return { ...result, diagnostics: withTrueKind(file, language, result.diagnostics) };
}

export type BuildResult = LinkResult & Pick<Translation, 'loops'>;

/** Translates the inputs, and links them in the order given. */
export function build(inputs: readonly Input[], options?: BuildOptions): BuildResult {
  const { units, diagnostics, sources, loops } = translate(inputs, options);
  if (hasErrors(diagnostics)) {
    return { program: undefined, diagnostics, loops };
  }
  const linked = linkUnits(units);
  return {
    ...linked,
    program: linked.program && Object.assign(linked.program, { sources }),
    diagnostics: [...diagnostics, ...linked.diagnostics],
    loops,
  };
}

/** The same, but errors throw a BuildError. The diagnostics that it returns are warnings. */
export function buildOrThrow(
  inputs: readonly Input[],
  options?: BuildOptions,
): { program: Program; diagnostics: Diagnostic[] } {
  const { program, diagnostics } = build(inputs, options);
  if (program === undefined) {
    throw new BuildError(diagnostics);
  }
  return { program, diagnostics };
}
