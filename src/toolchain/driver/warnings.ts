/** The warnings that no file can give alone: of units that disagree, and of names that ours hide. */
import type { ObjectModule } from '../../base/formats/object-module.js';
import type { Diagnostic, Note } from '../../base/source/diagnostics.js';
import { callWarnings } from '../fortran/interfaces/calls.js';
import { circleWarnings } from '../fortran/interfaces/circles.js';
import { commonWarnings } from '../fortran/interfaces/commons.js';
import { suppliedEntry } from '../fortran/interfaces/supplied.js';
import { calName } from '../fortran/names.js';
import type { FortranOptions } from '../fortran/options.js';
import type { Entry, Outline } from '../fortran/program.js';

/** `modules` are all that the user gave, whether compiled, assembled or read. */
export function buildWarnings(
  outlines: readonly Outline[],
  modules: readonly ObjectModule[],
  { interfaceWarnings }: FortranOptions,
): Diagnostic[] {
  const definitions = new Map<string, Note>();
  for (const { name: moduleName, file, entries, start } of modules) {
    for (const { name, span } of entries.filter((entry) => entry.name !== start?.name)) {
      const message = span ? 'yours is here' : `Yours is in ${file ?? moduleName}.`;
      definitions.set(name, { message, span });
    }
  }
  const hidden = hiddenRoutineWarnings(outlines, definitions);
  if (interfaceWarnings === false) {
    return hidden;
  }

  const entries = new Map(
    outlines.flatMap((unit) => unit.entries.map((each) => [each.name, each])),
  );
  const entryNamed = (name: string): Entry | undefined =>
    entries.get(name) ?? (definitions.has(calName(name)) ? undefined : suppliedEntry(name));
  return [
    ...hidden,
    ...callWarnings(outlines, entryNamed),
    ...commonWarnings(outlines),
    ...circleWarnings(outlines),
  ];
}

/** Where a name means an intrinsic function although the user has a routine of that name. */
function hiddenRoutineWarnings(
  outlines: readonly Outline[],
  definitions: ReadonlyMap<string, Note>,
): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  for (const { name, span } of outlines.flatMap(({ intrinsics }) => intrinsics)) {
    const definition = definitions.get(calName(name));
    if (definition !== undefined && !warnings.has(name)) {
      const advice = `Say EXTERNAL ${name} in each routine that is to call yours, or INTRINSIC ${name} to keep this.`;
      warnings.set(name, {
        severity: 'warning',
        message: `this calls the intrinsic function ${name}, and not your own ${name}`,
        span,
        notes: [definition, { message: advice }],
      });
    }
  }
  return [...warnings.values()];
}
