/** Running and stopping, forwards and backwards. It has no user interface, and prints nothing. */
import { RequestError } from '../../base/source/request-error.js';
import type { Traps } from '../../hardware/cpu/traps.js';
import { type Row, rowOf } from '../analysis/timeline/timeline.js';
import { Breakpoints, type Hit } from './breakpoints.js';
import { isCall, returnOfCall, returnOfRoutine } from './calls.js';
import { type Halt, History, type StopCondition } from './history.js';
import type { Host } from './target.js';
import { View } from './view.js';

/** No instruction can be to blame for the wait of one this many steps later. */
export const BLAME_STEPS = 300;
/** Looking back for them stops short of more work than this for the host. No wait reaches across a call. */
export const BLAME_HOST_WORK = 20_000_000;
/** A search backwards looks at this many steps, and then at ever more. */
const FIRST_SEARCH_STEPS = 1000;
const SEARCH_GROWTH = 30;

const EVERY_INSTRUCTION: Traps = { at: () => true, words: [] };

export interface Stop {
  /** 'start' is the beginning of the run, reached backwards. */
  reason: Exclude<Halt, 'stopped'> | 'hit' | 'start';
  hits: readonly Hit[];
}

export type Unit = 'line' | 'instruction';

/** A place at which a search backwards could end. With no hits, it is the start of a line. */
interface Candidate {
  position: number;
  hits: Hit[];
}

export class Debugger {
  readonly history: History;
  readonly view: View;
  readonly breakpoints: Breakpoints;

  constructor(host: Host) {
    this.history = new History(host);
    this.view = new View(this.history.target);
    this.breakpoints = new Breakpoints(this.view);
  }

  continue(): Promise<Stop> {
    return this.advance(Infinity);
  }

  /** From the beginning, as a new run whose output is shown again. */
  async restart(): Promise<Stop> {
    const { history, breakpoints } = this;
    await history.seek(history.start);
    history.forgetFuture();
    breakpoints.begin();
    const hits = breakpoints.check();
    return hits.length > 0 ? this.stopFor(hits) : this.continue();
  }

  async step(count: number, unit: Unit, overCalls: boolean): Promise<Stop> {
    const { history, view } = this;
    if (unit === 'instruction' && !overCalls) {
      return this.advance(history.position + count);
    }
    for (let done = 0; done < count;) {
      const stop = await (overCalls && isCall(view.next)
        ? this.through(returnOfCall(view))
        : this.advance(history.position + 1));
      if (stop.reason !== 'goal') {
        return stop;
      }
      done += Number(unit === 'instruction' || this.startsLine());
    }
    return { reason: 'goal', hits: [] };
  }

  finish(): Promise<Stop> {
    const stopCondition = returnOfRoutine(this.view);
    return stopCondition.check()
      ? this.advance(this.history.position + 1)
      : this.through(stopCondition);
  }

  reverseContinue(): Promise<Stop> {
    return this.searchBack(this.history.start, undefined);
  }

  async reverseStep(count: number, unit: Unit): Promise<Stop> {
    const { position, start } = this.history;
    if (unit === 'line') {
      return this.searchBack(start, count);
    }
    const stop = await this.searchBack(Math.max(start, position - count), undefined);
    return stop.reason === 'start' && position - count >= start
      ? { ...stop, reason: 'goal' }
      : stop;
  }

  /** The latest instructions. They are run again, this time with a witness. */
  async recent(count: number): Promise<Row[]> {
    const { history, view } = this;
    const { position, start } = history;
    const rows: Row[] = [];
    await history.seek(Math.max(start, position - count - BLAME_STEPS));
    await history.runTo(position, undefined, (issue) => rows.push(rowOf(issue, view.map)));
    return rows.slice(-count);
  }

  /** Changes the machine, in such a way that going back past here undoes it. */
  change(apply: () => void): void {
    this.refuseIfEnded();
    this.history.change(apply);
  }

  private startsLine(): boolean {
    return this.view.map.startsLine(this.view.machine.registers.p);
  }

