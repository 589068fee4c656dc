/** The registers that hold one value, by name: `A1`, `B77`, `S0`, `T12`, `VL`, `VM`, `P` and so on. */
import { ADDRESS_MASK, toWord, type Word } from '../../base/arithmetic/word.js';
import { P_MASK } from '../../base/isa/address.js';
import { F_MASK } from './flags.js';
import { type Registers, VL_MASK } from './registers.js';

const CONTROL = {
  VL: { key: 'vl', mask: VL_MASK },
  P: { key: 'p', mask: P_MASK },
  F: { key: 'flags', mask: F_MASK },
  BA: { key: 'baseAddress', mask: 0o777777 },
  LA: { key: 'limitAddress', mask: 0o777777 },
  XA: { key: 'exchangeAddress', mask: 0o377 },
} as const;

export const CONTROL_REGISTERS: readonly string[] = ['VM', ...Object.keys(CONTROL)];

/** Takes either case, and `B1` for `B01`. Undefined if it names no such register. */
export function canonicalRegister(name: string): string | undefined {
  const upper = name.toUpperCase().replace(/^([BT])([0-7])$/, '$10$2');
  const isRegister = /^([AS][0-7]|[BT][0-7]{2})$/.test(upper) || CONTROL_REGISTERS.includes(upper);
  return isRegister ? upper : undefined;
}

function controlOf(name: string): (typeof CONTROL)[keyof typeof CONTROL] | undefined {
  return name in CONTROL ? CONTROL[name as keyof typeof CONTROL] : undefined;
}

function fileOf(registers: Registers, name: string): Uint32Array | BigUint64Array {
  return registers[name[0].toLowerCase() as 'a' | 'b' | 's' | 't'];
}

/** A bigint for a register of 64 bits, and a number for a narrower one. */
export function registerValue(registers: Registers, name: string): Word | number {
  const control = controlOf(name);
  if (control !== undefined) {
    return registers[control.key];
  }
  return name === 'VM' ? registers.vm : fileOf(registers, name)[parseInt(name.slice(1), 8)];
}

/** Keeps as many low bits as the register has. */
export function setRegister(registers: Registers, name: string, value: bigint): void {
  const control = controlOf(name);
  if (control !== undefined) {
    registers[control.key] = Number(value & BigInt(control.mask));
  } else if (name === 'VM') {
    registers.vm = value;
  } else {
    const isWide = name.startsWith('S') || name.startsWith('T');
    const bits = isWide ? toWord(value) : Number(value & BigInt(ADDRESS_MASK));
    fileOf(registers, name)[parseInt(name.slice(1), 8)] = bits;
  }
}
