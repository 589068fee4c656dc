/** Calls routines of the FORTRAN library on a bare machine, and checks that they keep the rules. */
import { Machine } from '../../src/hardware/machine/machine.js';
import { assemble } from '../../src/toolchain/cal/assemble.js';
import { runtimeModules } from '../../src/toolchain/fortran/runtime.js';
import { link } from '../../src/toolchain/linker/link.js';

const NORMAL_EXIT = 1;
const ABORT_WITH_MESSAGE = 0o1002n;
/** B and T registers below this are the caller's. */
const FIRST_SCRATCH = 0o70;
/** The T register in which the caller notes the time. */
const STARTED = 0o40;

export const machine = new Machine({ engine: 'interpreter', memoryWords: 1 << 18 });
const r = machine.registers;
let clock = 0;
/** Where the caller of each routine in memory starts. */
let starts = new Map();

/** Reading an element of V1 waits for a vector result, so that the time includes it. */
const callerOf = (name) => ` EXT ${name}
 S0 RT
 T40 S0
 R ${name}
 S0 V1,A1
 S0 RT
 EX
`;
/** In parcels from the caller's start. */
const [AFTER_CALL, AFTER_EXIT] = [4, 7];

/** Links the routines with a caller for each, and puts them in memory. */
export function load(names) {
  const { modules } = assemble(` IDENT CALLER\n${names.map(callerOf).join('')} END\n`);
  const { program, diagnostics } = link([...modules, ...runtimeModules(names)]);
  if (program === undefined) {
    throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  }
  program.words.forEach((word, n) => machine.write(program.origin + n, word));
  starts = new Map(names.map((name, n) => [name, program.start + n * AFTER_EXIT]));
}

export function bytesAt(address, length) {
  return Array.from({ length }, (_, n) => {
    const shift = BigInt(56 - 8 * ((address + n) % 8));
    return Number((machine.read((address + n) >> 3) >> shift) & 0xffn);
  });
}

/** Gives S1 and S2. Throws the message if the routine aborts the job. */
export function call(name, ...words) {
  if (!starts.has(name)) {
    load([name]);
  }
  const start = starts.get(name);
  r.p = start;
  r.floatingPointMode = true;
  r.s.fill(0xdead_beef_dead_beefn);
  r.s.set(words, 1);
  r.b.fill(0o7070707);
  r.t.fill(0o707n);

  const { reason, clocks } = machine.run({ stopAtExchange: true, maxClocks: clock + 5e6 });
  clock = clocks;
  const { flags, p } = r;
  if (reason !== 'exchange') {
    throw new Error(`${name} did not return`);
  }
  machine.continueProgram();

  const isKept = (value, n) => n === 0 || n >= FIRST_SCRATCH || value === 0o7070707;
  const isChanged = (value, n) => n !== STARTED && n < FIRST_SCRATCH && value !== 0o707n;
  if (!r.b.every(isKept) || r.t.some(isChanged)) {
    throw new Error(`${name} changed a register of the caller's`);
  }
  if (flags !== NORMAL_EXIT) {
    throw new Error(`${name} raised the flags ${flags.toString(8)}`);
  }
  if (p === start + AFTER_EXIT) {
    return [r.s[1], r.s[2]];
  }
  if (r.s[0] !== ABORT_WITH_MESSAGE || r.b[0] !== start + AFTER_CALL) {
    throw new Error(`${name} made the system call ${r.s[0]}`);
  }
  const bytes = bytesAt(8 * Number(r.s[1]), 80);
  throw new Error(`aborted: ${String.fromCharCode(...bytes.slice(0, bytes.indexOf(0)))}.`);
}

/** The CPs that the last call took, with none of its code in the instruction buffers. */
export function clocksOfCall() {
  return Number(r.s[0] - r.t[STARTED]);
}

/** Words that trap or are refused if a routine takes them for arguments. */
const BAD_WORDS = [0xffff_ffff_ffff_ffffn, 0n, 0x7fff_8000_0000_0001n, 0xc001_8000_0000_0000n];
const GARBAGE = BigUint64Array.from({ length: 72 }, (_, n) => BAD_WORDS[n % BAD_WORDS.length]);

/** Calls a vector routine, with garbage in every element that is not an argument. Gives V1 and V2. */
export function callVector(name, first, second = [], ...words) {
  const count = first.length;
  r.v.forEach((elements, register) => elements.set(GARBAGE.subarray(register, register + 64)));
  r.v[1].set(first);
  r.v[2].set(second);
  r.vm = 0x5555_5555_5555_5555n;
  r.a.fill(0o7070707);
  r.a[6] = count;
  r.vl = count;
  call(name, ...words);
  if (r.vl !== count) {
    throw new Error(`${name} changed VL`);
  }
  return [1, 2].map((register) => [...r.v[register].subarray(0, count)]);
}
