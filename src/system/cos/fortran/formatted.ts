/** READ and WRITE with a format. */
import type { DataStep } from '../../../base/fortran-io/format.js';
import { fitted, WIDE_CHARACTER } from '../../../base/source/characters.js';
import { Columns } from './columns.js';
import { readBits, readCharacters, readInteger, readLogical, readReal } from './edit-input.js';
import { editBits, editCharacters, editInteger, editLogical, editReal } from './edit-output.js';
import { FormatControl } from './format-control.js';
import { checkLineLength, LONGEST_LINE } from './transfer.js';
import type { Variable } from './variable.js';

export class FormattedWrite extends FormatControl {
  abandon(): void {
    if (this.line !== '') {
      this.endRecord(true);
    }
  }

  protected edit(element: Variable, step: DataStep): void {
    checkLineLength(this.column + step.w, this.lines.longestLine);
    this.literal(this.fieldOf(element, step));
  }

  /** Columns that were passed over become blanks only when something follows them. */
  protected literal(text: string): void {
    const { line, column } = this;
    const end = column + text.length;
    checkLineLength(end, this.lines.longestLine);
    // To write over part of a line copies all of it.
    this.lines.meter.spend(column < line.length ? line.length : end - line.length);
    this.line =
      column >= line.length
        ? line.padEnd(column) + text
        : line.slice(0, column) + text + line.slice(end);
    this.column = end;
  }

  protected endRecord(endsLine: boolean): void {
    if (!endsLine) {
      this.literal('');
    }
    const { line } = this;
    this.line = '';
    this.column = 0;
    this.lines.writeLine(line, endsLine);
  }

  private fieldOf(element: Variable, step: DataStep): string {
    switch (step.letter) {
      case 'I':
        return editInteger(element.integer(), step, this.modes);
      case 'L':
        return editLogical(element.logical(), step);
      case 'A':
      case 'R':
        return editCharacters(element.text(), step);
      case 'O':
      case 'Z':
        return editBits(bitsOf(element.bytes(), step.w), step);
      default:
        return editReal(element.real(), step, this.modes);
    }
  }
}

export class FormattedRead extends FormatControl {
  /** A record is read only when it is needed. */
  private hasRecord = false;
  /** Whether it has UTF-8 beyond ASCII, and may have been typed. */
  private mayBeWide = false;
  /** Set once the record's columns are known to be its characters, and not its bytes. */
  private columns: Columns | undefined;

  protected edit(element: Variable, step: DataStep): void {
    const { letter, w, d = 0 } = step;
    const { modes } = this;
    if (letter === 'A' || letter === 'R') {
      checkLineLength(w, LONGEST_LINE);
      element.setText(readCharacters(this.field(w || element.length), step, element.length));
      return;
    }
    if (w === 0) {
      throw this.badStep(step, 'input needs a width');
    }
    this.settleColumns(w);
    const field = this.fieldUpToComma(w);
    if (letter === 'I') {
      element.setInteger(readInteger(field, modes));
    } else if (letter === 'L') {
      element.setLogical(readLogical(field));
    } else if (letter === 'O' || letter === 'Z') {
      const bits = readBits(field, letter, 8 * element.length, modes);
      element.setBytes(bytesOfBits(bits, element.length));
    } else {
      element.setWords(readReal(field, d, element.type === 'D', modes));
    }
  }

  /** Old programs use one format for both directions, so its text is passed over. */
  protected literal(text: string): void {
    this.column += text.length;
  }

  protected endRecord(): void {
    this.needRecord();
    this.hasRecord = false;
    this.column = 0;
  }

  private needRecord(): void {
    if (!this.hasRecord) {
      this.line = this.lines.readLine();
      this.hasRecord = true;
      this.columns = undefined;
      this.mayBeWide = this.lines.doubtColumns !== undefined && WIDE_CHARACTER.test(this.line);
    }
  }

  private settleColumns(width: number): void {
    this.needRecord();
    if (this.mayBeWide && this.columns === undefined) {
      const columns = new Columns(this.line);
      const counting = columns.countingFor(this.column, width);
      this.lines.meter.spend(this.line.length);
      this.columns = counting === 'characters' ? columns : undefined;
      if (counting === 'unknown') {
        this.lines.doubtColumns?.();
      }
    }
  }

  /** A short record is filled out with blanks. */
  private field(width: number): string {
    this.needRecord();
    const { line, column, columns } = this;
    this.column += width;
    return fitted(columns?.field(column, width) ?? line.slice(column, column + width), width);
  }

  private fieldUpToComma(width: number): string {
    const field = this.field(width);
    const comma = field.indexOf(',');
    if (comma < 0) {
      return field;
    }
    this.column -= width - comma - 1;
    return field.slice(0, comma);
  }
}

/** A field has at least two columns for each byte, so to take more than `width` bytes would only be slow. */
function bitsOf(bytes: Uint8Array, width: number): bigint {
  const first = Math.max(
    0,
    bytes.findIndex((byte) => byte !== 0),
  );
  const needed = bytes.subarray(first, first + (width || LONGEST_LINE) + 1);
  return BigInt(`0x0${Array.from(needed, (byte) => byte.toString(16).padStart(2, '0')).join('')}`);
}

function bytesOfBits(bits: bigint, length: number): Uint8Array {
  const digits = bits.toString(16);
  const bytes = new Uint8Array(length);
  for (let end = digits.length, place = length - 1; end > 0; end -= 2, place--) {
    bytes[place] = parseInt(digits.slice(Math.max(0, end - 2), end), 16);
  }
  return bytes;
}
