// Runs one random system on the interpreter and on a translating engine, and compares everything.
import { inspect, isDeepStrictEqual } from 'node:util';
import { Machine } from '../../../src/index.js';
import { firstDifference, memoryOf } from '../../support/machine.js';
import { Random } from '../../support/random.js';
import { randomAddress, randomDevices, randomSystem } from './system.js';

function firstDivergence(reference, subject) {
  const view = ({ machine: { registers: r, fault, memoryError }, devices }) => {
    const deviceStates = Object.values(devices).map((device) => device.save());
    return { ...r, vl: r.vl, vm: r.vm, fault, memoryError, deviceStates };
  };
  const [expected, actual] = [view(reference), view(subject)];
  const register = Object.keys(expected).find(
    (key) => !isDeepStrictEqual(expected[key], actual[key]),
  );
  if (register !== undefined) {
    return `${register} is ${inspect(actual[register])}, not ${inspect(expected[register])}`;
  }
  const address = firstDifference(memoryOf(reference.machine), memoryOf(subject.machine));
  return address < 0 ? undefined : `memory differs at ${address.toString(8)}`;
}

function withBlameSince(clock, event) {
  const plain = ({ cause, clocks, resource }) => ({ cause, clocks, resource });
  return {
    ...event,
    held: event.held.map((hold) => (hold.by?.clock >= clock ? hold : plain(hold))),
  };
}

/** Throws at the first difference. Returns counts of what the run covered. */
export function compareEngines(seed, clocks, model = {}) {
  const random = new Random(~seed);
  const reference = randomSystem(seed, 'interpreter', model);
  const engine = seed % 3 === 0 ? 'auto' : 'translator';
  const subject = randomSystem(seed, engine, model);
  let translatedEarlier = 0;
  // A snapshot does not say which instruction made a reservation.
  let restoredAt = -1;
  const flagsSeen = new Set();
  let result = { reason: 'limit', clocks: 0, instructions: 0 };

  while (result.clocks < clocks) {
    const from = result.clocks;
    const observed = random.chance(0.15);
    const span = 1 + random.below(observed ? 300 : random.pick([100, 3000, 30_000, 100_000]));
    const stopAtExchange = random.chance(0.4);
    const advance = ({ machine }) => {
      const events = [];
      const onIssue = observed
        ? (event) => events.push(withBlameSince(restoredAt, event))
        : undefined;
      return { ...machine.run({ maxClocks: from + span, stopAtExchange, onIssue }), events };
    };

    if (random.chance(0.04)) {
      const [address, bits] = [randomAddress(random, subject.ba), random.pick([[3], [70], [3, 4]])];
      [reference, subject].forEach(({ machine }) => machine.injectFault(address, bits));
    }
    if (random.chance(0.03)) {
      [reference, subject].forEach(({ machine }) => machine.signalFromMcu());
    }
    // Only the subject goes through a snapshot, which must change nothing.
    if (random.chance(0.02)) {
      restoredAt = from;
      translatedEarlier += subject.machine.translatedInstructions;
      subject.devices = randomDevices(seed);
      subject.machine = Machine.restore(subject.machine.snapshot(), {
        engine,
        devices: subject.devices,
      });
    }

    // Only the subject makes this stop, which must change nothing.
    if (!observed && !stopAtExchange) {
      subject.machine.run({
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
      flagsSeen.add(reference.machine.registers.flags);
    }
  }
  return {
    instructions: result.instructions,
    translated: translatedEarlier + subject.machine.translatedInstructions,
    flags: [...flagsSeen].reduce((all: number, flags: number) => all | flags, 0),
  };
}
