/** Brings up any part of a run for the timeline, by running that part again with a witness. */
import type { ParcelAddress } from '../../base/isa/address.js';
import { RequestError } from '../../base/source/request-error.js';
import { counted } from '../../base/source/wording.js';
import { NO_TRAPS } from '../../hardware/cpu/traps.js';
import { BLAME_STEPS, type Debugger } from '../../inspect/debugger/debugger.js';
import type { Places } from '../running/places.js';
import { MOST_ROWS, Recorder, type Recording } from './recording.js';

/** So many instructions before the one asked for are recorded too. */
const ROWS_BEFORE = 2000;
/** On each side of it, the recording stops short of more work than this for the host: about half a second. */
const MOST_HOST_WORK = 60_000_000;

/**
 * `from` is a CP, a label, `:14` for a line, or one of those two and `#3` for its third time.
 * It leaves the machine elsewhere in its history. Undefined if it was interrupted.
 */
export async function recordFrom(
  from: string,
  target: Debugger,
  places: Places,
  runClocks: number,
): Promise<Recording | undefined> {
  const { history } = target;
  const focusClock = await goTo(from.trim(), target);
  if (focusClock === undefined) {
    return undefined;
  }

  const last = Math.min(history.furthest, Math.max(0, history.position - ROWS_BEFORE) + MOST_ROWS);
  const recorder = new Recorder(places);
  const first = history.affordableStart(
    history.position - last + MOST_ROWS + BLAME_STEPS,
    MOST_HOST_WORK,
  );
  if (!(await history.seek(first))) {
    return undefined;
  }
  const limit = history.hostWork + 2 * MOST_HOST_WORK;
  const stopCondition = { traps: NO_TRAPS, check: () => history.hostWork > limit };
  await history.runTo(last, stopCondition, (issue) => recorder.add(issue));
  return {
    ...recorder.finish(focusClock),
    runClocks,
    isFromStart: first === history.start && history.position - first <= MOST_ROWS,
    isToEnd: history.position === history.furthest,
  };
}

/** Returns the CP. */
async function goTo(from: string, { history, view }: Debugger): Promise<number | undefined> {
  if (/^[\d,]*$/.test(from)) {
    const clock = Number(from.replaceAll(',', ''));
    return (await history.seekClock(clock)) ? clock : undefined;
  }

  const [, location, digits = '1'] = /^(.*?)(?:#([1-9]\d*))?$/s.exec(from) ?? [];
  const addresses: readonly ParcelAddress[] = view.map.locate(location);
  const { registers, probe } = view.machine;
  let arrivals = 0;
  const check = (): boolean => addresses.includes(registers.p) && ++arrivals === Number(digits);
  const traps = { at: ({ p }: { p: ParcelAddress }) => addresses.includes(p) || [], words: [] };

  await history.seek(history.start);
  const halt = check() ? 'stopped' : await history.runTo(history.furthest, { traps, check });
  if (halt !== 'stopped' && halt !== 'interrupted') {
    throw new RequestError(`the run came to ${location} ${counted(arrivals, 'time')}`);
  }
  return halt === 'stopped' ? probe.clock : undefined;
}
