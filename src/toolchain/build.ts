/** From sources, objects and libraries to a program. */
import { assemble } from '../cal/assemble.js';
import type { AssemblyOptions } from '../cal/options.js';
import type { Binary } from '../formats/binaries/read.js';
import type { ObjectModule } from '../formats/object-module.js';
import type { Program } from '../formats/program.js';
import { link, type LinkResult } from '../linker/link.js';
import { type Diagnostic, formatDiagnostic, hasErrors } from '../source/diagnostics.js';
import type { SourceFile } from '../source/text.js';

export type Input = SourceFile | Binary;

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
  /** Of each input in turn. */
  units: { isLibrary: boolean; modules: ObjectModule[]; listing?: string }[];
  diagnostics: Diagnostic[];
  /** The text of every source file that was read. */
  sources: Map<string, string>;
}

/** Assembles every source, so as to report all their errors. */
export function translate(inputs: readonly Input[], options: AssemblyOptions = {}): Translation {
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
      : { isLibrary: false, ...assemble(keep(input).text, input.name, keeping) },
  );
  options.texts?.forEach(keep);
  return { units, diagnostics: units.flatMap(({ diagnostics }) => diagnostics), sources };
}

/** Links the modules in the order given, and after them what they need from the libraries. */
export function build(inputs: readonly Input[], options?: AssemblyOptions): LinkResult {
  const { units, diagnostics, sources } = translate(inputs, options);
  if (hasErrors(diagnostics)) {
    return { program: undefined, diagnostics };
  }
  const modulesOf = (isLibrary: boolean): ObjectModule[] =>
    units.filter((unit) => unit.isLibrary === isLibrary).flatMap(({ modules }) => modules);
  const linked = link(modulesOf(false), modulesOf(true));
  return {
    ...linked,
    program: linked.program && { ...linked.program, sources },
    diagnostics: [...diagnostics, ...linked.diagnostics],
  };
}

/** The same, but errors throw a BuildError. The diagnostics that it returns are warnings. */
export function buildOrThrow(
  inputs: readonly Input[],
  options?: AssemblyOptions,
): { program: Program; diagnostics: Diagnostic[] } {
  const { program, diagnostics } = build(inputs, options);
  if (program === undefined) {
    throw new BuildError(diagnostics);
  }
  return { program, diagnostics };
}
