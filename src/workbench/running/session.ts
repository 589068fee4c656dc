/** One run of a program, which the page can move through in either direction. */
import type { Diagnostic } from '../../base/source/diagnostics.js';
import { RequestError } from '../../base/source/request-error.js';
import type { Profile } from '../../inspect/analysis/profile/profile.js';
import type { RunTotals } from '../../inspect/analysis/report.js';
import { Debugger, type Stop } from '../../inspect/debugger/debugger.js';
import { addressOf, type Cell, type Contents, contentsOf, writeCell } from '../views/contents.js';
import type { Recording } from '../views/recording.js';
import { type Scene, sceneOf } from '../views/scene.js';
import { recordFrom } from '../views/timeline.js';
import type { PageConnection } from './page-connection.js';
import { Places } from './places.js';
import { Playhead } from './playhead.js';
import type { PageTarget, TargetHooks } from './targets.js';

export type Move =
  | { to: 'next stop' | 'previous stop' | 'start' | 'next instruction' | 'previous instruction' }
  | { to: 'clock'; clock: number }
  /** With `obeysBreakpoints`, as in an animation, it may stop short. */
  | { to: 'later clock'; clocks: number; obeysBreakpoints?: boolean };

/** Where a move has left the run. */
export interface Pause {
  reason: 'exit' | 'abort' | 'breakpoint' | 'stopped' | 'moved';
  /** Why it aborted. */
  problem?: Diagnostic;
  scene: Scene;
  contents: Contents;
  isAtStart: boolean;
  /** The totals of the run, as far as it has ever gone. */
  totals: RunTotals;
  missingDatasets: string[];
}

export class Session {
  private readonly page: PageConnection;
  private readonly debugger: Debugger;
  private readonly target: PageTarget;
  private readonly places: Places;
  private readonly playhead: Playhead;
  private readonly file: string;

  private totals: RunTotals;
  private isFresh = true;
  private isProfileTrue = true;
  private memoryAddress: number;

  /** `file` is the name of the editor's text. */
  constructor(open: (hooks: TargetHooks) => PageTarget, file: string, page: PageConnection) {
    this.page = page;
    this.file = file;
    this.debugger = new Debugger({
      open: (isReplaying) => open(page.hooks(isReplaying)),
      isInterrupted: () => this.isInterrupted(),
    });
    this.target = this.debugger.history.target;
    this.places = new Places(this.debugger.view, file);
    this.playhead = new Playhead(this.debugger, this.places);
    this.totals = this.countsWith(0);
    this.memoryAddress = this.places.map.program.origin;
  }

  /** A line that has no instruction stands for the next that has. */
  setBreakpoints(lines: readonly number[]): void {
    const { breakpoints, view } = this.debugger;
    const map = view.allMaps.find(({ files }) => files.includes(this.file));
    const last = Array.from(map?.program.lines.values() ?? []).reduce(
      (most, { file, line }) => (file === this.file ? Math.max(most, line) : most),
      0,
    );
    breakpoints.remove(breakpoints.all);
    for (const line of lines.filter((number) => number <= last)) {
      const addresses = map?.locate(`${this.file}:${line}`) ?? [];
      breakpoints.add({ description: `line ${line}`, addresses, map });
    }
  }

  async move(move: Move): Promise<Pause> {
    const { history } = this.debugger;
    const before = { furthest: history.furthest, seconds: this.page.busySeconds() };
    const reason = await this.perform(move);
    this.isFresh = false;
    if (history.furthest > before.furthest) {
      const seconds = this.page.busySeconds() - before.seconds;
      this.totals = this.countsWith(this.totals.hostSeconds + seconds);
    }
    return this.page.uninterrupted(() => this.pause(reason));
  }

  showMemory(place: string): Contents {
    this.memoryAddress = addressOf(this.debugger.view, place.trim());
    return contentsOf(this.debugger.view, this.memoryAddress);
  }