  private refuseIfEnded(): void {
    if (this.history.ending !== undefined) {
      throw new RequestError(
        'the program has ended; reverse-step goes back, and run starts it again',
      );
    }
  }

  /** Runs until the condition sees a return, and then over that. */
  private async through(stopCondition: StopCondition): Promise<Stop> {
    const stop = await this.advance(Infinity, stopCondition);
    return stop.reason === 'goal' ? this.advance(this.history.position + 1) : stop;
  }

  private async advance(goal: number, stopCondition?: StopCondition): Promise<Stop> {
    const { breakpoints, history } = this;
    let hits: Hit[] = [];
    this.refuseIfEnded();
    breakpoints.begin();

    const halt = await history.runTo(goal, {
      traps: stopCondition ? joined(breakpoints.traps, stopCondition.traps) : breakpoints.traps,
      check: () => (hits = breakpoints.check()).length > 0 || (stopCondition?.check() ?? false),
    });
    return hits.length > 0
      ? this.stopFor(hits)
      : { reason: halt === 'stopped' ? 'goal' : halt, hits };
  }

  private stopFor(hits: readonly Hit[]): Stop {
    const points = hits.map(({ point }) => point);
    points.forEach((point) => point.hits++);
    if (points.some(({ isTemporary }) => isTemporary)) {
      this.breakpoints.remove(points.filter(({ isTemporary }) => isTemporary));
    }
    return { reason: 'hit', hits };
  }

  /** Back to the latest hit, or by so many lines, but no further than `floor`. */
  private async searchBack(floor: number, lines: number | undefined): Promise<Stop> {
    const { history } = this;
    const interrupted: Stop = { reason: 'interrupted', hits: [] };
    const hasPoints = this.breakpoints.all.some(({ isEnabled }) => isEnabled);
    let end = hasPoints || lines !== undefined ? history.position : floor;

    for (let span = FIRST_SEARCH_STEPS; end > floor; span *= SEARCH_GROWTH) {
      const from = Math.max(floor, end - span);
      const candidates = await this.scan(from, end, lines);
      if (candidates === undefined) {
        return interrupted;
      }
      const [found] = candidates;
      if (found !== undefined && (found.hits.length > 0 || candidates.length === lines)) {
        if (!(await history.seek(found.position))) {
          return interrupted;
        }
        return found.hits.length > 0 ? this.stopFor(found.hits) : { reason: 'goal', hits: [] };
      }
      lines &&= lines - candidates.length;
      end = from;
    }
    return (await history.seek(floor)) ? { reason: 'start', hits: [] } : interrupted;
  }

  /** The last hit before `end`, if it is within so many lines of it, and the lines since. */
  private async scan(from: number, end: number, lines?: number): Promise<Candidate[] | undefined> {
    const { history, breakpoints } = this;
    let candidates: Candidate[] = [];
    const note = (position: number, hits: Hit[]): void => {
      if (hits.length > 0 && position < end) {
        candidates = [{ position, hits }];
      }
    };
    const check = (): boolean => {
      const { position } = history;
      const hits = breakpoints.check();
      // Going backwards, a watchpoint stops before the instruction that made the change.
      note(
        position - 1,
        hits.filter(({ change }) => change !== undefined),
      );
      if (lines !== undefined && position < end && this.startsLine()) {
        candidates.push({ position, hits: [] });
        candidates = candidates.length > 2 * lines ? candidates.slice(-lines) : candidates;
      }
      note(
        position,
        hits.filter(({ change }) => change === undefined),
      );
      return false;
    };

    if (!(await history.seek(from))) {
      return undefined;
    }
    breakpoints.begin();
    check();
    const traps = lines === undefined ? breakpoints.traps : EVERY_INSTRUCTION;
    await history.runTo(end, { traps, check });
    return history.position === end ? candidates.slice(-(lines ?? 1)) : undefined;
  }
}

function joined(first: Traps, second: Traps): Traps {
  return {
    at(fetched) {
      const [a, b] = [first.at(fetched), second.at(fetched)];
      return a === true || b === true || [...a, ...b];
    },
    words: [...first.words, ...second.words],
  };
}
