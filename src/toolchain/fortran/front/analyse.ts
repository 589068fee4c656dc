/**
 * The front end: from FORTRAN source to checked program units.
 *
 *     reading/       cards to statements, without their blanks
 *     syntax/        what kind each statement is; units; expressions as trees
 *     declarations/  types, arrays, COMMON, EQUIVALENCE, DATA and entries
 *     expressions/   names, types, conversions and constants
 *     intrinsics/    the intrinsic functions, in terms of operators
 *     statements/    labels, blocks, jumps, input and output
 */
import { type Diagnostic, hasErrors } from '../../../base/source/diagnostics.js';
import type { SourceFile } from '../../../base/source/text.js';
import type { FortranOptions } from '../options.js';
import type { Unit } from '../program.js';
import { Problems } from './problems.js';
import { readStatements } from './reading/cards.js';
import { type SourceStatement, wholeOf } from './reading/source-statement.js';
import type { FileContext } from './scope.js';
import { splitUnits, type UnitSyntax } from './syntax/units.js';
import { checkUnit } from './unit.js';

/** There are no units if there is an error. */
export function analyse(
  file: SourceFile,
  options: FortranOptions,
): { units: Unit[]; diagnostics: Diagnostic[] } {
  const problems = new Problems();
  const statements = readStatements(file, options, problems);
  const syntax = splitUnits(statements, problems);
  const context: FileContext = {
    options,
    problems,
    unitNames: collectNames(syntax, problems),
    helpers: new Map(),
    numbers: new Map(),
    dataWork: 0,
  };
  const units = syntax.map((unit) => checkUnit(context, unit));
  statements.forEach((statement) => problems.warnOfSuspicion(statement));
  const { diagnostics } = problems;
  return {
    units: hasErrors(diagnostics) ? [] : [...units, ...context.helpers.values()],
    diagnostics,
  };
}

/** The names of the units and entries, which must all differ. There may be only one main program. */
function collectNames(units: readonly UnitSyntax[], problems: Problems): Set<string> {
  const names = new Map<string, SourceStatement>();
  const lineOf = ({ cards }: SourceStatement): number => cards[0].span.line;
  let main: SourceStatement | undefined;
  for (const { header, statements, globals } of units) {
    const { statement, kind } = header ?? statements[0];
    if ((header === undefined || kind === 'PROGRAM') && kind !== 'unknown') {
      if (main !== undefined) {
        const message = `this starts a second main program; the first starts on line ${lineOf(main)}`;
        problems.error(wholeOf(statement), message, header ? undefined : 'It follows an END.');
      }
      main ??= statement;
    }
    for (const [name, defining] of globals) {
      const earlier = names.get(name);
      if (earlier !== undefined) {
        problems.error(wholeOf(defining), `${name} is already defined, on line ${lineOf(earlier)}`);
      }
      names.set(name, earlier ?? defining);
    }
  }
  return new Set(names.keys());
}
