import { expect, test } from 'vitest';
import { compareEngines } from './compare.js';
import { randomModel } from './system.js';

test('the engines agree on random programs, stopped and resumed at random', () => {
  const runs = Array.from({ length: 40 }, (_, seed) => compareEngines(seed, 200_000));
  const total = (name) => runs.reduce((sum, run) => sum + run[name], 0);

  // The agreement means something only if the programs were translated, and were interrupted with
  // each of the nine flags.
  expect(total('translated')).toBeGreaterThan(total('instructions') / 2);
  expect(runs.reduce((all, { flags }) => all | flags, 0)).toBe(0o777);
});

test('they agree on random models too', () => {
  const runs = Array.from({ length: 20 }, (_, seed) =>
    compareEngines(seed, 100_000, randomModel(seed)),
  );

  // Long times make wide bounds, so less is translated than on a CRAY-1, and some models not at all.
  const total = (name) => runs.reduce((sum, run) => sum + run[name], 0);
  expect(total('translated')).toBeGreaterThan(total('instructions') / 3);
});
