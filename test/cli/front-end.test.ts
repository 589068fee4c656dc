// Jobs over TCP, to one booted system on loopback.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';

const { cray1, start, file, path } = commandInFolder();
const HELLO = cal("PRINT 'Hello'", 'STOP');
let system;
let port;

beforeAll(async () => {
  system = start('boot', '--front-end', '0', '--disk', 'pack.dd19');
  [, port] = await system.shows(/listens on port (\d+) of 127\.0\.0\.1\./, 'stderr');
});

const client = () => connect({ host: '127.0.0.1', port }).on('error', () => {});
const answerTo = (job) => text(client().end(job));

test.each([
  [HELLO, 0, /^Hello\nJob \d+ REMOTE ended, after \d+ CPs\n$/],
  [cal('IDENT OOPS', 'ERR', 'END'), 1, /^Job \d+ OOPS aborted: error exit/],
  [cal('FROB'), 3, /^job:1:2: error: [^]*Job refused: its source has errors\n$/],
])('cray1 submit of %j ends with status %d', async (source, status, pattern) => {
  expect(await start('submit', port, file('job.cal', source)).ended).toEqual({
    status,
    stdout: expect.stringMatching(pattern),
    stderr: '',
  });
});

test('each of many clients gets its own output', async () => {
  const numbers = Array.from({ length: 12 }, (_, n) => n);
  const answers = await Promise.all(
    numbers.map((n) => answerTo(cal(`A1 ${n}`, 'PRINT A1', 'STOP'))),
  );
  expect(answers.map((answer) => answer.split('\n')[0])).toEqual(numbers.map((n) => `A1 = ${n}`));
});

test('a client that stalls, or sends too much or nonsense, holds up no other', async () => {
  const stalled = client();
  stalled.write(' PRINT');
  const flooding = client();
  flooding.write(Buffer.alloc(3 << 20, ' '));

  expect(await answerTo(Buffer.from([0, 1, 2]))).toMatch(/^Job refused: .*neither text nor/);
  expect(await answerTo(HELLO)).toMatch(/^Hello/);
  expect(String(await once(flooding, 'data'))).toMatch(/^Job refused: it has more than/);
  stalled.destroy();
});

test('the job of a client that has gone is dropped', async () => {
  const socket = client().end(cal('IDENT CHATTY', "L: PRINT 'Again'", 'J L', 'END'));
  await once(socket, 'data');
  socket.destroy();
  await system.shows(/CHATTY aborted: its client has gone/);
  expect(await answerTo(HELLO)).toMatch(/^Hello/);
});

test.runIf(process.platform === 'linux')('so is one that prints nothing', async () => {
  const socket = client().end(cal('IDENT SILENT', "PRINT 'Once'", 'L: A1 A1+1', 'J L', 'END'));
  await once(socket, 'data');
  socket.destroy();
  await system.shows(/SILENT aborted: its client has gone/);
});

test('a client that is one too many is told so', async () => {
  const idle = Array.from({ length: 64 }, client);
  await Promise.all(idle.map((socket) => once(socket, 'connect')));
  expect(await start('submit', port, file('job.cal', HELLO)).ended).toMatchObject({
    status: 2,
    stdout: 'Job refused: the front end already has 64 clients; try again later\n',
  });
  idle.forEach((socket) => socket.destroy());
});

test('a disk that is in use is refused to a second process, even one that only reads it', async () => {
  for (const args of [
    ['boot', '--disk', 'pack.dd19'],
    ['boot', '--disk', './pack.dd19:ro'],
  ]) {
    expect(await start(...args).ended).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`is in use by process ${system.child.pid}`),
    });
  }
});

test('a port that is in use is refused, and the first system still shuts down', async () => {
  expect(await start('boot', '--front-end', port).ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`cannot listen on port ${port}`),
  });
  system.child.stdin.write('shutdown\n');
  expect((await system.ended).status).toBe(0);
});

test('the lock of a process that was killed holds nothing', async () => {
  const first = start('boot', '--front-end', '0', '--disk', 'pack.dd19');
  await first.shows(/listens/, 'stderr');
  first.child.kill('SIGKILL');
  await first.ended;
  expect(cray1('boot', '--disk', 'pack.dd19').status).toBe(0);
  expect(readdirSync(path('.')).filter((name) => name.endsWith('.lock'))).toEqual([]);
});
