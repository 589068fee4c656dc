// The worked examples of the timing model, whose CPs were worked out by hand from its rules.
// Each line is the CP in which an instruction issues, and the instruction.
import { describe, expect, test } from 'vitest';
import { cal, machineFor } from '../../support/cal.js';
import { ENGINES } from '../../support/data.js';
import { exchangePackage, writeWords } from '../../support/machine.js';

/** The first instruction of a new machine reaches CIP in this CP. The examples count from it. */
const FIRST = { 16: 49, 8: 53 };
const ONE = 0x4001_8000_0000_0000n;

const STRAIGHT_LINE = {
  '1: a division, then a two-parcel instruction': `
    0 S3 /HS2
    14 S4 S3*IS2
    15 S5 S1*FS3
    22 S6 S5*FS4
    23 A1 1000
    25 A2 A1+A1
    29 S7 S6+FS1`,
  '2: result paths': `
    0 S1 S2+S3
    2 S4 S4<3
    4 S5 S6&S7
    5 A1 A2*A3
    6 A4 5
    8 A5 PS7
    12 A1 7`,
  '4: bank conflicts': `
    0 S1 1024,0
    2 S2 1040,0
    6 S3 1025,0
    8 A1 5
    9 S4 1041,0
    16 S5 S1+FS2`,
  '6: block transfers': `
    0 A1 8
    1 A0 1024
    3 T00,A1 ,A0
    25 ,A0 B00,A1
    39 S1 /HS2`,
  '7: unit and operand reservations': `
    0 V0 V1+FV2
    1 V3 V4*FV5
    68 S1 S2+FS3
    69 V6 V4+V7
    133 V7 V1&V2`,
  '8: a chain of four, then a store': `
    0 V0 ,A0,1
    9 V2 V0+V1
    14 V3 V2<A3
    20 V5 V3&V4
    88 ,A0,1 V5
    157 S1 1024,0`,
  '9: two operands in flight': `
    0 V3 ,A0,1
    1 V2 V0+FV1
    9 V4 V2*FV3`,
  '9: two operands whose slots differ': `
    0 V2 V0+FV1
    1 V3 ,A0,1
    74 V4 V2*FV3`,
  '10: a missed slot': `
    0 S1 /HS2
    1 V0 ,A0,1
    74 V1 S1*FV0
    83 V3 V1+FV2`,
  '11: short vectors': `
    0 A1 3
    1 VL A1
    2 V0 V1+V2
    7 V3 V1&V4
    9 V5 V6+V7
    19 ,A0,1 V5
    27 V5 ,A0,1`,
  '12: slow increments': `
    0 V0 ,A0,A1
    137 V1 V0+FV2
    209 ,A0,A2 V1
    470 V3 ,A0,1`,
  '13: the mask and single elements': `
    0 V0 ,A0,1
    9 VM V0,Z
    77 V3 V1!V2&VM
    79 S1 VM
    145 VM S2
    151 S3 VM
    152 S4 V3,A1
    157 V3,A2 S4`,
  '14: the inner step of a matrix multiply': `
    0 V0 ,A0,1
    9 V1 S1*FV0
    18 V3 V1+FV2
    73 V0 ,A0,1
    82 V1 S1*FV0
    91 V2 V1+FV3
    146 V0 ,A0,1`,
};

function parse(example) {
  const rows = [...example.matchAll(/(\d+) (.*)/g)];
  return { clocks: rows.map((row) => Number(row[1])), lines: rows.map((row) => row[2]) };
}

function machineOf(lines, options) {
  const machine = machineFor(cal(...lines), options);
  machine.registers.a.set([2048, 8, 16]);
  machine.registers.s.fill(ONE);
  return machine;
}

function eventsOf(machine) {
  const events = [];
  machine.run({ stopAtExchange: true, onIssue: (event) => events.push(event) });
  return events;
}

const issuesOf = (machine, banks = 16) =>
  eventsOf(machine).map(({ clock }) => clock - FIRST[banks]);

