/**
 * The Kanata log format, version 4, which the pipeline viewer Konata reads.
 *
 * Each hold is a stage named after its cause. Then come X, from issue to the first result, and
 * for a vector or a transfer, `stream`. Konata draws its arrows between X stages.
 */
import { formatParcelAddress } from '../../../base/isa/address.js';
import { waitStart } from '../../../hardware/cpu/timing/holds.js';
import type { Issue } from '../../../hardware/cpu/timing/witness.js';
import { explainHold } from '../explain.js';
import type { SourceMap } from '../source-map.js';
import { Agenda, type Sink, type Trace } from './trace.js';

/** A command and its arguments. */
type Command = readonly (string | number)[];

/** An instruction can be to blame only while it holds something, which is never for this many. */
const REMEMBERED_INSTRUCTIONS = 512;

export class KonataTrace implements Trace {
  private readonly map: SourceMap;
  private readonly sink: Sink;
  private readonly agenda = new Agenda<Command>();
  /** The CP of issue of the latest instructions, by id in a ring. */
  private readonly issuedAt: number[] = [];
  private nextId = 0;
  private clock: number | undefined;

  constructor(map: SourceMap, sink: Sink) {
    this.map = map;
    this.sink = sink;
    sink('Kanata\t0004\n');
  }

  add(issue: Issue): void {
    const { agenda, map } = this;
    const { p, clock, held, firstResult, end } = issue;
    const id = this.nextId++;
    let time = waitStart(issue);
    this.release(time);

    const name = `${formatParcelAddress(p)}: ${map.text(issue)}`;
    agenda.at(time, ['I', id, id, 0], ['L', id, 0, name], ['L', id, 1, map.place(p)]);
    for (const hold of held) {
      const explanation = explainHold(hold, p, (address) => map.place(address));
      agenda.at(time, ['S', id, 0, hold.cause], ['L', id, 2, explanation]);
      time += hold.clocks;
    }

    agenda.at(
      clock,
      ['S', id, 0, 'X'],
      ...this.producersOf(issue).map((other) => ['W', id, other, 0]),
    );
    const streams = end > firstResult;
    if (streams) {
      agenda.at(firstResult, ['S', id, 0, 'stream']);
    }
    agenda.at(end, ['E', id, 0, streams ? 'stream' : 'X'], ['R', id, id, 0]);
    this.issuedAt[id % REMEMBERED_INSTRUCTIONS] = clock;
  }

  finish(): void {
    this.release(Infinity);
  }

  /** The ids of the instructions that it waited on for a register, or chained to. */
  private producersOf({ held, chainedTo }: Issue): number[] {
    const blamed = held.filter(
      ({ cause }) => cause === 'register' || cause === 'missed-chain-slot',
    );
    const clocks = new Set([...chainedTo, ...blamed.map(({ by }) => by)].map((by) => by?.clock));
    const latest = this.nextId - 2;
    return [...clocks].flatMap((clock) => {
      const place = clock === undefined ? -1 : this.issuedAt.indexOf(clock);
      return place < 0 ? [] : latest - ((latest - place) % REMEMBERED_INSTRUCTIONS);
    });
  }

  private release(before: number): void {
    this.agenda.release(before, (clock, commands) => {
      const advance = this.clock === undefined ? ['C=', clock] : ['C', clock - this.clock];
      this.clock = clock;
      this.sink([advance, ...commands].map((command) => `${command.join('\t')}\n`).join(''));
    });
  }
}
