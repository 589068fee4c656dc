import { describe, expect, test } from 'vitest';
import { cal } from '../../support/cal.js';
import { debugging } from '../../support/debugger.js';

const SUM = cal(
  ['N: = 100', 'S1 0', 'A1 N'],
  ['LOOP: S2 A1', 'A1 A1-1', 'A0 A1', 'S1 S1+S2', 'TOTAL,0 S1', 'JAN LOOP'],
  ["PRINT S1,'sum'", 'STOP', 'TOTAL: CON 0', 'X: CON 1.5,-2.', "TEXT: DATA 'Hello, world'Z"],
);

// Counts down from A1 by recursion, with a stack at A7, and adds 1 to A2 at each return.
const RECURSIVE = cal(
  ['A7 1000', 'A1 3', 'R DOWN', 'DONE: STOP'],
  ['DOWN: A0 B00', '0,A7 A0', 'A7 A7+1', 'A1 A1-1', 'A0 A1', 'JAZ BACK', 'INNER: R DOWN'],
  ['BACK: A2 A2+1', 'A7 A7-1', 'A0 0,A7', 'B00 A0', 'J B00'],
);

describe('break', () => {
  test.each(['LOOP', 'loop', '4', 'test.cal:4', '200d', '*LOOP', '*200d'])(
    '%s stops there',
    async (place) => {
      const { ask } = debugging(SUM);
      expect(await ask(`break ${place}`, 'run', 'continue')).toMatch(
        /^Breakpoint 1, .*\nCP \d+, 200d <LOOP>, line 4\n +4 +LOOP/,
      );
      expect(await ask('p A1')).toBe('A1 = 99');
    },
  );

  // The first two are tested by the translated code itself.
  test.each(['A1 == 3', 'S1 > 5040 && A2 == 0', 'TOTAL >= 5044', '(A1*2 == N-94)', '$a1 < 4'])(
    'if %s',
    async (condition) => {
      const { ask } = debugging(SUM, { engine: 'translator' });
      expect(await ask(`b LOOP if ${condition}`, 'c', 'p S1')).toBe('S1 = 5044');
    },
  );

  test('can be temporary, disabled and deleted', async () => {
    const { ask, output } = debugging(SUM);
    await ask('tbreak LOOP', 'break 7', 'break 8', 'disable 2', 'c', 'c');
    expect((await ask('info break')).split('\n').slice(1)).toEqual([
      '     2  break  no          0  7',
      '     3  break  yes         1  8',
    ]);
    expect(await ask('delete 3', 'c')).toMatch(/^The program ended in CP/);
    expect(output).toEqual(['sum = 5050']);
  });

  test('in a hot loop leaves the loop translated until its condition holds', async () => {
    const { ask, machine } = debugging(cal('A1 500000', 'L: A1 A1-1', 'A0 A1', 'JAN L', 'STOP'));
    expect(await ask('break L if A1 <= 7', 'run', 'p A1')).toBe('A1 = 7');
    expect(machine.translatedInstructions).toBeGreaterThan(1_490_000);
  });
});

test.each([
  ['TOTAL', 'changes from 100 to 199'],
  ['*&TOTAL', 'changes from 100 to 199'],
  ['S1 if S1 > 5000', 'changes from 5005 to 5014'],
  ['A1', 'changes from 100 to 99'],
])('watch %s', async (what, change) => {
  expect(await debugging(SUM, { engine: 'translator' }).ask(`watch ${what}`, 'c', 'c')).toContain(
    change,
  );
});

test('watch sees a vector store, and an element', async () => {
  const { ask } = debugging(cal('S1 5', 'V1 S1+V0', 'A0 1000', ',A0,1 V1', 'STOP'), {
    engine: 'translator',
  });
  expect(await ask('watch V1', 'watch *1063', 'c')).toContain('V1[0] changes from 0 to 5');
  expect(await ask('c')).toMatch(/^Watchpoint 2, \*1063: changes from 0 to 5\n.*line 5/);
});

