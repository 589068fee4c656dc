import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { float } from '../../../src/base/arithmetic/float.js';
import { dataPath, ENGINES, hex, readLines } from '../../support/data.js';
import { floatRunner, OPERATIONS } from '../../support/float-runner.js';

// Cray's own stored answers are not ours to copy, so they are read only where they are present.
const DIAGNOSTIC = fileURLToPath(
  new URL('../../../../shared/vectors/float-diagnostic.txt', import.meta.url),
);

describe.each([
  ['float.txt', dataPath('vectors/float.txt'), 6005],
  ['float-derived.txt', dataPath('vectors/float-derived.txt'), 1515],
  ['float-diagnostic.txt', DIAGNOSTIC, 75],
])('%s', (_, path, count) => {
  const absent = path === DIAGNOSTIC && !existsSync(path);

  function check(compute) {
    const lines = readLines(path);
    expect(lines).toHaveLength(count);
    for (const line of lines) {
      const [opcode, a, b, word, error] = line.split(' ');
      const expected = { word: hex(word), rangeError: error === '1' };
      expect(compute(OPERATIONS[opcode], hex(a), hex(b)), line).toEqual(expected);
    }
  }

  test.skipIf(absent)('the plain units', () => check((name, a, b) => float[name](a, b)));

  describe.skipIf(absent).each(ENGINES)('the %s', (engine) => {
    test('scalar instructions', () => check(floatRunner(engine, 'scalar')));
    test('vector instructions', () => check(floatRunner(engine, 'vector')));
  });
});
