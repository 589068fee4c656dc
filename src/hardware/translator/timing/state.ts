/**
 * The state of the issue logic with the clock taken out. Every time is counted from the present
 * CP, and one too old to hold anything is rounded up, so a loop comes back to the same state.
 */
import { FIRST_S_REGISTER } from '../../../base/isa/decode.js';
import { BRANCH_TEST_TIME, PAST } from '../../../base/model/times.js';
import { ARRIVALS } from '../../cpu/timing/pipeline.js';
import { ARRAYS_OF_TIMES, type ResultPath, SINGLE_TIMES } from '../../cpu/timing/reservations.js';
import type { Timing } from '../../cpu/timing/timing.js';

/** One character for each number, so that a state can be the key of a Map. */
export type TimingState = string;

/** Keeps the characters' codes positive. */
const BIAS = 0x4000;
const MISSED_SLOT = -1;
const NO_SLOT = -2;

/** With `blames`, it also holds which instruction made each reservation. */
export function captureState(timing: Timing, blames: boolean): TimingState {
  const { clock, reservations, pipeline } = timing;
  const codes: number[] = [];
  const put = (time: number, oldest: number): void => {
    codes.push((Math.max(time, oldest) - clock + BIAS) | 0);
  };

  for (const { name, horizon } of ARRAYS_OF_TIMES) {
    const times = reservations[name];
    for (let index = 0; index < times.length; index++) {
      if (horizon === 'slot') {
        const matters = times[index] !== PAST && reservations.vectorResult[index] > clock;
        put(matters ? times[index] : PAST, clock + (matters ? MISSED_SLOT : NO_SLOT));
      } else {
        const isTested = horizon === 'branch' && index % FIRST_S_REGISTER === 0;
        put(times[index], isTested ? clock - BRANCH_TEST_TIME : clock);
      }
    }
  }
  for (const { name, horizon } of SINGLE_TIMES) {
    put(reservations[name], horizon === 'fetch' ? Math.min(pipeline.look, clock) : clock);
  }

  put(pipeline.look, pipeline.look);
  put(pipeline.cip, pipeline.look);
  put(pipeline.out, clock - 1);
  codes.push(ARRIVALS.indexOf(pipeline.arrival));
  putBookings(reservations.pathA, clock, codes);
  putBookings(reservations.pathS, clock, codes);
  return String.fromCharCode(...codes) + (blames ? timing.witness.capture(clock) : '');
}

/** On a model that can be translated, only the latest scalar reference's bank can still be busy. */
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

  for (const { name, horizon } of ARRAYS_OF_TIMES) {
    const times = r[name];
    for (let index = 0; index < times.length; index++) {
      const time = take();
      times[index] = horizon === 'slot' && time === clock + NO_SLOT ? PAST : time;
    }
  }
  for (const { name } of SINGLE_TIMES) {
    r[name] = take();
  }
  pipeline.look = take();
  pipeline.cip = take();
  pipeline.out = take();
  pipeline.arrival = ARRIVALS[code()];
  rebook(r.pathA, clock, code);
  rebook(r.pathS, clock, code);
  if (position < state.length) {
    timing.witness.restore(state.slice(position), clock);
  }

  r.bankFree.fill(PAST);
  r.bankFree[lastBank] = r.banksQuiet;
  timing.clock = clock;
  timing.lastIssue = clock - 1;
}

/** Gives how far ahead each booking is, and then a zero. */
function putBookings(path: ResultPath, clock: number, codes: number[]): void {
  for (let ahead = 1; ahead < path.reach; ahead++) {
    if (path.isBooked(clock + ahead)) {
      codes.push(ahead);
    }
  }
  codes.push(0);
}

function rebook(path: ResultPath, clock: number, nextCode: () => number): void {
  path.clear();
  for (let ahead = nextCode(); ahead !== 0; ahead = nextCode()) {
    path.book(clock + ahead);
  }
}
