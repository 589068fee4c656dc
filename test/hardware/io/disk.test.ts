import { describe, expect, test } from 'vitest';
import { DiskController } from '../../../src/hardware/io/disk/controller.js';
import { MemoryPack } from '../../../src/hardware/io/disk/dd19.js';
import { ENGINES } from '../../support/data.js';
import { finish, monitorMachine, runToExit, start, transfer, wordsAt } from '../../support/io.js';
import { writeWords } from '../../support/machine.js';

const [COMMAND, STATUS, BUFFER] = [1000, 1001, 2048];
const [SECTOR, REVOLUTION] = [74_074, 18 * 74_074];
const [SEEK, READ, WRITE] = [1, 2, 3];

function command(action, { drive = 0, cylinder = 0, head = 0, sector = 0 } = {}) {
  const fields = `16/${action},16/${drive},16/${cylinder},8/${head},8/${sector}`;
  return ['BLOCK WORDS', 'WORD: SET W.*', `VWD ${fields}`, 'BLOCK *', ...transfer(7, 'WORD', 1)];
}

/** Ends with the status in S1, and the CP in which it had come in S2. */
const status = [...transfer(6, STATUS, 1), 'S2 RT', `S1 ${STATUS},0`];

function run(lines, packs, engine = 'auto', prepare = (machine) => machine) {
  const machine = monitorMachine([...lines, 'EX'], { 6: new DiskController(packs) }, { engine });
  prepare(machine);
  const result = runToExit(machine);
  return {
    machine,
    ...result,
    status: Number(machine.registers.s[1]),
    doneAt: Number(machine.registers.s[2]),
  };
}

/** The processor's own part, and the channel's, come to less than this. */
const expectAbout = (clock, expected, slack = 200) => {
  expect(clock - expected).toBeGreaterThanOrEqual(0);
  expect(clock - expected).toBeLessThan(slack);
};

test.each([
  [0, 0],
  [1, 1_200_000],
  [2, 1_212_713],
  [410, 6_400_000],
])('a seek of %d cylinders takes %d CPs', (cylinder, clocks) => {
  expectAbout(run([...command(SEEK, { cylinder }), ...status], [new MemoryPack()]).doneAt, clocks);
});

test.each([
  [{ sector: 5 }, 6 * SECTOR],
  [{ sector: 0, head: 9 }, REVOLUTION + SECTOR],
  [{ sector: 17, cylinder: 1 }, 18 * SECTOR],
  [{ sector: 16, cylinder: 1 }, REVOLUTION + 17 * SECTOR],
])('a read of %j waits for the sector to pass, in CP %d', (address, passed) => {
  const { doneAt } = run(
    [...command(READ, address), ...transfer(6, BUFFER, 512), ...status],
    [new MemoryPack()],
  );
  expectAbout(doneAt, passed + 512 * 8);
});

test('a write goes to its own drive and sector, zero filled or cut to 512 words', () => {
  const packs = [new MemoryPack(), new MemoryPack()];
  const write = (address, words) => [
    ...command(WRITE, address),
    ...transfer(7, BUFFER, words),
    ...status,
  ];
  const lines = [
    ...write({ drive: 1, cylinder: 410, head: 9, sector: 17 }, 2),
    ...write({ head: 1 }, 600),
  ];
  const { status: last } = run(lines, packs, 'auto', (m) =>
    writeWords(m, BUFFER, Array(600).fill(7n)),
  );

  expect(last).toBe(0);
  expect(packs[1].read(73_979)).toEqual([7n, 7n, ...Array(510).fill(0n)]);
  expect(packs[0].read(18)).toEqual(Array(512).fill(7n));
  expect(packs[0].read(73_979)[0]).toBe(0n);
});

test.each([
  [0, {}, 0],
  [4, {}, 1],
  [READ, { cylinder: 411 }, 1],
  [READ, { head: 10 }, 1],
  [READ, { sector: 18 }, 1],
  [READ, { drive: 4 }, 1],
  [READ, { drive: 1 }, 2],
  [WRITE, {}, 3],
])(
  'function %d at %j on one protected drive has status %d, and no data',
  (action, address, expected) => {
    const pack = Object.assign(new MemoryPack(), { writeProtected: true });
    expect(run([...command(action, address), ...status], [pack]).status).toBe(expected);
  },
);

test('a pack that cannot be written makes the command fail', () => {
  const pack = Object.assign(new MemoryPack(), { write: () => JSON.parse('no room') });
  expect(run([...command(WRITE), ...transfer(7, BUFFER, 512), ...status], [pack]).status).toBe(3);
});

test('master clear abandons the command in progress', () => {
  const masterClear = [...start(7, 0, 0), 'CI,A1', 'CL,A1 A2'];
  const { doneAt } = run(
    [...command(SEEK, { cylinder: 400 }), ...masterClear, ...command(0), ...status],
    [new MemoryPack()],
  );
  expect(doneAt).toBeLessThan(1000);
});

describe('a cylinder streams at the rate of a DD-19', () => {
  /** The commands for the 180 sectors of cylinder 0, from word 3000 on. */
  const commands = (action) =>
    Array.from(
      { length: 180 },
      (_, n) => (BigInt(action) << 48n) | BigInt(256 * Math.floor(n / 18) + (n % 18)),
    );
  const sendCommand = ['S1 3000,A6', `${COMMAND},0 S1`, ...transfer(7, COMMAND, 1)];
  const moveSector = (channel) => [
    `A1 ${channel}`,
    'A2 512',
    'A2 A5+A2',
    'CL,A1 A2',
    'CA,A1 A5',
    'A5 A2',
    ...finish(channel),
  ];
  const repeat = ['A6 A6+1', 'A2 180', 'A0 A6-A2', 'JAM TOP'];

  function expectFullRate({ doneAt }) {
    // Sector 0 has just gone by at the start, so the first comes a turn later.
    const bitsPerSecond = (180 * 32_768) / ((doneAt - REVOLUTION) * 12.5e-9);
    expect(bitsPerSecond / 1e6).toBeCloseTo(35.4, 1);
  }

  test.each(ENGINES)('when read a sector at a time, under the %s', (engine) => {
    const pack = new MemoryPack();
    Array.from({ length: 180 }, (_, n) => pack.write(n, Array(512).fill(BigInt(n))));
    const lines = ['A5 8192', 'TOP:', ...sendCommand, ...moveSector(6), ...status, ...repeat];
    const result = run(lines, [pack], engine, (m) => writeWords(m, 3000, commands(READ)));

    expectFullRate(result);
    expect(wordsAt(result.machine, 8192 + 179 * 512 - 1, 2)).toEqual([178n, 179n]);
    // Waiting for the disk is done in translated code.
    expect(result.machine.translatedInstructions / result.instructions > 0.9).toBe(
      engine === 'translator',
    );
  });

  test('when written with the next sector sent ahead', () => {
    const pack = new MemoryPack();
    const send = [...sendCommand, ...moveSector(7)];
    const lines = ['A5 8192', ...send, 'A6 1', 'TOP:', ...send, ...status, ...repeat, ...status];
    const result = run(lines, [pack], 'auto', (m) => {
      writeWords(m, 3000, commands(WRITE));
      m.write(8192 + 179 * 512, 5n);
    });
    expectFullRate(result);
    expect(pack.read(179)[0]).toBe(5n);
  });
});
