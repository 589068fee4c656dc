/** The exchange sequence, by which one program gives way to another (HR-0004 section 3). */
import type { Word } from '../../base/arithmetic/word.js';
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
  const { registers, interrupts } = hardware;
  swapPackage(hardware, registers.exchangeAddress, storePackage(registers, interrupts.memoryError));
}

/** Master clear and I/O clear, which set the clock back to CP 0. Memory, B, T, V and VM are kept. */
export function masterClear(hardware: Hardware): void {
  hardware.timing = new Timing(hardware.model, hardware.io);
  hardware.realTimeClock = new RealTimeClock();
  hardware.programmableClock = new ProgrammableClock();
  hardware.interrupts.masterClear();
  hardware.io.clearAll();
  hardware.instructions = 0;
  hardware.interruptions = 0;
  hardware.flops = 0;
}

/** The end of a dead start: an exchange with the package at word 0, which is left as zeros. */
export function startFromWordZero(hardware: Hardware): void {
  swapPackage(hardware, 0, new Array<Word>(PACKAGE_WORDS).fill(0n));
}

/** Takes the time of an exchange, and then runs whatever program the registers describe. */
export function startProgram(hardware: Hardware): void {
  const { registers, timing, interrupts } = hardware;
  registers.interruptMonitorMode &&= hardware.model.monitorModeInterrupt;
  hardware.field = hardware.fieldOfRegisters();
  hardware.buffers.voidAll();
  timing.pipeline.exchange(timing.clock);
  hardware.exchangeDue = false;
  hardware.exchangeReported = false;

  // Only a monitor can change the clock, which does not interrupt a monitor. So when it will
  // interrupt a user program is known as that starts.
  interrupts.startAfresh(timing.clock);
  interrupts.schedule(Flag.programmableClock, hardware.programmableClock.nextRequest(timing.clock));
  if (hardware.io.firstInterrupting(Infinity) !== 0) {
    interrupts.schedule(Flag.io, timing.clock);
  }
}

function swapPackage(hardware: Hardware, exchangeAddress: number, outgoing: Word[]): void {
  const { memory } = hardware;
  const address = exchangeAddress * PACKAGE_WORDS;
  loadPackage(
    hardware.registers,
    outgoing.map((_, word) => memory.read(address + word)),
  );
  startProgram(hardware);

  // An error in the incoming package is judged by its own modes, and charged to it.
  outgoing.forEach((value, word) => {
    hardware.checkRead(address + word, 'fetch', hardware.timing.clock);
    memory.write(address + word, value);
  });
}
