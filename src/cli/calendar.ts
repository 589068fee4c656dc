/** Today's date and time, for a job or an assembly. */
import type { Calendar } from '../source/calendar.js';

const DAY_MILLISECONDS = 86_400_000;

/** Local time; or, so that a run can be repeated, the seconds in SOURCE_DATE_EPOCH, as UTC. */
export function hostCalendar(): Calendar {
  const fixed = /^\d{1,12}$/.exec(process.env.SOURCE_DATE_EPOCH ?? '')?.[0];
  const local = Date.now() - new Date().getTimezoneOffset() * 60_000;
  const date = new Date(fixed === undefined ? local : 1000 * Number(fixed));
  const year = date.getUTCFullYear();
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    dayOfYear: 1 + Math.floor((date.getTime() - Date.UTC(year, 0)) / DAY_MILLISECONDS),
    secondOfDay: Math.floor((date.getTime() % DAY_MILLISECONDS) / 1000),
  };
}
