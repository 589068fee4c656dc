import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runSource } from '../../../src/index.js';

function outputOf(name) {
  const text = readFileSync(`examples/fortran/${name}`, 'utf8');
  const { outcome, warnings, output } = runSource([{ name, text }]);
  expect([outcome, warnings]).toEqual(['exit', []]);
  return output;
}

test('hello finds the last bit of a 48-bit coefficient', () => {
  const [, step] = /step is (\S+),/.exec(outputOf('hello.f'));
  expect(Number(step) / 2 ** -47).toBeCloseTo(1, 3);
});

test('triad gives 1 + 3 * 2', () => {
  expect(Number(outputOf('triad.f'))).toBe(7);
});

test('heat tends to a quarter of the hot edge, and sooner in vector code', () => {
  const [jacobi, seidel] = [...outputOf('heat.f').matchAll(/at (.+) after (.+) ms/g)].map(
    ([, centre, time]) => ({ centre: Number(centre), time: Number(time) }),
  );
  expect(jacobi.centre).toBeCloseTo(25, 0);
  expect(seidel.centre).toBeCloseTo(25, 0);
  expect(jacobi.time).toBeLessThan(seidel.time / 2);
});

test('solve finds every unknown to eight places', () => {
  const [, error] = /worst error (\S+)/.exec(outputOf('solve.f'));
  expect(Number(error)).toBeLessThan(1e-8);
});

test('mandel draws what IEEE arithmetic does', () => {
  const shade = (cx, cy) => {
    let [x, y, steps] = [0, 0, 0];
    while (steps < 40 && x * x + y * y < 4) {
      [x, y, steps] = [x * x - y * y + cx, 2 * x * y + cy, steps + 1];
    }
    return ' .:-=+*#@'[Math.floor((8 * steps) / 40)];
  };
  const rows = Array.from({ length: 21 }, (_, j) =>
    Array.from({ length: 64 }, (_, i) => shade(((i + 1) * 2.8) / 64 - 2.1, 1.1 - 0.11 * j)),
  );
  const drawn = outputOf('mandel.f').split('\n').slice(0, -1);
  expect(drawn.map((row) => row.trimEnd())).toEqual(
    rows.map((row) => ` ${row.join('')}`.trimEnd()),
  );
});
