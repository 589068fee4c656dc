// CPs from an instruction's first parcel reaching CIP to the issue of the next instruction.
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../support/data.js';
import { deposit, recycledMachine } from '../../support/machine.js';

const [PASS, EX, READ_CLOCK_TO_S1, READ_CLOCK_TO_S2] = [0o001000, 0o004000, 0o072100, 0o072200];
const jumpTo = (target) => [0o006000, target];
const [HOME, NEXT_BLOCK, TARGET, START] = [1024, 1088, 2048, 4096];

/** Each is given for: the second parcel in the same buffer, in another, in none. */
const TABLE = [
  ['two parcels, no branch', [0o020100, 0], undefined, { 16: [2, 4, 13], 8: [2, 4, 17] }],
  ['a branch not taken', [0o011000, TARGET], undefined, { 16: [2, 4, 13], 8: [2, 4, 17] }],
  ['006, target buffered', [0o006000, TARGET], true, { 16: [5, 7, 16], 8: [5, 7, 20] }],
  ['007, target buffered', [0o007000, TARGET], true, { 16: [5, 7, 16], 8: [5, 7, 20] }],
  ['010 taken, target buffered', [0o010000, TARGET], true, { 16: [5, 7, 16], 8: [5, 7, 20] }],
  ['006, target not buffered', [0o006000, TARGET], false, { 16: [14, 16, 25], 8: [18, 20, 33] }],
  [
    '014 taken, target not buffered',
    [0o014000, TARGET],
    false,
    { 16: [14, 16, 25], 8: [18, 20, 33] },
  ],
  ['005, target buffered', [0o005001, PASS], true, { 16: [7, 7, 16], 8: [7, 7, 20] }],
  ['005, target not buffered', [0o005001, PASS], false, { 16: [16, 16, 25], 8: [20, 20, 33] }],
];

function measure(options, parcels, targetBuffered, column) {
  const machine = recycledMachine(options);
  const r = machine.registers;

  // Jumps through the blocks that are to be buffered, then idles until memory is quiet.
  const stops = [column === 1 && NEXT_BLOCK + 32, targetBuffered && TARGET + 32].filter(Boolean);
  const route = [START, ...stops, HOME];
  route.slice(1).forEach((to, n) => deposit(machine, route[n], jumpTo(to)));
  const lead = Array(column === 0 ? 30 : 62).fill(PASS);
  deposit(machine, HOME, [...lead, READ_CLOCK_TO_S1, ...parcels, READ_CLOCK_TO_S2, EX]);
  deposit(machine, TARGET, [READ_CLOCK_TO_S2, EX]);
  r.b[1] = TARGET;
  r.p = START;

  const { instructions } = machine.run({ stopAtExchange: true });
  expect(machine.translatedInstructions).toBe(
    options.engine === 'translator' ? instructions - 1 : 0,
  );
  return Number(r.s[2] - r.s[1]) - 1;
}

describe.each(ENGINES.flatMap((engine) => [16, 8].map((banks) => ({ engine, banks }))))(
  '$engine, $banks banks',
  (options) => {
    test.each(TABLE)('%s', (_, parcels, targetBuffered, times) => {
      const measured = [0, 1, 2].map((column) => measure(options, parcels, targetBuffered, column));
      expect(measured).toEqual(times[options.banks]);
    });
  },
);
