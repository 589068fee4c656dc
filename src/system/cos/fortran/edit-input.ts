/** The fields of a formatted record as values (ANSI X3.9-1978, 13.5.9 to 13.5.11). */
import { decimalValue } from '../../../base/arithmetic/decimal.js';
import { nearestDoubleWords, nearestFloat } from '../../../base/arithmetic/exact.js';
import { signedWord, type Word } from '../../../base/arithmetic/word.js';
import type { Descriptor } from '../../../base/fortran-io/format.js';
import { hostText, quoted } from '../../../base/source/characters.js';
import { lookAlikeNote } from '../../../base/source/text.js';
import { Condition } from './conditions.js';
import type { Modes } from './edit-output.js';

/** An exponent needs no letter if it has a sign. Any run of digits may be blank, and so zero. */
const REAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:(?:[EDQ]([-+]?)|([-+]))(\d*))?$/i;

export function readInteger(field: string, modes: Modes): bigint {
  const [, sign, digits] = /^([-+]?)(\d*)$/.exec(withoutBlanks(field, modes)) ?? [];
  if (digits === undefined) {
    throw badField(field, 'is not an integer');
  }
  const value = BigInt(`${sign}0${digits}`);
  if (value !== signedWord(value)) {
    throw badField(field, 'is too large for an integer');
  }
  return value;
}

/** For O and Z. A minus sign gives the two's complement. */
export function readBits(field: string, letter: string, bits: number, modes: Modes): bigint {
  const pattern = letter === 'O' ? /^([-+]?)([0-7]*)$/ : /^([-+]?)([\dA-F]*)$/i;
  const [, sign, digits] = pattern.exec(withoutBlanks(field, modes)) ?? [];
  if (digits === undefined) {
    throw badField(field, `is not ${letter === 'O' ? 'an octal' : 'a hexadecimal'} number`);
  }
  const value = BigInt(`${letter === 'O' ? '0o' : '0x'}0${digits}`);
  if (value !== BigInt.asUintN(bits, value)) {
    throw badField(field, `does not fit in ${bits} bits`);
  }
  return BigInt.asUintN(bits, sign === '-' ? -value : value);
}

/**
 * The word of a REAL, or the two of a DOUBLE PRECISION. A field with no point has `d` decimals.
 * A value that is too small for the machine is zero.
 */
export function readReal(field: string, d: number, isDouble: boolean, modes: Modes): Word[] {
  const match = REAL.exec(withoutBlanks(field, modes));
  if (match === null) {
    throw badField(field, 'is not a number');
  }
  const [, sign, whole, fraction, signAfterLetter, signAlone, exponentDigits] = match;
  const exponent =
    exponentDigits === undefined
      ? -modes.k
      : Number(`${signAfterLetter ?? signAlone}0${exponentDigits}`);
  const digits = BigInt(`${sign}0${whole}${fraction ?? ''}`);
  const power = exponent - (fraction?.length ?? d);

  const value = decimalValue(digits, power);
  const word = value && nearestFloat(value);
  if (value !== undefined && word !== undefined) {
    return isDouble ? nearestDoubleWords(value) : [word];
  }
  if (power + digits.toString().length > 0) {
    throw badField(field, 'is too large for a real number');
  }
  return isDouble ? [0n, 0n] : [0n];
}

export function readLogical(field: string): boolean {
  const [, letter] = /^[ \t]*\.?([TF])/i.exec(field) ?? [];
  if (letter === undefined) {
    throw badField(field, 'is not a logical value');
  }
  return letter.toUpperCase() === 'T';
}

/** A wide field gives its rightmost characters. A fills with blanks on the right, and R with zeros on the left. */
export function readCharacters(field: string, { letter }: Descriptor, length: number): string {
  const characters = field.slice(Math.max(0, field.length - length));
  return letter === 'R' ? characters.padStart(length, '\0') : characters.padEnd(length);
}

export function badField(field: string, fault: string): Condition {
  return new Condition('badField', `${quoted(field)} ${fault}${lookAlikeNote(hostText(field))}`);
}

/** Leading blanks never count. */
function withoutBlanks(field: string, { blanksAreZeros }: Modes): string {
  return field.replace(/^[ \t]+/, '').replace(/[ \t]/g, blanksAreZeros ? '0' : '');
}
