/**
 * A run that can go to any point of its past.
 *
 * A position counts steps: instructions, and interrupts. The machine does the same thing every
 * time, so going back is rewinding to a checkpoint and running forward to the position. There are
 * never many checkpoints: they lie thick near the present position, and thin far from it.
 */
import { NO_TRAPS, type Traps } from '../../hardware/cpu/traps.js';
import type { RunOptions } from '../../hardware/machine/machine.js';
import type { Checkpoint, Probe } from '../../hardware/machine/probe.js';
import type { JobStatus } from '../../system/cos/job.js';
import type { Undo } from '../../system/cos/undo.js';
import type { Host, Target } from './target.js';

const MOST_CHECKPOINTS = 24;
const STRETCH_CLOCKS = 1 << 19;
/** In translated instructions, which makes about a tenth of a second. */
const WORK_BETWEEN_CHECKPOINTS = 6e7;
/** An interpreted instruction counts as this many, since it often means leaving translated code. */
const INTERPRETED_WORK = 1000;
/** A unit of the host's own work for a job counts as this many. */
const HOST_WORK = 5;
/** Going back leaves a checkpoint this far before the goal, for the next step back. */
const NEAR_STEPS = 2000;

interface Landmark {
  position: number;
  clock: number;
  checkpoint: Checkpoint;
  hostWork: number;
  undo: Undo | undefined;
  /** How many of the user's changes it includes. */
  changes: number;
}

/** Watches a run. It sees each position before and after a trapped instruction, once. */
export interface StopCondition {
  readonly traps: Traps;
  /** True stops the run. */
  check: () => boolean;
}

export type Halt = 'goal' | 'stopped' | 'ended' | 'interrupted' | 'idle' | 'limit';

export class History {
  readonly target: Target;
  /** How the program ended, if the present position is its end. */
  ending: JobStatus | undefined;

  private readonly host: Host;
  private readonly probe: Probe;
  private landmarks: Landmark[] = [];
  /** What the user did to the machine, to be done again whenever the run passes that position. */
  private readonly changes: { position: number; apply: () => void }[] = [];
  private changesMade = 0;
  /** The furthest position so far. Up to it, a run is a replay. */
  private frontier = 0;
  private isReplaying = false;
  private work = 0;

  constructor(host: Host) {
    this.host = host;
    this.target = host.open(() => this.isReplaying);
    this.probe = this.target.machine.probe;
    this.frontier = this.position;
    this.mark();
  }

  get position(): number {
    return this.probe.steps;
  }

  get start(): number {
    return this.landmarks[0].position;
  }

  get furthest(): number {
    return this.frontier;
  }

  /** What the host has done for a job, up to the present position. */
  get hostWork(): number {
    return this.target.job?.meter.work ?? 0;
  }

  /** The position so many steps back, or a later one if the replay from there would cost the host too much. */
  affordableStart(steps: number, mostHostWork: number): number {
    const earlier = this.landmarks.filter(({ position }) => position <= this.position);
    const first = earlier.find(({ hostWork }) => this.hostWork - hostWork <= mostHostWork);
    return Math.max(this.position - steps, (first ?? earlier[earlier.length - 1]).position);
  }

  /** Changes the machine. What lay ahead of this position is then no longer its future. */
  change(apply: () => void): void {
    this.forgetFuture();
    apply();
    this.changesMade = this.changes.push({ position: this.position, apply });
  }

  forgetFuture(): void {
    const { position, changesMade } = this;
    this.changes.length = changesMade;
    this.landmarks = this.landmarks.filter((landmark) => landmark.position <= position);
    this.frontier = position;
    this.target.job?.forgetFuture();
  }

  /** Runs forward. The stop condition does not see the position from which it starts. */
  async runTo(
    goal: number,
    stopCondition?: StopCondition,
    observe?: RunOptions['observe'],
  ): Promise<Halt> {
    let checked = this.position;
    let hasSeen = false;
    const stopIf = (): boolean => {
      if (this.position > checked) {
        checked = this.position;
        hasSeen = stopCondition?.check() ?? false;
      }
      return hasSeen;
    };
    this.probe.setTraps(stopCondition?.traps ?? NO_TRAPS);

    while (this.ending === undefined && this.position < goal) {
      const stretch = await this.runStretch(goal, { stopIf, observe });
      if (stretch === 'broken off') {
        // The call will be made again.
        await this.seek(this.position - 1);
        return 'interrupted';
      }
      if (hasSeen) {
        return 'stopped';
      }
      if (this.ending === undefined && this.clock >= (this.host.maxClocks ?? Infinity)) {
        return 'limit';
      }
      const mayIdle = stretch === 'whole' && goal === Infinity && !this.isReplaying;
      if (mayIdle && this.target.console?.isIdle()) {
        return 'idle';
      }
      if (observe === undefined && (await this.host.isInterrupted())) {
        return 'interrupted';
      }
    }
    return this.ending === undefined ? 'goal' : 'ended';
  }

  /** Goes to a position of the past, or of the future that has been seen. False if interrupted. */
  async seek(position: number): Promise<boolean> {
    const landmark = this.landmarks.findLast((other) => other.position <= position);
    if (landmark !== undefined && (position < this.position || landmark.position > this.position)) {
      this.rewind(landmark);
    }
    if (position - this.position > 2 * NEAR_STEPS) {
      if ((await this.runTo(position - NEAR_STEPS)) === 'interrupted') {
        return false;
      }
      this.mark();
    }
    await this.runTo(position);
    return this.position === position;
  }

