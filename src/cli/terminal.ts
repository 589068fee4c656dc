/** Standard output and standard error, with a line of progress that gives way to other text. */
import util from 'node:util';
import type { Mark, TextStyle } from '../analysis/timeline/text.js';

/** Back to the start of the line, and clear it. */
const ERASE_LINE = '\r\x1b[K';

const WIDTH_OF_A_FILE = 100;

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
  /** Set when standard output can take no more: its reader has gone, or its disk is full. */
  outputError: NodeJS.ErrnoException | undefined;

  /** While the operator is typing: puts the prompt and the typed text back after other output. */
  redrawPrompt: (() => void) | undefined;

  private showsProgress = false;

  constructor() {
    process.stdout.on('error', (error) => (this.outputError ??= error));
    process.stderr.on('error', () => undefined);
  }

  print(line: string): void {
    this.writeLine(process.stdout, line);
  }

  message(text: string): void {
    this.writeLine(process.stderr, text);
  }

  /** Shown only on a terminal. */
  progress(text: string): void {
    const { isTTY, columns } = process.stderr;
    if (isTTY) {
      process.stderr.write(ERASE_LINE + text.slice(0, (columns || 80) - 1));
      this.showsProgress = true;
    }
  }

  eraseProgress(): void {
    if (this.showsProgress) {
      process.stderr.write(ERASE_LINE);
      this.showsProgress = false;
    }
  }

  endPrompt(): void {
    if (this.redrawPrompt) {
      process.stdout.write(ERASE_LINE);
    }
    this.redrawPrompt = undefined;
  }

  private writeLine(stream: NodeJS.WriteStream, text: string): void {
    this.eraseProgress();
    if (this.redrawPrompt) {
      process.stdout.write(ERASE_LINE);
    }
    stream.write(`${text}\n`);
    this.redrawPrompt?.();
  }
}

/** A line of standard input. Also makes sense of a script saved as UTF-16, whose ASCII has zero bytes between. */
export function plainText(line: string): string {
  return line.replace(/^[\uFEFF\uFFFD]+|\p{Cc}(?<!\t)/gu, '').trim();
}
