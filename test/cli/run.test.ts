// The built command, run as a user runs it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';
import { dataPath } from '../support/data.js';

const { cray1, file, read } = commandInFolder();

const HELLO = cal(
  "S1 ='In the log'Z",
  'S0 4',
  'EX',
  "PRINT 'Printed'",
  'A1 9',
  'S2 S2+FS2',
  'STOP',
);
const hello = file('hello.cal', HELLO);
const endless = file('endless.cal', cal("PRINT 'Going'", 'L: A1 A1+1', 'J L'));

test('the program owns standard output; its log and the report go to standard error', () => {
  const { status, stdout, stderr } = cray1('run', hello);
  expect({ status, stdout }).toEqual({ status: 0, stdout: 'Printed\n' });
  expect(stderr).toMatch(
    /^In the log\n\nClock periods +\d+\nCRAY-1 time .*\nInstructions +14 .*\nMFLOPS .*\nHost time .* a CRAY-1/,
  );
});

test('--quiet leaves out the report, and --json writes it', () => {
  expect(cray1('run', hello, '--quiet', '--json', 'report.json').stderr).toBe('In the log\n');
  const report = JSON.parse(read('report.json'));
  expect(report).toMatchObject({
    version: 1,
    outcome: 'exit',
    instructions: 14,
    flops: 1,
    log: ['In the log'],
  });
  expect(report.mflops).toBeCloseTo(80 / report.clocks);
  expect(report.hostSeconds).toBeGreaterThan(0);
  expect([report.registers.A[1], report.registers.S[0]]).toEqual(['00000011', '0'.repeat(22)]);
});

test.each([
  ['abort', 1, [file('err.cal', cal('ERR'))], /err.cal:1:2: error: error exit/],
  [
    'limit',
    4,
    [endless, '--max-clocks', '1e6'],
    /endless.cal:[23]:\d+: error: stopped by --max-clocks/,
  ],
])('an %s has status %d, a message and a JSON report', (outcome, status, args, message) => {
  const result = cray1('run', ...args, '--quiet', '--json', 'end.json');
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(JSON.parse(read('end.json')).outcome).toBe(outcome);
});

test('the options choose the machine', () => {
  const probe = file('probe.cal', cal('S0 99', 'S1 300000,0', 'EX'));
  const clocks = (...args) => {
    const { status } = cray1('run', probe, '--bare', '--json', 'probe.json', ...args);
    return [status, JSON.parse(read('probe.json')).clocks];
  };
  expect(clocks('--engine', 'translator')).toEqual([0, 62]);
  expect(clocks('--banks', '8', '--memory', '512k')).toEqual([0, 66]);
  expect(clocks('--memory', '256K')).toEqual([1, 62]);
});

test('an executable runs', () => {
  const result = cray1('run', '--quiet', dataPath('cal-cases/modules.abs'));
  expect(result).toMatchObject({ status: 0, stderr: 'TWO MODULES\nCALLS: 3\n' });
});

test('several files are linked, and the errors of all are shown', () => {
  const main = file('main.cal', cal('EXT SUB', 'R SUB', 'STOP'));
  const sub = file('sub file.CAL', cal('ENTRY SUB', "SUB: PRINT 'In SUB'", 'J B00'));
  expect(cray1('run', main, sub)).toMatchObject({ status: 0, stdout: 'In SUB\n' });
  expect(cray1('run', main)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('main.cal:2:4'),
  });

  const { status, stderr } = cray1('run', file('a.cal', cal('FROB')), file('b.cal', cal('A1 X')));
  expect({ status, stderr }).toEqual({
    status: 3,
    stderr: expect.stringMatching(/a.cal:1[^]*b.cal:1[^]*2 errors/),
  });
});

test.each([
  [['run'], 'missing required argument'],
  [['walk'], 'unknown command'],
  [['run', 'absent.cal'], 'cannot read absent.cal: no such file or directory'],
  [['run', '.'], 'it is a directory'],
  [['run', hello, '--banks', '4'], 'must be one of 8, 16'],
  [['run', hello, '--max-clocks', 'many'], 'must be a whole number'],
  [['run', hello, '--json', 'no/such/folder.json'], 'cannot write no/such/folder.json'],
  [['run', hello, '--json', `./${hello}`], 'will not write'],
  [['run', file('noise.bin', Buffer.from([1, 2, 0, 0, 3]))], 'neither text nor a COS executable'],
  [
    ['run', file('short.abs', readFileSync(dataPath('cal-cases/data.abs')).subarray(0, 99))],
    'cut short',
  ],
])('%j is bad usage: %s', (args, message) => {
  expect(cray1(...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(read(hello)).toBe(HELLO);
});
