/**
 * Values as the fields of a formatted record (ANSI X3.9-1978, 13.5.9 to 13.5.11). Conversion is
 * exact: a value is rounded once, to the nearest, and a tie goes to the even digit.
 */
import { type Fraction, scale, toDigits } from '../../../base/arithmetic/exact.js';
import type { Descriptor } from '../../../base/fortran-io/format.js';
import { Condition } from './conditions.js';

/** What kP, SP and BZ have set. */
export interface Modes {
  readonly k: number;
  readonly showsPlus: boolean;
  readonly blanksAreZeros: boolean;
}

/** More than any word has before its point, even one that is out of range. */
const MOST_WHOLE_DIGITS = 5000;

export function editInteger(value: bigint, { w, d = 1 }: Descriptor, modes: Modes): string {
  const digits = atLeast(d, value < 0n ? -value : value, 10);
  return justified(digits && signOf(value < 0n, modes) + digits, w);
}

/** O and Z show the bits of any type. */
export function editBits(bits: bigint, { letter, w, d = 1 }: Descriptor): string {
  return justified(atLeast(d, bits, letter === 'O' ? 8 : 16).toUpperCase(), w);
}

export function editLogical(value: boolean, { w }: Descriptor): string {
  return (value ? 'T' : 'F').padStart(w);
}

/** A narrow field takes the leftmost characters with A, and the rightmost with R. */
export function editCharacters(characters: string, { letter, w }: Descriptor): string {
  if (w === 0) {
    return characters;
  }
  return (letter === 'R' ? characters.slice(-w) : characters.slice(0, w)).padStart(w);
}

export function editReal(value: Fraction, descriptor: Descriptor, modes: Modes): string {
  const { letter, w, d = 0 } = descriptor;
  if (letter === 'F') {
    return editFixed(modes.k === 0 ? value : scale(value, 10n, modes.k), w, d, modes);
  }
  return letter === 'G'
    ? editGeneral(value, descriptor, modes)
    : editExponential(value, descriptor, modes);
}

function editFixed(value: Fraction, w: number, d: number, modes: Modes): string {
  const room = w || MOST_WHOLE_DIGITS + d + Math.abs(modes.k);
  const { digits, power } =
    value[0] === 0n ? { digits: 0n, power: -d } : toDigits(value, 10n, room, -d);
  if (power > -d) {
    return '*'.repeat(w);
  }
  const text = atLeast(d, digits, 10);
  const point = text.length - d;
  // The standard forbids a negative zero, even one that comes of rounding.
  const sign = signOf(value[0] < 0n && digits > 0n, modes);
  return withLeadingZero(sign, `${text.slice(0, point)}.${text.slice(point)}`, w);
}

function editExponential(value: Fraction, descriptor: Descriptor, modes: Modes): string {
  const { letter, w, d = 0 } = descriptor;
  const { k } = modes;
  if (k <= -d || k >= d + 2) {
    throw new Condition('badFormat', `${letter}${w}.${d} cannot have a scale factor of ${k}`);
  }
  const significant = k > 0 ? d + 1 : d + k;
  const { digits, power } =
    value[0] === 0n ? { digits: 0n, power: k - significant } : toDigits(value, 10n, significant);
  const exponent = editExponent(power + significant - k, descriptor);
  if (exponent === undefined) {
    return '*'.repeat(w);
  }
  const text = atLeast(k > 0 ? significant : d, digits, 10);
  const point = Math.max(0, k);
  const number = `${text.slice(0, point)}.${text.slice(point)}${exponent}`;
  return withLeadingZero(signOf(value[0] < 0n, modes), number, w);
}

/** The standard stops at 999. A fourth digit follows the pattern of the third, and takes a column. */
function editExponent(exponent: number, { letter, e }: Descriptor): string | undefined {
  const mark = letter === 'D' ? 'D' : 'E';
  const sign = exponent < 0 ? '-' : '+';
  const digits = String(Math.abs(exponent));
  if (digits.length <= (e ?? 2)) {
    return mark + sign + digits.padStart(e ?? 2, '0');
  }
  return e === undefined ? sign + digits : undefined;
}

/** A value that rounds to at least 0.1 and less than 10^d needs no exponent. Zero has one. */
function editGeneral(value: Fraction, descriptor: Descriptor, modes: Modes): string {
  const { w, d = 0, e = 2 } = descriptor;
  const wholeDigits = value[0] === 0n || d === 0 ? -1 : toDigits(value, 10n, d).power + d;
  if (wholeDigits < 0 || wholeDigits > d) {
    return editExponential(value, descriptor, modes);
  }
  const room = w - e - 2;
  const field = room > 0 ? editFixed(value, room, d - wholeDigits, modes) : '*';
  return field.startsWith('*') ? '*'.repeat(w) : field.padEnd(w);
}

/** Zero itself has no digits. */
function atLeast(length: number, value: bigint, radix: number): string {
  return (value === 0n ? '' : value.toString(radix)).padStart(length, '0');
}

function signOf(isNegative: boolean, { showsPlus }: Modes): string {
  if (isNegative) {
    return '-';
  }
  return showsPlus ? '+' : '';
}

/** The zero before a point is there if it fits, or if there would be no digit without it. */
function withLeadingZero(sign: string, number: string, w: number): string {
  const fits = w === 0 || sign.length + number.length < w;
  const hasZero = number === '.' || (number.startsWith('.') && fits);
  return justified(sign + (hasZero ? '0' : '') + number, w);
}

function justified(text: string, w: number): string {
  return w > 0 && text.length > w ? '*'.repeat(w) : text.padStart(w);
}
