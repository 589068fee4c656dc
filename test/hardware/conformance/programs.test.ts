import { describe, expect, test } from 'vitest';
import { ENGINES, readCases } from '../../support/data.js';
import { runAndCheck, setUp } from './program-case.js';

describe.each(ENGINES)('%s', (engine) => {
  test.each([
    ['programs.jsonl', 1500],
    ['programs-derived.jsonl', 100],
  ])('gives the results of %s', (file, count) => {
    const cases = readCases(file);
    expect(cases).toHaveLength(count);
    let [instructions, translated] = [0, 0];
    for (const testCase of cases) {
      const machine = setUp(testCase, { engine });
      // The final exit is always the interpreter's.
      instructions += runAndCheck(testCase, machine).instructions - 1;
      translated += machine.translatedInstructions;
    }
    expect(translated / instructions).toBeCloseTo(engine === 'translator' ? 1 : 0, 1);
  });
});
