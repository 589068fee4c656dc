/**
 * The COS system calls that the host serves. A program puts the function in S0 and the arguments
 * in S1 and S2, and executes EX. It goes on with S0 = 0 and its other registers unchanged.
 */
import type { Registers } from '../cpu/registers.js';
import type { JobMemory } from './job-memory.js';
import { printRequest } from './print.js';

/** Where a job's text goes, a line at a time. */
export interface JobOutput {
  /** The program's own output. */
  print: (line: string) => void;
  /** A message for the job's log. */
  log: (line: string) => void;
}

export interface CallContext {
  registers: Registers;
  memory: JobMemory;
  output: JobOutput;
}

export interface SystemCall {
  name: string;
  /** Undefined for a call that COS has and the host does not serve. */
  serve?: (context: CallContext) => 'continue' | 'exit' | 'abort';
}

/** COS took 80 characters, but C programs send up to this many. */
const LONGEST_MESSAGE = 128;

const UNSERVED: readonly [number, string][] = [
  [0o2, 'F$DAT'],
  [0o3, 'F$TIM'],
  [0o5, 'F$RCL'],
  [0o10, 'F$OPN'],
  [0o13, 'F$CLS'],
  [0o14, 'F$DNT'],
  [0o20, 'F$RLS'],
  [0o22, 'F$RDC'],
  [0o23, 'F$WDC'],
  [0o26, 'F$JDA'],
  [0o27, 'F$JTI'],
  [0o34, 'F$BIO'],
  [0o45, 'F$RPV'],
];

function logMessage({ memory, output }: CallContext): 'continue' {
  output.log(memory.text(memory.addressIn(1), LONGEST_MESSAGE));
  return 'continue';
}

function print({ memory, registers, output }: CallContext): 'continue' {
  printRequest(memory, registers).forEach((line) => output.print(line));
  return 'continue';
}

export const SYSTEM_CALLS: ReadonlyMap<bigint, SystemCall> = new Map<bigint, SystemCall>([
  [0o0n, { name: 'F$ADV', serve: () => 'exit' }],
  [0o1n, { name: 'F$ABT', serve: () => 'abort' }],
  [0o4n, { name: 'F$MSG', serve: logMessage }],
  // Ours, and well clear of COS's numbers.
  [0o1000n, { name: 'PRINT', serve: print }],
  ...UNSERVED.map(([number, name]) => [BigInt(number), { name }] as const),
]);
