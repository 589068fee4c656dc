// Run before each test file. Two results that are both `undefined`, as after a misspelt field, must not pass as equal.
import { chai } from 'vitest';

const COMPARISONS = ['toBe', 'toEqual', 'toStrictEqual'];
const IS_SET_UP = Symbol.for('cray1.comparisons');

// Test files share a process, so this may have been done already.
if (!globalThis[IS_SET_UP]) {
  globalThis[IS_SET_UP] = true;
  for (const name of COMPARISONS) {
    chai.Assertion.overwriteMethod(
      name,
      (compare) =>
        function (expected, ...rest) {
          if (expected === undefined) {
            throw new Error(`${name} was given undefined. If that is meant, use toBeUndefined.`);
          }
          return compare.call(this, expected, ...rest);
        },
    );
  }
}
