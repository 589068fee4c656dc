/** List-directed output (ANSI X3.9-1978, 13.6.2). */
import { formatDecimal } from '../../arithmetic/decimal.js';
import type { Undo } from '../datasets/dataset.js';
import { checkLineLength, type Lines, saveFields, type Transfer } from './transfer.js';
import type { Variable } from './variable.js';

/** A line printer's. */
const LINE_WIDTH = 132;
const DIGITS = { real: 14, double: 28 };

export class ListWrite implements Transfer {
  private readonly lines: Lines;
  private line = '';
  private followsString = false;

  constructor(lines: Lines) {
    this.lines = lines;
  }

  move(item: Variable): void {
    for (let n = 0; n < item.count; n++) {
      this.add(spell(item.element(n)), item.type === 'A');
    }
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
