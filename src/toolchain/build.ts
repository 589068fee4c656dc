/** From source files to a program. */
import { assemble } from '../cal/assemble.js';
import { link, type LinkResult } from '../linker/link.js';
import { hasErrors } from '../source/diagnostics.js';
import type { SourceFile } from '../source/text.js';

/** Assembles every file, so as to report all their errors, and links them in the order given. */
export function build(sources: readonly SourceFile[]): LinkResult {
  const assembled = sources.map(({ name, text }) => assemble(text, name));
  const diagnostics = assembled.flatMap((result) => result.diagnostics);
  if (hasErrors(diagnostics)) {
    return { program: undefined, diagnostics };
  }
  const linked = link(assembled.flatMap(({ modules }) => modules));
  return { program: linked.program, diagnostics: [...diagnostics, ...linked.diagnostics] };
}
