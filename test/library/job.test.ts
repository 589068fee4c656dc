import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BuildError, formatDiagnostic, runSource } from '../../src/index.js';
import { cal, outputOf } from '../support/cal.js';
import { ENGINES } from '../support/data.js';

describe('the built-in macros', () => {
  test('print text', () => {
    expect(outputOf("PRINT 'It''s here; all, (of) it'", 'PRINT', "L: print 'Loc what'")).toBe(
      "It's here; all, (of) it\n\nLoc what\n",
    );
  });

  test('print every kind of register', () => {
    const setUp = [
      'A0 -5',
      'B12 A0',
      'S0 7',
      'S1 =-2.5,',
      'T77 S1',
      'VM S1',
      'A2 2',
      'VL A2',
      'V3,A0 S1',
    ];
    const prints = [
      'PRINTD A0',
      'PRINTO B12',
      'PRINT S0',
      'PRINTF S1',
      'printf t77',
      'PRINTO VM',
      'PRINT VL',
      'PRINTF V3',
    ];
    expect(outputOf(...setUp, ...prints).split('\n')).toEqual([
      'A0 = -5',
      'B12 = 77777773',
      'S0 = 7',
      'S1 = -2.5',
      'T77 = -2.5',
      'VM = 1400025000000000000000',
      'VL = 2',
      'V3 = 0.0 -2.5',
      '',
    ]);
  });

  test('take a label, before or after', () => {
    expect(outputOf('A1 3', "PRINTD A1,'count'", "PRINT 'count:',A1")).toBe(
      'count = 3\ncount: 3\n',
    );
  });

  test('set a long vector in columns', () => {
    expect(outputOf('PRINTO V0').split('\n').slice(0, 2)).toEqual([
      'V0 =',
      ` ${'0'.repeat(22)}`.repeat(2),
    ]);
  });

  test('change no register, and work in any base', () => {
    const { machine } = runSource(cal('BASE O', 'S0 10', 'S1 11', 'A0 12', 'PRINTD S1', 'ERR'));
    const { a, s } = machine.registers;
    expect([s[0], s[1], a[0]]).toEqual([8n, 9n, 10]);
  });
});

describe.each(ENGINES)('an abort under the %s', (engine) => {
  test.each([
    [['A1 5', 'ERR'], 2, ['executed ERR', "A1 = O'00000005 (5)"]],
    [['ABORT'], 1, ['F$ABT']],
    [['A1 5'], 1, ['ran on past this instruction', 'write STOP']],
    [['S0 99', 'EX'], 2, ['S0 names none', '(99)', 'write STOP']],
    [["S0 O'21", 'EX'], 2, ["F$PDM (S0 = O'21)"]],
    [['S0 4', 'S1 -1', 'EX'], 3, ['F$MSG failed', 'outside memory', '(-1)']],
    [['A1 -9', 'S1 2,A1', 'A1 0', 'STOP'], 2, ['operand range', 'word -7', "A1 = O'77777767 (-9)"]],
    [['A0 1048570', 'V1 ,A0,1', 'STOP'], 2, ['operand range', 'word 1048576', 'A0 =']],
    [['A1 -1', 'B05 A1', 'J B05'], 3, ['program range', "B05 = O'77777777"]],
    [['EFI', 'S1 /HS2', 'S2 1', 'STOP'], 2, ['floating-point error', 'S1 /HS2', 'S2 = ', '(0.0)']],
    [['EFI', 'S1 =1E2000,', 'V1 S1!V0', 'V2 S1*FV1', 'STOP'], 4, ['S1 =', 'V1[0] =', '1.0E+2000']],
  ])('%j names line %d and says %j', (lines, line, phrases) => {
    const { outcome, problem } = runSource(cal(...lines), { engine });
    expect({ outcome, line: problem.span?.line }).toEqual({ outcome: 'abort', line });
    phrases.forEach((phrase) => expect(formatDiagnostic(problem)).toContain(phrase));
  });

  test('names a jump out of a small memory', () => {
    const { problem } = runSource(cal('PASS', 'J 2000000'), { engine, memoryWords: 1 << 18 });
    expect(problem).toMatchObject({
      message: expect.stringContaining('program range'),
      span: { line: 2 },
    });
  });
});

test('a served call costs one exchange, and leaves S0 zero', () => {
  const { machine, log } = runSource(cal("S1 ='Hi'Z", 'S0 4', 'S6 RT', 'EX', 'S7 RT', 'ERR'));
  const { s } = machine.registers;
  expect({ log, s0: s[0], clocks: s[7] - s[6] }).toEqual({ log: ['Hi'], s0: 0n, clocks: 51n });
});

test('a bare program ends at any EX', () => {
  expect(runSource(cal('S0 99', 'EX'), { bare: true }).outcome).toBe('exit');
});

test('an endless program stops at the limit', () => {
  expect(runSource(cal('J *'), { maxClocks: 1000 })).toMatchObject({
    outcome: 'limit',
    clocks: 1000,
  });
});

test('a source with errors throws them all', () => {
  expect(() => runSource(cal('FROB', 'A1 X'))).toThrow(BuildError);
  expect(() => runSource(cal('FROB', 'A1 X'))).toThrow(/source.cal:1:2[^]*source.cal:2:5/);
});

describe('the examples', () => {
  const run = (name) => runSource(readFileSync(`examples/${name}.cal`, 'utf8'));

  test.each([
    ['hello', /^Hello from the CRAY-1\n$/],
    ['sum', /^sum = 5050\n$/],
  ])('%s', (name, output) => {
    expect(run(name)).toMatchObject({
      outcome: 'exit',
      output: expect.stringMatching(output),
      warnings: [],
    });
  });

  test('matmul is right, is translated, and runs at over 130 MFLOPS', () => {
    const { outcome, output, mflops, instructions, machine } = run('matmul');
    expect(outcome).toBe('exit');
    // 64 * 65 * 129 / 6 - 64^3
    expect(output).toContain('C(64,64) = -172704.0');
    expect(mflops).toBeGreaterThan(130);
    expect(mflops).toBeLessThan(140.3);
    expect(machine.translatedInstructions / instructions).toBeGreaterThan(0.99);
  });
});
