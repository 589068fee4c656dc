/** A statement as the parser sees it, and the way back from any part of it to the source. */
import type { Span } from '../../../../base/source/diagnostics.js';

/** Stands in a statement's text for a string or a Hollerith constant. */
export const LITERAL = "'";

export interface Literal {
  /** Hollerith constants are filled with blanks (H), or with zeros, to the left (L) or right (R). */
  form: 'string' | 'H' | 'L' | 'R';
  /** One character for each byte of its UTF-8. */
  text: string;
}

/** One line of a statement. */
export interface Card {
  /** Where its statement field lies, without blanks at the ends or a comment. */
  span: Span;
  /** Where its part of the statement's text starts. */
  offset: number;
}

export interface SourceStatement {
  /** Counts the statements of a file, and of those it includes. */
  order: number;
  label: number | undefined;
  /** In capitals, with no blanks or comments. */
  text: string;
  /** By their place in the text. */
  literals: Map<number, Literal> | undefined;
  cards: Card[];
  /** For each character of the text. */
  columns: number[];
  directives: readonly string[];
  /** Something legal about its columns that is probably a mistake. */
  suspicion: { span: Span; message: string } | undefined;
  hasFailed: boolean;
}

/** A stretch of a statement's text. */
export interface TextRange {
  statement: SourceStatement;
  start: number;
  end: number;
}

export function wholeOf(statement: SourceStatement): TextRange {
  return { statement, start: 0, end: statement.text.length };
}

export function labelSpan({ cards }: SourceStatement): Span {
  const { span } = cards[0];
  const digits = /\d( *\d)*/.exec(span.text.slice(0, span.column - 1));
  return digits ? { ...span, column: digits.index + 1, length: digits[0].length } : span;
}

/** As much of the place as is on its first line. At the end of the text, it is the next column. */
export function spanOf({ statement, start, end }: TextRange): Span {
  const { cards, columns } = statement;
  let low = 0;
  for (let high = cards.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (cards[middle].offset <= start) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  const { span } = cards[low];
  const cardEnd = low + 1 < cards.length ? cards[low + 1].offset : columns.length;
  const after = span.column + span.length;
  const column = start < columns.length ? columns[start] : after;
  const last = end >= cardEnd ? after - 1 : columns[Math.max(start, end - 1)];
  const length = Math.max(1, last - column + 1);
  return { file: span.file, line: span.line, column, length, text: span.text };
}
