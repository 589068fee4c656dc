// What protects a grader: limits that the host's own work cannot escape, and options that are checked.
import { describe, expect, test } from 'vitest';
import { assemble, compile, Machine, runSource } from '../../src/index.js';
import { caseFile } from '../support/data.js';
import { fortran, runFortran } from '../support/fortran.js';

describe('with maxClocks', () => {
  test.each([
    ['wide.f', 'maxOutput'],
    ['internal.f', 'maxHostWork'],
    ['write-loop.f', 'maxHostWork'],
  ])('%s is stopped by %s', (name, limit) => {
    const { outcome, problem } = runSource([caseFile(`files/${name}`)], { maxClocks: 1e9 });
    expect([outcome, problem.message]).toEqual(['limit', expect.stringContaining(`by ${limit}: `)]);
  });

  test('one statement is stopped in its middle', () => {
    const source = fortran('DIMENSION A(9000)', "PRINT '(F9.1)', A", 'END');
    const { outcome, output } = runFortran(source, { maxOutput: 95 });
    expect([outcome, output]).toEqual(['limit', '      0.0\n'.repeat(10)]);
    expect(runFortran(source, { maxHostWork: 1e5 }).outcome).toBe('limit');
    expect(runFortran(source).outcome).toBe('exit');
  });

  test('files count as output, and those that are lost are named', () => {
    const source = fortran("1 WRITE (9, '(A)') 'a line'", 'GOTO 1', 'END');
    expect(runFortran(source, { maxOutput: 700 })).toMatchObject({
      message: expect.stringContaining('more than 700 bytes'),
      unkept: ['FT09'],
    });
  });
});

test.each([
  [(options) => runSource(' STOP', options)],
  [(options) => assemble(' STOP', 'a.cal', options)],
  [(options) => compile('      END', 'a.f', options)],
  [(options) => new Machine(options)],
  [(options) => new Machine().run(options)],
  [(options) => Machine.restore(new Machine({ memoryWords: 1 << 18 }).snapshot(), options)],
])("an option that no function knows is refused, but not another function's: %s", (call) => {
  expect(() => call({ maxclocks: 9 })).toThrow(
    new TypeError('There is no option maxclocks; the nearest is maxClocks'),
  );
  expect(() => call({ maxClocks: 9, banks: 8, vector: false, listing: true })).not.toThrow();
});

test("a store over PRINT's own data is named", () => {
  const { outcome, problem } = runSource([caseFile('wrong/overrun-blanks-print.cal')]);
  expect([outcome, problem.message]).toEqual(['abort', expect.stringContaining('overwritten')]);
});
