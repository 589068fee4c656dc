import { expect, test, vi } from 'vitest';
import { decode } from '../../../src/base/isa/decode.js';
import { CRAY_1 } from '../../../src/base/model/model.js';
import { Field } from '../../../src/hardware/cpu/field.js';
import { boundsOf } from '../../../src/hardware/translator/bounds.js';
import { CodeCache } from '../../../src/hardware/translator/code-cache.js';
import { Pacing } from '../../../src/hardware/translator/pacing.js';
import { findRuns } from '../../../src/hardware/translator/region.js';
import { regionFunction } from '../../../src/hardware/translator/region-code.js';
import { RunBuilder } from '../../../src/hardware/translator/run.js';
import { TimingMemo } from '../../../src/hardware/translator/timing/memo.js';
import { printFunction } from '../../../src/hardware/translator/wasm/print.js';
import { cal, machineFor } from '../../support/cal.js';
import { octalParcels } from '../../support/machine.js';

/** Runs on both engines, expects the same end, and returns the share that was translated. */
function translatedShare(source, engine) {
  const [plain, fast] = ['interpreter', engine].map((name) => {
    const machine = machineFor(source, { engine: name });
    const result = machine.run({ stopAtExchange: true });
    const { a, s, flags } = machine.registers;
    return { machine, end: { ...result, a: [...a], s: [...s], flags } };
  });
  expect(fast.end).toEqual({ ...plain.end, flags: 1 });
  return fast.machine.translatedInstructions / fast.end.instructions;
}

const countDown = (label) => ['A7 A7-1', 'A0 A7', `JAN ${label}`];

test('the code for a small loop is as reviewed', async () => {
  // S1 100,A1 / S2 S2+FS1 / A1 A1-1 / A0 A1 / JAN 0
  const parcels = octalParcels('121100 000144 062221 031110 030001 011000 000000');
  const read = (p) =>
    p < parcels.length
      ? { p, instruction: decode(parcels[p], CRAY_1), m: parcels[p + 1] }
      : undefined;
  const field = new Field(0, 1 << 16, 1 << 20);
  const region = {
    context: { field, monitorMode: false },
    slot: 1,
    runs: findRuns(0, read, () => new RunBuilder(field, boundsOf(CRAY_1)), 1),
  };
  let slots = 0;
  await expect(printFunction(regionFunction(region, CRAY_1, () => ++slots))).toMatchFileSnapshot(
    'small-loop.txt',
  );
});

test('cold code is interpreted, and hot code translated', () => {
  expect(translatedShare(cal('A7 20', 'L: S1 S1+S2', ...countDown('L'), 'EX'), 'auto')).toBe(0);
  expect(
    translatedShare(cal('A7 20000', 'L: S1 S1+S2', ...countDown('L'), 'EX'), 'auto'),
  ).toBeGreaterThan(0.99);
});

test('a loop that keeps rewriting one of its words is still mostly translated', () => {
  const source = cal(
    ...['A7 3000', 'S2 1', 'L: S1 W.SPOT,0', 'S1 S1\\S2', 'W.SPOT,0 S1', 'BSS 0'],
    ...[
      'SPOT: PASS',
      'PASS',
      'PASS',
      'A1 2',
      'A2 A2+A1',
      'DUP 400,1',
      'A3 A3+A2',
      ...countDown('L'),
      'EX',
    ],
  );
  expect(translatedShare(source, 'auto')).toBeGreaterThan(0.9);
});

test('a tight loop that would leave translated code on every pass is left to the interpreter', () => {
  const source = cal('A7 20000', 'L: DFI', 'S1 S1+S2', ...countDown('L'), 'EX');
  expect(translatedShare(source, 'auto')).toBeLessThan(0.05);
  expect(translatedShare(source, 'translator')).toBeGreaterThan(0.7);
});

test('timing stays exact when the memo overflows', () => {
  const cleared = vi.spyOn(TimingMemo.prototype, 'clear');
  // Two random vector lengths and a random word count give more keys than the memo holds.
  const shuffle = ['S2 S1', 'S2 S2<13', 'S1 S1\\S2', 'S2 S1', 'S2 S2>7', 'S1 S1\\S2'];
  const draw = ['S2 S2>7', 'A1 S2'];
  const work = [draw, 'VL A1', 'VM V0,Z', draw, 'T00,A1 ,A0', draw, 'VL A1', 'V1 ,A0,1'].flat();
  const source = cal('A7 100000', 'S1 12345', 'L:', ...shuffle, ...work, ...countDown('L'), 'EX');

  expect(translatedShare(source, 'auto')).toBeGreaterThan(0.99);
  expect(cleared).toHaveBeenCalled();
});

test('the translator starts afresh when it has no room for another region', () => {
  const cleared = vi.spyOn(CodeCache.prototype, 'clear');
  // A region ends at each DFI, which is the interpreter's.
  const source = cal('DUP 4200,2', 'A1 A1+1', 'DFI', 'EX');

  expect(translatedShare(source, 'translator')).toBeCloseTo(0.5);
  expect(cleared).toHaveBeenCalledOnce();
});

test('a cache that fills too soon makes the translator wary, for a time', () => {
  const pacing = new Pacing();
  const after = (instructions) => (pacing.noteFullCache(instructions), pacing.wariness);
  expect([1e6, 2e6, 3e6, 4e6].map(after)).toEqual([4, 16, 64, 64]);
  expect([1e9, 2e9].map(after)).toEqual([32, 16]);
});
