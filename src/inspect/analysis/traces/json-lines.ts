/** A line of JSON for each instruction, with its holds and its writes. */
import { octalAddress, octalWord } from '../../../base/arithmetic/word.js';
import { eventOf } from '../../../hardware/cpu/interpreter.js';
import type { Issue } from '../../../hardware/cpu/timing/witness.js';
import type { Write } from '../../../hardware/cpu/writes.js';
import type { Machine } from '../../../hardware/machine/machine.js';
import type { Sink, Trace } from './trace.js';

export class JsonLinesTrace implements Trace {
  private readonly machine: Machine;
  private readonly sink: Sink;
  private hostWrites: readonly Write[] | undefined;

  constructor(machine: Machine, sink: Sink) {
    this.machine = machine;
    this.sink = sink;
  }

  /** What the host wrote in serving a system call. It goes on the next instruction's line. */
  addHostWrites(writes: readonly Write[]): void {
    this.hostWrites = writes;
  }

  add(issue: Issue): void {
    const followsCall = issue.held.at(0)?.cause === 'exchange';
    const line = {
      ...eventOf(issue),
      hostWrites: followsCall ? this.hostWrites?.map(inOctal) : undefined,
      writes: this.machine.probe.writesOf(issue).map(inOctal),
    };
    this.sink(`${JSON.stringify(line)}\n`);
    this.hostWrites = undefined;
  }
}

function inOctal(write: Write): object {
  const { value } = write;
  return { ...write, value: typeof value === 'number' ? octalAddress(value) : octalWord(value) };
}
