/** From source files to a program. */
import { assemble, type AssemblyOptions } from '../cal/assemble.js';
import type { Program } from '../formats/program.js';
import { link, type LinkResult } from '../linker/link.js';
import { type Diagnostic, formatDiagnostic, hasErrors } from '../source/diagnostics.js';
import type { SourceFile } from '../source/text.js';

/** The source has errors. The message lists them, and `diagnostics` has them as data. */
export class BuildError extends Error {
  override name = 'BuildError';
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
    this.diagnostics = diagnostics;
  }
}

/** Assembles every file, so as to report all their errors, and links them in the order given. */
export function build(sources: readonly SourceFile[], options?: AssemblyOptions): LinkResult {
  const assembled = sources.map(({ name, text }) => assemble(text, name, options));
  const diagnostics = assembled.flatMap((result) => result.diagnostics);
  if (hasErrors(diagnostics)) {
    return { program: undefined, diagnostics };
  }
  const linked = link(assembled.flatMap(({ modules }) => modules));
  const texts = new Map(sources.map(({ name, text }) => [name, text]));
  return {
    program: linked.program && { ...linked.program, sources: texts },
    diagnostics: [...diagnostics, ...linked.diagnostics],
  };
}

/** The same, but errors throw a BuildError. The diagnostics that it returns are warnings. */
export function buildOrThrow(sources: readonly SourceFile[]): {
  program: Program;
  diagnostics: Diagnostic[];
} {
  const { program, diagnostics } = build(sources);
  if (program === undefined) {
    throw new BuildError(diagnostics);
  }
  return { program, diagnostics };
}
