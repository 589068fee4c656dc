/** Says why a job stopped, at which source line, and with what in the registers concerned. */
import { formatDistinctly } from '../../base/arithmetic/decimal.js';
import { looksFloating } from '../../base/arithmetic/float-format.js';
import {
  octal,
  octalAddress,
  octalWord,
  signedAddress,
  signedWord,
  type Word,
} from '../../base/arithmetic/word.js';
import type { Program } from '../../base/formats/program.js';
import {
  advance,
  formatParcelAddress,
  type ParcelAddress,
  wordOf,
} from '../../base/isa/address.js';
import type { Diagnostic } from '../../base/source/diagnostics.js';
import { Flag } from '../../hardware/cpu/flags.js';
import type { Fault, MemoryError } from '../../hardware/cpu/interrupts.js';
import type { Machine } from '../../hardware/machine/machine.js';

const HOW_TO_END = 'To end a program, write STOP, or set S0 to 0 (F$ADV) before the EX.';

export class PostMortem {
  private readonly machine: Machine;
  private readonly program: Program;

  constructor(machine: Machine, program: Program) {
    this.machine = machine;
    this.program = program;
  }

  /** For an exchange with some flag other than the normal exit. */
  ofFlags(): Diagnostic {
    const { fault, registers, memoryError } = this.machine;
    if (memoryError?.correctable === false) {
      return this.at(fault?.p ?? registers.p, `uncorrectable ${describeMemoryError(memoryError)}`);
    }
    if (fault !== undefined && fault.flag !== Flag.memoryError) {
      return this.ofFault(fault);
    }
    if (registers.flags & Flag.programRange) {
      return this.at(registers.p, 'program range error: execution went past the end of memory');
    }
    return this.ofErrorExit();
  }

  ofAbortCall(): Diagnostic {
    return this.at(this.exitAddress, 'the program aborted itself (F$ABT)', ...this.allRegisters());
  }

  ofUnknownCall(): Diagnostic {
    const s0 = describeRegister('S0', this.machine.registers.s[0]);
    return this.at(
      this.exitAddress,
      'EX asks for a system call, and S0 names none',
      s0,
      HOW_TO_END,
    );
  }

  ofUnservedCall(name: string): Diagnostic {
    const number = octal(this.machine.registers.s[0]);
    const message = `the system call ${name} (S0 = O'${number}) is not one that cray1 serves`;
    return this.at(this.exitAddress, message, HOW_TO_END);
  }

  ofBadCall(name: string, reason: string): Diagnostic {
    if (name === 'FORTRAN') {
      return this.at(this.exitAddress, reason);
    }
    const s1 = describeRegister('S1', this.machine.registers.s[1]);
    return this.at(this.exitAddress, `${name} failed: ${reason}`, s1);
  }

  /** For a job that was stopped from outside. */
  ofStop(reason: string): Diagnostic {
    const { p, flags } = this.machine.registers;
    const isInCall = flags === Flag.normalExit;
    return isInCall
      ? this.at(this.exitAddress, reason)
      : this.at(p, reason, ...this.allRegisters());
  }

  /** An exit leaves P just past itself. */
  private get exitAddress(): ParcelAddress {
    return advance(this.machine.registers.p, -1);
  }

  private ofErrorExit(): Diagnostic {
    const { lines } = this.program;
    const p = this.exitAddress;
    if (lines.size === 0 || lines.has(p)) {
      return this.at(p, 'error exit: the program executed ERR', ...this.allRegisters());
    }

    const advice = `Memory that holds zero reads as ERR. ${HOW_TO_END}`;
    const last = [advance(p, -1), advance(p, -2)].find((address) => lines.has(address));
    return last === undefined
      ? this.at(p, 'error exit: the program ran into data or empty memory', advice, this.lastCall())
      : this.at(last, 'error exit: the program ran on past this instruction', advice);
  }

  private ofFault({ flag, p, text, operands, address }: Fault): Diagnostic {
    const floating = flag === Flag.floatingPointError;
    const values = operands.map(({ name, value }) => describeRegister(name, value, floating));
    if (floating) {
      return this.at(p, `floating-point error: the result of ${text} is out of range`, ...values);
    }
    if (address === undefined) {
      return this.at(p, `program range error: ${text} jumps outside memory`, ...values);
    }
    const size = `Memory has ${this.machine.memoryWords} words.`;
    const message = `operand range error: ${text} refers to word ${signedAddress(address)}`;
    return this.at(p, message, ...values, size);
  }

  /** Whether the program put something there. */
  private isCode(p: ParcelAddress): boolean {
    const { words, origin } = this.program;
    return Boolean(words[wordOf(p) - origin]);
  }

  private lastCall(): string {
    const address = formatParcelAddress(this.machine.registers.b[0]);
    return `B00, the latest return address, is ${address}.`;
  }

  /** Those that are not zero. */
  private allRegisters(): string[] {
    const { a, s } = this.machine.registers;
    const describeFile = (file: string, values: Word[]): string[] =>
      values.flatMap((value, n) => (value === 0n ? [] : describeRegister(`${file}${n}`, value)));
    return [...describeFile('A', Array.from(a, BigInt)), ...describeFile('S', [...s])];
  }

  private at(p: ParcelAddress, message: string, ...notes: string[]): Diagnostic {
    // A library has no lines, but B00 is just past the R that called it.
    const { lines } = this.program;
    const caller = this.isCode(p) ? lines.get(advance(this.machine.registers.b[0], -2)) : undefined;
    return {
      severity: 'error',
      message: `${message} (P = ${formatParcelAddress(p)})`,
      span: lines.get(p) ?? caller,
      notes: notes.map((note) => ({ message: note })),
    };
  }
}

export function describeMemoryError({ address, syndrome }: MemoryError): string {
  return `memory error at word ${octal(address)}, syndrome ${octal(syndrome, 3)}`;
}

function describeRegister(name: string, value: Word, floating = looksFloating(value)): string {
  if (name.startsWith('A') || name.startsWith('B')) {
    return `${name} = O'${octalAddress(Number(value))} (${signedAddress(Number(value))})`;
  }
  return `${name} = O'${octalWord(value)} (${floating ? formatDistinctly(value) : signedWord(value)})`;
}
