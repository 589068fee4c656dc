/**
 * What a profile counts. There is an entry for each instruction of the program and for each way in
 * which it was held, so a longer run takes no more memory.
 */
import type { ParcelAddress } from '../../../base/isa/address.js';
import type { Fetched } from '../../../base/isa/decode.js';
import type { Unit } from '../../../base/isa/spec.js';
import { type Hold, type HoldCause, waitStart } from '../../../hardware/cpu/timing/holds.js';
import { type Issue, isTransfer } from '../../../hardware/cpu/timing/witness.js';

export type ClocksByCause = Partial<Record<HoldCause, number>>;

/** One instruction of the program. */
export interface Site {
  readonly p: ParcelAddress;
  /** Absent if it was only ever blamed. */
  fetched?: Fetched;
  issues: number;
  /** The holds charged to it. */
  held: ClocksByCause;
  /** CPs that its transfers took beyond one a word, and the slowest pace among them. */
  slowClocks: number;
  pace: number;
}

/** All the deciding holds of one instruction that have the same cause, resource and culprit. */
export interface Wait {
  readonly p: ParcelAddress;
  /** The one that has cost the most, as evidence. */
  example: Hold;
  exampleClocks: number;
  times: number;
  clocks: number;
}

/** These are the cost of the instruction to blame, whichever comes next. */
const CHARGED_TO_CULPRIT: readonly HoldCause[] = [
  'branch',
  'second-parcel',
  'block-transfer',
  'exchange',
];

/** Whether an instruction was waiting for a vector to pass, during which the machine does work. */
export function isBehindVector({
  cause,
  resource = '',
}: Pick<Hold, 'cause' | 'resource'>): boolean {
  return (
    cause === 'unit' || cause === 'memory' || (cause === 'register' && resource.startsWith('V'))
  );
}

/**
 * The hold that cost time, if any did. Only the last decides the CP of issue; nothing is sooner than
 * a chain slot; and scalar delays are hidden while a vector is passing, unless they miss its slot.
 */
function decidingHold({ held, chainedTo, overlapsVector }: Issue): Hold | undefined {
  const last = held.at(-1);
  const isHidden =
    last && overlapsVector && !isBehindVector(last) && last.cause !== 'missed-chain-slot';
  return isHidden || chainedTo.length > 0 ? undefined : last;
}

export class Counts {
  readonly sites = new Map<ParcelAddress, Site>();
  readonly waits = new Map<string, Wait>();
  /** Operations, of which a unit can start one a CP. */
  readonly units = new Map<Unit, number>();
  readonly memory = { words: 0, clocks: 0, fetches: 0 };
  readonly vectors = { instructions: 0, elements: 0 };
  /** The CPs that have been accounted for. */
  clocks = 0;
  /** The address of the latest instruction to be added. */
  latest: ParcelAddress = 0;

  add(issue: Issue, times: number): void {
    const { p, instruction, m, count, pace } = issue;
    const site = this.site(p);
    site.fetched ??= { p, instruction, m };
    site.issues += times;
    this.clocks += times;
    this.latest = p;

    // The fetch that ends an exchange belongs with it.
    const exchange = issue.held.find(({ cause }) => cause === 'exchange');
    issue.held.forEach((hold) => this.charge(exchange ?? hold, hold, p, times));

    const deciding = exchange
      ? { ...exchange, clocks: issue.clock - waitStart(issue) }
      : decidingHold(issue);
    if (deciding !== undefined) {
      this.noteWait(deciding, p, times);
    }

    if (instruction.unit !== undefined) {
      this.units.set(instruction.unit, (this.units.get(instruction.unit) ?? 0) + count * times);
    }
    if (instruction.kind === 'scalar reference' || isTransfer(instruction)) {
      this.memory.words += count * times;
      this.memory.clocks += pace * count * times;
      site.slowClocks += (pace - 1) * count * times;
      site.pace = Math.max(site.pace, pace);
    }
    if (instruction.kind.startsWith('vector') || instruction.kind === 'mask test') {
      this.vectors.instructions += times;
      this.vectors.elements += count * times;
    }
  }

  /** After the last issue, the work under way finishes before the last exchange starts. */
  addDrain(p: ParcelAddress, clocks: number): void {
    const hold: Hold = { cause: 'exchange', clocks };
    this.charge(hold, hold, p, 1);
  }

  site(p: ParcelAddress): Site {
    let site = this.sites.get(p);
    if (site === undefined) {
      site = { p, issues: 0, held: {}, slowClocks: 0, pace: 1 };
      this.sites.set(p, site);
    }
    return site;
  }

  /** `reason` decides who pays for the hold. */
  private charge(reason: Hold, hold: Hold, p: ParcelAddress, times: number): void {
    const { held } = this.site(CHARGED_TO_CULPRIT.includes(reason.cause) ? (reason.by?.p ?? p) : p);
    held[hold.cause] = (held[hold.cause] ?? 0) + hold.clocks * times;
    this.clocks += hold.clocks * times;
    if (hold.cause === 'fetch' && hold.resource === undefined) {
      this.memory.fetches += times;
    }
  }

  private noteWait(hold: Hold, p: ParcelAddress, times: number): void {
    const { cause, resource, by, late } = hold;
    const key = `${p} ${cause} ${resource} ${by?.p} ${late?.p} ${late?.cause}`;
    const wait = this.waits.get(key) ?? { p, example: hold, exampleClocks: 0, times: 0, clocks: 0 };
    const clocks = hold.clocks * times;
    if (clocks > wait.exampleClocks) {
      wait.example = hold;
      wait.exampleClocks = clocks;
    }
    wait.times += times;
    wait.clocks += clocks;
    this.waits.set(key, wait);
  }
}
