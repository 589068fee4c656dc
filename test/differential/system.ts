// A random installation with a tiny monitor that time-slices two random programs.
import { Machine } from '../../src/machine/machine.js';
import { deposit, exchangePackage, octalParcels, writeWords } from '../support/machine.js';
import { Random } from '../support/random.js';
import { DATA, FIELD_WORDS, ProgramWriter } from './program.js';

const MONITOR_P = 0o1000;

// A1 and A2 hold the addresses of the two packages, each followed by a copy of its first word.
const MONITOR = octalParcels(
  [
    '001414 001406', //         PCI S1, ECI
    '030301 030102 030203', //  NEXT: swap A1 and A2
    '121200 000003', //         S2 3,A1
    '044024', //                S0 S2&S4      the program range flag
    '045223', //                S2 #S3&S2     clear all flags
    '131200 000003', //         3,A1 S2
    '014000 001021', //         JSZ GO
    '121200 000020', //         S2 16,A1
    '131200 000000', //         0,A1 S2       start the program again
    '001405 001310 004000', //  GO: CCI, XA A1, EX
    '006000 001002', //         J NEXT
  ].join(' '),
);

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
  writeWords(machine, packageAddress, [...words, words[0]]);
}

/** The same seed gives the same system, whatever the engine. */
export function randomSystem(seed, engine) {
  const random = new Random(seed);
  const machine = new Machine({
    engine,
    memoryWords: 1 << 18,
    banks: random.pick([8, 16]),
    vectorPopulation: random.chance(0.9),
    programmableClock: random.chance(0.95),
    monitorModeInterrupt: random.chance(0.9),
  });

  const lastField = ((1 << 18) - FIELD_WORDS) / 16;
  loadProgram(machine, random, 0o40, random.between(0o40, 0o2000));
  // The second field often ends where memory does.
  loadProgram(machine, random, 0o100, random.pick([0o4000, lastField, lastField]));
  machine.registers.v.forEach((v) => v.set(Array.from(v, () => random.float())));

  const interval = random.pick([300, 2000, 9000, 40_000, 1e9]);
  const s = [0, interval, 0, 0o777n << 24n, 0o020n << 24n];
  writeWords(machine, 0, exchangePackage({ p: MONITOR_P, monitor: true, a: [0, 0o40, 0o100], s }));
  deposit(machine, MONITOR_P, MONITOR);
  machine.deadStart();
  return machine;
}
