// However a command is cut short, it says why, and leaves no half-written file.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { COMMAND, commandInFolder } from '../support/command.js';
import { dataPath } from '../support/data.js';
import { fortran } from '../support/fortran.js';

const { cray1, start, file, read, path } = commandInFolder();
const endless = file('endless.cal', cal("PRINT 'Going'", 'L: A1 A1+1', 'J L'));
const drafts = () => readdirSync(path('.')).filter((name) => name.endsWith('.tmp'));

async function stoppedBy(stop, ...args) {
  const { child, ended } = start('run', ...args);
  await once(child.stdout, 'data');
  stop(child);
  return { ...(await ended), signal: child.signalCode };
}

test('Ctrl-C stops the run, says where it was, and reports', async () => {
  const json = file('report.json', 'old');
  expect(await stoppedBy((child) => child.kill('SIGINT'), endless, '--json', json)).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(
      /endless.cal:[23]:\d+: error: interrupted at CP[^]*Clock periods/,
    ),
  });
  expect(JSON.parse(read(json)).outcome).toBe('limit');
});

test('a run that is killed leaves the old files', async () => {
  const outputs = ['--json', file('report.json', 'old'), '--trace', file('trace.jsonl', 'old')];
  const { signal } = await stoppedBy((child) => child.kill('SIGTERM'), endless, ...outputs);
  expect([signal, read('report.json'), read('trace.jsonl')]).toEqual(['SIGTERM', 'old', 'old']);
  expect(drafts()).toEqual([]);
});

test('a program that prints without end stops when its reader does', async () => {
  const chatty = file('chatty.cal', cal("L: PRINT 'Again'", 'J L'));
  expect(await stoppedBy((child) => child.stdout.destroy(), chatty)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot write the program's output"),
  });
});

// A limit on a file's size stands in for a full disk.
test.each([
  ['run', endless, '--trace'],
  ['link', file('large.cal', cal('J 200', 'BSSZ 9000', 'CON 1')), '-o'],
])('%s keeps the old file when the disk is full', (...args) => {
  const script = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, COMMAND];
  const result = spawnSync('sh', [...script, ...args, file('out', 'old')], { cwd: path('.') });
  expect([result.status, String(result.stderr)]).toEqual([
    2,
    'error: cannot write out: file too large\n',
  ]);
  expect([read('out'), drafts()]).toEqual(['old', []]);
});

test('a source past the limit is refused', () => {
  truncateSync(path(file('huge.f', '      END\n')), 32_000_001);
  expect(cray1('run', 'huge.f')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it has 32,000,001 bytes, and a source may have 32,000,000'),
  });
});

test.runIf(existsSync('/dev/zero'))('a file with no end is refused', () => {
  expect(cray1('run', '/dev/zero').stderr).toContain('it has more than 500 MB');
});

describe("a program's files", () => {
  const writer = file(
    'writer.f',
    fortran(
      ["OPEN (1, FILE='new.txt')", "OPEN (2, FILE='old.txt')", 'WRITE (1, *) 1', 'WRITE (2, *) 2'],
      ["PRINT *, 'Going'", '1 I = I + 1', 'GOTO 1', 'END'],
    ),
  );
  const running = [writer, '--dir', '.', '--quiet'];

  test.each([
    ['Ctrl-C', () => stoppedBy((child) => child.kill('SIGINT'), ...running)],
    ['SIGTERM', () => stoppedBy((child) => child.kill('SIGTERM'), ...running)],
    ['--max-clocks', () => cray1('run', ...running, '--max-clocks', '9999')],
  ])('are kept and named after %s', async (_, run) => {
    ['new.txt', 'old.txt.partial'].forEach((name) => rmSync(path(name), { force: true }));
    file('old.txt', 'old');
    expect((await run()).stderr).toMatch(/is in new\.txt\.\n.*is in old\.txt\.partial, /);
    expect(['new.txt', 'old.txt', 'old.txt.partial'].map(read)).toEqual([' 1\n', 'old', ' 2\n']);
    expect(drafts()).toEqual([]);
  });
});

test('Ctrl-C is heard in the middle of one long statement', async () => {
  const source = fortran('DIMENSION A(900000)', "PRINT '(10F9.1)', A", 'END');
  const { status, stdout } = await stoppedBy(
    (child) => child.kill('SIGINT'),
    file('long.f', source),
  );
  expect(status).toBe(130);
  expect(stdout.split('\n').length).toBeLessThan(90_000);
});

test('a reader that has stalled holds the program up, but does not hold up Ctrl-C', async () => {
  const { child, shows } = start(
    'run',
    dataPath('cases/files/stalled-reader.f'),
    '--json',
    'r.json',
  );
  const exited = once(child, 'exit');
  await once(child.stdout, 'data');
  child.stdout.pause();
  await sleep(500);
  child.kill('SIGINT');
  await shows(/the last of the output is lost/, 'stderr');
  expect((await exited)[0]).toBe(130);
  // A line of 1,000 characters takes about 60 CPs, so this is under 20 MB.
  expect(JSON.parse(read('r.json')).clocks).toBeLessThan(1_000_000);
});

test('the report comes after the output, where a slow reader has both', () => {
  const script = ['-c', '"$@" 2>&1 | (sleep 1; cat)', 'sh', process.execPath, COMMAND, 'run'];
  const { stdout } = spawnSync('sh', [...script, dataPath('cases/files/report-in-output.f')]);
  expect(String(stdout).split('\n').slice(19_999, 20_003)).toEqual([
    ' LINE NUMBER 20000',
    'STOP DONE',
    '',
    expect.stringMatching(/^Clock periods/),
  ]);
});

test
  .runIf(existsSync('/dev/full'))
  .each([
    ['run', file('short.cal', cal("PRINT 'Once'", 'STOP'))],
    ['run', file('silent.cal', cal('STOP')), '--json', '-'],
    ['float', '1'],
    ['--version'],
  ])('%s does not succeed if its output cannot be written', (...args) => {
  const script = ['-c', 'exec "$@" >/dev/full', 'sh', process.execPath, COMMAND];
  expect(spawnSync('sh', [...script, ...args], { cwd: path('.') }).status).toBe(2);
});

test('--max-output and --max-host-work stop a run, and name themselves', () => {
  const flood = dataPath('cases/files/stalled-reader.f');
  for (const option of ['--max-output', '--max-host-work']) {
    expect(cray1('run', flood, option, '1e5')).toMatchObject({
      status: 4,
      stderr: expect.stringContaining(`stopped by ${option}: `),
    });
  }
});
