// What the conformance vectors leave out: the options, smaller memories, channel registers.
import { describe, expect, test } from 'vitest';
import { Machine } from '../../../src/index.js';
import { cal, machineFor } from '../../support/cal.js';
import { ENGINES } from '../../support/data.js';
import { exchangePackage, machineWith, octalParcels, writeWords } from '../../support/machine.js';

const stop = (machine) => machine.run({ stopAtExchange: true, maxClocks: 1e7 });

describe.each(ENGINES)('%s', (engine) => {
  test('without the population option, 026ij1 counts and 174ij1 is the reciprocal', () => {
    const results = [true, false].map((vectorPopulation) => {
      const machine = machineFor(cal('A1 QS1', 'V2 PV1', 'EX'), { engine, vectorPopulation });
      const r = machine.registers;
      r.s[1] = 7n;
      r.v[1][0] = 0x4001_8000_0000_0000n;
      stop(machine);
      return [r.a[1], r.v[2][0]];
    });
    expect(results).toEqual([
      [1, 3n],
      [3, 0x4000_ffff_ffff_8000n],
    ]);
  });

  test('without the programmable clock, PCI sets the real-time clock', () => {
    const readings = [true, false].map((programmableClock) => {
      const machine = machineFor(cal('PCI S1', 'S2 RT', 'EX'), { engine, programmableClock });
      machine.registers.monitorMode = true;
      machine.registers.s[1] = 5000n;
      stop(machine);
      return machine.registers.s[2];
    });
    expect(readings).toEqual([50n, 5000n]);
  });

  test('without the monitor mode interrupt option, IMM does nothing and is stored as zero', () => {
    const results = [true, false].map((monitorModeInterrupt) => {
      const machine = machineFor(cal('ERR'), { engine, monitorModeInterrupt });
      writeWords(machine, 0, exchangePackage({ p: 0o1000, monitor: true, interruptMonitor: true }));
      machine.deadStart();
      const { clocks } = stop(machine);
      machine.run({ maxClocks: clocks + 1 });
      return { imm: (machine.read(1) >> 24n) & 1n, flags: (machine.read(3) >> 24n) & 0o777n };
    });
    expect(results).toEqual([
      { imm: 1n, flags: 2n },
      { imm: 0n, flags: 0n },
    ]);
  });

  test.each([1 << 18, 1 << 19, 1 << 20])('a memory of %d words ends there', (memoryWords) => {
    const flags = [memoryWords - 1, memoryWords].map((address) => {
      const machine = machineFor(cal(`S1 ${address},0`, 'EX'), { engine, memoryWords });
      machine.registers.limitAddress = 0o777777;
      stop(machine);
      return machine.registers.flags;
    });
    expect(flags).toEqual([0o001, 0o041]);
  });

  test('a monitor sets and reads the current address of a channel, and of nothing else', () => {
    const addresses = [1, 2, 0o31, 0o32, 0o1002].map((channel) => {
      const machine = machineFor(cal('CA,A1 A2', 'A3 CA,A1', 'EX'), { engine });
      machine.registers.monitorMode = true;
      machine.registers.a.set([channel, 0xabcdef], 1);
      stop(machine);
      return machine.registers.a[3];
    });
    expect(addresses).toEqual([0, 0xbcdef, 0xbcdef, 0, 0]);
  });

  test.each([0o400, 0o200, 0o100, 0o40, 0o20, 0o10, 0o4, 0o2, 0o1])(
    'flag %d, once set, stops a user program before anything issues',
    (flag) => {
      const machine = machineFor(cal('A1 1', 'EX'), { engine });
      machine.registers.flags = flag;
      expect(stop(machine)).toMatchObject({ reason: 'exchange', clocks: 49, instructions: 0 });
      expect(machine.registers).toMatchObject({ flags: flag, p: 0o1000 });
    },
  );

  test("a recursive add gives the manual's groups", () => {
    const machine = machineFor(cal('V2 V2+V1', 'EX'), { engine });
    const r = machine.registers;
    r.vl = 12;
    r.v[2].fill(100n);
    r.v[1].set(Array.from(r.v[1], (_, e) => BigInt(e + 1)));
    stop(machine);
    expect([...r.v[2].slice(0, 13)].map(Number)).toEqual([
      101, 102, 103, 104, 105, 107, 109, 111, 113, 115, 118, 121, 100,
    ]);
  });

  test('a store into buffered code is seen only after an exchange', () => {
    const source = cal(
      'S1 NEW,0',
      'W.OLD,0 S1',
      'OLD: A1 1',
      'EX',
      "NEW: VWD 16/O'022102,16/O'004000,32/0",
    );
    const machine = machineFor(source, { engine });
    stop(machine);
    expect(machine.registers.a[1]).toBe(1);

    machine.registers.p -= 2;
    machine.continueProgram();
    stop(machine);
    expect(machine.registers.a[1]).toBe(2);
  });
});

describe('Machine', () => {
  const LOOP = cal('L: A1 A1+1', 'J L');

  test('starts in user mode with zeroed registers', () => {
    const { registers } = new Machine();
    expect(registers).toMatchObject({ p: 0, vl: 0, vm: 0n, flags: 0, floatingPointMode: false });
  });

  test('stops at the first instruction boundary at or after maxClocks', () => {
    // The add issues in CP 49 and the jump in CP 50, and a pass takes 6 CPs.
    expect(machineFor(LOOP).run({ maxClocks: 0 })).toMatchObject({ reason: 'limit', clocks: 0 });
    expect(machineFor(LOOP).run({ maxClocks: 6_000_051 })).toEqual({
      reason: 'limit',
      clocks: 6_000_051,
      instructions: 2_000_002,
      flops: 0,
    });
  });

  test('stops where an exchange starts, and makes it in the next run', () => {
    const machine = machineWith(octalParcels('022105 004000'));
    expect(stop(machine)).toMatchObject({ reason: 'exchange', clocks: 51, instructions: 2 });
    expect(machine.read(1)).toBe(0n);
    machine.run({ maxClocks: 52 });
    expect(machine.read(1)).toBe(5n);
  });

  test('two machines share nothing', () => {
    const [first, second] = [machineFor(LOOP), machineFor(LOOP)];
    first.run({ maxClocks: 60_051 });
    second.run({ maxClocks: 120_051 });
    expect([first.registers.a[1], second.registers.a[1]]).toEqual([10_001, 20_001]);
  });

  test('drops bits that the host puts beyond the width of a register', () => {
    const machine = machineFor(cal('S1 A1', 'EX'));
    machine.registers.a[1] = -1;
    stop(machine);
    expect(machine.registers.s[1]).toBe(0xffffffn);
  });

  test.each([
    [() => new Machine({ banks: 4 }), /banks must be one of 8, 16, not 4/],
    [() => new Machine({ memoryWords: 1000 }), /memoryWords must be one of/],
    [() => new Machine({ engine: 'jit' }), /engine must be one of/],
    [() => new Machine().read(1 << 20), /not in a memory of 1048576 words/],
    [() => new Machine().write(-1, 0n), /not in a memory/],
    [() => new Machine().write(0, 5), /must be a bigint/],
    [() => new Machine().run({ maxClocks: NaN }), /maxClocks must be a number/],
    [() => new Machine().continueProgram(), /stopped for an exchange/],
  ])('refuses misuse: %s', (misuse, message) => expect(misuse).toThrow(message));
});
