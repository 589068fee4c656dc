// The command loses no file: not a source, not an input, and not what a program has written.
import { cpSync, existsSync, linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';
import { dataPath } from '../support/data.js';
import { fortran } from '../support/fortran.js';

const { cray1, piped, file, read, path } = commandInFolder();
const run = (...args) => cray1('run', '--quiet', ...args);
const bytesOf = (name) => readFileSync(path(name));
cpSync(dataPath('cases/files'), path('.'), { recursive: true });
linkSync(path('p.inc'), path('linked.txt'));
const hello = file('hello.cal', cal("PRINT 'Hello'", 'STOP'));

test.each([
  ['dataset-over-source.f', 'run dataset-over-source.f --dataset OUT=dataset-over-source.f'],
  ['self.ftn', 'run self.ftn --dir .'],
  ['p.inc', 'run json-over-include.f --json p.inc'],
  ['p.inc', 'run json-over-include.f --trace linked.txt'],
  ['p.inc', 'compile json-over-include.f -o p.inc'],
  ['p.inc', 'link json-over-include.f --map ./p.inc'],
  ['data.txt', 'run json-over-data.f --dir . --json data.txt'],
  ['data.txt', 'run two-datasets.f --dataset FT10=data.txt --dataset FT11=./data.txt'],
])('%s is not written over by: %s', (name, command) => {
  const before = bytesOf(name);
  expect(cray1(...command.split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('will not write over'),
  });
  expect(bytesOf(name)).toEqual(before);
});

describe('a name within --dir', () => {
  const writing = (...names) => {
    const writes = names.flatMap((name) => [`OPEN (1, FILE='${name}')`, `WRITE (1, *) '${name}'`]);
    return run(file('names.f', fortran(writes, 'END')), '--dir', 'room');
  };
  mkdirSync(path('room/Sub'), { recursive: true });
  symlinkSync('..', path('room/up'));

  test('may have folders in it', () => {
    expect(writing('./a', 'sub/b', 'new/c', 'Sub/../d')).toMatchObject({ status: 0, stderr: '' });
    const written = ['a', 'Sub/b', 'new/c', 'd'].map((name) => read(`room/${name}`).trim());
    expect(written).toEqual(['./a', 'sub/b', 'new/c', 'Sub/../d']);
  });

  test('cannot leave it, and the output that is lost is named even with --quiet', () => {
    expect(writing('../out').stderr).toContain('wrote the dataset ../OUT, which is not kept');
    expect(writing('up/out')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('outside'),
    });
    expect(existsSync(path('out'))).toBe(false);
  });

  test.runIf(process.platform === 'linux')('is tried in its own case first', () => {
    file('a.dat', 'lower\n');
    file('A.dat', 'upper\n');
    run('case.f', '--dir', '.');
    expect([read('a.dat'), read('A.dat')]).toEqual(['lower\n', ' new\n']);
  });
});

test('a formatted file has the bytes that were written', () => {
  expect(run('escape.f', '--dir', '.').stdout).toBe(' <\x1b[1mBOLD    >\n');
  piped('José\n', 'run', 'cut-utf8.f', '--dir', '.');
  expect(bytesOf('out.txt').toString('latin1')).toBe('Report\nJos\xc3\n');
});

test.each(['latin1', 'utf8', 'utf16le'] as const)(
  'columns are those of an editor, in %s',
  (encoding) => {
    const text = Buffer.from(bytesOf('cp1252.txt').toString('latin1'), encoding);
    const given = run('columns.f', '--dataset', `$IN=${file('typed.txt', text)}`);
    for (const { stdout } of [given, piped(text, 'run', 'columns.f')]) {
      expect(stdout).toMatch(/^ Jos.* 12 +34\.50\n Bob Jones +-45 +6\.25\n/);
    }
  },
);

test('columns that a program counted in bytes are read back so, and doubt is not kept quiet', () => {
  const written = Buffer.from('1\nJosé          12   34.50\n1 2 3\n');
  expect(piped(written, 'run', '--quiet', 'columns.f')).toMatchObject({
    stdout: expect.stringMatching(/ 12 +34\.50\n/),
    stderr: '',
  });
  const packed = '1\nJosé        1234512345678\n1 2 3\n'.replace('12345', '99999');
  expect(piped(packed, 'run', '--quiet', 'columns.f').stderr).toContain('record 2 of $IN has');
});

test('the files that the first release wrote are read back', () => {
  cpSync(dataPath('formats/version-1-files'), path('released'), { recursive: true });
  expect(run('released/read.f', '--dir', 'released').stdout).toBe(read('released/read.out'));
});

test.each([
  ['run', '--json', /^Hello\n\{\n {2}"version": 1/],
  ['run', '--trace', /^\{"clock"/],
  ['run', '--vcd', /\$timescale/],
  ['run', '--konata', /^Kanata/m],
  ['run', '--timeline', /<svg/],
  ['lib', '-o', /HELLO|MAIN/i],
])('%s %s - writes to standard output', (command, option, pattern) => {
  expect(cray1(command, hello, option, '-')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(pattern),
  });
  expect(existsSync(path('-'))).toBe(false);
});

test('so does a dataset, and so does the printer', () => {
  expect(run('two-datasets.f', '--dataset', 'FT10=-').stdout).toBe(' ten\n');
  expect(cray1('boot', '--cards', hello, '--printer', '-').stdout).toContain('HELLO: Hello\n');
  expect(existsSync(path('-'))).toBe(false);
});

test('a snapshot that cannot be written is refused before the run, or fails it', () => {
  expect(cray1('boot', '--save', 'no/such/file')).toMatchObject({ status: 2, stdout: '' });
  expect(piped('!save no/such/file\n', 'boot').status).toBe(2);
});

test.each([
  ['free.f90', undefined, 'looks like FORTRAN in free form'],
  ['program', fortran('PRINT *, 1', 'END'), 'looks like FORTRAN, but the file was taken for CAL'],
  ['deck.job', 'JOB,JN=A.\nCFT.\n/EOF\n      PRINT *, 1\n      END\n', 'is a job deck'],
  ['deck.f', 'JOB,JN=A.\nCFT.\n/EOF\n      PRINT *, 1\n      END\n', 'is a job deck'],
])('the error in %s says what it is', (name, text, message) => {
  expect(run(text ? file(name, text) : name)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(new RegExp(`${message}[^]*\n1 error;`)),
  });
});

test('the debugger changes no file, and says so', () => {
  const { stderr } = piped('run\n', 'debug', 'direct.f', '--dir', '.');
  expect([stderr, read('da.dat')]).toEqual([
    expect.stringContaining('da.dat is as it was'),
    'AAAABBBBCCCC',
  ]);
});
