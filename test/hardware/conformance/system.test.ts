import { expect, test } from 'vitest';
import { ENGINES, expandState, readCases } from '../../support/data.js';
import { firstDifference, memoryOf, recycledMachine } from '../../support/machine.js';

const wordsOf = (state) => expandState(state).map(([key, word]) => [Number(key.slice(2)), word]);

const expected = new BigUint64Array(1 << 20);

test.each(ENGINES)('the %s makes the exchanges of system.jsonl', (engine) => {
  const cases = readCases('system.jsonl');
  expect(cases).toHaveLength(125);

  for (const { id, banks, image, exchanges, out } of cases) {
    const machine = recycledMachine({ engine, banks });
    wordsOf(image).forEach(([address, word]) => machine.write(address, word));
    expected.set(memoryOf(machine));
    wordsOf(out).forEach(([address, word]) => (expected[address] = word));

    machine.deadStart();
    const starts = exchanges.map(
      () => machine.run({ stopAtExchange: true, maxClocks: 1e8 }).clocks,
    );

    expect(starts, id).toEqual(exchanges);
    expect(firstDifference(memoryOf(machine), expected), id).toBe(-1);
  }
});
