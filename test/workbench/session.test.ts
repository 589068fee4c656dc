import { readFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { writeObjects } from '../../src/base/formats/binaries/write.js';
import { assemble, runSource } from '../../src/index.js';
import { Teletype } from '../../src/workbench/running/teletype.js';
import { formatIn, parseIn } from '../../src/workbench/views/radix.js';
import { fitOf } from '../../src/workbench/views/vector-length.js';
import { cal } from '../support/cal.js';
import { fortran } from '../support/fortran.js';
import { benchWith } from './support.js';

const lesson = (name) => readFileSync(`examples/lessons/${name}.cal`, 'utf8');
const CHAIN = cal('A1 64', 'VL A1', 'A0 1000', 'V0 ,A0,1', 'V1 V0*FV0', 'V2 V1+FV3', 'STOP');

function issuesOf(source) {
  const issues = [];
  return { issues, ...runSource(source, { onIssue: (issue) => issues.push(issue) }) };
}

test('a recording has the CP and the holds of every instruction of a plain run', async () => {
  const source = lesson('2-strips');
  const { bench } = await benchWith(source);
  await bench.move({ to: 'next stop' });
  const { clocks, shapes, shapeNumbers } = await bench.record('');
  const recorded = Array.from(clocks, (clock, row) => [
    clock,
    shapes[shapeNumbers[row]].waits.map(({ cause, from, to }) => [cause, to - from]),
  ]);
  expect(recorded).toEqual(
    issuesOf(source).issues.map(({ clock, held }) => [
      clock,
      held.map((hold) => [hold.cause, hold.clocks]),
    ]),
  );
});

test('moving about changes neither the output nor the profile', async () => {
  const source = lesson('8-buffers');
  const straight = await benchWith(source);
  await straight.bench.move({ to: 'next stop' });

  const { bench, lines } = await benchWith(source, { breakpoints: [15] });
  await bench.move({ to: 'later clock', clocks: 300 });
  for (let n = 0; n < 3; n++) {
    expect((await bench.move({ to: 'next stop' })).reason).toBe('breakpoint');
    await bench.record('');
    await bench.move({ to: 'previous instruction' });
    await bench.move({ to: 'next instruction' });
  }
  bench.setBreakpoints([]);
  await bench.move({ to: 'start' });
  const { totals } = await bench.move({ to: 'next stop' });

  const { clocks, output } = runSource(source);
  expect(totals.clocks).toBe(clocks);
  expect(lines).toEqual(output.split('\n').slice(0, -1));
  expect(bench.profile().lines).toEqual(straight.bench.profile().lines);
});

test('a CP looks the same, whether it is stepped to or jumped to', async () => {
  const source = lesson('3-chaining');
  const [stepper, jumper] = [(await benchWith(source)).bench, (await benchWith(source)).bench];
  await jumper.move({ to: 'next stop' });
  const issueClocks = issuesOf(source).issues.map(({ clock }) => clock);
  for (let clock = 7; clock < 450; clock += 7) {
    const stepped = await stepper.move({ to: 'later clock', clocks: 7 });
    const jumped = await jumper.move({ to: 'clock', clock });
    expect([stepped.scene.clock, stepped.scene.issuing !== undefined]).toEqual([
      clock,
      issueClocks.includes(clock),
    ]);
    expect(jumped.scene).toEqual(stepped.scene);
    expect(jumped.contents).toEqual(stepped.contents);
  }
});

test('elements move through a chain at the times of the manual', async () => {
  const { bench } = await benchWith(CHAIN);
  const load = issuesOf(CHAIN).issues[3].clock;
  // The load's slot comes after 9 CPs, the multiply's 9 later, and the add's result 8 after that.
  const { scene } = await bench.move({ to: 'later clock', clocks: load + 9 + 9 + 8 });
  expect(scene.vectors.slice(0, 3).map(({ written }) => written.done)).toEqual([18, 9, 1]);
  const stages = (name) => scene.units.find((unit) => unit.name === name).stages;
  expect(stages('floating multiply')).toEqual([16, 15, 14, 13, 12, 11, 10]);
  expect(stages('floating add')).toEqual([7, 6, 5, 4, 3, 2]);
  expect(scene.busyBanks.filter(Boolean)).toHaveLength(4);
  expect(scene.port).toMatchObject({ register: 'V0', isStore: false });
});

test('an animation stops before the instruction of a breakpoint', async () => {
  const { bench } = await benchWith(CHAIN, { breakpoints: [6] });
  const { reason, scene } = await bench.move({
    to: 'later clock',
    clocks: 1000,
    obeysBreakpoints: true,
  });
  expect([reason, scene.next.line]).toEqual(['breakpoint', 6]);
});

test('a loop of one vector add tends to a result each CP', async () => {
  const { bench, order, loaded } = await benchWith(cal('A1 64', 'VL A1', 'V1 V2+FV3', 'STOP'));
  expect(loaded.vectorLoops).toEqual([{ first: 3, last: 3 }]);
  const { fit } = await bench.measure(order, loaded.quantities[0], loaded.vectorLoops[0]);
  // The first result comes after 6 + 2 CPs.
  expect(fit.asymptote).toBeCloseTo(80);
  expect(fit.halfLength).toBeCloseTo(8);
  expect(fitOf([1, 2, 3].map((length) => ({ length, mflops: 5 * length })))).toBeUndefined();
});

test('a program too big for the memory is refused in words', async () => {
  const { loaded } = await benchWith(cal('STOP', 'BSS 300000'), { memoryWords: 1 << 18 });
  expect(loaded.isReady).toBe(false);
  expect(loaded.diagnostics[0].message).toMatch(/needs \d+ words, and memory has 262144/);
});

test('an intrinsic function that hides a routine of a dropped object is warned of', async () => {
  const { bench, order } = await benchWith(fortran('PRINT *, SIN(X)', 'END'), {
    language: 'fortran',
  });
  const { modules } = assemble(cal('IDENT MINE', 'ENTRY SIN', 'SIN: J B00', 'END'));
  const files = [{ name: 'mine.o', bytes: writeObjects(modules) }];
  const { diagnostics } = await bench.check({ ...order, files });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    'this calls the intrinsic function SIN, and not your own SIN',
  ]);
});

