/** Calls routines of the FORTRAN library on a bare machine, and checks that they keep the rules. */
import { assemble } from '../../src/cal/assemble.js';
import { runtimeModules } from '../../src/fortran/runtime.js';
import { link } from '../../src/linker/link.js';
import { Machine } from '../../src/machine/machine.js';

const NORMAL_EXIT = 1;
const ABORT_WITH_MESSAGE = 0o1002n;
/** B and T registers below this are the caller's. */
const FIRST_SCRATCH = 0o70;

export const machine = new Machine({ engine: 'interpreter', memoryWords: 1 << 18 });
const r = machine.registers;
let loaded;
let clock = 0;

function load(name) {
  const caller = ` IDENT CALLER\n EXT ${name}\n R ${name}\n EX\n END\n`;
  const { program, diagnostics } = link([...assemble(caller).modules, ...runtimeModules([name])]);
  if (program === undefined) {
    throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  }
  program.words.forEach((word, n) => machine.write(program.origin + n, word));
  return { name, start: program.start };
}

export function bytesAt(address, length) {
  return Array.from({ length }, (_, n) => {
    const shift = BigInt(56 - 8 * ((address + n) % 8));
    return Number((machine.read((address + n) >> 3) >> shift) & 0xffn);
  });
}

/** Gives S1 and S2. Throws the message if the routine aborts the job. */
export function call(name, ...words) {
  loaded = loaded?.name === name ? loaded : load(name);
  r.p = loaded.start;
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
  if (!r.b.every(isKept) || r.t.subarray(0, FIRST_SCRATCH).some((value) => value !== 0o707n)) {
    throw new Error(`${name} changed a register of the caller's`);
  }
  if (flags !== NORMAL_EXIT) {
    throw new Error(`${name} raised the flags ${flags.toString(8)}`);
  }
  if (p === loaded.start + 3) {
    return [r.s[1], r.s[2]];
  }
  if (r.s[0] !== ABORT_WITH_MESSAGE || r.b[0] !== loaded.start + 2) {
    throw new Error(`${name} made the system call ${r.s[0]}`);
  }
  const bytes = bytesAt(8 * Number(r.s[1]), 80);
  throw new Error(`aborted: ${String.fromCharCode(...bytes.slice(0, bytes.indexOf(0)))}.`);
}
