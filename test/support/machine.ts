import { LAYOUT } from '../../src/hardware/cpu/storage.js';
import { Machine } from '../../src/hardware/machine/machine.js';

/** Writes parcels from an absolute parcel address on. */
export function deposit(machine, p, parcels) {
  parcels.forEach((parcel, n) => {
    const address = (p + n) >> 2;
    const shift = BigInt(48 - 16 * ((p + n) & 3));
    const others = machine.read(address) & ~(0xffffn << shift);
    machine.write(address, others | (BigInt(parcel) << shift));
  });
}

/** Parcels written in octal and separated by blanks. */
export function octalParcels(text) {
  return text.split(' ').map((parcel) => parseInt(parcel, 8));
}

export function machineWith(parcels, options = {}, p = 0o1000) {
  const machine = new Machine(options);
  deposit(machine, p, parcels);
  machine.registers.p = p;
  return machine;
}

const spares = new Map();

/**
 * A machine in the state of a new one, good until the next call. Checking all of a really new
 * machine's memory takes far longer than a test case does.
 */
export function recycledMachine({ engine, banks = 16 }) {
  const key = `${engine} ${banks}`;
  const machine = spares.get(key) ?? new Machine({ engine, banks });
  spares.set(key, machine);

  writeWords(machine, 0, exchangePackage({}));
  machine.deadStart();
  const { b, t, v } = machine.registers;
  [memoryOf(machine), t, ...v].forEach((words) => words.fill(0n));
  b.fill(0);
  machine.registers.vm = 0n;
  return machine;
}

/** All of memory at once: reading a million words singly would make the tests slow. */
export function memoryOf(machine) {
  return new BigUint64Array(machine.registers.a.buffer, LAYOUT.memory, machine.memoryWords);
}

/** The first address at which two memories differ, or -1. */
export function firstDifference(a, b) {
  const bytes = (words) => Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  return bytes(a).equals(bytes(b)) ? -1 : a.findIndex((word, address) => word !== b[address]);
}

/** An exchange package, laid out by hand from figure 3-8 of the manual. */
export function exchangePackage({
  p = 0,
  ba = 0,
  la = 1 << 16,
  xa = 0,
  vl = 0,
  flags = 0,
  ...rest
}) {
  const { monitor = false, interruptMonitor = false, floatingPoint = false, a = [], s = [] } = rest;
  const at = (value, shift) => BigInt(value) << BigInt(shift);
  const words = Array.from({ length: 16 }, (_, n) => BigInt((n < 8 ? a[n] : s[n - 8]) ?? 0));
  words[0] |= at(p, 24);
  words[1] |= at(ba, 28) | at(interruptMonitor, 24);
  words[2] |= at(la, 28) | at(floatingPoint, 26) | at(monitor, 24);
  words[3] |= at(xa, 40) | at(vl, 33) | at(flags, 24);
  return words;
}

export function writeWords(machine, address, words) {
  words.forEach((word, n) => machine.write(address + n, word));
}
