/** The two clocks. Neither is ticked: each works out its state for the CP that it is asked about. */
import { toWord, type Word } from '../../base/arithmetic/word.js';
import type { Archive } from '../../base/formats/archive.js';
import { within } from '../../base/formats/shape.js';

/** RTC gains 1 every CP, and holds 0 in CP 0. */
export class RealTimeClock {
  private offset = 0n;

  read(clock: number): Word {
    return toWord(this.offset + BigInt(clock));
  }

  /** The value is first seen in the CP after 0014j0 issues (inferred). */
  load(value: Word, clock: number): void {
    this.offset = value - BigInt(clock + 1);
  }

  persist(archive: Archive): void {
    this.offset = archive.value('offset', this.offset);
  }
}

/**
 * The programmable clock option. Its countdown drops by 1 each CP and reloads from the interval
 * after reaching zero, so it expires every interval + 1 CPs. An expiry raises the request if the
 * clock is enabled, and only CCI lowers it.
 */
export class ProgrammableClock {
  private period = 1;
  private nextExpiry = 0;
  private enabled = false;
  private requested = false;

  /** PCI, which takes the place of any expiry in its own CP. */
  setInterval(interval: Word, clock: number): void {
    this.runThrough(clock - 1);
    this.period = Number(BigInt.asUintN(32, interval)) + 1;
    this.nextExpiry = clock + this.period;
  }

  /** CCI. An expiry in the same CP wins. */
  clearRequest(clock: number): void {
    this.runThrough(clock - 1);
    this.requested = false;
  }

  /** ECI and DCI, which count from the next CP. */
  setEnabled(enabled: boolean, clock: number): void {
    this.runThrough(clock);
    this.enabled = enabled;
  }

  /** The first CP, from `clock` on, in which the request is up if no instruction interferes. */
  nextRequest(clock: number): number {
    this.runThrough(clock);
    if (this.requested) {
      return clock;
    }
    return this.enabled ? this.nextExpiry : Infinity;
  }

  persist(archive: Archive): void {
    this.period = archive.value('period', this.period, within(1));
    this.nextExpiry = archive.value('nextExpiry', this.nextExpiry, within(0));
    this.enabled = archive.value('enabled', this.enabled);
    this.requested = archive.value('requested', this.requested);
  }

  private runThrough(clock: number): void {
    if (this.nextExpiry <= clock) {
      const expiries = Math.floor((clock - this.nextExpiry) / this.period) + 1;
      this.nextExpiry += expiries * this.period;
      this.requested ||= this.enabled;
    }
  }
}