test('of a flood, the console gets the end and the transcript all', () => {
  const teletype = new Teletype();
  const flood = Array.from({ length: 10_000 }, (_, n) => `line ${n}`);
  flood.forEach((line) => teletype.print(line));
  const [gap, ...shown] = teletype.takeLines();
  expect([gap, shown]).toEqual(['[8,000 lines not shown]', flood.slice(8000)]);
  expect(teletype.transcript).toBe(`${flood.join('\n')}\n`);
});

describe('radixes', () => {
  test.each([
    ['octal', 64, 0x4001800000000000n, '0400014000000000000000'],
    ['floating', 64, 0x4001800000000000n, '1.0'],
    ['decimal', 64, 0xffffffffffffffffn, '-1'],
    ['floating', 24, 0xfffffen, '-2'],
    ['decimal', 7, 64n, '64'],
    ['text', 64, 0x435241592d310000n, 'CRAY-1··'],
  ])('%s, %i bits', (radix, bits, value, text) => {
    expect([formatIn(radix, value, bits), parseIn(radix, text, bits)]).toEqual([text, value]);
  });

  test.each([
    ['octal', 24, '8', /not an octal number/],
    ['decimal', 24, '16777216', /does not fit in 24 bits/],
    ['floating', 64, '1E9999', /out of the machine's range/],
    ['text', 64, 'ninechars', /up to eight/],
  ])('%s refuses what it cannot hold', (radix, bits, text, message) => {
    expect(() => parseIn(radix, text, bits)).toThrow(message);
  });
});

test('Stop is heard within one long statement, and going on shows each line once', async () => {
  const source = fortran(
    ['DIMENSION K(60000)', 'DO I = 1, 60000', 'K(I) = I', 'END DO'],
    ["PRINT '(100I6)', K", "PRINT *, 'done'", 'END'],
  );
  const { bench } = await benchWith(source, { language: 'fortran' });
  const lineCount = () => bench.transcript().split('\n').length - 1;
  const moving = bench.move({ to: 'next stop' });
  while (lineCount() === 0) {
    await nextTurn();
  }
  bench.stop();
  expect((await moving).reason).toBe('stopped');
  expect(lineCount()).toBeLessThan(600);

  const { reason, problem } = await bench.move({ to: 'next stop' });
  expect([reason, problem]).toEqual(['exit', undefined]);
  expect(bench.transcript()).toBe(runSource([{ name: 'a.f', text: source }]).output);
});

test('going back over a file puts it back as it was', async () => {
  const source = fortran(
    ['DO I = 1, 3', 'WRITE (9) I', 'WRITE (8, *) I', 'END DO', 'REWIND 9', 'REWIND 8'],
    ['READ (9) J', 'READ (8, *) K', 'WRITE (9) 0', 'BACKSPACE 8', 'WRITE (8, *) 0'],
    ['IF (J .NE. 1 .OR. K .NE. 1) J = 1 / (J - J)', 'END'],
  );
  const { bench } = await benchWith(source, { language: 'fortran' });
  const { totals } = await bench.move({ to: 'next stop' });
  for (const clock of [1000, 200, 700]) {
    await bench.move({ to: 'clock', clock });
    expect(await bench.move({ to: 'next stop' })).toMatchObject({
      reason: 'exit',
      totals: { clocks: totals.clocks },
    });
  }
});
