/** Standard output and standard error, with a line of progress that gives way to other text. */

/** Back to the start of the line, and clear it. */
const ERASE_LINE = '\r\x1b[K';

export class Terminal {
  /** Set when standard output can take no more: its reader has gone, or its disk is full. */
  outputError: NodeJS.ErrnoException | undefined;

  private showsProgress = false;

  constructor() {
    process.stdout.on('error', (error) => (this.outputError ??= error));
    process.stderr.on('error', () => undefined);
  }

  print(line: string): void {
    this.eraseProgress();
    process.stdout.write(`${line}\n`);
  }

  message(text: string): void {
    this.eraseProgress();
    process.stderr.write(`${text}\n`);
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
}
