// Runs one random system on the interpreter and on a translating engine, and compares everything.
import { inspect, isDeepStrictEqual } from 'node:util';
import { firstDifference, memoryOf } from '../support/machine.js';
import { Random } from '../support/random.js';
import { randomSystem } from './system.js';

function firstDivergence(reference, subject) {
  const view = ({ registers: r, fault }) => ({ ...r, vl: r.vl, vm: r.vm, fault });
  const [expected, actual] = [view(reference), view(subject)];
  const register = Object.keys(expected).find(
    (key) => !isDeepStrictEqual(expected[key], actual[key]),
  );
  if (register !== undefined) {
    return `${register} is ${inspect(actual[register])}, not ${inspect(expected[register])}`;
  }
  const address = firstDifference(memoryOf(reference), memoryOf(subject));
  return address < 0 ? undefined : `memory differs at ${address.toString(8)}`;
}

/** Throws at the first difference. Returns counts of what the run covered. */
export function compareEngines(seed, clocks) {
  const random = new Random(~seed);
  const reference = randomSystem(seed, 'interpreter');
  const subject = randomSystem(seed, seed % 3 === 0 ? 'auto' : 'translator');
  const flagsSeen = new Set();
  let result = { reason: 'limit', clocks: 0, instructions: 0 };

  while (result.clocks < clocks) {
    const from = result.clocks;
    const observed = random.chance(0.15);
    const span = 1 + random.below(observed ? 300 : random.pick([100, 3000, 30_000, 100_000]));
    const stopAtExchange = random.chance(0.4);
    const advance = (machine) => {
      const events = [];
      const onIssue = observed ? (event) => events.push(event) : undefined;
      return { ...machine.run({ maxClocks: from + span, stopAtExchange, onIssue }), events };
    };

    // Only the subject makes this stop, which must change nothing.
    if (!observed && !stopAtExchange) {
      subject.run({
        maxClocks: from + span,
        [random.pick(['maxClocks', 'pauseAfter'])]: from + random.below(span),
      });
    }
    result = advance(reference);
    const actual = advance(subject);

    const divergence = isDeepStrictEqual(actual, result)
      ? firstDivergence(reference, subject)
      : `the run gave ${JSON.stringify(actual)}, not ${JSON.stringify(result)}`;
    if (divergence !== undefined) {
      throw new Error(`Seed ${seed}, between CP ${from} and ${result.clocks}: ${divergence}`);
    }
    if (result.reason === 'exchange') {
      flagsSeen.add(reference.registers.flags);
    }
  }
  return {
    instructions: result.instructions,
    translated: subject.translatedInstructions,
    flags: [...flagsSeen].reduce((all: number, flags: number) => all | flags, 0),
  };
}
