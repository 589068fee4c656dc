/** The date and time as COS writes them. Only the host knows what they are, so they are passed in. */

export interface Calendar {
  year: number;
  /** These three count from 1. */
  month: number;
  day: number;
  dayOfYear: number;
  secondOfDay: number;
}

/** The date and time that are used if the caller gives none. */
export const DEFAULT_CALENDAR: Calendar = {
  year: 1980,
  month: 1,
  day: 1,
  dayOfYear: 1,
  secondOfDay: 0,
};

const DAY_MILLISECONDS = 86_400_000;

/** In UTC. */
export function calendarOf(date: Date): Calendar {
  const newYear = structuredClone(date).setUTCMonth(0, 1);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    dayOfYear: 1 + (date.getTime() - newYear) / DAY_MILLISECONDS,
    secondOfDay: Math.floor((date.getTime() % DAY_MILLISECONDS) / 1000),
  };
}

export function localCalendarOf(date: Date): Calendar {
  const shifted = structuredClone(date);
  shifted.setTime(date.getTime() - date.getTimezoneOffset() * 60_000);
  return calendarOf(shifted);
}

/** `mm/dd/yy`, `yyddd` and `hh:mm:ss`, some seconds later. The date does not turn over. */
export function datesOf(
  start: Calendar,
  seconds = 0,
): Record<'date' | 'julianDate' | 'time', string> {
  const digits = (number: number, count = 2): string =>
    String(Math.floor(number)).padStart(count, '0').slice(-count);
  const second = start.secondOfDay + seconds;
  return {
    date: [start.month, start.day, start.year].map((part) => digits(part)).join('/'),
    julianDate: digits(start.year) + digits(start.dayOfYear, 3),
    time: [(second / 3600) % 24, (second / 60) % 60, second % 60]
      .map((part) => digits(part))
      .join(':'),
  };
}
