// A small share of `npm run test:compiler`.
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { faultIn } from './check.js';
import { byCray1 } from './compare.js';
import { generate } from './program.js';
import { sourceOf } from './tree.js';

const ROUTINES = 10;
const SEEDS = Array.from({ length: 12 }, (_, seed) => seed);

test.each(SEEDS)('the program of seed %i prints the same however it is compiled', (seed) => {
  expect(faultIn(generate(seed, ROUTINES), { reduces: false })).toBeUndefined();
});

test('the programs reach each way of vectorizing, and draw no warning', () => {
  const results = SEEDS.map((seed) => compile(sourceOf(generate(seed, ROUTINES).tree), 'a.f'));
  const said = results
    .flatMap(({ loops }) => loops)
    .flatMap(({ message, notes }) => [message, ...notes.map((note) => note.message)])
    .join('\n');
  const ways = ['a sum', 'a maximum', 'mask', 'strips of', 'split', 'kept', 'a test', 'inlined'];
  expect(ways.filter((way) => !said.includes(way))).toEqual([]);
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
});

test('a fault that is planted is found, and its program is cut down to it', () => {
  const faulty = (source) => byCray1({})(source.replaceAll('+ M*N', '+ M'));
  const program = Array.from({ length: 100 }, (_, seed) => generate(seed, 1))
    .filter(({ tree }) => sourceOf(tree).includes('+ M*N'))
    .find((each) => faultIn(each, { ways: { faulty }, reduces: false }));
  const before = sourceOf(program.tree).split('\n').length;
  const report = faultIn(program, { ways: { faulty } });
  expect(report).toMatch(new RegExp(`^Seed ${program.seed}, faulty: line \\d+ should be`));
  expect(report).toContain('+ M*N');
  expect(report.split('\n').length).toBeLessThan(before / 3);
});
