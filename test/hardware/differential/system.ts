// A random installation, with a tiny monitor that time-slices two random programs and keeps the
// channels busy.
import { Machine } from '../../../src/hardware/machine/machine.js';
import { cal, programOf } from '../../support/cal.js';
import { deposit, exchangePackage, writeWords } from '../../support/machine.js';
import { Random } from '../../support/random.js';
import { randomDevice } from './devices.js';
import { DATA, FIELD_WORDS, ProgramWriter } from './program.js';

const [STARTS, LIMITS] = [0o300, 0o340];

// A1 and A2 hold the addresses of the two packages, each followed by a copy of its first word.
// S1 is the clock's interval, S3 a mask for all the flags, and S4 one for program range.
const MONITOR = programOf(
  cal(
    ['PCI S1', 'ECI', 'A4 25', 'BEGIN: R RESTART', 'A4 A4-1', 'A0 A4', 'JAN BEGIN'],
    ['NEXT: A3 A1', 'A1 A2', 'A2 A3'],
    ['S2 3,A1', 'S0 S2&S4', 'S2 #S3&S2', '3,A1 S2', 'JSZ POLL', 'S2 16,A1', '0,A1 S2'],
    ['POLL: A4 CI', 'A0 A4', 'JAZ GO', 'CI,A4', 'R RESTART', 'J POLL'],
    ['GO: CCI', 'XA A1', 'EX', 'J NEXT'],
    [
      `RESTART: A0 ${LIMITS},A4`,
      'JAZ DONE',
      `A5 ${LIMITS},A4`,
      'CL,A4 A5',
      `A5 ${STARTS},A4`,
      'CA,A4 A5',
      'DONE: J B00',
    ],
  ),
);

/** By input channel. Half of the systems have none. */
export function randomDevices(seed) {
  const random = new Random(seed + 0x5eed);
  const channels = Array.from(
    { length: random.pick([0, 0, 0, 1, 2, 5]) },
    () => 2 + 2 * random.below(12),
  );
  return Object.fromEntries(channels.map((channel) => [channel, randomDevice(seed + channel)]));
}

/** Somewhere in a program's data or, now and then, its code. */
export function randomAddress(random, ba) {
  return 16 * ba + (random.chance(0.15) ? random.below(60) : DATA.start + 600 + random.below(100));
}

function loadProgram(machine, random, packageAddress, ba) {
  const writer = new ProgramWriter(random);
  const p = writer.write();
  const junk = random.chance(0.05);
  deposit(
    machine,
    64 * ba,
    writer.parcels.map((parcel) => (junk ? random.below(1 << 16) : parcel)),
  );

  const junkRate = random.pick([0, 0.02, 0.3]);
  const value = () => (random.chance(junkRate) ? random.word() : random.float());
  writeWords(machine, 16 * ba + DATA.start, Array.from({ length: DATA.words }, value));

  const words = exchangePackage({
    p,
    ba,
    la: ba + FIELD_WORDS / 16,
    xa: packageAddress / 16,
    vl: random.below(128),
    monitor: random.chance(0.1),
    interruptMonitor: random.chance(0.5),
    floatingPoint: random.chance(0.2),
    s: Array.from({ length: 8 }, value),
  });
  // ICM and IUM.
  words[2] |= BigInt(random.pick([0, 2, 8, 10])) << 24n;
  writeWords(machine, packageAddress, [...words, words[0]]);
}

/** Most of these are models that can be translated, since any other has only one engine. */
export function randomModel(seed) {
  const random = new Random(seed ^ 0x5eed);
  const time = (most) => random.between(1, random.pick([8, 20, most]));
  const isPlain = random.chance(0.8);
  return {
    banks: isPlain ? random.pick([1, 2, 4, 8, 16]) : random.pick([3, 16, 31, 64]),
    bankCycle: isPlain ? random.pick([1, 2, 4]) : random.pick([3, 4, 6, 20]),
    lanes: isPlain ? 1 : random.pick([1, 2, 16]),
    ports: random.between(1, 4),
    chaining: random.pick(['slot', 'flexible', 'none']),
    load: time(200),
    floatAdd: time(64),
    floatMultiply: time(64),
    reciprocal: time(64),
    vectorAdd: time(64),
    vectorLogical: time(64),
    vectorShift: time(64),
  };
}

/** The same seed gives the same system, whatever the engine. */
export function randomSystem(seed, engine, model) {
  const random = new Random(seed);
  const machine = new Machine({
    engine,
    model,
    memoryWords: 1 << 18,
    banks: random.pick([8, 16]),
    vectorPopulation: random.chance(0.9),
    programmableClock: random.chance(0.95),
    monitorModeInterrupt: random.chance(0.9),
  });

  const lastField = ((1 << 18) - FIELD_WORDS) / 16;
  const ba = random.between(0o40, 0o2000);
  loadProgram(machine, random, 0o40, ba);
  // The second field often ends where memory does.
  loadProgram(machine, random, 0o100, random.pick([0o4000, lastField, lastField]));
  machine.registers.v.forEach((v) => v.set(Array.from(v, () => random.float())));

  const interval = random.pick([300, 2000, 9000, 40_000, 1e9]);
  const s = [0, interval, 0, 0o777n << 24n, 0o020n << 24n];
  writeWords(
    machine,
    0,
    exchangePackage({ p: MONITOR.start, monitor: true, a: [0, 0o40, 0o100], s }),
  );
  writeWords(machine, MONITOR.origin, MONITOR.words);

  const devices = randomDevices(seed);
  for (const [input, device] of Object.entries(devices)) {
    machine.attach(Number(input), device);
    for (const channel of [Number(input), Number(input) + 1]) {
      const address = randomAddress(random, ba);
      machine.write(STARTS + channel, BigInt(address));
      machine.write(LIMITS + channel, BigInt(address + random.between(1, 50)));
    }
  }
  machine.deadStart();
  return { machine, devices, ba };
}
