/**
 * The fields of a card: a label in columns 1 to 5, a continuation mark in 6, and the statement in 7
 * to 72. A tab may stand for the blanks before column 7, and a digit just after it is the mark.
 */
import { describeCharacter } from '../../../../base/source/text.js';
import { FIELD_WIDTH } from './squeezer.js';

export interface Fields {
  label: number | undefined;
  /** Empty on a statement's first line. */
  mark: string;
  /** The index at which the statement field starts. */
  from: number;
  /** What is wrong with the columns. The other fields are then a guess at what was meant. */
  fault?: { index: number; message: string };
}

export const COLUMNS_ADVICE =
  'In fixed form, columns 1 to 5 hold a label, column 6 marks a continuation, and the statement goes in columns 7 to 72.';
export const STARTS_IN_COLUMN_6 =
  'this statement starts in column 6, which makes it a continuation of the line before';

const MARK_INDEX = 5;
const COMMENT = /^(?:[Cc*]|(?! {5}!)[ \t\f]*(?:!|$)| {72})/;
const TAB_FORMAT = /^([ \d]{0,5})\t([1-9]?)/;
const KEYWORD_FIRST =
  /^(?:(?:PROGRAM|SUBROUTINE|FUNCTION|CALL|CONTINUE|RETURN|STOP|END|ENDIF|ENDDO|ELSE|PRINT|WRITE|READ|INTEGER|REAL|DIMENSION|COMMON|DATA|GO ?TO)\b|IF \(|DO \d)/i;

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

/** `lastMark` is that of the line before, or undefined if there is nothing to continue. */
export function fieldsOf(line: string, lastMark: string | undefined): Fields {
  if (line.startsWith('      ')) {
    return { label: undefined, mark: '', from: MARK_INDEX + 1 };
  }
  const tabbed = TAB_FORMAT.exec(line);
  if (tabbed) {
    return { label: labelOf(tabbed[1]), mark: tabbed[2], from: tabbed[0].length };
  }
  const labelField = line.slice(0, MARK_INDEX);
  const stray = labelField.search(/[^ \d]/);
  if (stray >= 0) {
    return misplaced(line, stray, strayMessage(line, stray));
  }
  const label = labelOf(labelField);
  const mark = line.charAt(MARK_INDEX).replace(/[ 0]/, '');
  if (/[\u00a0\u202f]/.test(mark)) {
    return misplaced(line, MARK_INDEX, strayMessage(line, MARK_INDEX));
  }
  if (/[A-Z]/i.test(mark)) {
    // Some programs letter their continuations A, B, C and so on.
    const isLettered = /[A-Z]/i.test(lastMark ?? '');
    const hasKeyword = !isLettered && KEYWORD_FIRST.test(line.slice(MARK_INDEX));
    if (lastMark === undefined || label !== undefined || hasKeyword) {
      return misplaced(line, MARK_INDEX, 'this statement starts in column 6, and not in column 7');
    }
  }
  return { label, mark, from: MARK_INDEX + 1 };
}

/** Whether a continuation line reads better as an assignment that starts one column early. */
export function looksLikeAssignment(line: string): boolean {
  return /^ {5}[A-Z]\w*(\([^()]*\))? *=/i.test(line);
}

/** Whether what is past column 72 looks like more of the statement, and not a sequence number. */
export function runsOver(line: string, from: number): boolean {
  const end = from + FIELD_WIDTH;
  const rest = line.slice(end).split('!', 1)[0].trimEnd();
  if (rest === '' || rest === '&' || /^[\w .-]{7}\d$/.test(rest)) {
    return false;
  }
  return /[(),=+*/'"]|- /.test(rest) || (line[end - 1] !== ' ' && rest[0] !== ' ');
}

function labelOf(field: string): number | undefined {
  const digits = field.replaceAll(' ', '');
  return digits === '' ? undefined : Number(digits);
}

function misplaced(line: string, index: number, message: string): Fields {
  return { label: labelOf(line.slice(0, index)), mark: '', from: index, fault: { index, message } };
}

function strayMessage(line: string, index: number): string {
  const [character] = line.slice(index, index + 2);
  if (character === '#') {
    return 'lines for the C preprocessor are not supported';
  }
  if (/[A-Z]/i.test(character)) {
    return `this statement starts in column ${index + 1}, and not in column 7`;
  }
  return `${describeCharacter(character)} is in column ${index + 1}, before the statement's columns`;
}
