// cray1 boot, run as a user runs it.
import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';
import { dataPath } from '../support/data.js';
import { transfer } from '../support/io.js';
import { dawdle } from '../support/system.js';

const { cray1, piped, start, file, path, read } = commandInFolder();
const HELLO = cal("PRINT 'Hello'", 'STOP');
const hello = file('hello.cal', HELLO);
/** Loading an image leaves channel 2's flag set, which would hide every other from 033. */
const CLEAR_LOAD_FLAG = ['A1 2', 'CI,A1'];

test('with no arguments it has example jobs at hand, and takes commands from a pipe', () => {
  const { status, stdout, stderr } = piped('list\nrun stray\nrun primes\n', 'boot');
  expect(stdout).toContain('On the disk: HELLO PRIMES ROOTS STRAY FOREVER');
  expect(stdout).toContain('STRAY aborted: operand range error');
  expect(stdout).toMatch(/PRIMES: primes so far = 9592\n[^]*The monitor has shut down.\n$/);
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringContaining('Clock periods'),
  });
});

test('a script saved as UTF-16 with CRLF works, and the printer is a file', () => {
  const script = Buffer.from('\uFEFF!cards hello.cal\r\n!cards absent.cal\r\n', 'utf16le');
  file('printer.txt', 'Earlier\n');
  const { stderr } = piped(
    script,
    'boot',
    '--disk',
    'a.dd19',
    '--printer',
    'printer.txt',
    '--quiet',
  );
  expect(read('printer.txt')).toBe('Earlier\nHELLO: Hello\n');
  expect(stderr).toBe('!cards absent.cal: cannot read absent.cal: no such file or directory\n');
});

test('blank lines in a script change no count', () => {
  const output = (script) => piped(script, 'boot', '--quiet').stdout;
  expect(output('run hello\n\n  \n\n')).toBe(output('run hello'));
});

describe('a disk', () => {
  test('that was written is read back after a kill and a new dead start', async () => {
    const { child, shows, ended } = start('boot', '--disk', 'kept.dd19', '--store', hello);
    await shows(/HELLO is on the disk/);
    child.kill('SIGKILL');
    await ended;
    expect(piped('run hello', 'boot', '--disk', 'kept.dd19:ro').stdout).toContain('HELLO: Hello');
  });

  test('is a sparse file, and each drive of each controller has its own', () => {
    const lastSector = 'CMD: VWD 16/3,16/1,16/410,8/9,8/17';
    const writer = [transfer(9, 'CMD', 1), transfer(9, 'TEXT', 1), transfer(8, 'CMD', 1), 'EX'];
    file('writer.cal', cal(CLEAR_LOAD_FLAG, ...writer, lastSector, "TEXT: DATA 'The end.'"));
    const disks = ['--disk', 'a.dd19', '--disk', 'b.dd19,c.dd19'];
    expect(cray1('boot', 'writer.cal', ...disks).status).toBe(0);

    const [b, c] = ['b.dd19', 'c.dd19'].map((name) => statSync(path(name)));
    expect([b.size, c.size]).toEqual([4096, 4096 * (1 + 73_980)]);
    expect(512 * c.blocks).toBeLessThan(1 << 20);
    expect(readFileSync(path('c.dd19')).subarray(-4096, -4088).toString()).toBe('The end.');
  });

  test('of version 1 opens', () => {
    copyFileSync(dataPath('formats/version-1.dd19'), path('old.dd19'));
    const { stdout } = piped(
      'run primes\nrun hello',
      'boot',
      '--disk',
      'old.dd19',
      '--store',
      hello,
    );
    expect(stdout).toContain('PRIMES: primes so far = 9592');
    expect(stdout).toContain('HELLO: Hello\n');
  });
});

describe("a user's own image", () => {
  const program = cal(CLEAR_LOAD_FLAG, transfer(3, 'WORD', 1), 'EX', 'WORD: CON 511');

  test('runs in monitor mode from CAL, and again from its dump', () => {
    const own = file('own.cal', program);
    const expected = { status: 0, stdout: `${'777'.padStart(22, '0')}\n` };
    expect(cray1('boot', own, '--memory', '256K', '--dump', 'own.dump')).toMatchObject(expected);

    const memory = readFileSync(path('own.dump'));
    expect(memory.length).toBe(8 << 18);
    // Dead start took the package away: P = 200a, the largest LA, and monitor mode.
    memory.writeBigUint64BE(0o1000n << 24n, 0);
    memory.writeBigUint64BE((0o777777n << 28n) | (1n << 24n), 16);
    expect(cray1('boot', file('own.img', memory.subarray(0, 8 * 200)))).toMatchObject(expected);
  });

  test('ends with status 1 if it fails', () => {
    expect(cray1('boot', file('err.cal', cal('ERR')))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('the program failed'),
    });
  });
});

test('--save and --restore go on to the same end', () => {
  const slow = file('slow.cal', cal(dawdle(500_000), 'S1 RT', 'PRINT S1', 'STOP'));
  const options = ['--disk', 'a.dd19', '--quiet', '--json', 'end.json'];
  const clocks = () => JSON.parse(read('end.json')).clocks;
  const whole = cray1('boot', '--cards', slow, ...options).stdout;
  const end = clocks();

  const first = cray1(
    'boot',
    '--cards',
    slow,
    '--max-clocks',
    '3e6',
    '--save',
    's.snp',
    ...options,
  );
  const second = cray1('boot', '--restore', 's.snp', ...options);
  expect([first.status, second.status, second.stderr]).toEqual([4, 0, '']);
  expect([first.stdout + second.stdout, clocks()]).toEqual([whole, end]);
});

test.each([
  ['200:0', 0, 'Corrected memory error at word 200, syndrome 340\n'],
  ['200:64,65', 1, 'uncorrectable memory error at word 200, syndrome 003'],
])('run --fault %s ends with status %d', (fault, status, message) => {
  expect(cray1('run', hello, '--quiet', '--fault', fault)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

const manyDisks = (count) => Array.from({ length: count }, (_, n) => `--disk=d${n}.dd19`);

test.each([
  [['--disk', 'p,q,r,s,t'], 'has 1 to 4 drives'],
  [manyDisks(12), 'no room for 12 disk controllers'],
  [[...manyDisks(11), '--front-end', '0'], 'the MCU and the front end take two'],
  [['--disk', 'p.dd19,./p.dd19'], 'named for two purposes'],
  [['--disk', file('notes.txt', 'Notes')], 'it is not a cray1 disk image'],
  [['--disk', 'absent.dd19:ro'], 'no such file'],
  [['--memory', '2M'], 'must be one of 256K, 512K, 1M'],
  [['--no-programmable-clock'], 'the monitor needs the programmable clock'],
  [['--front-end', '70000'], 'a port from 0 to 65535'],
  [['--fault', '7777777:1'], 'past the end of memory'],
  [['--restore', hello], 'cannot restore hello.cal: it is not a cray1 snapshot'],
  [['--save', 'notes.txt'], 'will not write a snapshot over notes.txt'],
  [['--printer', hello], 'will not write over hello.cal'],
  [[file('odd.img', Buffer.alloc(13))], 'not a whole number of words'],
])('boot %j is refused: %s', (args, message) => {
  expect(cray1('boot', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect([read(hello), read('notes.txt')]).toEqual([HELLO, 'Notes']);
});
