import { MemoryPack } from '../../src/hardware/io/disk/dd19.js';
import { ComputerSystem } from '../../src/system/installation/computer-system.js';
import { bootImageOf, deckOf } from '../../src/system/installation/images.js';
import { monitorProgram } from '../../src/system/installation/monitor.js';
import { cal, programOf } from './cal.js';

const MONITOR = bootImageOf(monitorProgram());

export function deck(name, ...lines) {
  return deckOf(name, programOf(cal(...lines)));
}

/** CAL that uses some 12 CPs for each count. */
export function dawdle(count) {
  return [`A7 ${count}`, 'A7 A7-1', 'A0 A7', 'JAN *-2'];
}

/** A system that has been dead started into the monitor, or restored. `lines` has all it says. */
export function booted(options = {}, snapshot = undefined) {
  const lines = [];
  const system = new ComputerSystem(
    { controllers: [[new MemoryPack()]], hasFrontEnd: false, memoryWords: 1 << 18, ...options },
    { display: (line) => lines.push(line), print: (line, job) => lines.push(`${job}> ${line}`) },
    snapshot,
  );
  if (snapshot === undefined) {
    system.machine.deadStart(MONITOR);
  }

  function runUntil(pattern) {
    for (
      let { clocks } = system.run({ maxClocks: 0 });
      !lines.some((line) => pattern.test(line));
    ) {
      if (clocks > 2e8) {
        throw new Error(`Nothing matched ${pattern} in:\n${lines.join('\n')}`);
      }
      clocks += 20_000;
      system.run({ maxClocks: clocks });
    }
  }

  function shutDown() {
    system.mcu.endInput();
    return system.run({ maxClocks: 2e9 });
  }
  return { system, machine: system.machine, mcu: system.mcu, lines, runUntil, shutDown };
}

/** Runs decks from the card reader, and returns all that the system says. */
export function batch(decks, options = {}) {
  const { mcu, lines, shutDown } = booted(options);
  decks.forEach((job) => mcu.readCards(job));
  if (shutDown().outcome !== 'exit') {
    throw new Error(`The monitor did not shut down:\n${lines.join('\n')}`);
  }
  return lines;
}

export function printedBy(name, lines) {
  const prefix = `${name}> `;
  return lines.filter((line) => line.startsWith(prefix)).map((line) => line.slice(prefix.length));
}
