import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FormatError, Machine } from '../../../src/index.js';
import { dataPath } from '../../support/data.js';
import { monitorMachine, runToExit, transfer, wordsAt } from '../../support/io.js';
import { firstDifference, memoryOf } from '../../support/machine.js';
import { booted, dawdle, deck, printedBy } from '../../support/system.js';

test('a system saved at any moment goes on with the same bits and CPs', () => {
  const start = () => {
    const started = booted();
    started.mcu.readCards(deck('CARDS', dawdle(30_000), 'S1 RT', 'PRINT S1', 'STOP'));
    started.mcu.readCards(deck('DISK', 'S1 RT', 'PRINT S1', 'STOP', 'BSS 900', 'CON 1'), 'store');
    started.mcu.type('run disk');
    started.mcu.endInput();
    return started;
  };
  const whole = start();
  const end = whole.system.run();

  // The early stops fall within the MCU's transfers, and the later ones while the disk turns.
  let piece = start();
  const lines = [];
  for (let clocks = 3000; clocks < end.clocks; clocks = Math.floor(1.7 * clocks)) {
    piece.system.run({ maxClocks: clocks });
    lines.push(...piece.lines);
    piece = booted({ engine: clocks % 2 ? 'translator' : 'auto' }, piece.machine.snapshot());
  }
  expect(piece.system.run()).toEqual(end);
  expect([...lines, ...piece.lines]).toEqual(whole.lines);
  expect(printedBy('DISK', whole.lines)).toHaveLength(1);
  expect(firstDifference(memoryOf(piece.machine), memoryOf(whole.machine))).toBe(-1);
});

test('a transfer that is cut in the middle of a word is finished after the restore', () => {
  const words = [0x0123_4567_89ab_cdefn, 2n, 3n];
  const program = [...transfer(4, 1000, 3), 'EX'];
  const sender = { connect: (port) => port.send(words) };
  const end = runToExit(monitorMachine(program, { 4: sender }));

  const machine = monitorMachine(program, { 4: sender });
  machine.run({ maxClocks: 150 });
  expect(wordsAt(machine, 1000, 3)).toEqual([words[0], 0n, 0n]);
  const restored = Machine.restore(machine.snapshot(), { devices: { 4: {} } });
  expect(runToExit(restored)).toEqual(end);
  expect(wordsAt(restored, 1000, 3)).toEqual(words);
});

const GOOD = new Machine({ memoryWords: 1 << 18 }).snapshot();
const changed = (place) => GOOD.map((byte, n) => (n === place ? byte ^ 2 : byte));

test('a snapshot is compressed', () => expect(GOOD.length).toBeLessThan(10_000));

test.each([
  ['an empty file', new Uint8Array(0), 'not a cray1 snapshot'],
  ['another file', readFileSync('package.json'), 'not a cray1 snapshot'],
  ['half a header', GOOD.subarray(0, 12), 'cut short'],
  ['all but the last byte', GOOD.subarray(0, -1), 'cut short'],
  ['a changed byte', changed(100), 'checksum is wrong'],
  ['a later version', changed(11), 'version 3, which needs a later cray1'],
  [
    'a machine with other devices',
    booted().machine.snapshot(),
    'has the maintenance control unit on channel 2',
  ],
])('%s is refused', (_, bytes, message) => {
  expect(() => Machine.restore(bytes)).toThrow(FormatError);
  expect(() => Machine.restore(bytes)).toThrow(message);
});

test('a snapshot of version 1 opens', () => {
  const { system, lines } = booted({}, readFileSync(dataPath('formats/version-1.snapshot')));
  expect(system.run({ maxClocks: 1e9 }).outcome).toBe('exit');
  // There are 9,592 primes below 100,000.
  expect(printedBy('PRIMES', lines).at(-1)).toBe('primes so far = 9592');
  expect(printedBy('HELLO', lines)).toHaveLength(1);
});
