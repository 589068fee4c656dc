/**
 * Finds a COMMON block that has REAL*8 in one unit where another has DOUBLE PRECISION. Most machines
 * make them one type, so programs mix them freely; on a Cray the second is twice as long.
 */
import type { Diagnostic } from '../../../base/source/diagnostics.js';
import { sizeInBytes } from '../front/declarations/shapes.js';
import type { Outline, Variable } from '../program.js';
import { DOUBLE_ADVICE } from './calls.js';

/** A variable of a COMMON block, and its bytes within that. */
interface Member {
  variable: Variable;
  unit: string;
  start: number;
  end: number;
}

/** One warning for each block. */
export function commonWarnings(outlines: readonly Outline[]): Diagnostic[] {
  return [...membersByBlock(outlines)].flatMap(([block, members]) => {
    const all = [...members.values()];
    const doubles = all.filter(({ variable }) => variable.type === 'double');
    for (const single of all.filter(({ variable }) => variable.isSizedAsDouble)) {
      const double = doubles.find(({ start, end }) => start < single.end && single.start < end);
      if (double !== undefined) {
        return warning(block, single, double);
      }
    }
    return [];
  });
}

/** Those of the two kinds that matter here. Most units repeat a block's layout, and only the first is kept. */
function membersByBlock(outlines: readonly Outline[]): Map<string, Map<string, Member>> {
  const blocks = new Map<string, Map<string, Member>>();
  for (const { name: unit, variables } of outlines) {
    for (const variable of variables) {
      const { storage, type, isSizedAsDouble, span } = variable;
      const block = storage?.area.commonName;
      if (storage && block !== undefined && span && (type === 'double' || isSizedAsDouble)) {
        const [start, end] = [storage.byte, storage.byte + sizeInBytes(variable)];
        const members = blocks.get(block) ?? new Map<string, Member>();
        const key = `${type} ${start} ${end}`;
        members.set(key, members.get(key) ?? { variable, unit, start, end });
        blocks.set(block, members);
      }
    }
  }
  return blocks;
}

function warning(block: string, single: Member, double: Member): Diagnostic {
  const where = block === '' ? 'blank COMMON' : `COMMON /${block}/`;
  const type = single.variable.type === 'real' ? 'REAL*8' : 'COMPLEX*16';
  return {
    severity: 'warning',
    message: `in ${where}, ${single.variable.name} is ${type}, but ${double.unit} has DOUBLE PRECISION there`,
    span: single.variable.span,
    notes: [
      { message: `${double.variable.name} is DOUBLE PRECISION`, span: double.variable.span },
      { message: DOUBLE_ADVICE },
    ],
  };
}
