// The expected CPs are those of the timing model's worked examples, times the passes.
import { expect, test } from 'vitest';
import { Profiler } from '../../../src/inspect/analysis/profile/profile.js';
import { SourceMap } from '../../../src/inspect/analysis/source-map.js';
import { Job } from '../../../src/system/cos/job.js';
import { cal, programOf } from '../../support/cal.js';

function profileOf(...lines) {
  const program = programOf(cal(...lines));
  const job = new Job(program, { print() {}, log() {} });
  const profiler = new Profiler(job.machine, new SourceMap(program));
  return profiler.finish(job.run().clocks);
}

/** The body starts at line 2, and runs 1,000 times. */
const looped = (...body) =>
  profileOf('A7 1000', `L: ${body[0]}`, body.slice(1), 'A7 A7-1', 'A0 A7', 'JAN L', 'STOP');

test.each([
  [
    ['S1 /HS2', 'V0 ,A0,1', 'V1 S1*FV0', 'S3 V1,A1'],
    "line 4 missed V0's chain slot by 4 CPs, waiting for S1 from line 2: 60,000 CPs in all",
  ],
  [
    ['V0 V1+V2', 'S1 /HS2', 'S2 S1', 'V3 V0&V4', 'S3 V3,A1'],
    "line 5 missed V0's chain slot by 11 CPs, because line 4 was waiting for S1 from line 3: 53,000 CPs in all",
  ],
  [
    ['V0 V1&V2', 'PASS', 'PASS', 'PASS', 'PASS', 'V3 V0+V4', 'S3 V3,A1'],
    "line 7 missed V0's chain slot by 1 CP, because line 6 was issuing then: 63,000 CPs in all",
  ],
  [['S3 /HS2', 'S4 S3*IS2'], 'line 3 waited for S3 from line 2: 13,000 CPs in all'],
  [
    ['A1 16', 'V0 ,A0,A1'],
    'line 3 moved a word only every 4 CPs, because its stride kept meeting a busy bank: 192,000 CPs in all',
  ],
  [['A1 1', 'A2 2'], 'line 6 waited for A0 from line 5: 3,000 CPs in all'],
  [
    ['A1 20', 'T00,A1 ,A0'],
    'the block transfer at line 3 held up what came next: 33,000 CPs in all',
  ],
])('the biggest loss of %j', (body, message) => {
  expect(looped(...body).losses[0].message).toBe(message);
});

test('a well-ordered multiply has no loss to speak of, and its units are named', () => {
  const step = (to, from) => ['V0 ,A0,1', 'V1 S1*FV0', `${to} V1+F${from}`];
  const { losses, remarks, units, memory, meanVectorLength } = looped(
    ...step('V3', 'V2'),
    ...step('V2', 'V3'),
  );
  // Each load waits 5 CPs for V0 after memory has come free.
  expect(losses.map(({ message }) => message.replace(/:.*/, ''))).toEqual([
    'line 5 waited for V0, reserved by line 3',
    'line 2 waited for V0, reserved by line 6',
  ]);
  expect(remarks).toHaveLength(3);
  expect(units.slice(0, 2).map(({ unit, operations }) => [unit, operations])).toEqual([
    ['floating add', 128_000],
    ['floating multiply', 128_000],
  ]);
  expect(memory.use).toBeCloseTo(64 / 73, 2);
  expect(meanVectorLength).toBe(64);
});

test('a routine is charged for its lines, and a branch for its own delay', () => {
  const { routines, lines } = profileOf(
    ['MAIN: A7 1000', 'L: R SUB', 'A7 A7-1', 'A0 A7', 'JAN L', 'STOP'],
    ['SUB: A1 5', 'J B00'],
  );
  // J B00 takes 7 CPs, and R takes 5.
  expect(routines[1]).toEqual({
    name: 'SUB',
    p: 522,
    calls: 1000,
    instructions: 2000,
    clocks: 8000,
    held: { branch: 6000 },
  });
  expect(lines.find(({ line }) => line === 2)).toMatchObject({
    text: 'L R SUB',
    clocks: 5000,
    held: { 'second-parcel': 1000, branch: 3000 },
  });
});

test('short vectors and system calls are remarked on', () => {
  expect(looped('A1 4', 'VL A1', 'V1 V2+V3', 'PRINT').remarks).toEqual([
    '1,000 system calls took 49,000 CPs.',
    'Vectors had 4.0 elements on average, and each pays the start-up of one of 64.',
  ]);
});
