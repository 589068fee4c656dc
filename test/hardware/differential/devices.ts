import { Random } from '../../support/random.js';

/** A device that sends, stalls and blunders at random, and keeps a digest of all that it sees. */
export function randomDevice(seed) {
  let state = { calls: 0, digest: 0n, isHolding: false };
  const setup = new Random(seed);
  const [pause, longest] = [setup.pick([1000, 10_000, 60_000]), setup.pick([3, 40])];

  function note(port, words = []) {
    const mixed = [BigInt(port.clock), ...words].reduce(
      (sum, word) => 31n * sum + word,
      state.digest,
    );
    state.digest = BigInt.asUintN(64, mixed);
    return new Random(seed + 7919 * ++state.calls);
  }

  return {
    channelType: setup.pick(['asynchronous', 'high-speed', 'synchronous']),
    masterClear: (port) => port.wakeAt(port.clock + note(port).below(pause)),
    receive(words, port) {
      // The monitor starts the channel again at once. Translated code needs a lull to run in.
      state.isHolding = note(port, words).chance(0.8);
      if (state.isHolding) {
        port.hold();
      }
    },
    sent: (port) => note(port),
    wake(port) {
      const random = note(port);
      if (port.backlog === 0) {
        const parcels = Array.from({ length: random.below(4 * longest) }, () =>
          random.below(1 << 16),
        );
        port.sendParcels(parcels, {
          parity: random.chance(0.1) ? [3] : [],
          disconnect: random.chance(0.9),
        });
      }
      if (state.isHolding || random.chance(0.02)) {
        port.resume();
      }
      state.isHolding = false;
      port.wakeAt(port.clock + random.below(pause));
    },
    save: () => state,
    restore: (saved) => (state = saved),
  };
}
