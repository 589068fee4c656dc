/** The names of all the library's options. A misspelt one would otherwise do nothing, in silence. */
import { closest } from 'fastest-levenshtein';

const PUBLIC_NAMES = [
  ...['memoryWords', 'banks', 'engine', 'devices'],
  ...['vectorPopulation', 'programmableClock', 'monitorModeInterrupt'],
  ...['maxClocks', 'pauseAfter', 'stopAtExchange', 'onIssue'],
  ...['bare', 'args', 'input', 'maxOutput', 'maxHostWork'],
  ...['syntax', 'texts', 'include', 'implicitExternals', 'moduleName', 'listing'],
  ...['mostGeneratedLines', 'double', 'integerBits', 'checkBounds', 'optimize', 'vector'],
  ...['reassociate', 'inline', 'floatingTraps', 'interfaceWarnings'],
] as const;
const INTERNAL_NAMES = ['observe', 'maxSteps', 'stopIf', 'calendar', 'model'] as const;
const KNOWN = new Set<string>([...PUBLIC_NAMES, ...INTERNAL_NAMES]);

type OptionName = (typeof PUBLIC_NAMES)[number] | (typeof INTERNAL_NAMES)[number];

/** A call does not compile if its type has an option that is not listed above. */
type Listed<Options> = Options & Partial<Record<Exclude<keyof Options, OptionName>, never>>;

/** Any function's option is let through, so that one object can be given to several. */
export function checkOptionNames<Options extends object>(options: Listed<Options>): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`Options must be an object, not ${String(options)}`);
  }
  const stray = Object.keys(options).find((name) => !KNOWN.has(name));
  if (stray !== undefined) {
    const lowered = PUBLIC_NAMES.map((name) => name.toLowerCase());
    const nearest = PUBLIC_NAMES[lowered.indexOf(closest(stray.toLowerCase(), lowered))];
    throw new TypeError(`There is no option ${stray}; the nearest is ${nearest}`);
  }
}

/** A limit that is not given is infinite. */
export function checkedLimit(name: string, limit = Infinity): number {
  if (typeof limit !== 'number' || Number.isNaN(limit)) {
    throw new TypeError(`${name} must be a number, not ${String(limit)}`);
  }
  return limit;
}
