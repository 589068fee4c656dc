/** The date and time as COS writes them. Only the host knows what they are, so they are passed in. */

export interface Calendar {
  year: number;
  /** These three count from 1. */
  month: number;
  day: number;
  dayOfYear: number;
  secondOfDay: number;
}

/** For a caller that gives none. */
export const DEFAULT_CALENDAR: Calendar = {
  year: 1980,
  month: 1,
  day: 1,
  dayOfYear: 1,
  secondOfDay: 0,
};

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