  change(cell: Cell, value: bigint): Promise<Pause> {
    const { history, view } = this.debugger;
    if (history.ending !== undefined) {
      throw new RequestError('the program has ended; step back, or go to the start');
    }
    // The profile has counted a future that will now not happen.
    this.isProfileTrue &&= history.position === history.furthest;
    history.change(() => writeCell(view, cell, value));
    this.totals = this.countsWith(this.totals.hostSeconds);
    this.playhead.forgetFuture();
    return this.pause('moved');
  }

  profile(): Profile | undefined {
    return this.isProfileTrue ? this.target.profiler?.finish(this.totals.clocks) : undefined;
  }

  /** See `recordFrom`. The machine is then put back where it was. */
  async record(from: string): Promise<Recording | undefined> {
    const { history } = this.debugger;
    const { position } = history;
    try {
      return await recordFrom(from, this.debugger, this.places, this.totals.clocks);
    } finally {
      await this.page.uninterrupted(() => history.seek(position));
    }
  }

  private async perform(move: Move): Promise<Pause['reason']> {
    const { history, breakpoints } = this.debugger;
    const { playhead } = this;
    switch (move.to) {
      case 'next stop':
        if (history.ending === undefined) {
          return reasonOf(await this.runOn());
        }
        await playhead.goToPosition(history.position);
        return 'moved';
      case 'previous stop':
        return reasonOf(await this.debugger.reverseContinue());
      case 'start':
        await playhead.goToPosition(history.start);
        return 'moved';
      case 'next instruction':
        return (await playhead.stepInstruction()) ? 'moved' : 'stopped';
      case 'previous instruction':
        await playhead.goToPosition(history.position - 1);
        return 'moved';
      case 'clock':
        await playhead.goToClock(move.clock);
        return 'moved';
      case 'later clock': {
        const points = move.obeysBreakpoints ? breakpoints.all : [];
        const wasDone = await playhead.stepClocks(move.clocks, ({ p, map }) =>
          points.some(
            (point) => 'map' in point && point.map === map && point.addresses.includes(p),
          ),
        );
        if (wasDone) {
          return 'moved';
        }
        return this.page.isStopWanted ? 'stopped' : 'breakpoint';
      }
    }
  }

  /** A system is given its operator's lines whenever it has reached the present. */
  private async runOn(): Promise<Stop> {
    const { page, target } = this;
    let stop = await (this.isFresh ? this.debugger.restart() : this.debugger.continue());
    while (target.console && ['idle', 'interrupted'].includes(stop.reason)) {
      const line = page.isStopWanted ? false : await page.read();
      if (line === false) {
        return { reason: 'interrupted', hits: [] };
      }
      const { type } = target.console;
      this.debugger.change(() => type(line ?? 'shutdown'));
      stop = await this.debugger.continue();
    }
    return stop;
  }

  private async isInterrupted(): Promise<boolean> {
    const { page, target } = this;
    const { position, furthest } = this.debugger.history;
    await page.attend(target.machine.probe.clock);
    const hasLine = target.console !== undefined && page.hasLine && position === furthest;
    return page.isStopWanted || (hasLine && page.mayInterrupt);
  }

  private async pause(reason: Pause['reason']): Promise<Pause> {
    const { history, view } = this.debugger;
    await this.playhead.catchUp();
    const ending = history.ending?.clocks === this.playhead.clock ? history.ending : undefined;
    return {
      reason: ending === undefined ? reason : ending.outcome === 'exit' ? 'exit' : 'abort',
      problem: ending?.problem,
      scene: sceneOf(this.playhead, view.machine, this.places),
      contents: contentsOf(view, this.memoryAddress),
      isAtStart: this.playhead.clock === 0,
      totals: this.totals,
      missingDatasets: [...(this.target.missing ?? [])],
    };
  }

  private countsWith(hostSeconds: number): RunTotals {
    const { machine } = this.target;
    const { clock, instructions, flops } = machine.probe;
    // The translator counts replays too.
    const translatedInstructions = Math.min(instructions, machine.translatedInstructions);
    return { clocks: clock, instructions, flops, translatedInstructions, hostSeconds };
  }
}

function reasonOf({ reason }: Stop): Pause['reason'] {
  if (reason === 'hit') {
    return 'breakpoint';
  }
  return reason === 'interrupted' ? 'stopped' : 'moved';
}
