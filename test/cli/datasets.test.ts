import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';
import { dataPath } from '../support/data.js';
import { copier } from '../support/job.js';

const { cray1, piped, start, file, read, path } = commandInFolder();
const copy = (from, to, ending?) =>
  file(
    `${(from + to).replace(/\W/g, '')}${ending ?? ''}.cal`,
    copier(from, to, ending && [ending]),
  );
const echo = copy('$IN', '$OUT');

describe('standard input', () => {
  test('comes through a pipe, however it was saved', () => {
    expect(piped(Buffer.from('\ufeffone\r\ncafé', 'utf16le'), 'run', echo).stdout).toBe(
      'one\ncafé\n',
    );
  });

  test('is answered line by line, and Ctrl-C ends the wait for it', async () => {
    const { child, shows, ended } = start('run', echo);
    for (const line of ['one', 'two']) {
      child.stdin.write(`${line}\n`);
      await shows(new RegExp(line));
    }
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130, stdout: 'one\ntwo\n' });
  });

  test('is shared with the debugger, which can go back over it', () => {
    const commands = [
      'break DONE',
      'break LOOP',
      'continue',
      'continue',
      'typed once',
      'reverse-continue',
      'continue',
      'quit',
    ];
    const { stdout, stderr, status } = piped(commands.join('\n'), 'debug', echo);
    expect([status, stderr, stdout.match(/typed once/g)]).toEqual([0, '', ['typed once']]);
  });
});

test('what follows -- is the control statement', () => {
  const program = file('show.cal', cal('S0 4', 'S1 5', 'EX', 'STOP'));
  expect(cray1('run', '--quiet', program, '--', 'i=a', '--quiet', 'two words').stderr).toBe(
    "SHOW,I=A,--QUIET,'two words'.\n",
  );
});

describe('--dataset', () => {
  const program = copy('A', 'B');
  const run = (...datasets) =>
    cray1('run', program, ...datasets.flatMap((dataset) => ['--dataset', dataset]));
  file('in.txt', '\ufeffone\r\ntwo\r\n');

  test('converts text to blocked and back, through a link and keeping the mode', () => {
    run('a=in.txt', 'B=out.ds:blocked');
    expect(readFileSync(path('out.ds'))).toHaveLength(7 * 8);
    chmodSync(path(file('real.txt', 'old')), 0o640);
    symlinkSync('real.txt', path('link.txt'));
    run('A=out.ds', 'B=link.txt');
    expect([
      read('real.txt'),
      statSync(path('real.txt')).mode & 0o777,
      lstatSync(path('link.txt')).isSymbolicLink(),
    ]).toEqual(['one\ntwo\n', 0o640, true]);
  });

  test('says which datasets had no file', () => {
    expect(run().stderr).toMatch(/looked for the dataset A.*--dataset 'A=PATH'/);
    expect(run('A=in.txt').stderr).toMatch(/wrote the dataset B, which is not kept/);
  });

  test.each([
    [['A=in.txt', 'B=in.txt:ro'], 'it was given as read-only'],
    [['A=in.txt', 'B=no/such/b'], 'cannot use no/such'],
    [['A=in.txt', 'A=in.txt'], 'given twice'],
    [['=in.txt'], 'It is NAME=PATH'],
    ...(existsSync('/dev/full') ? [[['A=in.txt', 'B=/dev/full'], 'no space left']] : []),
  ])('%j has status 2: %s', (datasets, message) => {
    expect(run(...datasets)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(read('in.txt')).toBe('\ufeffone\r\ntwo\r\n');
  });
});

describe('--dir', () => {
  mkdirSync(path('room'));
  file('room/given', 'inside\n');
  file('secret', 'outside\n');
  symlinkSync('../secret', path('room/LINK'));
  symlinkSync('../made', path('room/DANGLE'));
  const run = (from, to, ending?) => cray1('run', copy(from, to, ending), '--dir', 'room');

  test('finds a file in either case, and keeps a new one', () => {
    expect(run('GIVEN', 'NEW').status).toBe(0);
    expect(read('room/NEW')).toBe('inside\n');
  });

  test('keeps its old files after an abort', () => {
    const before = readdirSync(path('room'));
    expect(run('$IN', 'GIVEN', 'ERR').status).toBe(1);
    expect([read('room/given'), readdirSync(path('room'))]).toEqual(['inside\n', before]);
  });

  test.each([
    ['LINK', '$OUT'],
    ['GIVEN', 'LINK'],
    ['GIVEN', 'DANGLE'],
  ])('cannot be left by a link, from %s to %s', (from, to) => {
    expect(run(from, to)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('leads outside'),
    });
    expect([read('secret'), existsSync(path('made'))]).toEqual(['outside\n', false]);
  });

  test('cannot be left by a name', () => {
    file('S', 'outside\n');
    expect([run('../S', '$OUT').stdout, run('GIVEN', '../S').status, read('S')]).toEqual([
      '',
      0,
      'outside\n',
    ]);
  });
});

