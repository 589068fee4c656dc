/**
 * Where the fields of a line lie, if it has UTF-8 beyond ASCII. A program that wrote the line counted
 * its bytes, but a person who typed it counted the characters that an editor shows. Which it was
 * shows in the first number after such a character: a program puts one at the right of its field.
 */
import { WIDE_CHARACTER } from '../../../base/source/characters.js';

const CHARACTER = new RegExp(`${WIDE_CHARACTER.source}|[^]`, 'g');
const RIGHT_JUSTIFIED = /^ *[-+.\dA-FT]+$/i;

export class Columns {
  private readonly line: string;
  /** For each column, its first byte. */
  private readonly starts: number[];

  constructor(line: string) {
    this.line = line;
    this.starts = Array.from(line.matchAll(CHARACTER), ({ index }) => index);
  }

  /** So many characters, from a column that is counted in characters. */
  field(column: number, width: number): string {
    return this.line.slice(this.startOf(column), this.startOf(column + width));
  }

  /** How to count columns, judged by a numeric field. If that is unknown, bytes are counted. */
  countingFor(column: number, width: number): 'bytes' | 'characters' | 'unknown' {
    const { line } = this;
    const start = this.startOf(column);
    const [inBytes, inCharacters] = [column, start].map((from) => line.slice(from, from + width));
    const standsAlone = (field: string, from: number): boolean =>
      field.length === width && RIGHT_JUSTIFIED.test(field) && (line[from + width] ?? ' ') === ' ';

    if (start === column || standsAlone(inBytes, column)) {
      return 'bytes';
    }
    if (!RIGHT_JUSTIFIED.test(inBytes) || standsAlone(inCharacters, start)) {
      return 'characters';
    }
    return RIGHT_JUSTIFIED.test(inCharacters) ? 'unknown' : 'bytes';
  }

  private startOf(column: number): number {
    const { starts, line } = this;
    return column < starts.length ? starts[column] : line.length + column - starts.length;
  }
}
