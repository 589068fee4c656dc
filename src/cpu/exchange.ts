/** The exchange sequence, by which one program gives way to another (HR-0004 section 3). */
import type { Word } from '../arithmetic/word.js';
import { ProgrammableClock, RealTimeClock } from './clocks.js';
import { loadPackage, PACKAGE_WORDS, storePackage } from './exchange-package.js';
import { Flag } from './flags.js';
import type { Hardware } from './hardware.js';
import { Timing } from './timing/timing.js';

/** Stops issue. Flags that set while the issued work drains go into the same package. */
export function stopForExchange(hardware: Hardware, earliest: number): void {
  hardware.interrupts.senseThrough(hardware.timing.drain(earliest));
  hardware.exchangeDue = true;
}

/** The registers and the package that XA names trade places. */
export function exchange(hardware: Hardware): void {
  swapPackage(hardware, hardware.registers.exchangeAddress, storePackage(hardware.registers));
}

/**
 * Master clear, then an exchange with the package at word 0, in CP 0. Memory and the B, T, V and
 * VM registers are kept.
 */
export function deadStart(hardware: Hardware): void {
  hardware.timing = new Timing(hardware.configuration.banks);
  hardware.realTimeClock = new RealTimeClock();
  hardware.programmableClock = new ProgrammableClock();
  hardware.channels.clearAll();
  hardware.instructions = 0;
  hardware.flops = 0;
  swapPackage(hardware, 0, new Array<Word>(PACKAGE_WORDS).fill(0n));
}

/** Takes the time of an exchange, and then runs whatever program the registers describe. */
export function startProgram(hardware: Hardware): void {
  const { registers, timing, interrupts } = hardware;
  registers.interruptMonitorMode &&= hardware.configuration.monitorModeInterrupt;
  hardware.field = hardware.fieldOfRegisters();
  hardware.buffers.voidAll();
  timing.pipeline.exchange(timing.clock);
  hardware.exchangeDue = false;

  // Only a monitor can change the clock or a channel, and neither interrupts a monitor. So what
  // they will ask of a user program is known as it starts.
  interrupts.clear();
  interrupts.senseLoadedFlags();
  interrupts.schedule(Flag.programmableClock, hardware.programmableClock.nextRequest(timing.clock));
  if (hardware.channels.firstInterrupting() !== 0) {
    interrupts.schedule(Flag.io, timing.clock);
  }
}

function swapPackage(hardware: Hardware, exchangeAddress: number, outgoing: Word[]): void {
  const { memory } = hardware;
  const address = exchangeAddress * PACKAGE_WORDS;
  const incoming = outgoing.map((_, word) => memory.read(address + word));
  outgoing.forEach((value, word) => memory.write(address + word, value));
  loadPackage(hardware.registers, incoming);
  startProgram(hardware);
}