describe('cray1 dataset', () => {
  test('packs files, lists them, and unpacks one', () => {
    cray1(
      'dataset',
      'pack',
      file('a.txt', 'one\r\n\r\nthree'),
      file('b.txt', 'a second file\n'),
      '-o',
      'two.ds',
    );
    expect(cray1('dataset', 'list', 'two.ds').stdout).toBe(
      'File 1: 3 records, 2 words, text\nFile 2: 1 record, 2 words, text\n',
    );
    expect(cray1('dataset', 'unpack', 'two.ds', '--file', '1').stdout).toBe('one\n\nthree\n');
  });

  test('turns Cray numbers into text and IEEE doubles, and back', () => {
    piped('1, -0.375\n1E300 1E2000\n', 'dataset', 'pack', '-', '--as', 'floats', '-o', 'n.ds');
    const unpack = (...args) => cray1('dataset', 'unpack', 'n.ds', '--as', ...args).stdout;
    expect(unpack('octal', '--record', '1')).toBe(
      '0400014000000000000000 1377776000000000000000\n',
    );
    expect(unpack('floats')).toBe('1.0 -0.375\n1.0E+300 1.0E+2000\n');

    unpack('ieee', '-o', 'n.f64');
    const doubles = [0, 8, 16, 24].map((offset) =>
      readFileSync(path('n.f64')).readDoubleLE(offset),
    );
    expect(doubles).toEqual([1, -0.375, expect.closeTo(1e300, -286), Infinity]);
    expect(cray1('dataset', 'pack', 'n.f64', '--as', 'ieee', '-o', 'n.ds').stderr).toContain(
      'an infinity or a NaN at byte 24',
    );
    cray1(
      'dataset',
      'pack',
      file('two.f64', Buffer.from(Float64Array.of(0.5, -3).buffer)),
      '--as',
      'ieee',
      '--record-words',
      '1',
      '-o',
      'n.ds',
    );
    expect(unpack('floats')).toBe('0.5\n-3.0\n');
  });

  test('warns of words that are not floating point, or that a double cannot hold', () => {
    const mixed = cray1(
      'dataset',
      'unpack',
      dataPath('cases/wrong/mixed-record.cos'),
      '--as',
      'ieee',
    );
    // 1985 in octal.
    expect(mixed.stderr).toMatch(/may be integers or text.* word 1 of record 1 .*03701\n$/);
    piped('0 1.5 1E2000\n', 'dataset', 'pack', '-', '--as', 'floats', '-o', 'far.ds');
    expect(cray1('dataset', 'unpack', 'far.ds', '--as', 'floats').stderr).toBe('');
    expect(cray1('dataset', 'unpack', 'far.ds', '--as', 'ieee').stderr).toMatch(
      /^warning: 1 word lay outside an IEEE double's range.* word 3 /,
    );
  });

  test('gives what can be read of a damaged file, and where the damage starts', () => {
    cray1('dataset', 'pack', file('c.txt', 'first\nsecond\nthird\n'), '-o', 'c.ds');
    const bytes = readFileSync(path('c.ds'));
    bytes[8 * 4] = 0x20;
    expect(cray1('dataset', 'unpack', file('c.ds', bytes))).toMatchObject({
      status: 2,
      stdout: 'first\nsecond\n',
      stderr: expect.stringContaining('damaged at block 0, word 4'),
    });
  });
});
