/** Instructions against clock periods, ready to be drawn. */
import { type Hold, waitStart } from '../../../hardware/cpu/timing/holds.js';
import type { Issue } from '../../../hardware/cpu/timing/witness.js';
import { explainHold } from '../explain.js';
import type { SourceMap } from '../source-map.js';

/** The CPs from `from` up to, and not including, `to`. */
export interface Interval {
  from: number;
  to: number;
}

export interface Row {
  clock: number;
  place: string;
  text: string;
  waits: (Interval & { cause: Hold['cause']; explanation: string })[];
  /** From issue to the first result. */
  executing: Interval;
  /** Empty but for a vector instruction or a transfer. */
  streaming: Interval;
  /** The CPs of issue of the instructions that it chained to. */
  chainedTo: number[];
}

export function rowOf(issue: Issue, map: SourceMap): Row {
  const { p, clock, held, firstResult, end } = issue;
  let time = waitStart(issue);
  const waits = held.map((hold) => ({
    from: time,
    to: (time += hold.clocks),
    cause: hold.cause,
    explanation: explainHold(hold, p, (address) => map.place(address)),
  }));
  return {
    clock,
    place: map.place(p),
    text: map.text(issue),
    waits,
    executing: { from: clock, to: firstResult },
    streaming: { from: firstResult, to: end },
    chainedTo: issue.chainedTo.map((producer) => producer.clock),
  };
}

/** From the first issue to the last result. What the first instruction waited for is left out. */
export function extentOf(rows: readonly Row[]): Interval {
  const to = rows.reduce((latest, { streaming }) => Math.max(latest, streaming.to), 1);
  return { from: rows.at(0)?.clock ?? 0, to };
}

/** Each chain whose two ends are among the rows, by their indexes. */
export function chainsOf(rows: readonly Row[]): { producer: number; consumer: number }[] {
  const indexOfClock = new Map(rows.map(({ clock }, index) => [clock, index]));
  return rows.flatMap(({ chainedTo }, consumer) =>
    chainedTo.flatMap((clock) => {
      const producer = indexOfClock.get(clock);
      return producer === undefined ? [] : { producer, consumer };
    }),
  );
}

/** The CPs at which to mark a scale: round numbers, at least `spacing` apart. */
export function ticksOf({ from, to }: Interval, spacing: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, spacing)));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= spacing) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.ceil(to / step) - first }, (_, n) => (first + n) * step);
}