/** Runs unobserved, so that the engine is really used, and gives what `S0 RT` last read. */
function clockRead(machine, engine, banks = 16) {
  const { instructions } = machine.run({ stopAtExchange: true });
  expect(machine.translatedInstructions).toBe(engine === 'translator' ? instructions - 1 : 0);
  return Number(machine.registers.s[0]) - FIRST[banks];
}

describe.each(Object.entries(STRAIGHT_LINE))('example %s', (_, example) => {
  const { clocks, lines } = parse(example);

  test('as observed', () => {
    expect(issuesOf(machineOf([...lines, 'EX'], {})).slice(0, -1)).toEqual(clocks);
  });

  // Translated code cannot be observed, so each instruction in turn is followed by a reading of
  // the clock, whose CP the observed run has just shown to follow from the example's.
  test('as translated', () => {
    lines.forEach((_, index) => {
      const probed = [...lines.slice(0, index + 1), 'S0 RT', 'EX'];
      const observed = issuesOf(machineOf(probed, {}));
      expect(observed.at(-3)).toBe(clocks[index]);
      expect(clockRead(machineOf(probed, { engine: 'translator' }), 'translator')).toBe(
        observed.at(-2),
      );
    });
  });
});

describe.each(ENGINES)('%s', (engine) => {
  test('example 3: a loop, taken once and then falling through', () => {
    const start = () => {
      const machine = machineOf(['L: A1 A1-1', 'A0 A1-A2', 'JAN L', 'S0 RT', 'EX'], { engine });
      machine.registers.a[2] = 6;
      return machine;
    };
    expect(issuesOf(start())).toEqual([0, 2, 6, 11, 13, 17, 19, 20]);
    expect(clockRead(start(), engine)).toBe(19);
  });

  // The example starts with its first block buffered, and so has no exchange just before it.
  test.each([
    [16, [0, 1, 13, 14, 28, 29, 36, 37, 40]],
    [8, [0, 1, 17, 18, 36, 37, 44, 45, 48]],
  ])('example 5: buffers, with %d banks', (banks, expected) => {
    const lines = ['DUP 62,1', 'PASS', 'TOP: A1 1', 'A2 2', 'S0 RT', 'JUMP: J X', 'ORG 160'];
    const source = [...lines, 'X: A4 4', 'J B00'];
    const start = () => {
      const machine = machineOf(source, { engine, banks });
      machine.registers.b[0] = 4 * 0o200 + 62;
      return machine;
    };
    const events = [];
    start().run({ maxClocks: 200, onIssue: ({ clock }) => events.push(clock - FIRST[banks] - 62) });
    expect(events.slice(62, 71)).toEqual(expected);

    // From then on everything is buffered: 4 CPs to the reading, 6 to X and 8 back, each pass.
    const machine = start();
    machine.run({ maxClocks: 100_000 });
    expect((Number(machine.registers.s[0]) - FIRST[banks] - 62 - expected[8]) % 18).toBe(0);
    expect(machine.translatedInstructions > 0).toBe(engine === 'translator');
  });

  test('example 6: the exit waits for the reciprocal, and the next package for 49 CPs', () => {
    const { lines } = parse(STRAIGHT_LINE['6: block transfers']);
    const machine = machineOf([...lines, 'EX', 'S0 RT', 'EX'], { engine });
    writeWords(machine, 0, exchangePackage({ p: 4 * 0o200 + 7 }));
    expect(machine.run({ stopAtExchange: true }).clocks - FIRST[16]).toBe(53);
    machine.run({ stopAtExchange: true });
    expect(Number(machine.registers.s[0]) - FIRST[16]).toBe(102);
  });

  test('example 15: an interrupt lets ten more instructions issue', () => {
    const machine = machineOf(['S1 S2+FS3', 'DUP 30,1', 'A1 1', 'S0 RT', 'EX'], { engine });
    writeWords(machine, 0, exchangePackage({ p: 4 * 0o200 + 31 }));
    machine.registers.s[2] = 0x6000_8000_0000_0000n;
    machine.registers.floatingPointMode = true;

    const { clocks, instructions } = machine.run({ stopAtExchange: true });
    const { p, flags } = machine.registers;
    expect([clocks - FIRST[16], instructions, p, flags]).toEqual([11, 11, 4 * 0o200 + 11, 0o100]);
    machine.run({ stopAtExchange: true });
    expect(Number(machine.registers.s[0]) - FIRST[16]).toBe(60);
  });
});

