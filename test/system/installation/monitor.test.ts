// The monitor, running on the simulated machine and heard only through its channels.
import { describe, expect, test } from 'vitest';
import { MemoryPack } from '../../../src/hardware/io/disk/dd19.js';
import { outputOf } from '../../support/cal.js';
import { Random } from '../../support/random.js';
import { batch, booted, dawdle, deck, printedBy } from '../../support/system.js';

const counter = (name) =>
  deck(
    name,
    ['A1 0', 'L: A1 A1+1', 'COUNT,0 A1', ...dawdle(20_000), 'A2 COUNT,0', "PRINT 'n',A2"],
    ['A3 4', 'A0 A1-A3', 'JAN L', 'STOP', 'COUNT: CON 0'],
  );

test('three jobs interleave, and the one that writes outside its field harms no other', () => {
  // Its field has 4,608 words, so this address is the next job's first instruction.
  const stray = deck('STRAY', dawdle(30_000), "PRINT 'going'", "4608+O'200,0 S0", 'J *');
  const decks = [counter('FIRST'), stray, counter('THIRD')];
  const lines = batch(decks);

  expect(lines.slice(1, 4)).toEqual([
    'Job 1 FIRST started in words 40000-50777',
    'Job 2 STRAY started in words 51000-61777',
    'Job 3 THIRD started in words 62000-72777',
  ]);
  for (const name of ['FIRST', 'THIRD']) {
    expect(printedBy(name, lines)).toEqual(['n = 1', 'n = 2', 'n = 3', 'n = 4']);
  }
  expect(lines.join('\n')).toMatch(
    /THIRD> n = 1[^]*STRAY aborted: operand range error[^]*FIRST> n = 4[^]*has shut down/,
  );
  expect(batch(decks, { engine: 'interpreter' })).toEqual(lines);
});

test('each job keeps its own B, T, V, VM and VL from turn to turn', () => {
  const job = (name, n) =>
    deck(
      name,
      [`A1 ${n}`, 'B01 A1', 'B77 A1', 'VL A1', `S1 ${n}`, 'T00 S1', 'T77 S1', 'VM S1'],
      ['V0 S1+V1', 'V7 S1+V0', 'A2 63', 'V3,A2 S1', ...dawdle(50_000), 'S2 V3,A2'],
      ['B01', 'B77', 'T00', 'T77', 'VM', 'VL', 'V0', 'V7', 'S2'].map((name) => `PRINT ${name}`),
      'STOP',
    );
  const lines = batch([job('TWO', 2), job('THREE', 3)]);
  const expected = (n, v0, v7) => [
    ...['B01', 'B77', 'T00', 'T77', 'VM', 'VL'].map((name) => `${name} = ${n}`),
    `V0 = ${v0}`,
    `V7 = ${v7}`,
    `S2 = ${n}`,
  ];
  expect(printedBy('TWO', lines)).toEqual(expected(2, '2 2', '4 4'));
  expect(printedBy('THREE', lines)).toEqual(expected(3, '3 3 3', '6 6 6'));
});

test('a job finds nothing of the one that had its field', () => {
  const { mcu, lines, runUntil, shutDown } = booted();
  mcu.readCards(deck('WRITER', 'S1 7', '4000,0 S1', 'T05 S1', 'V1,A0 S1', 'STOP'));
  runUntil(/WRITER ended/);
  mcu.readCards(
    deck('READER', 'S1 4000,0', 'S2 T05', 'S1 S1!S2', 'S2 V1,A0', 'S1 S1!S2', 'PRINT S1', 'STOP'),
  );
  shutDown();
  expect(lines).toContain('Job 2 READER started in words 40000-50777');
  expect(printedBy('READER', lines)).toEqual(['S1 = 0']);
});

