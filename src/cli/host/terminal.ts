/** Standard output and standard error, with a line of progress that gives way to other text. */
import util from 'node:util';
import { hostText, isAscii } from '../../base/source/characters.js';
import type { Mark, TextStyle } from '../../inspect/analysis/timeline/text.js';
import { OrderedStreams } from './ordered-streams.js';

/** Back to the start of the line, and clear it. */
const ERASE_LINE = '\r\x1b[K';

const WIDTH_OF_A_FILE = 100;
const PATIENCE_MILLISECONDS = 300;

const COLOURS: Readonly<Record<Mark, Parameters<typeof util.styleText>[0]>> = {
  waiting: 'yellow',
  missed: 'red',
  issue: 'bold',
  chained: ['bold', 'green'],
  executing: 'blue',
  streaming: 'cyan',
  chain: 'green',
};

/** How to lay out text for a stream. Node has `styleText` from version 20.12. */
export function styleOf(stream: NodeJS.WriteStream): TextStyle {
  const hasColours = stream.isTTY && stream.hasColors() && 'styleText' in util;
  return {
    width: stream.columns || WIDTH_OF_A_FILE,
    paint: hasColours ? (mark, text) => util.styleText(COLOURS[mark], text) : undefined,
  };
}

export class Terminal {
  /** While the operator is typing: puts the prompt and the typed text back after other output. */
  redrawPrompt: (() => void) | undefined;
  /** Set when output has been given up. The process must then be ended, since Node would wait for it. */
  hasForsakenReader = false;

  private readonly streams = new OrderedStreams();
  private showsProgress = false;

  /** Set when standard output can take no more: its reader has gone, or its disk is full. */
  get outputError(): NodeJS.ErrnoException | undefined {
    return this.streams.errors.get(process.stdout);
  }

  /** The same for standard error. */
  get messageError(): NodeJS.ErrnoException | undefined {
    return this.streams.errors.get(process.stderr);
  }

  print(line: string): void {
    this.writeTo(process.stdout, `${line}\n`);
  }

  /** A file or a pipe gets a program's very bytes. A terminal gets text that it can show. */
  printCharacters(characters: string): void {
    if (process.stdout.isTTY || isAscii(characters)) {
      this.print(hostText(characters));
    } else {
      this.write(Buffer.from(`${characters}\n`, 'latin1'));
    }
  }

  /** To standard output, with no line end added. */
  write(piece: string | Uint8Array): void {
    this.writeTo(process.stdout, piece);
  }

  message(text: string): void {
    this.writeTo(process.stderr, `${text}\n`);
  }

  /** Settles when all that has been written has been taken. To wait for it keeps a slow reader from filling memory. */
  drained(): Promise<void> {
    return this.streams.drained();
  }

  /** The same after Ctrl-C, when a reader that has stopped must not keep the command from ending. */
  async drainedSoon(): Promise<void> {
    const timer = setTimeout(() => this.forsakeReader(), PATIENCE_MILLISECONDS);
    await this.drained();
    clearTimeout(timer);
  }

  /** Shown only on a terminal. */
  progress(text: string): void {
    const { isTTY, columns } = process.stderr;
    if (isTTY) {
      this.streams.write(process.stderr, ERASE_LINE + text.slice(0, (columns || 80) - 1));
      this.showsProgress = true;
    }
  }

  eraseProgress(): void {
    if (this.showsProgress) {
      this.streams.write(process.stderr, ERASE_LINE);
      this.showsProgress = false;
    }
  }

  endPrompt(): void {
    if (this.redrawPrompt) {
      this.streams.write(process.stdout, ERASE_LINE);
    }
    this.redrawPrompt = undefined;
  }

  private forsakeReader(): void {
    this.hasForsakenReader = true;
    if (this.streams.forsake(process.stdout)) {
      this.message('warning: the last of the output is lost, since its reader had not taken it');
    }
    if (!this.streams.isIdle) {
      this.streams.forsake(process.stderr);
    }
  }

  private writeTo(stream: NodeJS.WriteStream, piece: string | Uint8Array): void {
    this.eraseProgress();
    if (this.redrawPrompt) {
      this.streams.write(process.stdout, ERASE_LINE);
    }
    this.streams.write(stream, piece);
    this.redrawPrompt?.();
  }
}

/** A line of standard input. Also makes sense of a script saved as UTF-16, whose ASCII has zero bytes between. */
export function plainText(line: string): string {
  return line.replace(/^[\uFEFF\uFFFD]+|\p{Cc}(?<!\t)/gu, '').trim();
}
