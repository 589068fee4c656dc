/**
 * The state of the issue logic with the clock taken out. Every time is counted from the present
 * CP, and one too old to hold anything is rounded up, so a loop comes back to the same state.
 */
import { FIRST_S_REGISTER } from '../../../base/isa/decode.js';
import { BRANCH_TEST_TIME, PAST } from '../../../base/model/times.js';
import { ARRIVALS } from '../../cpu/timing/pipeline.js';
import { RESULT_PATH_REACH, type ResultPath } from '../../cpu/timing/reservations.js';
import type { Timing } from '../../cpu/timing/timing.js';

/** One character for each number, so that a state can be the key of a Map. */
export type TimingState = string;

/** Keeps the characters' codes positive. */
const BIAS = 0x4000;
const MISSED_SLOT = -1;
const NO_SLOT = -2;

/** With `blames`, it also holds which instruction made each reservation. */
export function captureState(timing: Timing, blames: boolean): TimingState {
  const { clock, reservations: r, pipeline } = timing;
  const codes: number[] = [];
  const put = (time: number, oldest: number): void => {
    codes.push((Math.max(time, oldest) - clock + BIAS) | 0);
  };

  // Plain loops, since this is done each time that translated code is entered.
  for (let register = 0; register < r.ready.length; register++) {
    const branchesTestIt = register % FIRST_S_REGISTER === 0;
    put(r.ready[register], branchesTestIt ? clock - BRANCH_TEST_TIME : clock);
  }
  for (const times of [r.vectorResult, r.vectorOperand, r.unitFree]) {
    for (let index = 0; index < times.length; index++) {
      put(times[index], clock);
    }
  }
  for (let register = 0; register < r.chainSlot.length; register++) {
    const slot = r.chainSlot[register];
    const matters = slot !== PAST && r.vectorResult[register] > clock;
    put(matters ? slot : PAST, clock + (matters ? MISSED_SLOT : NO_SLOT));
  }
  put(r.maskReadable, clock);
  put(r.nextScalarReference, clock);
  put(r.transferEnd, clock);

  // A fetch can start as early as `look`, which may be well before the present.
  const earliestFetch = Math.min(pipeline.look, clock);
  put(r.memoryFree, earliestFetch);
  put(r.banksQuiet, earliestFetch);
  put(pipeline.look, pipeline.look);
  put(pipeline.cip, pipeline.look);
  put(pipeline.out, clock - 1);

  codes.push(
    ARRIVALS.indexOf(pipeline.arrival),
    bookings(r.pathA, clock),
    bookings(r.pathS, clock),
  );
  return String.fromCharCode(...codes) + (blames ? timing.witness.capture(clock) : '');
}

/** Scalar references are at least 2 CPs apart, so only the last one's bank can still be busy. */
export function lastBankOf({ reservations }: Timing): number {
  return Math.max(0, reservations.bankFree.indexOf(reservations.banksQuiet));
}

/** The reverse of `captureState`, just after an instruction has issued in CP `clock` - 1. */
export function restoreState(
  timing: Timing,
  state: TimingState,
  clock: number,
  lastBank: number,
): void {
  const { reservations: r, pipeline } = timing;
  let position = 0;
  const code = (): number => state.charCodeAt(position++);
  const take = (): number => code() - BIAS + clock;

  for (const times of [r.ready, r.vectorResult, r.vectorOperand, r.unitFree]) {
    for (let index = 0; index < times.length; index++) {
      times[index] = take();
    }
  }
  for (let register = 0; register < r.chainSlot.length; register++) {
    const slot = take();
    r.chainSlot[register] = slot === clock + NO_SLOT ? PAST : slot;
  }
  r.maskReadable = take();
  r.nextScalarReference = take();
  r.transferEnd = take();
  r.memoryFree = take();
  r.banksQuiet = take();
  pipeline.look = take();
  pipeline.cip = take();
  pipeline.out = take();
  pipeline.arrival = ARRIVALS[code()];
  rebook(r.pathA, clock, code());
  rebook(r.pathS, clock, code());
  if (position < state.length) {
    timing.witness.restore(state.slice(position), clock);
  }

  r.bankFree.fill(PAST);
  r.bankFree[lastBank] = r.banksQuiet;
  timing.clock = clock;
  timing.lastIssue = clock - 1;
}

/** Bit n is set if the path is booked n CPs from now. */
function bookings(path: ResultPath, clock: number): number {
  let bits = 0;
  for (let ahead = 1; ahead < RESULT_PATH_REACH; ahead++) {
    bits |= Number(path.isBooked(clock + ahead)) << ahead;
  }
  return bits;
}

function rebook(path: ResultPath, clock: number, bits: number): void {
  path.clear();
  for (let ahead = 1; ahead < RESULT_PATH_REACH; ahead++) {
    if ((bits >> ahead) & 1) {
      path.book(clock + ahead);
    }
  }
}
