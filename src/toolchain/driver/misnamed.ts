/** Says what a source really is, when it has failed as the language that its name stands for. */
import { type Diagnostic, hasErrors } from '../../base/source/diagnostics.js';
import { type SourceFile, splitLines } from '../../base/source/text.js';

const JOB_CARD = /^\s*JOB\s*[,(]/i;
/** Statements that no line of CAL looks like. A label may come first. */
const FORTRAN_STATEMENT = new RegExp(
  String.raw`^\s*(\d+\s+)?(${[
    String.raw`(PROGRAM|SUBROUTINE|MODULE)\s+[A-Z]\w*\s*(\(|!|$)`,
    String.raw`((REAL|INTEGER|LOGICAL|COMPLEX|DOUBLE\s*PRECISION)\S*\s+)?FUNCTION\s+\w+\s*\(`,
    String.raw`IMPLICIT\s+(NONE|REAL|INTEGER|DOUBLE)`,
    String.raw`(PRINT|READ)\s*\*\s*,`,
    String.raw`(WRITE|READ)\s*\(\s*[\w*]+\s*[,)]`,
    String.raw`FORMAT\s*\(`,
    String.raw`DO\s+(\d+\s*,?\s*)?\w+\s*=.*,`,
    String.raw`DIMENSION\s+\w+\s*\(`,
  ].join('|')})`,
  'i',
);
/** In fixed form, a line that starts so is a comment, a label or a continuation. */
const FIXED_FORM_LINE = /^([C*!]|[ \d]{5}|[ \d]*\t|\s*(!|$))/i;

/** One error takes the place of all the diagnostics, if the file is a job deck or, where CAL was expected, FORTRAN. */
export function withTrueKind(
  file: SourceFile,
  expected: 'CAL' | 'FORTRAN',
  diagnostics: Diagnostic[],
): Diagnostic[] {
  if (!hasErrors(diagnostics)) {
    return diagnostics;
  }
  const lines = splitLines(file.text);
  const error = (index: number, message: string, advice: string): Diagnostic[] => {
    const text = lines[index];
    const column = text.search(/\S/) + 1;
    const span = { file: file.name, line: index + 1, column, length: text.trim().length, text };
    return [{ severity: 'error', message, span, notes: [{ message: advice }] }];
  };

  const first = lines.findIndex((line) => !/^(\*|\s*$)/.test(line));
  if (first >= 0 && JOB_CARD.test(lines[first])) {
    const advice =
      'cray1 does not obey control statements. Put the program in a file of its own, and give it its data on standard input.';
    return error(first, `this is a job deck for COS, and not ${expected}`, advice);
  }
  const statement =
    expected === 'CAL' ? lines.findIndex((line) => FORTRAN_STATEMENT.test(line)) : -1;
  if (statement < 0 || lines.some((line) => /^\s+IDENT\s/i.test(line))) {
    return diagnostics;
  }
  const naming = 'FORTRAN is known by a name that ends in .f, .for, .f77 or .ftn.';
  return lines.every((line) => FIXED_FORM_LINE.test(line))
    ? error(statement, 'this looks like FORTRAN, but the file was taken for CAL', naming)
    : error(
        statement,
        'this looks like FORTRAN in free form, which is not supported',
        `Write it in fixed form, with statements in columns 7 to 72. ${naming}`,
      );
}
