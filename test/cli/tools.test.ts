import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';

const { cray1, file, read, path } = commandInFolder();
const greeter = (text) =>
  cal('IDENT GREET', 'ENTRY GREET', `GREET: PRINT '${text}'`, 'J B00', 'END');
file('main.cal', cal('EXT GREET', 'R GREET', 'STOP'));
file('greet.cal', greeter('hello'));

test('asm, lib, link, disasm and run fit together', () => {
  expect(cray1('asm', 'main.cal', 'greet.cal', '--listing', '-').stdout).toMatch(
    /007 000000000\+ +R GREET/,
  );
  cray1('lib', 'greet.obj', '-o', 'my.lib');
  expect(cray1('link', 'my.lib', 'main.obj', '-o', 'main.abs', '--map', '-').stdout).toMatch(
    /^GREET +201a +GREET +MAIN$/m,
  );
  cray1('disasm', 'main.abs', '-o', 'again.cal');
  expect(cray1('run', 'again.cal').stdout).toBe('hello\n');

  expect(
    cray1('lib', 'my.lib', file('new.cal', greeter('again')), '-o', 'my.lib').stderr,
  ).toContain('replaces GREET');
  expect(cray1('lib', 'my.lib').stdout).toMatch(/^Module.*\nGREET +\d+ +GREET\n$/);
  expect(cray1('run', 'main.obj', 'my.lib').stdout).toBe('again\n');
});

test('link writes images of memory, from word 0', () => {
  file('tiny.cal', cal('ABS', 'ORG 2', 'EX', "CON X'0123456789ABCDEF"));
  cray1('link', 'tiny.cal', '--format', 'hex');
  expect(read('tiny.hex')).toBe(
    '0000000000000000\n0000000000000000\n0800000000000000\n0123456789abcdef\n',
  );
  cray1('link', 'tiny.cal', '--format', 'raw');
  expect(readFileSync(path('tiny.bin')).toString('hex')).toBe(
    read('tiny.hex').replaceAll('\n', ''),
  );
});

test('a bootable image starts at the program', () => {
  cray1('link', file('spin.cal', cal('A1 77', 'L: J L')), '--format', 'raw', '--bootable');
  cray1('boot', 'spin.bin', '--max-clocks', '1000', '--json', 'spin.json');
  expect(JSON.parse(read('spin.json')).registers.A[1]).toBe('00000115');
});

test('a source with errors gives a listing, and no object', () => {
  expect(cray1('asm', file('bad.cal', cal('A1 NOSUCH')), '-l', 'bad.lst').status).toBe(3);
  expect([read('bad.lst').includes('NOSUCH is not defined'), existsSync(path('bad.obj'))]).toEqual([
    true,
    false,
  ]);
});

test('INCLUDE reads beside the source and under -I, and nowhere else', () => {
  ['src', 'inc'].forEach((folder) => mkdirSync(path(folder)));
  file('src/BESIDE', Buffer.from('\ufeffX = 1\r\n', 'utf16le'));
  file('inc/far', 'Y = 2\n');
  const source = file(
    'src/p.cal',
    cal("INCLUDE 'beside'", "INCLUDE '../inc/far'", 'A1 X+Y+Z', 'PRINT A1', 'STOP'),
  );
  const text = ['--text', file('src/text', 'Z = 4\n')];
  expect(cray1('run', source, ...text).stderr).toContain(
    'inc/far leads outside the folders that were given',
  );
  expect(cray1('run', source, ...text, '-I', 'inc').stdout).toBe('A1 = 7\n');
});

test.each([
  [['asm', 'main.cal', '-o', 'greet.cal'], 'will not write over greet.cal'],
  [['link', 'main.cal', '--bootable'], 'is for an image of memory'],
  [['disasm', 'main.cal'], 'not a whole number of words'],
])('%j is bad usage', (args, message) => {
  expect(cray1(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
