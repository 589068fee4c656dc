/** Lines from text that comes a piece at a time, read as `decodeText` and `splitLines` would read the whole. */
import { decodeText, END_OF_FILE_MARK, utf16Encoding, withoutByteOrderMark } from './text.js';

/** A longer line is broken, so that input with no line ends cannot exhaust memory. */
const LONGEST_LINE = 1 << 20;
/** Enough to tell UTF-16 by. */
const FIRST_BYTES = 4;
const NEWLINE = 0x0a;

export class LineSplitter {
  /** The first bytes, until there are enough to tell the encoding. */
  private start: number[] | undefined = [];
  private utf16: InstanceType<typeof TextDecoder> | undefined;
  /** Unless the text is UTF-16, each character of this stands for a byte. */
  private pending = '';
  private hasEnded = false;

  /** The lines that these bytes finish. */
  add(bytes: Uint8Array): string[] {
    if (this.start === undefined) {
      return this.split(bytes, false);
    }
    const joined = [...this.start, ...bytes];
    this.start = joined;
    return joined.length >= FIRST_BYTES || joined.includes(NEWLINE)
      ? this.split(this.takeStart(), false)
      : [];
  }

  /** The last line, if nothing ended it. */
  end(): string[] {
    return this.split(this.takeStart(), true);
  }

  private takeStart(): Uint8Array {
    const bytes = Uint8Array.from(this.start ?? []);
    const encoding = utf16Encoding(bytes);
    this.utf16 ??= encoding === undefined ? undefined : new TextDecoder(encoding);
    this.start = undefined;
    return bytes;
  }

  private split(bytes: Uint8Array, isLast: boolean): string[] {
    const piece =
      this.utf16?.decode(bytes, { stream: true }) ??
      Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    const [text, ...beyondMark] = (this.pending + (this.hasEnded ? '' : piece)).split(
      END_OF_FILE_MARK,
    );
    this.hasEnded ||= isLast || beyondMark.length > 0;

    // A carriage return at the very end may be the first half of a line end.
    const lines = text.split(this.hasEnded ? /\r*\n|\r/ : /\r*\n|\r(?!\r*$)/);
    this.pending = lines.pop() ?? '';
    if (this.pending !== '' && (this.hasEnded || this.pending.length > LONGEST_LINE)) {
      lines.push(this.pending);
      this.pending = '';
    }
    return lines.map((line) => withoutByteOrderMark(this.decoded(line)));
  }

  private decoded(line: string): string {
    const isReady = this.utf16 !== undefined || !/[\x80-\xff]/.test(line);
    return isReady ? line : decodeText(Uint8Array.from(line, (byte) => byte.charCodeAt(0)));
  }
}
