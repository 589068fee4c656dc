/** List-directed output (ANSI X3.9-1978, 13.6.2). */
import { formatDecimal } from '../../../base/arithmetic/decimal.js';
import { COST } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import { checkLineLength, type Lines, type Transfer } from './transfer.js';
import type { Variable } from './variable.js';

/** A line printer's. */
const LINE_WIDTH = 132;
const DIGITS = { real: 14, double: 28 };

export class ListWrite implements Transfer {
  private readonly lines: Lines;
  private line = '';
  private followsString = false;
  /** How many elements of the present item have been written. */
  private elements = 0;

  constructor(lines: Lines) {
    this.lines = lines;
  }

  move(item: Variable): void {
    const { meter } = this.lines;
    for (; this.elements < item.count; this.elements++) {
      meter.mayPause();
      meter.spend(COST.item * (item.type === 'C' ? 2 : 1));
      this.add(spell(item.element(this.elements)), item.type === 'A');
    }
    this.elements = 0;
  }

  finish(): void {
    const { line } = this;
    this.line = '';
    this.lines.writeLine(line, true);
  }

  abandon(): void {
    if (this.line !== '') {
      this.finish();
    }
  }

  save(): Undo {
    return saveFields(this);
  }

  /** A value is never split between lines. */
  private add(text: string, isString: boolean): void {
    const { longestLine } = this.lines;
    const separator = isString && this.followsString ? '' : ' ';
    const length = this.line.length + separator.length + text.length;
    if (this.line !== '' && length > Math.min(LINE_WIDTH, longestLine)) {
      this.finish();
    }
    const line = this.line === '' ? ` ${text}` : this.line + separator + text;
    checkLineLength(line.length, longestLine);
    this.line = line;
    this.followsString = isString;
  }
}

function spell(element: Variable): string {
  switch (element.type) {
    case 'I':
      return String(element.integer());
    case 'R':
      return formatDecimal(element.real(), DIGITS.real);
    case 'D':
      return formatDecimal(element.real(), DIGITS.double);
    case 'C':
      return `(${spell(element.parts().element(0))},${spell(element.parts().element(1))})`;
    case 'L':
      return element.logical() ? 'T' : 'F';
    case 'A':
      return element.text();
  }
}
