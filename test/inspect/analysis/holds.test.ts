// Properties of the holds and of the profile, on the differential test's random systems.
import { expect, test } from 'vitest';
import { HOLD_CAUSES } from '../../../src/hardware/cpu/timing/holds.js';
import { Profiler } from '../../../src/inspect/analysis/profile/profile.js';
import { SourceMap } from '../../../src/inspect/analysis/source-map.js';
import { randomSystem } from '../../hardware/differential/system.js';

const SEEDS = Array.from({ length: 24 }, (_, n) => 100 + n);
const NO_SOURCE = new SourceMap({ origin: 0, words: [], start: 0, lines: new Map(), symbols: [] });

/** Whether the earlier instruction, going by its text alone, could cause such a hold. */
const CAN_CAUSE = {
  register: (text, { resource }) => text.includes(resource),
  unit: (text) => /^V/.test(text),
  'result-path': (text, { resource }) => text.startsWith(resource),
  'chain-slot': (text, { resource }) => text.startsWith(resource),
  'missed-chain-slot': (text, { resource }) => text.startsWith(resource),
  bank: (text) => /,(A\d|0)/.test(text),
  memory: (text) => /,A0/.test(text),
  branch: (text) => /^(J|R )/.test(text),
  'second-parcel': (text) => /^(J|R )|\d/.test(text),
  'block-transfer': (text) => /[BT]\d\d,A/.test(text),
  exchange: (text) => /^(EX|ERR)/.test(text),
};

test('every CP between two issues has one cause, and a culprit that could be one', () => {
  const causes = new Set();
  const faults = [];
  for (const seed of SEEDS) {
    const issued = new Map();
    let previous = -1;
    const onIssue = (event) => {
      const waited = event.held.reduce((sum, { clocks }) => sum + clocks, 0);
      const isSound = (hold) => {
        const culprit = issued.get(hold.by?.clock);
        const needsNone =
          ['fetch', 'exchange', 'bank'].includes(hold.cause) || hold.resource === 'I/O';
        const isBlamedWell = hold.by
          ? culprit?.p === hold.by.p && CAN_CAUSE[hold.cause](culprit.text, hold)
          : needsNone;
        causes.add(hold.cause);
        return (
          hold.clocks >= 1 &&
          isBlamedWell &&
          (hold.cause === 'missed-chain-slot') === hold.late?.clocks > 0
        );
      };
      if (waited !== event.clock - previous - 1 || !event.held.every(isSound)) {
        faults.push({ seed, ...event });
      }
      previous = event.clock;
      issued.set(event.clock, event);
    };
    randomSystem(seed, 'auto').machine.run({ maxClocks: 30_000, onIssue });
  }
  expect(faults.slice(0, 1)).toEqual([]);
  expect([...causes].sort()).toEqual([...HOLD_CAUSES].sort());
});

test('a profile adds up, is the same from translated code, and changes nothing', () => {
  let translated = 0;
  for (const seed of SEEDS) {
    const [plain, fast] = ['interpreter', 'translator'].map((engine) => {
      const { machine } = randomSystem(seed, engine);
      const profiler = new Profiler(machine, NO_SOURCE);
      const result = machine.run({ maxClocks: 50_000 });
      translated += machine.translatedInstructions;
      const { lines, held, units, memory, clocks, instructions } = profiler.finish(result.clocks);
      expect({ clocks, instructions }).toEqual({
        clocks: result.clocks,
        instructions: result.instructions,
      });
      const costs = lines.map(({ p, clocks, held }) => ({ p, clocks, held }));
      return { result, costs, held, units, memory, s: [...machine.registers.s] };
    });
    const { machine } = randomSystem(seed, 'auto');
    expect(fast, `seed ${seed}`).toEqual(plain);
    expect({ result: machine.run({ maxClocks: 50_000 }), s: [...machine.registers.s] }).toEqual({
      result: plain.result,
      s: plain.s,
    });
  }
  expect(translated).toBeGreaterThan(100_000);
});
