/** What the three kinds of trace share. Each streams: it keeps only what is still under way. */
import type { Issue } from '../../../hardware/cpu/timing/witness.js';

export type Sink = (text: string) => void;

export interface Trace {
  /** Call it while the registers still show the instruction's effect. */
  add: (issue: Issue) => void;
  finish?: () => void;
}

/** Events that are known ahead of their time, for formats in which time only goes forward. */
export class Agenda<Event> {
  private readonly events = new Map<number, Event[]>();

  at(clock: number, ...events: Event[]): void {
    this.events.set(clock, [...(this.events.get(clock) ?? []), ...events]);
  }

  /** Hands over, in order of time, everything before a CP. */
  release(before: number, take: (clock: number, events: Event[]) => void): void {
    const due = [...this.events].filter(([clock]) => clock < before).sort(([a], [b]) => a - b);
    for (const [clock, events] of due) {
      this.events.delete(clock);
      take(clock, events);
    }
  }
}
