// Machines other than the CRAY-1. The expected CPs were worked out by hand from the rules.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Machine, runSource } from '../../../src/index.js';
import { cal, machineFor } from '../../support/cal.js';
import { fortran, runFortran } from '../../support/fortran.js';
import { randomModel } from '../differential/system.js';

const ENGINES = ['interpreter', 'translator'];
const CHAIN = ['V0 ,A0,A2', 'V1 S1*FV0', 'V2 V1+FV3', ',A0,1 V2'];

/** The CP of each instruction, counted from the first, with VL = 64. */
function issuesOf(lines, model, stride = 1) {
  const machine = machineFor(cal(...lines, 'EX'), { model });
  machine.registers.a.set([4096, 0, stride]);
  machine.registers.vl = 64;
  const clocks = [];
  machine.run({ stopAtExchange: true, onIssue: ({ clock }) => clocks.push(clock) });
  return clocks.slice(0, -1).map((clock) => clock - clocks[0]);
}

test.each([
  [{}, 1, [0, 9, 18, 90]],
  [{ chaining: 'none' }, 1, [0, 73, 146, 218]],
  [{ chaining: 'flexible' }, 1, [0, 9, 18, 68]],
  [{ chaining: 'flexible', ports: 2 }, 1, [0, 9, 18, 26]],
  [{ load: 12 }, 1, [0, 14, 23, 95]],
  [{ lanes: 4 }, 1, [0, 9, 18, 42]],
  [{ banks: 31, bankCycle: 8 }, 16, [0, 9, 18, 90]],
  [{ banks: 32, bankCycle: 8 }, 8, [0, 137, 146, 218]],
  // A stride of -31 stays in one bank: the load's last element arrives in CP 9 + 8 * 64.
  [{ banks: 31, bankCycle: 8 }, 2 ** 24 - 31, [0, 521, 530, 602]],
])('a chain on %j, with a stride of %d', (model, stride, expected) => {
  expect(issuesOf(CHAIN, model, stride)).toEqual(expected);
});

test('a load takes the port that is free first, and a scalar reference waits for all', () => {
  const loads = ['V0 ,A0,A2', 'V1 ,A0,1', 'V2 ,A0,1', 'S1 0,A0'];
  // The first load has a pace of 4, and keeps its port until CP 4 * 64 + 4.
  expect(issuesOf(loads, { ports: 2 }, 16)).toEqual([0, 1, 69, 260]);
});

describe.each(ENGINES)('the %s', (engine) => {
  test('holds a reference until its own bank is free, even if another came between', () => {
    const stores = ['1000,0 S1', '1001,0 S1', '1000,0 S1', '1001,0 S1'];
    const clocksOf = (count) => {
      const lines = [...Array(count).fill(stores), 'EX'];
      const machine = machineFor(cal(...lines), { engine, model: { bankCycle: 6 } });
      return machine.run({ stopAtExchange: true }).clocks;
    };
    // Each of the two banks takes two more stores, at 6 CPs each.
    expect(clocksOf(4) - clocksOf(3)).toBe(12);
  });

  test('slows even a stride of 1 when there are too few banks', () => {
    const clocksOf = (banks) => {
      const source = cal('A1 64', 'VL A1', 'A0 4096', 'V0 ,A0,1', 'EX');
      return machineFor(source, { engine, model: { banks } }).run({ stopAtExchange: true }).clocks;
    };
    // Two banks give a word every 2 CPs, and four give one in every CP.
    expect(clocksOf(2) - clocksOf(4)).toBe(64);
  });

  test('keeps the groups of a recursive sum when the adder is slower', () => {
    const source = fortran(
      'REAL X(64)',
      'DO 1 I = 1, 64',
      '1 X(I) = I',
      'SUM = 0',
      'DO 2 I = 1, 64',
      '2 SUM = SUM + X(I)',
      'PRINT *, INT(SUM)',
      'END',
    );
    const { output } = runFortran(source, { engine, model: { floatAdd: 7 } });
    expect(output.trim()).toBe('2080');
  });
});

test('no model changes what a program prints', () => {
  const sources = ['check.f', 'loops.f'].map((name) => ({
    name,
    text: readFileSync(`test/toolchain/fortran/programs/${name}`, 'utf8'),
  }));
  const usual = runSource(sources);
  expect(usual.outcome).toBe('exit');
  for (let seed = 0; seed < 5; seed++) {
    const { output, clocks } = runSource(sources, { model: randomModel(seed) });
    expect([seed, output]).toEqual([seed, usual.output]);
    expect(clocks).not.toBe(usual.clocks);
  }
});

test('a snapshot keeps its model', () => {
  const model = { chaining: 'flexible', ports: 3, load: 40 };
  const machine = machineFor(cal('A1 64', 'VL A1', 'A0 4096', ...CHAIN, 'EX'), { model });
  machine.run({ maxClocks: 70 });
  const copy = Machine.restore(machine.snapshot());
  const ending = machine.run({ stopAtExchange: true });
  expect(ending.reason).toBe('exchange');
  expect(copy.run({ stopAtExchange: true })).toEqual(ending);
});