describe('the reason for a wait', () => {
  /** `by` counts lines from 0. */
  const hold = (cause, clocks, resource, by) => ({ cause, clocks, resource, by });
  const afterJump = [hold('second-parcel', 1, undefined, 0), hold('branch', 3, undefined, 0)];

  test.each([
    [['A1 1'], [hold('exchange', 36), hold('fetch', 13)]],
    [['A1 1', 'A2 2'], []],
    [['S3 /HS2', 'A1 1', 'S4 S3*IS2'], [hold('register', 12, 'S3', 0)]],
    [['A1 1000', 'A2 2'], [hold('second-parcel', 1, undefined, 0)]],
    [['A0 A1+A2', 'S3 1', 'S4 1', 'JAZ *+2'], [hold('register', 1, 'A0', 0)]],
    [['S1 S2+S3', 'S4 S4<3'], [hold('result-path', 1, 'S', 0)]],
    [
      ['S1 S2+S3', 'S4 S2+S3', 'S5 S2&S3'],
      [hold('result-path', 1, 'S', 0), hold('result-path', 1, 'S', 1)],
    ],
    [['V0 V1+FV2', 'S1 S2+FS3'], [hold('unit', 67, 'floating add', 0)]],
    [['V0 ,A0,1', 'V2 V0+V1'], [hold('chain-slot', 8, 'V0', 0)]],
    [['V0 ,A0,1', 'V2 V0+V1', 'V3 V0&V4'], [hold('register', 63, 'V0', 1)]],
    [
      ['V0 ,A0,1', 'V2 V0+V1', ',A0,1 V2'],
      [hold('memory', 58, undefined, 0), hold('register', 10, 'V2', 1)],
    ],
    [
      ['S1 /HS2', 'V0 ,A0,1', 'V1 S1*FV0'],
      [hold('register', 12, 'S1', 0), hold('missed-chain-slot', 60, 'V0', 1)],
    ],
    [['V0 ,A0,A1', 'V1 V0+FV2'], [hold('register', 136, 'V0', 0)]],
    [['VM V0,Z', 'S1 VM'], [hold('register', 69, 'VM', 0)]],
    [['V0 ,A0,1', 'S1 1024,0'], [hold('memory', 67, undefined, 0)]],
    [
      ['S1 1024,0', 'S2 1040,0', 'S3 1025,0'],
      [hold('second-parcel', 1, undefined, 1), hold('bank', 2, undefined, 1)],
    ],
    [['T00,A1 ,A0', 'A3 3'], [hold('block-transfer', 21, undefined, 0)]],
    [['J NEXT', 'NEXT: A3 3'], afterJump],
    [
      ['J FAR', 'BSS 100', 'FAR: A3 3'],
      [...afterJump, hold('fetch', 9)],
    ],
    [
      ['V0 ,A0,1', 'J FAR', 'BSS 100', 'FAR: A3 3'],
      [
        hold('second-parcel', 1, undefined, 1),
        hold('branch', 3, undefined, 1),
        hold('memory', 62, undefined, 0),
        hold('fetch', 13),
      ],
    ],
  ])('of the last of %j', (lines, expected) => {
    const events = eventsOf(machineOf([...lines, 'EX'], {}));
    const lineOf = (by) =>
      by && events.findIndex(({ p, clock }) => p === by.p && clock === by.clock);
    const { held } = events.at(-2);
    expect(
      held.map(({ cause, clocks, resource, by }) => hold(cause, clocks, resource, lineOf(by))),
    ).toEqual(expected);
  });
});
