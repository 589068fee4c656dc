/**
 * A place in a run, to the CP. The machine itself moves only by whole instructions, so the playhead
 * keeps those just behind it and just ahead, from which any CP between them can be drawn.
 */
import type { Issue } from '../../hardware/cpu/timing/witness.js';
import type { Machine } from '../../hardware/machine/machine.js';
import type { SourceMap } from '../../inspect/analysis/source-map.js';
import { BLAME_HOST_WORK, BLAME_STEPS, type Debugger } from '../../inspect/debugger/debugger.js';
import type { History } from '../../inspect/debugger/history.js';
import type { Places } from './places.js';

const PREVIEW_STEPS = 200;

export interface Sighting extends Issue {
  readonly map: SourceMap;
  /** Of a vector or block transfer: its first word's address, and the step to the next. */
  readonly address: number;
  readonly stride: number;
}

export class Playhead {
  clock = 0;
  /** The instructions that have issued by this CP, and those still to come. */
  past: Sighting[] = [];
  future: Sighting[] = [];

  private readonly history: History;
  private readonly machine: Machine;
  private readonly places: Places;
  /** The position that all this is for. */
  private position: number | undefined;

  constructor({ history, view }: Debugger, places: Places) {
    this.history = history;
    this.machine = view.machine;
    this.places = places;
  }

  /** Call it after the machine has been moved by other means. */
  async catchUp(): Promise<void> {
    const { history } = this;
    const { position } = history;
    if (this.position !== position) {
      this.past = [];
      this.future = [];
      await history.seek(history.affordableStart(BLAME_STEPS, BLAME_HOST_WORK));
      await this.advance(position - history.position);
      this.settle();
    }
    this.lookAhead();
  }

  /** Call it after the machine has been changed. */
  forgetFuture(): void {
    this.future = [];
  }

  /** Returns false if the user stopped it. */
  async stepInstruction(): Promise<boolean> {
    await this.catchUp();
    const wasDone = await this.advance(1);
    this.settle();
    return wasDone;
  }

  /** Stops early, and returns false, if it comes to an instruction that `isTrapped`. */
  async stepClocks(count: number, isTrapped: (next: Sighting) => boolean): Promise<boolean> {
    await this.catchUp();
    const goal = this.clock + count;
    while (this.history.ending === undefined) {
      this.lookAhead();
      const due = this.future.filter(({ clock }) => clock <= goal).length;
      if (due === 0 && this.future.length > 0) {
        this.clock = goal;
        return true;
      }
      // With nothing in view, an interrupt is next.
      const trap = this.future.findIndex((next, n) => n > 0 && isTrapped(next));
      const wasDone = await this.advance(Math.max(1, trap < 0 ? due : Math.min(due, trap)));
      this.lookAhead();
      if (!wasDone || (this.future.length > 0 && isTrapped(this.future[0]))) {
        this.settle();
        return false;
      }
    }
    // The work under way at the last exit has still to finish.
    this.clock = Math.min(goal, this.history.ending.clocks);
    return true;
  }

  async goToClock(clock: number): Promise<void> {
    const { history } = this;
    await history.seekClock(clock + 1);
    if (this.machine.probe.lastIssue > clock) {
      await history.seek(Math.max(history.start, history.position - 1));
    }
    await this.catchUp();
    const { lastIssue } = this.machine.probe;
    const next = this.future.at(0)?.clock ?? lastIssue + 1;
    this.clock = Math.max(lastIssue, Math.min(clock, history.ending?.clocks ?? next - 1));
  }

  /** The machine is at the CP in which the instruction before this position issued. */
  async goToPosition(position: number): Promise<void> {
    await this.history.seek(Math.max(this.history.start, position));
    await this.catchUp();
    this.settle();
  }

  private async advance(steps: number): Promise<boolean> {
    const { history } = this;
    const goal = history.position + steps;
    await history.runTo(goal, undefined, (issue) => this.past.push(this.sightingOf(issue)));
    const wasDone = history.position === goal;
    const { lastIssue } = this.machine.probe;
    this.past = this.past.filter(({ clock }) => clock <= lastIssue).slice(-BLAME_STEPS);
    this.future = wasDone ? this.future.slice(steps) : [];
    this.position = history.position;
    return wasDone;
  }

  /** To the CP of the latest issue, or of the end. */
  private settle(): void {
    const { lastIssue } = this.machine.probe;
    this.clock = this.history.ending?.clocks ?? Math.max(0, lastIssue);
  }

  private lookAhead(): void {
    if (this.future.length === 0) {
      this.history.preview(PREVIEW_STEPS, (issue) => this.future.push(this.sightingOf(issue)));
    }
  }

  /** A transfer changes neither A0 nor Ak, so they can be read afterwards. */
  private sightingOf(issue: Issue): Sighting {
    const { a } = this.machine.registers;
    const { kind, k } = issue.instruction;
    const stride = kind.startsWith('vector') && k !== 0 ? a[k] : 1;
    return { ...issue, map: this.places.map, address: a[0], stride };
  }
}