test('step does a whole macro, and stepi one instruction of it', async () => {
  const { ask, output } = debugging(SUM);
  expect(await ask('break 10', 'run', 'stepi 2')).toContain('line 10: S0 512');
  expect(await ask('step')).toContain('line 11');
  expect(await ask('reverse-step')).toMatch(/line 10: O'\d+,0 S0/);
  expect(await ask('step', 'p S1')).toBe('S1 = 5050');
  expect(output).toEqual(['sum = 5050']);
});

test.each(['auto', 'translator'])(
  'next and finish count a recursion, under the engine %s',
  async (engine) => {
    const { ask } = debugging(RECURSIVE, { engine });
    expect(await ask('tbreak INNER', 'run', 'next')).toContain('<BACK>');
    expect(await ask('p A2')).toBe('A2 = 2');
    expect(await ask('tbreak DOWN', 'run', 'finish')).toContain('<DONE>');
    expect(await ask('p A2')).toBe('A2 = 3');
  },
);

test.each([
  ['print X', 'X = 1.5'],
  ['p/o X', 'X = 0400016000000000000000'],
  ['p X[1]', 'X[1] = -2.0'],
  ['p X[1] < -1.5', 'X[1] < -1.5 = 1'],
  ['p &X', '&X = 0210 <X>'],
  ['p/s TEXT', "TEXT = 'Hello, w'"],
  ["p O'17 + 017 + 0xF + 15 - N", "O'17 + 017 + 0xF + 15 - N = -40"],
  ['p/d 1 << 63', '1 << 63 = -9223372036854775808'],
  ['p/f N', 'N = 100.0'],
  ['p/i *0200', '*0200 = S1 0; A1 100; S2 A1'],
  ['p $pc', '$pc = 200a'],
  ['x/2f X', '0210 <X>:    1.5\n0211 <X+1>:  -2.0'],
  ['x/d X+N-100', '0210 <X>:  4612178599636631552'],
  ['x/s TEXT', "0212 <TEXT>:  'Hello, world'"],
  ['x/2i P', '=>  200a  043100         S1 0\n    200b  020100 000144  A1 100'],
  ['info registers a1 vl', 'A1  00000000  0\nVL  00000000  0'],
  ['list 3,4', '     3   A1 N\n     4  LOOP  S2 A1'],
  ['set B3 = -1', 'B3 = -1'],
  ['set var X[1] = 2.5E10', 'X[1] = 25000000000.0'],
  ['set P = LOOP', 'P = 200d <LOOP>'],
])('%s', async (command, answer) => {
  expect(await debugging(SUM).ask(command)).toBe(answer);
});

test('a V register is shown to the vector length', async () => {
  expect(await debugging(SUM).ask('set VL = 3', 'set V2[1] = 0.5', 'print V2')).toBe(
    'V2 = 0 0.5 0',
  );
});

test('why and timeline explain the latest instructions, and move nothing', async () => {
  const { ask } = debugging(cal('S1 /HS2', 'V0 ,A0,1', 'V1 S1*FV0', 'V3 V1+FV2', 'STOP'));
  expect((await ask('step 3', 'why')).split('\n')).toEqual([
    'V1 S1*FV0, at line 3, issued in CP 123, after waiting 72 CPs:',
    '  12 CPs for S1 from line 1',
    "  60 CPs for the last element of V0 from line 2: it missed V0's chain slot by 4",
    '  CPs, waiting for S1 from line 1',
  ]);
  expect(await ask('step', 'timeline 2')).toMatch(/^ CP .*\n123 .* I=+\|#+\n132 .* \.+C=+#+\n/);
  expect(await ask('info line')).toMatch(/^CP 133, .*line 5/);
});

test('an abort is explained, and can be gone back from', async () => {
  const { ask } = debugging(cal('A1 -5', 'S1 0,A1', 'L: J L'));
  expect(await ask('run')).toMatch(
    /test.cal:2:2: error: operand range error[^]*The program aborted/,
  );
  expect(await ask('break 2', 'rc', 'set A1 = 5', 'step 20')).toContain('<L>');
});

test.each([
  ['frob', 'frob is not a command'],
  ['re', 'could be reverse-step or'],
  ['break TOTAL', 'not the label of an instruction'],
  ['break LOOP if TOTL', 'no symbol TOTL; the nearest is TOTAL'],
  ['break LOOP if A1 = 3', 'to compare, write =='],
  ['print', 'the expression ends'],
  ['p/q 1', '/q is no format'],
  ['p 1/0', 'division by zero'],
  ['p 1 \u2212 2', 'a typographic dash'],
  ['p V1[64]', 'elements 0 to 63'],
  ['p 089', 'found 089'],
  ['x 1<<30', 'outside memory'],
  ['set A1 = 1.5', 'too narrow'],
  ['set N = 1', 'set takes a register or a word'],
  ['watch A1+1', 'watch takes a register or a word'],
  ['step 0', 'not a count'],
  ['delete 4', 'no breakpoint 4'],
  ['why', 'no instruction has issued'],
  ['console list', 'only a booted system'],
  ['list 99', 'has only 14 lines'],
])('%s is refused', async (command, message) => {
  await expect(debugging(SUM).ask(command)).rejects.toThrow(message);
});

test.each([
  ['reverse-c', ['reverse-continue']],
  ['break lo', ['loop']],
  ['p 1+TO', ['TOTAL']],
  ['info r', ['registers']],
  ['help wh', ['why']],
])('%s is completed', (line, completions) => {
  expect(debugging(SUM).shell.complete(line)[0]).toEqual(completions);
});
