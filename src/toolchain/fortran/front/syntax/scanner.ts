/** A cursor in a statement's text. FORTRAN has no reserved words, so the parser says what it wants. */
import { describeCharacter } from '../../../../base/source/text.js';
import { fail, failAsFortran90 } from '../problems.js';
import { LITERAL, type SourceStatement, type TextRange } from '../reading/source-statement.js';

export interface Name extends TextRange {
  name: string;
}

export interface LabelUse extends TextRange {
  label: number;
}

const NAME = /[A-Z][\w$]*/y;
const DIGITS = /\d+/y;
const LARGEST_LABEL = 99_999;
const FORTRAN_90_MARKS: readonly [mark: string, feature: string][] = [
  ['::', 'a declaration with ::'],
  [';', 'a second statement on a line'],
  ['%', 'a component of a structure'],
  ['[', 'an array constructor'],
];

/** The index just after the parenthesis that closes the one at `open`, or -1. */
export function afterParentheses(text: string, open: number): number {
  let depth = 0;
  for (let index = open; index < text.length; index++) {
    if (text[index] === '(') {
      depth++;
    } else if (text[index] === ')' && --depth === 0) {
      return index + 1;
    }
  }
  return -1;
}

export class Scanner {
  readonly statement: SourceStatement;
  readonly text: string;
  position: number;

  constructor(statement: SourceStatement, position = 0) {
    this.statement = statement;
    this.text = statement.text;
    this.position = position;
  }

  /** Empty at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  get isAtDigit(): boolean {
    const { next } = this;
    return next >= '0' && next <= '9';
  }

  get here(): TextRange {
    return { statement: this.statement, start: this.position, end: this.position + 1 };
  }

  since(start: number): TextRange {
    return { statement: this.statement, start, end: this.position };
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.position);
  }

  accept(text: string): boolean {
    const isThere = this.text.startsWith(text, this.position);
    this.position += isThere ? text.length : 0;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) {
      this.expected(`'${text}'`);
    }
  }

  expectEnd(): void {
    if (!this.isAtEnd) {
      this.expected('the end of the statement');
    }
  }

  /** The pattern must be sticky. */
  match(pattern: RegExp): string | undefined {
    const start = this.position;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) {
      return undefined;
    }
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  name(): Name {
    const start = this.position;
    const name = this.match(NAME) ?? this.expected('a name');
    return { statement: this.statement, start, end: this.position, name };
  }

  /** Takes `NAME=`, if that is next. */
  nameAndEquals(): Name | undefined {
    const start = this.position;
    const name = this.match(NAME);
    const end = this.position;
    if (name !== undefined && !this.sees('==') && this.accept('=')) {
      return { statement: this.statement, start, end, name };
    }
    this.position = start;
    return undefined;
  }

  digits(what: string): number {
    return Number(this.match(DIGITS) ?? this.expected(what));
  }

  label(): LabelUse {
    const start = this.position;
    const label = this.digits('a label');
    if (label === 0 || label > LARGEST_LABEL) {
      fail(this.since(start), `a label is a number from 1 to ${LARGEST_LABEL}`);
    }
    return { statement: this.statement, start, end: this.position, label };
  }

  /** One item or more, with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) {
      items.push(item());
    }
    return items;
  }

  /** A list in parentheses, which may be empty. */
  enclosedList<Item>(item: () => Item): Item[] {
    this.expect('(');
    const items = this.next === ')' ? [] : this.list(item);
    this.expect(')');
    return items;
  }

  expected(what: string): never {
    const { next, here } = this;
    const modern = FORTRAN_90_MARKS.find(([mark]) => this.sees(mark));
    if (modern) {
      failAsFortran90(here, modern[1]);
    }
    if (next === '') {
      fail(here, `expected ${what}, but the statement ends`);
    }
    const found = next === LITERAL ? 'a string' : describeCharacter(next);
    return fail(here, `expected ${what}, but found ${found}`);
  }
}
