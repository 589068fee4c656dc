/**
 * The COS system calls that the host serves. A program puts the function in S0 and the arguments
 * in S1 and S2, and executes EX. It goes on with S0 = 0 for success, and its other registers kept.
 */
import { nearestFloat } from '../../base/arithmetic/exact.js';
import { toWord } from '../../base/arithmetic/word.js';
import { wordsOfText } from '../../base/formats/words.js';
import { IO_CALL } from '../../base/fortran-io/request.js';
import { SECONDS_PER_CLOCK } from '../../base/model/times.js';
import { type Calendar, datesOf } from '../../base/source/calendar.js';
import { hostText } from '../../base/source/characters.js';
import type { Registers } from '../../hardware/cpu/registers.js';
import type { DatasetCalls } from './datasets/dataset-calls.js';
import type { FortranIo } from './fortran/io.js';
import { BadCall, type JobMemory } from './job-memory.js';
import { printRequest } from './print.js';
import type { Printer } from './printer.js';

export interface CallContext {
  registers: Registers;
  memory: JobMemory;
  printer: Printer;
  datasets: DatasetCalls;
  fortran: FortranIo;
  /** When the job started, and the CPs since. */
  start: Calendar;
  clock: number;
}

/** After 'refuse' the program goes on, with S0 = 1. */
export type CallResult = 'continue' | 'refuse' | 'exit' | 'abort';

export interface SystemCall {
  name: string;
  /** Undefined for a call that COS has and the host does not serve. */
  serve?: (context: CallContext) => CallResult;
}

/** COS took 80 characters, but C programs send up to this many. */
const LONGEST_MESSAGE = 128;
const LONGEST_FAILURE = 1024;
const CLOCKS_PER_SECOND = Math.round(1 / SECONDS_PER_CLOCK);

const UNSERVED: Readonly<Record<number, string>> = {
  0o16: 'F$GNS',
  0o21: 'F$PDM',
  0o24: 'F$GRN',
  0o30: 'F$ACT',
  0o41: 'F$IOA',
  0o42: 'F$LFT',
  0o43: 'F$INV',
  0o44: 'F$DJA',
  0o56: 'F$SYM',
  0o63: 'F$POS',
  0o73: 'F$MEMORY',
  0o74: 'F$PRV',
  0o75: 'F$DSD',
};

function doing(action: (context: CallContext, s1: bigint) => void): SystemCall['serve'] {
  return (context) => {
    action(context, context.registers.s[1]);
    return 'continue';
  };
}

/** The time of day moves on with the CRAY-1's clock, so a replay reads the same. */
function telling(what: keyof ReturnType<typeof datesOf>): SystemCall['serve'] {
  return doing(({ memory, start, clock }) => {
    const text = datesOf(start, Math.floor(clock / CLOCKS_PER_SECOND))[what];
    memory.write(memory.addressIn(1), wordsOfText(text.padEnd(8))[0]);
  });
}

function logMessage({ memory, printer }: CallContext): void {
  printer.log(memory.text(memory.addressIn(1), LONGEST_MESSAGE));
}

function tellSeconds({ memory, clock }: CallContext): void {
  memory.write(memory.addressIn(1), nearestFloat([BigInt(clock), BigInt(CLOCKS_PER_SECOND)]) ?? 0n);
}

/** It is -1 for an empty dataset. */
function tellLastBlock({ datasets, registers }: CallContext, s1: bigint): void {
  registers.s[2] = BigInt(datasets.blockCount(s1) - 1);
}

function print({ memory, registers, printer }: CallContext): void {
  printRequest(memory, registers).forEach((line) => printer.print(line));
}

function serveFortran({ fortran, memory, registers }: CallContext): CallResult {
  const status = fortran.serve(memory.addressIn(1));
  if (status === 'stop') {
    return 'exit';
  }
  registers.s[1] = toWord(BigInt(status));
  return 'continue';
}

function failFortran({ memory }: CallContext): never {
  throw new BadCall(hostText(memory.text(memory.addressIn(1), LONGEST_FAILURE)));
}

const SERVED: Readonly<Record<number, SystemCall>> = {
  0o0: { name: 'F$ADV', serve: () => 'exit' },
  0o1: { name: 'F$ABT', serve: () => 'abort' },
  0o2: { name: 'F$DAT', serve: telling('date') },
  0o3: { name: 'F$TIM', serve: telling('time') },
  0o4: { name: 'F$MSG', serve: doing(logMessage) },
  // Waits for I/O, which has always finished.
  0o5: { name: 'F$RCL', serve: () => 'continue' },
  0o10: { name: 'F$OPN', serve: doing(({ datasets }, s1) => datasets.openDataset(s1)) },
  0o12: { name: 'F$LBN', serve: doing(tellLastBlock) },
  0o13: { name: 'F$CLS', serve: doing(({ datasets }, s1) => datasets.closeDataset(s1)) },
  0o14: {
    name: 'F$DNT',
    serve: ({ datasets, registers }) =>
      datasets.defineDataset(registers.s[1]) ? 'continue' : 'refuse',
  },
  0o20: { name: 'F$RLS', serve: doing(({ datasets }, s1) => datasets.releaseDataset(s1)) },
  0o22: { name: 'F$RDC', serve: doing(({ datasets }, s1) => datasets.readBlocks(s1)) },
  0o23: { name: 'F$WDC', serve: doing(({ datasets }, s1) => datasets.writeBlocks(s1)) },
  0o26: { name: 'F$JDA', serve: telling('julianDate') },
  0o27: { name: 'F$JTI', serve: doing(tellSeconds) },
  0o34: {
    name: 'F$BIO',
    serve: doing(({ datasets, registers }, s1) => datasets.transfer(s1, registers.a[6])),
  },
  // Asks to be reprieved after an abort. No job is.
  0o45: { name: 'F$RPV', serve: () => 'continue' },
  // Ours, and well clear of COS's numbers.
  0o1000: { name: 'PRINT', serve: doing(print) },
  [IO_CALL]: { name: 'FORTRAN', serve: serveFortran },
  0o1002: { name: 'FORTRAN', serve: failFortran },
};

export const SYSTEM_CALLS: ReadonlyMap<bigint, SystemCall> = new Map([
  ...Object.entries(UNSERVED).map(([number, name]) => [BigInt(number), { name }] as const),
  ...Object.entries(SERVED).map(([number, call]) => [BigInt(number), call] as const),
]);
