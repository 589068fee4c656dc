/** A job's memory as its system calls see it: every address comes from the program, unchecked. */
import { bytesOfWord, lowAddress, octal, type Word } from '../arithmetic/word.js';
import type { WordAddress } from '../isa/address.js';
import type { Machine } from '../machine/machine.js';

/** A system call that cannot be carried out. The message says why, and the job aborts. */
export class BadCall extends Error {}

export class JobMemory {
  private readonly machine: Machine;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  /** The address in an S register. */
  addressIn(register: number): WordAddress {
    return lowAddress(this.machine.registers.s[register]);
  }

  read(address: WordAddress): Word {
    if (address >= this.machine.memoryWords) {
      throw new BadCall(`the address O'${octal(address)} is outside memory`);
    }
    return this.machine.read(address);
  }

  /** The characters from an address up to a zero byte, or up to `most` of them. */
  text(address: WordAddress, most: number): string {
    const codes: number[] = [];
    for (let word = address; codes.length < most && !codes.includes(0, -8); word++) {
      codes.push(...bytesOfWord(this.read(word)));
    }
    const [text] = String.fromCharCode(...codes).split('\0');
    return text.slice(0, most);
  }
}