test('the printing macros give what they give under cray1 run', () => {
  const random = new Random(3);
  const words = Array.from({ length: 64 }, (_, n) =>
    n % 2 ? random.float() : random.word() >> 40n,
  );
  const floats = [
    '0.',
    '1.',
    '-0.1',
    '1.E13',
    '1.E14',
    '0.0001',
    '0.00001',
    '9.99999999999996',
    '1.5E300',
    '-2.5E-300',
  ];
  const lines = [
    ['J GO', ...words.map((word, n) => `W${n}: CON O'${word.toString(8)}`)],
    [`FLOATS: CON ${floats.slice(0, 5)}`, `CON ${floats.slice(5)}`],
    ["GO: PRINT 'Text, with blanks  '", 'PRINT', 'A1 -5', 'B12 A1', 'S0 -1', 'S1 >1', 'T34 S1'],
    ['D', 'O', 'F'].flatMap((style) =>
      ['A1', 'b12', 'S0', 'VL']
        .map((r) => `PRINT${style} ${r}`)
        .filter((line) => line !== 'PRINTF S0'),
    ),
    ["PRINTD S1,'least:'", "PRINTO T34,'sign'", 'A0 W0', 'V2 ,A0,1', 'PRINTD V2', 'PRINTO V2'],
    [
      'A1 10',
      'VL A1',
      'A0 FLOATS',
      'V3 ,A0,1',
      'PRINTF V3',
      'A2 2',
      'A0 W1',
      'V3 ,A0,A2',
      'PRINTF V3',
    ],
  ].flat();
  const printed = printedBy('JOB', batch([deck('JOB', lines, 'STOP')]));
  expect(`${printed.join('\n')}\n`).toBe(outputOf(lines));
  expect(printed).toContain('least: -9223372036854775808');
});

test.each([
  [["S1 ='To the log'Z", 'S0 4', 'EX', 'STOP'], /JOB: To the log\nJob 1 JOB ended/],
  [['ABORT'], /aborted: it asked to \(F\$ABT\), near P = 200c/],
  [['ERR'], /aborted: error exit/],
  [['S0 77', 'EX'], /aborted: S0 names no system call/],
  [['S1 50000', 'S0 4', 'EX'], /aborted: a system call with a bad argument/],
  [['S1 -9', 'S0 4', 'EX'], /aborted: a system call with a bad argument/],
  [['J 100000'], /aborted: program range error/],
  [['EFI', 'S1 /HS0', 'J *'], /aborted: floating-point error/],
  [['A1 0', 'XA A1', 'DCI', 'STOP'], /JOB ended/],
  [['STOP', 'BSS 250000'], /Deck JOB refused: it needs more memory than there is/],
])('the job %j', (lines, pattern) => {
  expect(batch([deck('JOB', lines)]).join('\n')).toMatch(pattern);
});

test('a text with no end stops at the end of the field, or of the line', () => {
  const fill = [
    "S2 ='xxxxxxxx',0",
    'A1 4000',
    'A2 4608',
    'L: 0,A1 S2',
    'A1 A1+1',
    'A0 A1-A2',
    'JAN L',
  ];
  const log = (address) => [`S1 ${address}`, 'S0 4', 'EX'];
  const print = ["S2 ='T'Z,0", '4002,0 S2', 'S1 4000', "S0 O'1000", 'EX'];
  const lines = batch([deck('JOB', fill, log(4600), log(4000), print, 'STOP'), counter('NEXT')]);
  expect(lines.filter((line) => line.includes('xxx'))).toEqual([
    `JOB: ${'x'.repeat(64)}`,
    `JOB: ${'x'.repeat(128)}`,
    `JOB> ${'x'.repeat(1200)}`,
  ]);
});

test('decks wait for an entry in the job table, and for memory', () => {
  const small = Array.from({ length: 11 }, (_, n) => deck(`S${n}`, dawdle(20_000), 'STOP'));
  const large = ['L1', 'L2'].map((name) => deck(name, dawdle(20_000), 'STOP', 'BSS 200000'));
  const lines = batch([...small, ...large]);
  expect(lines.filter((line) => / ended, /.test(line))).toHaveLength(13);
  expect(lines.join('\n')).toMatch(/ended[^]*S8 started[^]*L1 ended[^]*L2 started/);
});

test.each([1 << 18, 1 << 19, 1 << 20])('the monitor finds %d words of memory', (memoryWords) => {
  expect(batch([], { memoryWords, banks: 8 })[0]).toContain(` ${memoryWords} words of memory`);
});

