import { describe, expect, test } from 'vitest';
import { checkByte } from '../../../src/hardware/cpu/secded.js';
import { Machine } from '../../../src/index.js';
import { cal, machineFor } from '../../support/cal.js';
import { ENGINES } from '../../support/data.js';
import { monitorMachine, recorder, runToExit, start } from '../../support/io.js';
import { exchangePackage, writeWords } from '../../support/machine.js';

const ADDRESS = 0o123456;
const WORD = 0x0123_4567_89ab_cdefn;
const [EXIT, MEMORY_ERROR] = [0o001, 0o010];
const BITS = Array.from({ length: 72 }, (_, bit) => bit);

test.each([
  [0n, 0x00],
  [1n, 0xe0],
  [1n << 63n, 0xf7],
  [2n ** 64n - 1n, 0x00],
  [0x4001_8000_0000_0000n, 0x91],
])('the check byte of %s is %d', (word, byte) => expect(checkByte(word)).toBe(byte));

/** E, S, R and RAB, read by hand from words 0 and 1 of the stored package. */
function errorFields(machine) {
  const [first, second] = [machine.read(0), machine.read(1)];
  const [type, syndrome, reader, bank] = [
    first >> 62n,
    (first >> 54n) & 0xffn,
    (first >> 52n) & 3n,
    (first >> 48n) & 15n,
  ].map(Number);
  const flags = Number((machine.read(3) >> 24n) & 0o777n);
  return { type, syndrome, reader, address: 16 * Number(second >> 48n) + bank, flags };
}

/** Runs to the next exchange, and through it. */
function storedFields(machine) {
  const { clocks } = runToExit(machine);
  machine.run({ maxClocks: clocks + 1 });
  return errorFields(machine);
}

function reporting(machine, correctable = true, uncorrectable = true) {
  machine.registers.correctableErrorMode = correctable;
  machine.registers.uncorrectableErrorMode = uncorrectable;
  return machine;
}

describe.each(ENGINES)('%s', (engine) => {
  const loader = machineFor(cal(`S1 ${ADDRESS},0`, 'EX'), { engine });

  function load(bits, modes = [true, true]) {
    writeWords(loader, 0, exchangePackage({ p: 4 * 0o200 }));
    loader.deadStart();
    loader.write(ADDRESS, WORD);
    loader.injectFault(ADDRESS, bits);
    return { ...storedFields(reporting(loader, ...modes)), word: loader.read(9) };
  }

  test('all 72 single errors are corrected and reported, each with its own syndrome', () => {
    const results = BITS.map((bit) => load([bit]));
    for (const result of results) {
      expect(result).toMatchObject({
        word: WORD,
        type: 1,
        reader: 0,
        address: ADDRESS,
        flags: EXIT | MEMORY_ERROR,
      });
    }
    expect(new Set(results.map(({ syndrome }) => syndrome)).size).toBe(72);
    expect([0, 63, 64, 71].map((bit) => results[bit].syndrome)).toEqual([0xe0, 0xf7, 0x01, 0x80]);
  });

  test('all 2,556 double errors are detected, and delivered as stored', () => {
    const pairs = BITS.flatMap((high) => BITS.slice(0, high).map((low) => [low, high]));
    expect(pairs).toHaveLength(2556);
    for (const pair of pairs) {
      const word = BigInt.asUintN(64, WORD ^ (1n << BigInt(pair[0])) ^ (1n << BigInt(pair[1])));
      expect(load(pair), `${pair}`).toMatchObject({
        word,
        type: 2,
        address: ADDRESS,
        flags: EXIT | MEMORY_ERROR,
      });
    }
  });

  test('each mode bit asks for its own kind of error, and correction needs neither', () => {
    const unreported = { type: 0, syndrome: 0, address: 0, flags: EXIT };
    expect(load([5], [false, true])).toMatchObject({ ...unreported, word: WORD });
    expect(load([5, 6], [true, false])).toMatchObject(unreported);
  });

  test.each([
    ['a vector load', [`A0 ${ADDRESS}-9`, 'V0 ,A0,1'], ADDRESS, 2],
    ['a block load', [`A0 ${ADDRESS}`, 'A1 1', 'T00,A1 ,A0'], ADDRESS, 2],
    ['a fetch of another word in the block', ['PASS', 'J FAR', 'ORG 16', 'FAR:'], 0o237, 3],
    ['an output channel', [...start(5, ADDRESS, 1), 'J *'], ADDRESS, 1],
  ])('an error met by %s names its reader, even in monitor mode', (_, lines, address, reader) => {
    const machine = reporting(monitorMachine([...lines, 'EX'], { 4: recorder() }, { engine }));
    machine.injectFault(address, [3]);
    expect(storedFields(machine)).toMatchObject({ type: 1, reader, address, flags: MEMORY_ERROR });
  });

  test('an error in a package is charged to the program that it brings in', () => {
    const machine = machineFor(cal('EX'), { engine });
    const words = exchangePackage({ p: 4 * 0o200 });
    words[2] |= 1n << 27n;
    writeWords(machine, 0, words);
    machine.injectFault(9, [0]);
    expect(storedFields(machine)).toMatchObject({ type: 0, flags: EXIT });
    expect(machine.registers.s[1]).toBe(0n);
    expect([machine.registers.flags, machine.memoryError]).toEqual([
      MEMORY_ERROR,
      { address: 9, syndrome: 0xe0, correctable: true, reader: 'fetch' },
    ]);
  });

  test('a fault recurs until the word is written, and the first of several is kept', () => {
    const lines = [
      `S1 ${ADDRESS},0`,
      `S2 ${ADDRESS}+1,0`,
      'EX',
      `S1 ${ADDRESS},0`,
      'EX',
      `${ADDRESS},0 S1`,
      `S1 ${ADDRESS},0`,
      'EX',
    ];
    const machine = reporting(machineFor(cal(...lines), { engine }));
    [ADDRESS, ADDRESS + 1].forEach((address) => machine.injectFault(address, [1]));
    const seen = [0, 1, 2].map(() => {
      runToExit(machine);
      const address = machine.memoryError?.address;
      machine.continueProgram();
      return address;
    });
    expect(seen).toEqual([ADDRESS, ADDRESS, undefined]);
  });
});

test('a fault that is never read leaves the program translated', () => {
  const machine = machineFor(cal('L: S1 1000,0', 'J L'));
  machine.injectFault(ADDRESS, [1]);
  const { instructions } = machine.run({ maxClocks: 1e6 });
  expect(machine.translatedInstructions / instructions).toBeGreaterThan(0.99);
});

test('a word has only 72 bits', () => {
  expect(() => new Machine().injectFault(0, [72])).toThrow(/bits 0 to 71/);
});
