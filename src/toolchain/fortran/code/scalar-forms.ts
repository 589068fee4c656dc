/** The scalar instructions for operations and for certain constants. */
import { SIGN_BIT, signedWord } from '../../../base/arithmetic/word.js';
import type { Code } from '../../../base/isa/table.js';
import type { File } from '../ir/nodes.js';
import type { ScalarOperation } from '../ir/operations.js';

export const FORMS: Readonly<Record<ScalarOperation, { form: string; code: Code }>> = {
  add: { form: '{r} {0}+{1}', code: '060ijk' },
  subtract: { form: '{r} {0}-{1}', code: '061ijk' },
  and: { form: '{r} {0}&{1}', code: '044ijk' },
  or: { form: '{r} {0}!{1}', code: '051ijk' },
  xor: { form: '{r} {0}\\{1}', code: '046ijk' },
  andNot: { form: '{r} #{1}&{0}', code: '045ijk' },
  floatAdd: { form: '{r} {0}+F{1}', code: '062ijk' },
  floatSubtract: { form: '{r} {0}-F{1}', code: '063ijk' },
  multiplyRounded: { form: '{r} {0}*R{1}', code: '066ijk' },
  multiplyTruncated: { form: '{r} {0}*F{1}', code: '064ijk' },
  iterate: { form: '{r} {0}*I{1}', code: '067ijk' },
  reciprocal: { form: '{r} /H{0}', code: '070ijx' },
  shiftLeft: { form: '{r} {r}<{1}', code: '056ijk' },
  shiftRight: { form: '{r} {r}>{1}', code: '057ijk' },
  widen: { form: '{r} +{0}', code: '071i1k' },
  widenUnsigned: { form: '{r} {0}', code: '071i0k' },
  narrow: { form: '{r} {0}', code: '023ijx' },
  product: { form: '{r} {0}*{1}', code: '032ijk' },
  populationCount: { form: '{r} P{0}', code: '026ij0' },
  leadingZeros: { form: '{r} Z{0}', code: '027ijx' },
};

type SpecialForms = Readonly<Partial<Record<ScalarOperation, string>>>;

/** The forms that have a constant built in: a first operand of zero, or a second of some value. */
export const NEGATIONS: SpecialForms = { subtract: '{r} -{0}', floatSubtract: '{r} -F{0}' };
export const WITH_CONSTANT = new Map<bigint, SpecialForms>([
  [-1n, { xor: '{r} #{0}' }],
  [signedWord(SIGN_BIT), { and: '{r} {0}&SB', xor: '{r} {0}\\SB', andNot: '{r} #SB&{0}' }],
]);

export const FLOATING_CONSTANTS = new Map([
  [(0o40000n << 48n) | (1n << 47n), '0.4'],
  [(0o40001n << 48n) | (1n << 47n), '1.'],
  [(0o40002n << 48n) | (1n << 47n), '2.'],
  [(0o40003n << 48n) | (1n << 47n), '4.'],
  [(0o40060n << 48n) | (3n << 46n), '0.6'],
]);

/** How a value is read from where it is kept, and written there. */
export interface HomeForms {
  read: string;
  write: string;
}

const IN_B: HomeForms = { read: '{r} B{n}', write: 'B{n} {0}' };
const IN_T: HomeForms = { read: '{r} T{n}', write: 'T{n} {0}' };
export const IN_MEMORY: HomeForms = { read: '{r} {a},0', write: '{a},0 {0}' };

/** B registers back the A registers, and T registers the S. */
export function inBackingOf(file: File): HomeForms {
  return file === 'A' ? IN_B : IN_T;
}
