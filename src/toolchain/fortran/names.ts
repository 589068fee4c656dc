/** FORTRAN's names as CAL's, which have at most 8 characters and must not be those of registers. */
import { isRegister, LONGEST_NAME } from '../cal/reading/names.js';

/** `_` becomes `%`, a register's name gets an `@` before it, and a long name ends in a hash of itself. */
export function calName(name: string): string {
  const plain = name.replaceAll('_', '%');
  if (plain.length <= LONGEST_NAME) {
    return isRegister(plain) ? `@${plain}` : plain;
  }
  let hash = 0x811c9dc5;
  for (const character of name) {
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  }
  return plain.slice(0, 3) + ((hash >>> 0) % 36 ** 5).toString(36).toUpperCase().padStart(5, '0');
}

/** Labels that no FORTRAN name can have: `%L1` for code, `%D1` for data. */
export class LabelMaker {
  private count = 0;

  next(letter: 'L' | 'D' | 'V'): string {
    return `%${letter}${++this.count}`;
  }
}
