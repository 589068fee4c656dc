import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Debugger } from '../../../src/inspect/debugger/debugger.js';
import { randomSystem } from '../../hardware/differential/system.js';
import { cal } from '../../support/cal.js';
import { debugging } from '../../support/debugger.js';
import { Random } from '../../support/random.js';

function stateOf(machine) {
  const { a, s, p } = machine.registers;
  const memory = createHash('sha1').update(machine.deadDump()).digest('hex');
  return { ...machine.run({ maxClocks: 0 }), a: [...a], s: [...s], p, memory };
}

test.each([1, 3, 8, 14, 21])(
  'the random system %d goes back to the states of a plain run',
  async (seed) => {
    const { machine } = randomSystem(seed, 'auto');
    const run = (limits) => ({ ...machine.run(limits), outcome: 'limit' });
    const target = new Debugger({
      open: () => ({ machine, programs: [], run }),
      isInterrupted: async () => false,
    });
    const random = new Random(seed);
    const positions = Array.from({ length: 4 }, () => random.below(20_000));

    const plain = randomSystem(seed, 'interpreter').machine;
    const expected = new Map();
    for (const maxSteps of positions.toSorted((a, b) => a - b)) {
      plain.run({ maxSteps });
      expected.set(maxSteps, stateOf(plain));
    }

    await target.step(20_000, 'instruction', false);
    for (const position of positions) {
      const distance = position - target.history.position;
      await (distance < 0
        ? target.reverseStep(-distance, 'instruction')
        : target.step(distance, 'instruction', false));
      expect(stateOf(machine)).toEqual(expected.get(position));
    }
  },
);

// Each outer pass prints its number, after an inner loop of 3 million instructions.
const LONG = cal(
  ['A2 0', 'OUTER: A2 A2+1', 'A1 1000000', 'INNER: A1 A1-1', 'A0 A1', 'JAN INNER'],
  ['PASSES,0 A2', 'PRINT A2', 'A3 40', 'A0 A2-A3', 'JAN OUTER', 'STOP', 'PASSES: CON 0'],
);

test('a run of 10^8 instructions can be gone through backwards, and prints nothing twice', async () => {
  const { ask, output } = debugging(LONG);
  const end = await ask('run');
  expect(await ask('reverse-step 2')).toContain('line 11');
  expect(await ask('watch PASSES', 'rc', 'rc')).toContain('changes from 38 to 39');
  expect(await ask('p PASSES')).toBe('PASSES = 38');
  expect(await ask('delete', 'break INNER if A1 == 5 && A2 == 2', 'rc', 'p A1 + 100*A2')).toBe(
    'A1 + 100*A2 = 205',
  );
  expect(await ask('rsi 3000', 'p A1')).toBe('A1 = 1005');
  expect(await ask('rc')).toMatch(/^This is the start of the run.\nCP 0/);
  expect(await ask('delete', 'continue')).toBe(end);
  expect(output).toEqual(Array.from({ length: 40 }, (_, n) => `A2 = ${n + 1}`));
});

test('a change is undone by going back past it, made again on the way forward, and starts a new future', async () => {
  const { ask, output } = debugging(cal('A1 1', 'A2 A1+A1', 'PRINT A2', 'STOP'));
  expect(await ask('run', 'rs 3', 'set A1 = 5', 'c', 'rs 3', 'p A1')).toBe('A1 = 5');
  expect(await ask('rs', 'p A1')).toBe('A1 = 0');
  expect(await ask('c', 'p A2')).toBe('A2 = 10');
  expect(output).toEqual(['A2 = 2', 'A2 = 10']);
  expect(await ask('run', 'p A2')).toBe('A2 = 2');
});

test('the checkpoints are few, however long the run', async () => {
  const { ask, target } = debugging(cal('L: A1 A1+1', 'J L'));
  await ask('stepi 15e8');
  expect(target.history['landmarks']).toHaveLength(24);
  expect(await ask('rsi 1400000000', 'p A1')).toBe(`A1 = ${BigInt.asIntN(24, 50_000_000n)}`);
});
