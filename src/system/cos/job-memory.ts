/** A job's memory as its system calls see it: every address comes from the program, unchecked. */
import { bytesOfWord, lowAddress, octal, type Word } from '../../base/arithmetic/word.js';
import { bytesOfWords, WORD_BYTES, wordsOfBytes } from '../../base/formats/words.js';
import type { WordAddress } from '../../base/isa/address.js';
import type { Write } from '../../hardware/cpu/writes.js';
import type { Machine } from '../../hardware/machine/machine.js';
import { COST, type Meter } from './meter.js';

/** A system call that cannot be carried out. The message says why, and the job aborts. */
export class BadCall extends Error {}

export class JobMemory {
  /** While this is a list, each write is added to it. */
  writes: Write[] | undefined;

  readonly meter: Meter;

  private readonly machine: Machine;

  constructor(machine: Machine, meter: Meter) {
    this.machine = machine;
    this.meter = meter;
  }

  get words(): number {
    return this.machine.memoryWords;
  }

  /** The address in an S register. */
  addressIn(register: number): WordAddress {
    return lowAddress(this.machine.registers.s[register]);
  }

  read(address: WordAddress): Word {
    this.meter.spend(COST.word);
    return this.machine.read(this.checked(address));
  }

  write(address: WordAddress, value: Word): void {
    this.meter.spend(COST.word);
    this.machine.write(this.checked(address), value);
    this.writes?.push({ address, value });
  }

  readBytes(address: WordAddress, words: number): Uint8Array {
    this.checked(words === 0 ? 0 : address + words - 1);
    this.meter.spend(words * COST.word);
    return bytesOfWords(this.machine.probe.wordsAt(address, words));
  }

  /** The bytes are whole words. */
  writeBytes(address: WordAddress, bytes: Uint8Array): void {
    wordsOfBytes(bytes).forEach((word, n) => this.write(address + n, word));
  }

  /** A byte address is 8 * word + byte, and byte 0 is the leftmost. */
  readCharacters(byteAddress: number, length: number): Uint8Array {
    const offset = byteAddress % WORD_BYTES;
    const words = Math.ceil((offset + length) / WORD_BYTES);
    const bytes = this.readBytes((byteAddress - offset) / WORD_BYTES, words);
    return bytes.subarray(offset, offset + length);
  }

  /** The rest of the first and last words is kept. */
  writeCharacters(byteAddress: number, characters: Uint8Array): void {
    const offset = byteAddress % WORD_BYTES;
    const address = (byteAddress - offset) / WORD_BYTES;
    const bytes = this.readBytes(address, Math.ceil((offset + characters.length) / WORD_BYTES));
    bytes.set(characters, offset);
    this.writeBytes(address, bytes);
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

  /** In capitals. */
  datasetName(address: WordAddress): string {
    const name = this.text(address, 8).trimEnd();
    if (!/^[!-~]+$/.test(name)) {
      throw new BadCall(`the word at O'${octal(address)} is not the name of a dataset`);
    }
    return name.toUpperCase();
  }

  private checked(address: WordAddress): WordAddress {
    if (address >= this.machine.memoryWords) {
      throw new BadCall(`the address O'${octal(address)} is outside memory`);
    }
    return address;
  }
}
