import { describe, expect, test } from 'vitest';
import { readCases } from '../../support/data.js';
import { runAndCheck, setUp } from './program-case.js';

const programs = new Map(
  ['programs.jsonl', 'programs-derived.jsonl'].flatMap((file) =>
    readCases(file).map((testCase) => [`${file} ${testCase.id}`, testCase]),
  ),
);

describe.each([
  ['timing.jsonl', 835],
  ['programs-timing.jsonl', 346],
])('%s', (file, count) => {
  const cases = readCases(file).map((timing) => ({
    ...programs.get(`${timing.file} ${timing.id}`),
    ...timing,
  }));

  test('the interpreter issues each instruction in its CP, and accounts for every wait', () => {
    expect(cases).toHaveLength(count);
    for (const testCase of cases) {
      const machine = setUp(testCase, { engine: 'interpreter', banks: testCase.banks });
      const issues = [];
      const explained = [];
      const { clocks } = runAndCheck(testCase, machine, ({ clock, held }) => {
        const waited = held.reduce((sum, hold) => sum + hold.clocks, 0);
        explained.push((issues.at(-1) ?? -1) + 1 + waited);
        issues.push(clock);
      });
      expect({ issues, explained, clocks }, testCase.id).toEqual({
        issues: testCase.issue,
        explained: testCase.issue,
        clocks: testCase.end,
      });
    }
  });

  // Translated code reports no single issue, since observing a run hands it to the interpreter.
  test('the translator ends in the same CP', () => {
    for (const testCase of cases) {
      const machine = setUp(testCase, { engine: 'translator', banks: testCase.banks });
      expect(runAndCheck(testCase, machine).clocks, testCase.id).toBe(testCase.end);
    }
  });
});
