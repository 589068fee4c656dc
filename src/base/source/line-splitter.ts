/** Lines from a file that comes a piece at a time. They have its bytes as characters, and UTF-16 becomes UTF-8. */
import { charactersOf, guestCharacters } from './characters.js';
import { utf16Encoding, withoutEndMarks, withoutMarks } from './text.js';

/** A longer line is broken, so that input with no line ends cannot exhaust memory. */
const LONGEST_LINE = 1 << 20;
/** Enough to tell UTF-16 by. */
const FIRST_BYTES = 4;
const NEWLINE = 0x0a;

export class LineSplitter {
  /** The first bytes, until there are enough to tell the encoding. */
  private start: Uint8Array | undefined = new Uint8Array(0);
  private utf16: InstanceType<typeof TextDecoder> | undefined;
  private pending = '';

  /** The lines that these bytes finish. */
  add(bytes: Uint8Array): string[] {
    if (this.start === undefined) {
      return this.split(bytes, false);
    }
    const joined = new Uint8Array(this.start.length + bytes.length);
    joined.set(this.start);
    joined.set(bytes, this.start.length);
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
    const bytes = this.start ?? new Uint8Array(0);
    const encoding = utf16Encoding(bytes);
    this.utf16 ??= encoding === undefined ? undefined : new TextDecoder(encoding);
    this.start = undefined;
    return bytes;
  }

  private split(bytes: Uint8Array, isLast: boolean): string[] {
    const piece = this.utf16
      ? guestCharacters(this.utf16.decode(bytes, { stream: true }))
      : charactersOf(bytes);
    const all = this.pending + piece;
    // A Ctrl-Z is held back, since it is no part of the text if nothing follows it.
    const text = withoutEndMarks(all);

    // A carriage return at the very end may be the first half of a line end.
    const lines = text.split(isLast ? /\r*\n|\r/ : /\r*\n|\r(?!\r*$)/);
    this.pending = (lines.pop() ?? '') + (isLast ? '' : all.slice(text.length));
    if (isLast ? withoutMarks(this.pending) !== '' : this.pending.length > LONGEST_LINE) {
      lines.push(this.pending);
      this.pending = '';
    }
    return lines.map(withoutMarks);
  }
}