  /** The same for the first position at or after a CP, or else the furthest. */
  async seekClock(clock: number): Promise<boolean> {
    const landmark = this.landmarks.findLast((other) => other.clock <= clock) ?? this.landmarks[0];
    if (clock < this.clock || landmark.position > this.position) {
      this.rewind(landmark);
    }
    this.probe.setTraps(NO_TRAPS);
    while (this.clock < clock && this.position < this.frontier) {
      if ((await this.runStretch(this.frontier, {}, clock)) === 'broken off') {
        await this.seek(this.position - 1);
        return false;
      }
      if (await this.host.isInterrupted()) {
        return false;
      }
    }
    return true;
  }

  /** Shows the next instructions, up to any exchange, and then puts everything back. */
  preview(count: number, observe: RunOptions['observe']): void {
    const { probe, position, clock } = this;
    if (this.ending === undefined) {
      const { witness } = probe;
      const claims = witness.capture(clock);
      const earlier = this.landmarks.findLast((other) => other.position <= position);
      const checkpoint = probe.checkpoint(earlier?.checkpoint);
      const maxSteps = Math.min(position + count, this.nextChange);

      this.isReplaying = true;
      probe.uncounted(() => this.target.machine.run({ maxSteps, stopAtExchange: true, observe }));
      probe.rewind(checkpoint);
      witness.restore(claims, clock);
    }
  }

  private get clock(): number {
    return this.probe.clock;
  }

  private get nextChange(): number {
    return this.changes.at(this.changesMade)?.position ?? Infinity;
  }

  private rewind(landmark: Landmark): void {
    this.probe.rewind(landmark.checkpoint);
    landmark.undo?.();
    this.changesMade = landmark.changes;
    this.ending = undefined;
    this.work = 0;
    this.makeChanges();
  }

  /** A stretch is 'whole' if nothing cut it short, and 'broken off' if the user stopped it in a call. */
  private async runStretch(
    goal: number,
    options: RunOptions,
    maxClocks = this.host.maxClocks,
  ): Promise<'whole' | 'short' | 'broken off'> {
    const { target, probe } = this;
    const workBefore = this.workDone();
    this.isReplaying = this.position < this.frontier;

    const maxSteps = Math.min(goal, this.nextChange, this.isReplaying ? this.frontier : Infinity);
    const pauseAfter = this.clock + STRETCH_CLOCKS;
    let status = target.run({ ...options, maxSteps, pauseAfter, maxClocks });
    // A position is never in the middle of an exchange or a system call.
    while (status.outcome === 'limit' && probe.isExchangeDue) {
      const goesOn = status.awaitsInput
        ? await target.supplyInput?.()
        : !(status.isPaused && (await this.host.isInterrupted()));
      if (!goesOn) {
        this.frontier = Math.max(this.frontier, this.position - 1);
        return 'broken off';
      }
      status = target.run({ ...options, maxSteps: this.position, pauseAfter: Infinity });
    }

    this.ending = status.outcome === 'limit' ? undefined : status;
    this.frontier = Math.max(this.frontier, this.position);
    this.makeChanges();
    this.work += this.workDone() - workBefore;
    if (this.work >= WORK_BETWEEN_CHECKPOINTS) {
      this.mark();
    }
    return this.clock >= pauseAfter ? 'whole' : 'short';
  }

  /** A rough measure of the host's time, for which the debugger has no clock. */
  private workDone(): number {
    const { instructions, flops } = this.probe;
    const interpreted = instructions - this.target.machine.translatedInstructions;
    const ofMachine = instructions + INTERPRETED_WORK * interpreted + 2 * flops + this.clock / 16;
    return ofMachine + HOST_WORK * this.hostWork;
  }

  private makeChanges(): void {
    while (this.changes.at(this.changesMade)?.position === this.position) {
      this.changes[this.changesMade++].apply();
    }
  }

  private mark(): void {
    const { position, landmarks } = this;
    const place = landmarks.findLastIndex((other) => other.position <= position);
    const earlier = place < 0 ? undefined : landmarks[place];
    this.work = 0;
    if (this.ending === undefined && earlier?.position !== position) {
      const checkpoint = this.probe.checkpoint(earlier?.checkpoint);
      landmarks.splice(place + 1, 0, {
        position,
        clock: this.clock,
        checkpoint,
        hostWork: this.hostWork,
        undo: this.target.job?.save(),
        changes: this.changesMade,
      });
    }
    if (landmarks.length > MOST_CHECKPOINTS) {
      landmarks.splice(this.leastNeeded(), 1);
    }
  }

  /** The one whose loss leaves the smallest gap for its distance. The first and the last stay. */
  private leastNeeded(): number {
    const positions = this.landmarks.map(({ position }) => position);
    const losses = positions.map((position, n) =>
      n === 0 || n === positions.length - 1
        ? Infinity
        : (positions[n + 1] - positions[n - 1]) / (Math.abs(position - this.position) + 1),
    );
    return losses.indexOf(Math.min(...losses));
  }
}
