/** The console, from the machine's side: lines typed that wait to be read, and lines printed that wait to be shown. */
import { counted } from '../../base/source/wording.js';

/** Of a flood, the page gets only the end: the rest would scroll out of its console at once. */
const MOST_LINES = 2000;
const LONGEST_LINE = 2000;
const MOST_CHARACTERS = 200_000;
/** So much is kept whole, for the user to download. */
export const LONGEST_TRANSCRIPT = 20_000_000;

export class Teletype {
  /** Undefined is the end of the input. */
  readonly typed: (string | undefined)[] = [];

  private unshown: string[] = [];
  private skipped = 0;
  private readonly kept: string[] = [];
  private keptLength = 0;
  private wake: (() => void) | undefined;

  get isWaiting(): boolean {
    return this.wake !== undefined;
  }

  get transcript(): string {
    const rest = this.keptLength > LONGEST_TRANSCRIPT ? ['[The rest was not kept.]'] : [];
    return [...this.kept, ...rest].map((line) => `${line}\n`).join('');
  }

  print(line: string): void {
    this.keptLength += line.length + 1;
    if (this.keptLength <= LONGEST_TRANSCRIPT) {
      this.kept.push(line);
    }
    const shown = line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
    if (this.unshown.push(shown) === 2 * MOST_LINES) {
      this.skip(MOST_LINES);
    }
  }

  /** What has been printed since the last call. */
  takeLines(): string[] {
    let characters = 0;
    this.skip(
      1 + this.unshown.findLastIndex(({ length }) => (characters += length) > MOST_CHARACTERS),
    );
    const gap = this.skipped > 0 ? [`[${counted(this.skipped, 'line')} not shown]`] : [];
    const lines = [...gap, ...this.unshown];
    this.unshown = [];
    this.skipped = 0;
    return lines;
  }

  type(line: string | undefined): void {
    this.typed.push(line);
    this.endWait();
  }

  /** Until something is typed, or `endWait` is called. */
  wait(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  endWait(): void {
    this.wake?.();
    this.wake = undefined;
  }

  private skip(count: number): void {
    this.unshown.splice(0, count);
    this.skipped += count;
  }
}
