/**
 * The names of the flexible syntax, made into CAL's. A long one is shortened as COS-Tools shortens
 * it, so that the two assemblers' modules link. `3:` can be used again and again: `3b` is the last
 * one before, and `3f` the next.
 */
import type { Line } from './line.js';
import { LONGEST_NAME } from './names.js';

/** Strings and numbers are matched too, so as to pass over what is inside them. */
const TOKEN = /[ODX]'[0-9A-F]\w*|'[^']*'?|;.*|[\w$%@]+/gi;

export class FlexibleNames {
  /** How many times each digit has been a label. */
  private readonly counts = new Array<number>(10).fill(0);

  rename(line: Line): Line {
    const label = /^\d(?=\s)/.exec(line.text)?.[0];
    const labelled =
      label === undefined
        ? line
        : line.spliced(0, 1, localName(label, ++this.counts[Number(label)]));
    return labelled.replace(TOKEN, (token) => {
      if (/^\d[bf]$/i.test(token)) {
        const [digit, direction] = token.toLowerCase();
        return localName(digit, this.counts[Number(digit)] + Number(direction === 'f'));
      }
      return /^[A-Z$%@][\w$%@]*$/i.test(token) && token.length > LONGEST_NAME
        ? shortened(token)
        : undefined;
    });
  }
}

function localName(digit: string, count: number): string {
  return `%%${digit}%${count.toString(36).padStart(4, '0')}`;
}

/** Its first four characters, and the low half of its 32-bit FNV-1a hash. */
function shortened(name: string): string {
  let hash = 0x811c9dc5;
  for (const character of name) {
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  }
  return name.slice(0, 4) + (hash & 0xffff).toString(16).padStart(4, '0');
}
