import { cal, machineFor } from './cal.js';

/** CAL that starts a channel on some words. */
export function start(channel, address, count) {
  return [`A1 ${channel}`, `A2 ${address}+${count}`, 'CL,A1 A2', `A2 ${address}`, 'CA,A1 A2'];
}

/** CAL that waits for a channel's interrupt flag and clears it. No lower flag may be set. */
export function finish(channel) {
  return [`A1 ${channel}`, 'A2 CI', 'A0 A2-A1', 'JAN *-2', 'CI,A1'];
}

export function transfer(channel, address, count) {
  return [...start(channel, address, count), ...finish(channel)];
}

/** A machine in monitor mode, with devices by input channel. */
export function monitorMachine(lines, devices, options = {}) {
  const machine = machineFor(cal(...lines), options);
  machine.registers.monitorMode = true;
  Object.entries(devices).forEach(([channel, device]) => machine.attach(Number(channel), device));
  return machine;
}

/** A device that notes what happens to it, and when. */
export function recorder(channelType = undefined, onConnect = (port) => port) {
  const device = {
    channelType,
    port: undefined,
    received: [],
    sentAt: [],
    clears: 0,
    connect: (port) => onConnect((device.port = port)),
    receive: (words, { clock }) => device.received.push({ words, clock }),
    sent: ({ clock }) => device.sentAt.push(clock),
    masterClear: () => device.clears++,
  };
  return device;
}

export function wordsAt(machine, address, count) {
  return Array.from({ length: count }, (_, n) => machine.read(address + n));
}

export function runToExit(machine) {
  const result = machine.run({ stopAtExchange: true, maxClocks: 1e9 });
  if (result.reason !== 'exchange') {
    throw new Error('The program did not reach its exit');
  }
  return result;
}
