/** How a text file of the host's was saved, and so how to find its lines and how to add one. */
import {
  bytesOf,
  charactersOf,
  guestCharacters,
  hostText,
} from '../../../base/source/characters.js';
import {
  utf16Encoding,
  withoutByteOrderMark,
  withoutEndMarks,
  withoutMarks,
} from '../../../base/source/text.js';
import type { ByteSource } from './host-file.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
/** So much of each end of a file is enough to tell how it was saved. */
const HEAD_BYTES = 1 << 16;
const TAIL_BYTES = 512;

export class TextEncoding {
  /** Bytes as they are, and a line feed after each line. It is how a job writes a file of its own. */
  static readonly PLAIN = new TextEncoding(undefined, LINE_FEED, true);

  /** In bytes, of a character of ASCII. */
  readonly width: number;

  private readonly utf16: string | undefined;
  private readonly lineEnd: number;
  private readonly isVerbatim: boolean;

  private constructor(utf16: string | undefined, lineEnd: number, isVerbatim: boolean) {
    this.utf16 = utf16;
    this.width = utf16 === undefined ? 1 : 2;
    this.lineEnd = lineEnd;
    this.isVerbatim = isVerbatim;
  }

  /** Lines end in a carriage return only where there is no line feed. */
  static of(file: ByteSource): TextEncoding {
    const head = file.read(0, HEAD_BYTES);
    const usesReturns = !head.includes(LINE_FEED) && head.includes(CARRIAGE_RETURN);
    return new TextEncoding(utf16Encoding(head), usesReturns ? CARRIAGE_RETURN : LINE_FEED, false);
  }

  /** Whether it has a zero byte that is no part of UTF-16. */
  isBinary(file: ByteSource): boolean {
    return !this.isVerbatim && this.utf16 === undefined && file.read(0, HEAD_BYTES).includes(0);
  }

  /** Where the text ends, which is before any final Ctrl-Z. */
  endOfText(file: ByteSource): number {
    if (this.isVerbatim) {
      return file.size;
    }
    const start = Math.max(0, file.size - (file.size % this.width) - TAIL_BYTES);
    const tail = this.unitsOf(file.read(start, TAIL_BYTES));
    const text = withoutEndMarks(tail);
    const isOnlyMark = start === 0 && /^(\ufeff|\xef\xbb\xbf)$/.test(text);
    return isOnlyMark ? 0 : start + text.length * this.width;
  }

  /** The place of the first line end at or after `from`, or -1. The bytes start with a whole character. */
  findLineEnd(bytes: Uint8Array, from: number): number {
    if (this.width === 1) {
      return bytes.indexOf(this.lineEnd, from);
    }
    let place = from;
    while (place < bytes.length && !this.endsLine(bytes, place)) {
      place += this.width;
    }
    return place < bytes.length ? place : -1;
  }

  endsLine(bytes: Uint8Array, place: number): boolean {
    const [low, high] = this.utf16 === 'utf-16be' ? [place + 1, place] : [place, place + 1];
    return bytes[low] === this.lineEnd && (this.width === 1 || bytes[high] === 0);
  }

  /** A line as the program is to see it: its own bytes, less any marks, or UTF-8 in place of UTF-16. */
  recordOf(line: Uint8Array): Uint8Array {
    if (this.isVerbatim || (this.width === 1 && isPlain(line))) {
      return line;
    }
    const units = this.unitsOf(line);
    const characters = withoutMarks(this.width === 1 ? units : guestCharacters(units));
    let end = characters.length;
    while (characters.charCodeAt(end - 1) === CARRIAGE_RETURN) {
      end--;
    }
    return bytesOf(characters.slice(0, end));
  }

  /** A record as it is to be saved, with no line end. */
  bytesOf(record: Uint8Array): Uint8Array {
    if (this.width === 1) {
      return record;
    }
    const text = hostText(charactersOf(record));
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let n = 0; n < text.length; n++) {
      view.setUint16(2 * n, text.charCodeAt(n), this.utf16 === 'utf-16le');
    }
    return new Uint8Array(view.buffer);
  }

  get lineEndBytes(): Uint8Array {
    return this.bytesOf(Uint8Array.of(this.lineEnd));
  }

  /** In bytes, of a byte-order mark or the like before a saved line's text. */
  markLength(line: Uint8Array): number {
    const units = this.isVerbatim ? '' : this.unitsOf(line);
    const text = this.width === 1 ? withoutMarks(units) : withoutByteOrderMark(units);
    return (units.length - text.length) * this.width;
  }

  /** What a saved line has after its text: a line end, perhaps with a carriage return before it. */
  endingOf(line: Uint8Array): Uint8Array {
    const units = this.unitsOf(line.subarray(-2 * this.width));
    const [ending] = /\r?\n$|\r?$/.exec(units) ?? [''];
    return line.subarray(line.length - ending.length * this.width);
  }

  /** A character for each byte, or for each two of UTF-16. */
  private unitsOf(bytes: Uint8Array): string {
    return this.utf16 === undefined
      ? charactersOf(bytes)
      : new TextDecoder(this.utf16, { ignoreBOM: true }).decode(bytes);
  }
}

/** Most lines have no mark before them and no carriage return after. */
function isPlain(line: Uint8Array): boolean {
  return line[0] >= 0x20 && line[0] < 0x80 && line[line.length - 1] !== CARRIAGE_RETURN;
}
