import { difference, expectedOutput, fails, waysFor } from './compare.js';
import { reduce } from './reduce.js';
import { sourceOf } from './tree.js';

/** Undefined if every way gives the same output. Otherwise a report, with the program cut down. */
export function faultIn(program, { ways = waysFor(program), reduces = true } = {}) {
  const source = sourceOf(program.tree);
  const expected = expectedOutput(source);
  for (const [name, run] of Object.entries(ways)) {
    const found = difference(expected, run, source);
    if (found !== undefined) {
      const reduced = reduces ? reduce(program.tree, (smaller) => fails(run, smaller)) : '';
      return `Seed ${program.seed}, ${name}: ${found}\n${reduced}`;
    }
  }
  return undefined;
}
