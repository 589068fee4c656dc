// Times here are worked out by hand: a channel's turn is when CP mod 4 = (channel - 2) mod 4.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Machine } from '../../../src/index.js';
import { cal, machineFor } from '../../support/cal.js';
import { ENGINES } from '../../support/data.js';
import {
  finish,
  monitorMachine,
  recorder,
  runToExit,
  start,
  transfer,
  wordsAt,
} from '../../support/io.js';
import { exchangePackage, writeWords } from '../../support/machine.js';

const BUFFER = 1024;
const TYPES = [
  ['asynchronous', 16],
  ['high-speed', 8],
  ['synchronous', 2],
] as const;

/** Lets time pass without using memory, and then reads CA, the error flag and CI into A4 to A6. */
const settleAndRead = (channel) => [
  'A0 200',
  'A7 A7+1',
  'A3 200',
  'A0 A7-A3',
  'JAM *-4',
  `A1 ${channel}`,
  'A4 CA,A1',
  'A5 CE,A1',
  'A6 CI',
  'EX',
];
const statusOf = ({ registers: { a } }) => ({
  moved: a[4] - BUFFER,
  error: a[5],
  interrupting: a[6],
});

describe.each(ENGINES)('%s', (engine) => {
  const run = (lines, devices, prepare = (machine) => machine) => {
    const machine = monitorMachine(lines, devices, { engine });
    prepare(machine);
    runToExit(machine);
    return machine;
  };

  // CA is set in CP 55 for any channel below 64: 49, 50, 52, 53 and 55 are the five issues.
  test.each(TYPES)('%s output takes %d CPs a parcel', (type, parcelTime) => {
    const device = recorder(type);
    const machine = run([...start(5, BUFFER, 3), ...settleAndRead(5)], { 4: device }, (m) =>
      writeWords(m, BUFFER, [1n, 2n, 3n]),
    );
    // The first turn of channel 5 after CP 55 is in CP 59.
    expect(device.received).toEqual([{ words: [1n, 2n, 3n], clock: 59 + 3 * 4 * parcelTime }]);
    expect(statusOf(machine)).toEqual({ moved: 3, error: 0, interrupting: 5 });
  });

  test.each(TYPES)('%s input takes %d CPs a parcel', (type, parcelTime) => {
    const device = recorder(type, (port) => port.send([7n, 8n]));
    const machine = run([...start(4, BUFFER, 9), ...settleAndRead(4)], { 4: device });
    // The first word is whole in CP 55 + 4 parcels, and waits 3 CPs for the turn of channel 4.
    expect(device.sentAt).toEqual([58 + 2 * 4 * parcelTime]);
    expect(wordsAt(machine, BUFFER, 3)).toEqual([7n, 8n, 0n]);
    expect(statusOf(machine)).toEqual({ moved: 2, error: 0, interrupting: 4 });
  });

  test('all 24 channels work', () => {
    const devices = Object.fromEntries(
      Array.from({ length: 12 }, (_, n) => [
        2 + 2 * n,
        { receive: ([word], port) => port.send([word + 1n]) },
      ]),
    );
    const passOn = Object.keys(devices)
      .map(Number)
      .flatMap((input) => [
        ...start(input + 1, BUFFER, 1),
        ...finish(input + 1),
        ...transfer(input, BUFFER, 1),
      ]);
    expect(run([...passOn, 'EX'], devices).read(BUFFER)).toBe(12n);
  });

  test('within a group the lowest channel goes first, and the groups take turns', () => {
    const devices = { 2: recorder(), 4: recorder(), 6: recorder() };
    const starts = [2, 4, 6].flatMap((channel) => start(channel, BUFFER + channel, 1));
    const machine = monitorMachine([...starts, 'J *'], devices, { engine });
    // A jump takes 5 CPs, so one of these stops is at a multiple of 4.
    let { clocks } = machine.run({ maxClocks: 1000 });
    while (clocks % 4 !== 0) {
      ({ clocks } = machine.run({ maxClocks: clocks + 1 }));
    }
    [6, 4, 2].forEach((channel) => devices[channel].port.send([1n]));
    machine.run({ maxClocks: 5000 });
    expect([2, 4, 6].map((channel) => devices[channel].sentAt[0] - clocks)).toEqual([64, 66, 68]);
  });

  // The word reaches bank 0 in CP 66, as above. The load issues in CP 56 + the padding.
  test.each([
    [10, 77, 74],
    [11, 81, 66],
    [12, 81, 66],
    [13, 81, 66],
    [14, 81, 66],
    [15, 82, 66],
  ])(
    'a load after %d CPs is ready in CP %d, and the channel stores in CP %d',
    (padding, ready, stored) => {
      const device = recorder('synchronous', (port) => port.send([7n]));
      const load = [`DUP ${padding},1`, 'PASS', 'S1 2048,0', 'S1 RT'];
      const machine = run([...start(4, BUFFER, 1), ...load, ...settleAndRead(4)], { 4: device });
      expect([Number(machine.registers.s[1]), device.sentAt[0]]).toEqual([ready, stored]);
    },
  );

  test('a vector load shuts a channel out, and the next lets one word through', () => {
    const device = recorder('synchronous', (port) => port.send([7n]));
    const machine = run(
      [...start(4, BUFFER, 1), 'V0 ,A0,1', 'V1 ,A0,1', 'S1 RT', ...settleAndRead(4)],
      { 4: device },
    );
    // Memory is busy from CP 56 to 124. The channel asks in 66, 74, ... 122 and 130.
    expect(device.sentAt).toEqual([130]);
    expect(machine.registers.s[1]).toBe(135n);
  });

  test.each([
    [
      'part of a word is stored with zeros',
      'high-speed',
      [1, 2, 3, 4, 5],
      {},
      [0x1000200030004n, 5n << 48n],
      2,
      0,
    ],
    [
      'bad parity zeroes the later parcels',
      'high-speed',
      [1, 2, 3, 4, 5, 6, 7, 8],
      { parity: [14, 0] },
      [0x1000200000000n, 0n],
      2,
      1,
    ],
    [
      'good parity is no error',
      'high-speed',
      [0, 0xffff, 0x1000, 7],
      { parity: [15, 15, 7, 14] },
      [0xffff10000007n, 9n],
      1,
      0,
    ],
    ['data past CL is an error', 'high-speed', Array(12).fill(0), {}, [0n, 0n], 2, 1],
    ['the DV module just stops at CL', 'asynchronous', Array(12).fill(0), {}, [0n, 0n], 2, 0],
  ])('%s', (_, type, parcels, options, words, moved, error) => {
    const device = recorder(type, (port) => port.sendParcels(parcels, options));
    const machine = run([...start(4, BUFFER, 2), ...settleAndRead(4)], { 4: device }, (m) =>
      writeWords(m, BUFFER, [9n, 9n, 9n]),
    );
    expect(wordsAt(machine, BUFFER, 3)).toEqual([...words, 9n]);
    expect(statusOf(machine)).toEqual({ moved, error, interrupting: 4 });
  });

  test('a channel at its limit waits for Disconnect', () => {
    const device = recorder('high-speed', (port) =>
      port.sendParcels([1, 2, 3, 4], { disconnect: false }),
    );
    const machine = run([...start(4, BUFFER, 1), ...settleAndRead(4)], { 4: device });
    expect(statusOf(machine)).toEqual({ moved: 1, error: 0, interrupting: 0 });
  });

  test('an inactive input channel ignores Disconnect, and holds Ready through a 0012', () => {
    const device = recorder(undefined, (port) => [[], [5n]].forEach((words) => port.send(words)));
    const machine = run(['A1 4', 'CI,A1', ...transfer(4, BUFFER, 4), 'EX'], { 4: device });
    expect(machine.read(BUFFER)).toBe(5n);
  });

  test('Resume on an inactive output channel is an error', () => {
    const machine = run(settleAndRead(5), { 4: recorder(undefined, (port) => port.resume()) });
    expect(statusOf(machine)).toMatchObject({ error: 1, interrupting: 5 });
  });

  test.each([
    ['a device that holds', { 4: recorder(undefined, (port) => port.hold()) }],
    ['no device', {}],
  ])('output to %s stalls after one word', (_, devices) => {
    const machine = run([...start(5, BUFFER, 3), ...settleAndRead(5)], devices);
    expect(statusOf(machine)).toEqual({ moved: 1, error: 0, interrupting: 0 });
  });

  test('033 sees a 0012 only two CPs later', () => {
    const machine = run(['A1 5', 'CI,A1', 'A2 CI', 'A3 CI', 'EX'], {
      4: recorder(undefined, (port) => port.resume()),
    });
    expect([...machine.registers.a.slice(2, 4)]).toEqual([5, 0]);
  });

  test.each([
    ['asynchronous', 4],
    ['high-speed', 5],
    ['synchronous', 5],
  ])('a programmed master clear of a %s pair goes by channel %d', (type, carrier) => {
    const clearBy = (channel) => {
      const device = recorder(type, (port) => port.send([5n]));
      run([...start(channel, BUFFER, 0), 'CI,A1', 'CL,A1 A2', 'EX'], { 4: device });
      return [device.clears, device.port.backlog];
    };
    expect([clearBy(carrier), clearBy(carrier ^ 1)]).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });

  test('past the end of memory a channel reads zeros and stores nothing', () => {
    const device = recorder(undefined, (port) => port.send([1n, 2n]));
    const last = (1 << 18) - 1;
    runToExit(
      monitorMachine(
        [...transfer(4, last, 2), ...transfer(5, last, 2), 'EX'],
        { 4: device },
        { engine, memoryWords: 1 << 18 },
      ),
    );
    expect(device.received[0].words).toEqual([1n, 0n]);
  });

  test('a transfer goes on across an exchange, and interrupts the user program', () => {
    const device = recorder();
    const machine = monitorMachine(
      [...start(5, BUFFER, 100), 'EX', 'DUP 20,1', 'PASS', 'J *'],
      { 4: device },
      { engine },
    );
    writeWords(machine, 0, exchangePackage({ p: 4 * 0o200 + 28 }));
    runToExit(machine);
    const { clocks } = runToExit(machine);
    expect(machine.registers.flags).toBe(0o004);
    expect(clocks - device.received[0].clock).toBeGreaterThan(3);
    expect(clocks - device.received[0].clock).toBeLessThan(11);
  });

  test("the MCU's interrupt waits for user mode, and comes once", () => {
    const machine = machineFor(cal('EX', 'J *'), { engine });
    machine.registers.monitorMode = true;
    writeWords(machine, 0, exchangePackage({ p: 4 * 0o200 + 1 }));
    machine.signalFromMcu();
    const flags = [0, 1].map(() => runToExit(machine) && machine.registers.flags);
    machine.continueProgram();
    expect(flags).toEqual([0, 0o200]);
    expect(machine.run({ stopAtExchange: true, maxClocks: 10_000 }).reason).toBe('limit');
  });

  test("a dead start's load leaves channel 2 past the image, with its flag set", () => {
    const machine = new Machine({ engine });
    // A1 CI / A2 CA,A1 / EX
    machine.deadStart([...exchangePackage({ p: 64, monitor: true }), 0x3640_3688_0800_0000n]);
    runToExit(machine);
    expect([...machine.registers.a.slice(1, 3)]).toEqual([2, 17]);
    expect([...machine.deadDump().slice(15, 17)]).toEqual([0n, 0x3640_3688_0800_0000n]);
  });
});

test.each([
  [3, {}, /an even number from 2 to 24/],
  [26, {}, /an even number from 2 to 24/],
  [2, {}, /already has a device/],
  [4, { channelType: 'fast' }, /channelType must be one of/],
])('attaching to channel %d %j is refused', (channel, device, message) => {
  const machine = new Machine();
  machine.attach(2, {});
  expect(() => machine.attach(channel, device)).toThrow(message);
});

test('the example device works', () => {
  expect(execFileSync(process.execPath, ['examples/device.js'], { encoding: 'utf8' })).toContain(
    'answered 42',
  );
});
