/** Divides a file's statements into program units. */
import type { Problems } from '../problems.js';
import { type SourceStatement, wholeOf } from '../reading/source-statement.js';
import { type Classified, classify, isHeader, refuse } from './classify.js';

export interface UnitSyntax {
  /** A main program needs none. That of a function with a type has nothing in `keyword`. */
  header: Classified | undefined;
  /** The rest, with the END. */
  statements: Classified[];
  name: string | undefined;
  /** The names of the unit and of its entries, and the statements that give them. */
  globals: [name: string, SourceStatement][];
}

/** What follows the type in REAL*8 FUNCTION F(X), but not in the declaration REAL FUNCTIONS(9). */
const TYPED_FUNCTION = /^(?:\*\d+|\*?\(.*?\))?FUNCTION([A-Z][\w$]*)(?:\*\d+)?\((?:[A-Z)]|$)/;
const PREFIXES = ['RECURSIVE', 'PURE', 'ELEMENTAL'];
/** After one of these, it is no surprise that ENDs do not match headers. */
const NESTING = ['MODULE', 'CONTAINS', 'INTERFACE', 'END MODULE', 'END INTERFACE'];

export function splitUnits(
  statements: readonly SourceStatement[],
  problems: Problems,
): UnitSyntax[] {
  const units: UnitSyntax[] = [];
  let unit: UnitSyntax | undefined;
  for (const statement of statements) {
    let classified = classify(statement);
    if (NESTING.includes(classified.keyword)) {
      problems.attempt(() => refuse(classified));
      // Nothing from here on can be read as FORTRAN 77.
      return units.filter((other) => other !== unit);
    }
    if (PREFIXES.includes(classified.keyword)) {
      problems.attempt(() => refuse(classified));
      classified = classify(statement, classified.rest);
    }
    let name = nameIn(classified);
    if (classified.kind === 'type') {
      const found = TYPED_FUNCTION.exec(statement.text.slice(classified.rest));
      if (found && (unit === undefined || /\bFUNCTION\s/i.test(statement.cards[0].span.text))) {
        classified = { ...classified, kind: 'FUNCTION', keyword: '', rest: classified.start };
        name = found[1];
      }
    }
    const isRepeat =
      unit?.statements.length === 0 && unit.header?.statement.text === statement.text;
    if (isRepeat && classified.kind === 'PROGRAM') {
      problems.warn(wholeOf(statement), 'this repeats the PROGRAM statement, and is ignored');
      continue;
    }
    const startsUnit = isHeader(classified.kind);
    if (startsUnit && unit !== undefined) {
      const message = 'END is missing before this statement, which starts a new program unit';
      problems.error(wholeOf(statement), message);
    }
    if (startsUnit || unit === undefined) {
      const header = startsUnit ? classified : undefined;
      unit = { header, statements: [], name: header && name, globals: [] };
      units.push(unit);
    }
    if (name !== undefined) {
      unit.globals.push([name, statement]);
    }
    if (!startsUnit) {
      unit.statements.push(classified);
    }
    if (classified.kind === 'END') {
      unit = undefined;
    }
  }
  const last = statements.at(-1);
  if (unit !== undefined && last !== undefined) {
    const statement = { ...last, hasFailed: false, suspicion: undefined, order: last.order + 1 };
    problems.error(wholeOf(statement), 'END is missing after this statement, the last in the file');
  }
  return units;
}

function nameIn({ kind, statement, rest }: Classified): string | undefined {
  return isHeader(kind) || kind === 'ENTRY'
    ? /^[\w$]+/.exec(statement.text.slice(rest))?.[0]
    : undefined;
}
