/**
 * Joins a statement's cards into one text. Blanks mean nothing in FORTRAN, so they go, and only this
 * file need know where they do count: in strings, and in Hollerith constants like 5HA B C.
 */
import type { Span } from '../../../../base/source/diagnostics.js';
import { describeCharacter } from '../../../../base/source/text.js';
import type { Problems } from '../problems.js';
import { LITERAL, type Literal, type SourceStatement } from './source-statement.js';

/** Columns 7 to 72. */
export const FIELD_WIDTH = 66;

const BEFORE_HOLLERITH = '(,/=+-<>*';
/** REAL*8 H holds no Hollerith constant. */
const TYPE_AND_STAR = /^(INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER|DOUBLEPRECISION)\*$/;
const LONGEST_TYPE = 16;
const FORMAT = 'FORMAT(';

function isDigit(character: string | undefined): boolean {
  return character !== undefined && character >= '0' && character <= '9';
}

function utf8(text: string): string {
  return /[^ -~]/.test(text)
    ? Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('')
    : text;
}

export class Squeezer {
  readonly statement: SourceStatement;
  private readonly problems: Problems;
  private readonly characters: string[] = [];
  private isFormat = false;
  /** The constant being read: it ends at a quote, or when no more characters remain. */
  private open: { literal: Literal; span: Span; quote: string; remaining: number } | undefined;
  /** The string that a quote has just closed. A second quote opens it again. */
  private closed: Squeezer['open'];

  constructor(statement: SourceStatement, problems: Problems) {
    this.statement = statement;
    this.problems = problems;
  }

  get endsInAmpersand(): boolean {
    const { open, characters } = this;
    return open === undefined && characters.length > 0 && characters[characters.length - 1] === '&';
  }

  /** Takes the statement field of a line, and says whether a comment ends it. */
  addCard(file: string, line: number, text: string, from: number, width: number): boolean {
    const span = { file, line, column: from + 1, length: 0, text };
    this.statement.cards.push({ span, offset: this.characters.length });
    const end = Math.min(text.length, from + width);
    for (let index = from; index < end; index++) {
      const character = text[index];
      const isBlank = character === ' ' || character === '\t';
      if (this.open !== undefined) {
        this.extendLiteral(this.open, character);
      } else if (isBlank) {
        this.closed = undefined;
      } else if (character === '!') {
        return true;
      } else {
        this.addCharacter(character, span, index + 1);
      }
      if (!isBlank) {
        span.column = span.length === 0 ? index + 1 : span.column;
        span.length = index + 2 - span.column;
      }
    }
    // A card has all its columns, though an editor drops the blank ones at the end.
    for (let index = end; index < from + width; index++) {
      this.closed = undefined;
      if (this.open === undefined) {
        break;
      }
      this.extendLiteral(this.open, ' ');
    }
    return false;
  }

  finish(): SourceStatement {
    const { open, statement } = this;
    if (open !== undefined) {
      const message =
        open.quote === ''
          ? 'the statement ends before this Hollerith constant does'
          : 'this string has no closing quote';
      const blamed = statement.suspicion ?? { span: open.span, message };
      this.problems.errorInCard(statement, blamed.span, blamed.message);
    }
    statement.literals?.forEach((literal) => (literal.text = utf8(literal.text)));
    statement.text = this.characters.join('');
    return statement;
  }

  private extendLiteral(open: NonNullable<Squeezer['open']>, character: string): void {
    if (character === open.quote) {
      this.closed = open;
      this.open = undefined;
      return;
    }
    open.literal.text += character;
    if (--open.remaining === 0) {
      this.open = undefined;
    }
  }

  private addCharacter(written: string, card: Span, column: number): void {
    const { characters, closed } = this;
    this.closed = undefined;
    if (written === closed?.quote) {
      closed.literal.text += written;
      this.open = closed;
    } else if (written === "'" || written === '"') {
      this.openLiteral('string', { ...card, column, length: 1 }, written, Infinity);
    } else if (written < ' ' || written > '~') {
      const [whole] = card.text.slice(column - 1, column + 1);
      const message = `${describeCharacter(whole)} is not allowed outside strings and comments`;
      this.problems.errorInCard(this.statement, { ...card, column, length: 1 }, message);
    } else {
      const character = written >= 'a' ? written.toUpperCase() : written;
      const mayBeHollerith = character === 'H' || character === 'L' || character === 'R';
      if (mayBeHollerith && this.openHollerith(character, card, column)) {
        return;
      }
      characters.push(character);
      this.statement.columns.push(column);
      if (character === '(' && characters.length === FORMAT.length) {
        this.isFormat = characters.join('') === FORMAT;
      }
    }
  }

  /** Says whether the letter, with the digits before it, starts a Hollerith constant. */
  private openHollerith(form: Literal['form'], card: Span, column: number): boolean {
    const { characters, statement } = this;
    let start = characters.length;
    while (isDigit(characters[start - 1])) {
      start--;
    }
    if (start === characters.length || !(this.isFormat ? form === 'H' : this.isOperandAt(start))) {
      return false;
    }
    const count = Number(characters.slice(start).join(''));
    if (count === 0) {
      return false;
    }
    const lastCard = statement.cards[statement.cards.length - 1];
    const first = start >= lastCard.offset ? statement.columns[start] : column;
    characters.length = start;
    statement.columns.length = start;
    for (let n = statement.cards.length - 1; statement.cards[n].offset > start; n--) {
      statement.cards[n].offset = start;
    }
    this.openLiteral(form, { ...card, column: first, length: column - first + 1 }, '', count);
    return true;
  }

  private isOperandAt(start: number): boolean {
    const { characters } = this;
    const before = characters[start - 1];
    if (before === '.') {
      return characters[start - 2] >= 'A';
    }
    if (before === '*' && start <= LONGEST_TYPE) {
      return !TYPE_AND_STAR.test(characters.slice(0, start).join(''));
    }
    return start > 0 && BEFORE_HOLLERITH.includes(before);
  }

  private openLiteral(form: Literal['form'], span: Span, quote: string, remaining: number): void {
    const literal = { form, text: '' };
    this.statement.literals ??= new Map();
    this.statement.literals.set(this.characters.length, literal);
    this.characters.push(LITERAL);
    this.statement.columns.push(span.column);
    this.open = { literal, span, quote, remaining };
  }
}
