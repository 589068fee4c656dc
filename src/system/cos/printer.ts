/** Passes a job's lines on to the host, and counts them against its limits. */
import { hostText } from '../../base/source/characters.js';
import { COST, type Meter } from './meter.js';

/** Where a job's text goes, a line at a time. */
export interface JobOutput {
  /** The program's own output. */
  print: (line: string) => void;
  /** Takes the place of `print`, for a host that wants the program's very bytes. */
  printCharacters?: (characters: string) => void;
  /** A message for the job's log. */
  log: (line: string) => void;
}

export class Printer {
  private readonly output: JobOutput;
  private readonly meter: Meter;
  /** The CP of the call in hand, and how many lines it has made. */
  private call = { clock: -1, lines: 0 };
  /** The same for a call that a debugger broke off. When it is made again, those lines have been seen. */
  private brokenOff: Printer['call'] | undefined;

  constructor(output: JobOutput, meter: Meter) {
    this.output = output;
    this.meter = meter;
  }

  print(characters: string): void {
    const { output } = this;
    if (!this.admits(characters)) {
      return;
    }
    if (output.printCharacters === undefined) {
      output.print(hostText(characters));
    } else {
      output.printCharacters(characters);
    }
  }

  log(characters: string): void {
    if (this.admits(characters)) {
      this.output.log(hostText(characters));
    }
  }

  startCall(clock: number): void {
    this.call = { clock, lines: 0 };
  }

  breakOffCall(): void {
    if (!this.isRepeating) {
      this.brokenOff = this.call;
    }
  }

  forgetBrokenCall(): void {
    this.brokenOff = undefined;
  }

  private get isRepeating(): boolean {
    return this.call.clock === this.brokenOff?.clock && this.call.lines < this.brokenOff.lines;
  }

  private admits({ length }: string): boolean {
    const isNew = !this.isRepeating;
    this.call.lines++;
    this.meter.output += length + 1;
    this.meter.spend(COST.record + length);
    return isNew;
  }
}
