/** A hold in plain words. The timeline, the profile and the debugger all use these. */
import type { ParcelAddress } from '../../base/isa/address.js';
import { counted } from '../../base/source/wording.js';
import type { Hold, Lateness } from '../../hardware/cpu/timing/holds.js';

/** Names the instruction at an address, as `line 12`. */
export type Placer = (p: ParcelAddress) => string;

type Reason = Pick<Hold, 'cause' | 'resource'>;

/** What was waited for, as a noun: `S1 from line 12`. `by` is the place of the one to blame. */
export function awaited({ cause, resource = '' }: Reason, by: string | undefined): string {
  const blame = (words: string): string => (by === undefined ? '' : `${words} ${by}`);
  const busy = resource === 'I/O' ? ', busy with a channel' : blame(', busy with');
  switch (cause) {
    case 'register':
      return resource + blame(resource.startsWith('V') ? ', reserved by' : ' from');
    case 'unit':
      return `the ${resource} unit${busy}`;
    case 'result-path':
      return `the path into the ${resource} registers${blame(', taken by the result of')}`;
    case 'chain-slot':
      return `the chain slot of ${resource}${blame(' from')}`;
    case 'missed-chain-slot':
      return `the last element of ${resource}${blame(' from')}`;
    case 'bank':
      return `a memory bank${busy}`;
    case 'memory':
      return `memory${busy}`;
    case 'branch':
      return by === undefined ? 'a branch' : `the branch at ${by}`;
    case 'fetch':
      return resource === 'buffer' ? 'a change of instruction buffer' : 'a fetch into a buffer';
    case 'second-parcel':
      return `the second parcel of ${by ?? 'the instruction before'}`;
    case 'block-transfer':
      return by === undefined ? 'a block transfer' : `the block transfer at ${by}`;
    case 'exchange':
      return `an exchange${blame(', after the exit at')}`;
  }
}

/** `missed V0's chain slot by 3 CPs, waiting for S1 from line 12`, of the instruction at `p`. */
export function missedSlot(hold: Hold, p: ParcelAddress, place: Placer): string {
  const { resource, late } = hold;
  const missed = `missed ${resource}'s chain slot`;
  return late === undefined
    ? missed
    : `${missed} by ${counted(late.clocks, 'CP')}, ${whyLate(late, p, place)}`;
}

function whyLate(late: Lateness, p: ParcelAddress, place: Placer): string {
  const { cause, resource, byP } = late;
  if (cause === undefined) {
    return `because ${place(late.p)} was issuing then`;
  }
  const waiting = `waiting for ${awaited({ cause, resource }, byP === undefined ? byP : place(byP))}`;
  return late.p === p ? waiting : `because ${place(late.p)} was ${waiting}`;
}

/** `13 CPs for S1 from line 12`. */
export function explainHold(hold: Hold, p: ParcelAddress, place: Placer): string {
  const wait = `${counted(hold.clocks, 'CP')} for ${awaited(hold, hold.by && place(hold.by.p))}`;
  return hold.cause === 'missed-chain-slot' ? `${wait}: it ${missedSlot(hold, p, place)}` : wait;
}
