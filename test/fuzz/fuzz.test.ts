// A quick share of `npm run test:fuzz`.
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { TARGETS } from './targets.js';

const COUNTS = {
  cal: 200,
  fortran: 60,
  format: 1000,
  object: 1000,
  dataset: 1000,
  snapshot: 60,
  link: 1000,
  words: 30,
};

test.each(Object.keys(TARGETS))('mutated input never crashes the reader of: %s', (name) => {
  const outcomes = Array.from({ length: COUNTS[name] }, (_, seed) => {
    try {
      return TARGETS[name](new Random(seed));
    } catch (error) {
      throw new Error(`Seed ${seed}`, { cause: error });
    }
  });
  // Or the mutations are too mild, or too wild, to test anything.
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});