describe('a memory error', () => {
  function withFault(bits) {
    const { machine, mcu, lines, runUntil, shutDown } = booted();
    const reader = ['J GO', 'X: CON 5', 'GO: PASS', ...dawdle(20_000), 'S1 X,0', 'S2 X,0'];
    mcu.readCards(deck('JOB', reader, 'PRINT S1', 'S2 X,0', 'STOP'));
    runUntil(/started/);
    machine.injectFault(0o40201, bits);
    shutDown();
    return lines.slice(2, -1).map((line) => line.replace(/, (near|after) .*/, ''));
  }

  // Data bit 0 has the check byte E0, and check bit 0 the syndrome 1.
  test('that can be corrected is logged once', () => {
    expect(withFault([0])).toEqual([
      'Corrected memory error at word 40201, syndrome 340',
      'JOB> S1 = 5',
      'Job 1 JOB ended',
    ]);
  });

  test('that cannot be corrected ends the job', () => {
    expect(withFault([0, 64])).toEqual([
      'Uncorrectable memory error at word 40201, syndrome 341',
      'Job 1 JOB aborted: uncorrectable memory error',
    ]);
  });
});

describe('the operator', () => {
  const endless = (name) => deck(name, 'J *');

  test('lists, runs and drops jobs', () => {
    const { mcu, lines, shutDown } = booted();
    mcu.readCards(endless('ROUND'), 'store');
    const commands = ['run round', 'RUN  Round', 'run absent', 'drop 1', 'drop 1', 'drop', 'list'];
    [...commands, '', 'frob', 'drop round'].forEach((line) => mcu.type(line));
    expect(shutDown().outcome).toBe('exit');
    expect(lines.slice(1).map((line) => line.replace(/, (near|and has) .*/, ''))).toEqual([
      'ROUND is on the disk.',
      'Job 1 ROUND started in words 40000-50777',
      'Job 2 ROUND started in words 51000-61777',
      'No such job is on the disk. LIST shows them.',
      'Job 1 ROUND aborted: dropped by the operator',
      'No such job is running. LIST shows them.',
      'No such job is running. LIST shows them.',
      'Job 2 ROUND has words 51000-61777',
      'On the disk: ROUND',
      'That is not a command. Type HELP for the list.',
      'Job 2 ROUND aborted: dropped by the operator',
      'The monitor has shut down.',
    ]);
  });

  test('shuts down at once, or when the jobs have ended', () => {
    const { system, mcu, lines } = booted();
    mcu.readCards(endless('ROUND'));
    mcu.type('shut down');
    expect(system.run({ maxClocks: 1e7 }).outcome).toBe('limit');
    mcu.type('shutdown now');
    expect(system.run({ maxClocks: 2e7 }).outcome).toBe('exit');
    expect(lines.at(-2)).toContain('ROUND aborted: dropped by the operator');
  });

  test("hears of the MCU's interrupt", () => {
    const { machine, mcu, lines, shutDown } = booted();
    machine.signalFromMcu();
    mcu.readCards(deck('JOB', 'STOP'));
    shutDown();
    expect(lines).toContain('Interrupt from the maintenance control unit.');
  });
});

describe('the library on the disk', () => {
  function storing(pack, decks, ...commands) {
    const { mcu, lines, shutDown } = booted({ controllers: [[pack]] });
    decks.forEach((job) => mcu.readCards(job, 'store'));
    commands.forEach((line) => mcu.type(line));
    shutDown();
    return lines;
  }

  test('holds a job that runs on from one cylinder to the next', () => {
    const pack = new MemoryPack();
    storing(pack, [deck('BIG', 'S1 LAST,0', 'PRINT S1', 'STOP', 'BSS 100000', 'LAST: CON 42')]);
    expect(storing(pack, [], 'run big')).toContain('BIG> S1 = 42');
  });

  test('takes 101 jobs, and a new version of any', () => {
    const decks = Array.from({ length: 102 }, (_, n) => deck(`J${n}`, 'STOP'));
    const newer = deck('J100', "PRINT 'newer'", 'STOP');
    const lines = storing(new MemoryPack(), [...decks, newer], 'run j100');
    expect(lines.slice(101, 104)).toEqual([
      'J100 is on the disk.',
      'The directory of the disk is full.',
      'J100 is on the disk.',
    ]);
    expect(lines).toContain('J100> newer');
  });

  test('leaves other data alone, and reports a protected disk', () => {
    const foreign = new MemoryPack();
    foreign.write(0, Array(512).fill(9n));
    expect(storing(foreign, [deck('JOB', 'STOP')])).toContain(
      'The disk holds something other than a library of jobs.',
    );
    expect(foreign.save().sectors).toEqual([[0, Array(512).fill(9n)]]);

    const locked = new MemoryPack(undefined, true);
    expect(storing(locked, [deck('JOB', 'STOP')])).toContain('The disk failed, with status 3');
  });
});
