/** List-directed input (ANSI X3.9-1978, 13.6.1). A string needs no quotes if it has no separator in it. */
import type { Word } from '../../../base/arithmetic/word.js';
import { COST } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import { badField, readInteger, readLogical, readReal } from './edit-input.js';
import type { Modes } from './edit-output.js';
import { type Lines, LONGEST_LINE, type Transfer } from './transfer.js';
import type { Variable } from './variable.js';

const PLAIN: Modes = { k: 0, showsPlus: false, blanksAreZeros: false };
const BLANKS = /[ \t]*/y;
const REPEAT_COUNT = /\d+\*/y;
const UNDELIMITED = /[^ \t,/]*/y;
const COMPLETE_NUMBER = /^[-+]?\.?\d(?:.*[\d.])?$/;

export class ListRead implements Transfer {
  private readonly lines: Lines;
  /** Undefined until the first record is read. */
  private line: string | undefined;
  private column = 0;
  /** The latest value as it was written, with any quotes or parentheses. A null value is empty. */
  private value = '';
  /** How many more items it is for. */
  private repeats = 0;
  /** While a string or a complex value is unfinished, the character that will end it. */
  private closer: string | undefined;
  /** Whether the next comma only ends the latest value. */
  private followsValue = false;
  private hasMetSlash = false;
  /** How many elements of the present item have been read. */
  private elements = 0;

  constructor(lines: Lines) {
    this.lines = lines;
  }

  move(item: Variable): void {
    const { meter } = this.lines;
    for (; this.elements < item.count && !this.hasMetSlash; this.elements++) {
      meter.mayPause();
      if (this.repeats === 0) {
        this.startValue(item.type === 'A');
      }
      this.finishValue();
      this.repeats--;
      meter.spend(COST.item + this.value.length * COST.digit);
      if (this.value !== '') {
        assign(item.element(this.elements), this.value);
      }
    }
    this.elements = 0;
  }

  /** Even a READ with no items takes a record. */
  finish(): void {
    this.line ??= this.lines.readLine();
  }

  save(): Undo {
    return saveFields(this);
  }

  private startValue(isString: boolean): void {
    let next = this.skipBlanks();
    if (next === ',' && this.followsValue) {
      this.column++;
      this.followsValue = false;
      next = this.skipBlanks();
    }
    this.hasMetSlash = next === '/';
    this.followsValue = true;

    const count = this.take(REPEAT_COUNT);
    this.repeats = count === '' ? 1 : parseInt(count, 10);
    if (this.repeats === 0) {
      throw badField(count, 'is a repeat count of zero');
    }
    const opener = this.line?.[this.column];
    if (opener === "'" || opener === '"' || (opener === '(' && !isString)) {
      this.closer = opener === '(' ? ')' : opener;
      this.value = opener;
      this.column++;
    } else {
      this.value = this.take(UNDELIMITED);
    }
  }

  /** A string or a complex value may go on over several records. */
  private finishValue(): void {
    while (this.closer !== undefined) {
      const { line = '', column, closer } = this;
      const found = line.indexOf(closer, column);
      const isDoubled = found >= 0 && closer !== ')' && line[found + 1] === closer;
      this.column = found < 0 ? line.length : found + (isDoubled ? 2 : 1);
      this.value += line.slice(column, this.column);
      if (this.value.length > LONGEST_LINE) {
        throw badField(this.value, `has no closing ${closer}`);
      }
      if (found < 0) {
        this.nextRecord();
      } else if (!isDoubled) {
        this.closer = undefined;
        const rest = this.take(UNDELIMITED);
        if (rest !== '') {
          throw badField(this.value + rest, `needs a separator after its ${closer}`);
        }
      }
    }
  }

  /** The end of a record counts as a blank. Returns the character after them. */
  private skipBlanks(): string {
    for (;;) {
      this.take(BLANKS);
      const next = this.line?.[this.column];
      if (next !== undefined) {
        return next;
      }
      this.nextRecord();
    }
  }

  private nextRecord(): void {
    this.line = this.lines.readLine();
    this.column = 0;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.column;
    const [text = ''] = pattern.exec(this.line ?? '') ?? [];
    this.column += text.length;
    return text;
  }
}

function assign(element: Variable, value: string): void {
  switch (element.type) {
    case 'I':
      if (!/\d/.test(value)) {
        throw badField(value, 'is not an integer');
      }
      return element.setInteger(readInteger(value, PLAIN));
    case 'R':
    case 'D':
      return element.setWords(realOf(value, element.type === 'D'));
    case 'C':
      return element.setWords(complexOf(value));
    case 'L':
      return element.setLogical(readLogical(value));
    case 'A':
      return element.setText(unquoted(value));
  }
}

/** A field of a format may lack digits, but a value in a list may not. */
function realOf(value: string, isDouble: boolean): Word[] {
  if (!COMPLETE_NUMBER.test(value) || /[ \t]/.test(value)) {
    throw badField(value, 'is not a number');
  }
  return readReal(value, 0, isDouble, PLAIN);
}

function complexOf(value: string): Word[] {
  const [, ...parts] = /^\(([^,]*),([^,]*)\)$/.exec(value) ?? [];
  if (parts.length === 0) {
    throw badField(value, 'is not a complex number, such as (1.5,2)');
  }
  return parts.flatMap((part) => realOf(part.trim(), false));
}

function unquoted(value: string): string {
  const quote = value[0];
  return quote === "'" || quote === '"'
    ? value.slice(1, -1).replaceAll(quote + quote, quote)
    : value;
}
