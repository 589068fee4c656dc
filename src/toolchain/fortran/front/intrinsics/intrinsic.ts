/** How an intrinsic function is described. */
import type { Expression, Type } from '../../program.js';
import type { TextRange } from '../reading/source-statement.js';
import type { Scope } from '../scope.js';

export interface Site {
  scope: Scope;
  at: TextRange;
}

export interface Intrinsic {
  /**
   * The types its arguments may have; the first is that of the specific function of this name.
   * Those of DSQRT and its kin are 'widened': REAL or DOUBLE PRECISION, and converted to the latter.
   * Cray's bit functions take 'words' of any type.
   */
  accepts: readonly Type[] | 'widened' | 'words';
  least: number;
  most: number;
  /** The arguments have been given one type, unless they are 'words' or those of CMPLX. */
  build: (args: Expression[], site: Site) => Expression;
}

export function intrinsic(
  accepts: Intrinsic['accepts'],
  count: number | [least: number, most: number],
  build: Intrinsic['build'],
): Intrinsic {
  const [least, most] = typeof count === 'number' ? [count, count] : count;
  return { accepts, least, most, build };
}
