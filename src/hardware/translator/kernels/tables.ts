/** The look-up tables of the floating-point kernels. Each is made when a kernel first needs it. */
import { SECOND_STEP_GROUPS, seed } from '../../../base/arithmetic/float-reciprocal.js';
import { i32, i64 } from '../wasm/operators.js';
import type { I64 } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';

/** For each of some operands, and each value of `bits` bits: the low byte of the sum of the rows that those pick. */
function sumsOfRows(
  operands: number,
  bits: number,
  row: (operand: number, bit: number) => number,
): Uint8Array {
  const sums = new Uint8Array(operands << bits);
  for (let operand = 0; operand < operands; operand++) {
    const start = operand << bits;
    for (let bit = 0; bit < bits; bit++) {
      const value = row(operand, bit);
      for (let lower = 0; lower < 1 << bit; lower++) {
        sums[start + (1 << bit) + lower] = sums[start + lower] + value;
      }
    }
  }
  return sums;
}

/** The operand is a four's number, and then seven bits of the divisor: four above the cut, and three below. */
function reciprocalRows(): Uint8Array {
  const missingBits = new Map(SECOND_STEP_GROUPS.flatMap(({ rows }) => rows));
  return sumsOfRows(9 << 7, 4, (operand, bit) => {
    const missing = missingBits.get(4 * (operand >> 7) + bit) ?? 0;
    return (((operand & 0x7f) << bit) >> (3 + missing)) << missing;
  });
}

const MAKERS = {
  /** The operand is the byte that the pyramid's cut runs through. */
  pyramidTable: () => sumsOfRows(1 << 8, 8, (byte, bit) => byte >> (8 - bit)),
  /** The operand is eleven bits: eight above the cut, and three below. */
  windowTable: () => sumsOfRows(1 << 11, 4, (window, bit) => window >> (3 - bit)),
  reciprocalSeeds: () => Uint8Array.from({ length: 128 }, (_, index) => seed(index)),
  reciprocalRows,
};

const made = new Map<string, Uint8Array>();

export function table(name: keyof typeof MAKERS): { offset: number; bytes: Uint8Array } {
  const bytes = made.get(name) ?? MAKERS[name]();
  made.set(name, bytes);
  return { offset: WORKSPACE[name], bytes };
}

/** What eight rows of a pyramid keep of the byte that its cut runs through, which is given times 256. */
export function cutRows(cutByte: I64, rows: I64): I64 {
  return i64.load8(WORKSPACE.pyramidTable, i32.wrap(i64.or(cutByte, rows)));
}
