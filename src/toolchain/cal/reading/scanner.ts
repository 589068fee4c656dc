/** A position in a field, for the parsers of expressions and of instruction forms. */
import { describeCharacter } from '../../../base/source/text.js';
import { CalError } from '../problems.js';
import type { Text } from './line.js';

export class Scanner {
  readonly text: Text;
  position = 0;

  private readonly upper: string;

  constructor(text: Text) {
    this.text = text;
    this.upper = text.upper;
  }

  get atEnd(): boolean {
    return this.position >= this.upper.length;
  }

  /** All that is left, in upper case. */
  get ahead(): string {
    return this.upper.slice(this.position);
  }

  /** The next character, in upper case. Empty at the end. */
  get next(): string {
    return this.upper.charAt(this.position);
  }

  /** Whether a sticky pattern matches here. */
  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.upper);
  }

  /** Moves past `expected`, which is in upper case, if it comes next. */
  accept(expected: string): boolean {
    const found = this.upper.startsWith(expected, this.position);
    this.position += found ? expected.length : 0;
    return found;
  }

  /** Moves past a match of a sticky pattern, which sees the text in upper case. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.upper) ?? undefined;
    this.position += match?.[0].length ?? 0;
    return match;
  }

  since(start: number): Text {
    return this.text.slice(start, this.position);
  }

  expect(expected: string): void {
    if (!this.accept(expected)) {
      throw this.unexpected(`'${expected}'`);
    }
  }

  expectEnd(): void {
    if (!this.atEnd) {
      throw this.unexpected('the end of the operand');
    }
  }

  unexpected(wanted: string): CalError {
    const next = this.text.slice(this.position, this.position + Number(!this.atEnd));
    if (!this.atEnd) {
      return new CalError(next, `expected ${wanted}, not ${describeCharacter(next.value)}`);
    }
    const goesOn = /^[ \t]+[^\s;]/.test(next.line.text.slice(next.start));
    const advice = goesOn ? 'A blank ends the operand: write it without blanks.' : undefined;
    return new CalError(next, `expected ${wanted}`, advice);
  }
}
