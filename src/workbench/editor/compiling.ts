/** The way in to the FORTRAN compiler. The page fetches it, and the compiler with it, when it is first needed. */
import type { ObjectModule } from '../../base/formats/object-module.js';
import type { BuildOptions } from '../../toolchain/driver/build.js';
import { compileToText } from '../../toolchain/driver/fortran.js';
import { buildWarnings } from '../../toolchain/driver/warnings.js';
import { choicesOf, fileNameOf, type Work } from '../storage/work.js';
import type { Translated } from './building.js';

/** `dropped` are the modules that the work will be linked with. */
export function compileWork(
  work: Work,
  include: BuildOptions['include'],
  dropped: readonly ObjectModule[],
): Translated {
  const name = fileNameOf(work);
  const options = { ...choicesOf(work.settings), include };
  const compiled = compileToText(work.source, name, options);
  const { modules, outlines, loops, cal } = compiled;
  const warnings = buildWarnings(outlines, [...modules, ...dropped], options);
  const origins = compiled.origins.map((span) => (span?.file === name ? span.line : 0));
  return {
    modules,
    diagnostics: [...compiled.diagnostics, ...warnings],
    loops,
    cal: cal === '' ? undefined : { text: cal, origins },
  };
}
