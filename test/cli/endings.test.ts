// However a command is cut short, it says why, and leaves no half-written file.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { COMMAND, commandInFolder } from '../support/command.js';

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
