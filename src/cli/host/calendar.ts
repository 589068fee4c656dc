/** The host's clocks: today's date for a job or an assembly, and the time that a run takes. */
import { type Calendar, calendarOf, localCalendarOf } from '../../base/source/calendar.js';

/** Local time; or, so that a run can be repeated, the seconds in SOURCE_DATE_EPOCH, as UTC. */
export function hostCalendar(): Calendar {
  const fixed = /^\d{1,12}$/.exec(process.env.SOURCE_DATE_EPOCH ?? '')?.[0];
  return fixed === undefined
    ? localCalendarOf(new Date())
    : calendarOf(new Date(1000 * Number(fixed)));
}

/** Since the process began. `performance.now` would do, but takes 2 ms to load. */
export function hostMilliseconds(): number {
  return 1000 * process.uptime();
}
