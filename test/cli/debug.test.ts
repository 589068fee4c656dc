import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';

const { cray1, piped, file, path } = commandInFolder();
const job = file('job.cal', cal('A1 6', "HERE: PRINT 'Going'", 'A2 A1*A1', 'PRINT A2', 'STOP'));

test.each([
  ['run\nassert A2 == 36', 0, ''],
  ['run\nassert A2 == 35\nquit\nfrob', 1, ''],
  ['set *0200 = 0\nrun', 1, ''],
  ['# A comment\nfrob\nrun', 2, 'input:2: error: frob is not a command'],
  ['quit 7', 7, ''],
])('the commands %j end with status %d', (commands, status, message) => {
  expect(piped(commands, 'debug', job)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test('a script may be UTF-16 in capitals, and --max-clocks bounds a run', () => {
  const script = file('script.txt', Buffer.from('\uFEFFRUN\r\n\r\nPRINT/D\tA1\r\n', 'utf16le'));
  expect(cray1('debug', job, '-x', script, '--max-clocks', '60')).toMatchObject({
    status: 4,
    stdout: expect.stringMatching(/Stopped by --max-clocks[^]*A1 = 6\n$/),
  });
});

test('a booted system goes back through its exchanges and its disk, which is not changed', () => {
  cray1('boot', '--disk', 'pack.dd19');
  const before = readFileSync(path('pack.dd19'));
  const commands = [
    ['continue', 'console run job', 'break job.cal:4', 'continue', 'p A2', 'p BA', 'p JOBCOUNT'],
    ['break RUNFILE', 'reverse-continue', 'p BA', 'delete', 'break KEEP', 'reverse-continue'],
    ['delete', 'continue', 'console shutdown', 'continue'],
  ];
  const { status, stdout } = piped(
    commands.flat().join('\n'),
    'debug',
    '--boot',
    '--disk',
    'pack.dd19',
    '--store',
    job,
  );
  expect(stdout).toMatch(
    /waiting for its operator[^]*A2 = 36\nBA = 1024\nJOBCOUNT = 1\n[^]*<RUNFILE>[^]*BA = 0\n[^]*<KEEP>/,
  );
  expect(stdout.match(/^(JOB.* (disk.|Going|36)|The monitor has shut down.)$/gm)).toEqual([
    'JOB is on the disk.',
    'JOB: Going',
    'JOB: A2 = 36',
    'The monitor has shut down.',
  ]);
  expect([status, readFileSync(path('pack.dd19')).equals(before)]).toEqual([0, true]);
});

test('cray1 float takes negative numbers, and refuses what is none', () => {
  expect(cray1('float', '-1E-5').stdout).toContain('Decimal      -1.0E-5');
  expect(cray1('float', 'pi')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('pi is not a number'),
  });
});
