import { assemble, link, loadProgram, Machine, runSource } from '../../src/index.js';

/** Joins lines of CAL, indenting each that is not written `LABEL: ...`. */
export function cal(...lines) {
  const spell = (line) => (/^[\w$%@]+:( |$)/.test(line) ? line.replace(':', ' ') : ` ${line}`);
  return `${lines.flat().map(spell).join('\n')}\n`;
}

export function programOf(source, options = {}) {
  const { modules, diagnostics } = assemble(source, 'a.cal', options);
  const linked = link(modules);
  const errors = [...diagnostics, ...linked.diagnostics].filter((d) => d.severity === 'error');
  if (errors.length > 0) {
    throw new Error(errors.map(({ message, span }) => `line ${span?.line}: ${message}`).join('\n'));
  }
  return linked.program;
}

/** The words that the lines make, from word 200 on, without the EX that makes them a program. */
export function wordsOf(...lines) {
  const program = programOf(cal('IDENT DATA', ...lines, 'END', 'IDENT CODE', 'EX', 'END'));
  return [...program.words.slice(0, -1)];
}

/** The parcels of each instruction, in octal. */
export function parcelsOf(...lines) {
  const { words, origin, lines: starts } = programOf(cal(...lines, 'PASS'));
  const parcel = (p) => (words[(p >> 2) - origin] >> BigInt(48 - 16 * (p & 3))) & 0xffffn;
  const addresses = [...starts.keys()];
  return addresses.slice(0, -1).map((p, n) => {
    const parcels = addresses[n + 1] - p === 1 ? [p] : [p, p + 1];
    return parcels.map((at) => parcel(at).toString(8).padStart(6, '0')).join(' ');
  });
}

export function machineFor(source, options = {}) {
  const machine = new Machine(options);
  loadProgram(machine, programOf(source));
  return machine;
}

export function outputOf(...lines) {
  return runSource(cal(...lines, 'STOP'), { maxClocks: 1e7 }).output;
}

export function errorsOf(source, options = {}) {
  const { diagnostics } = assemble(source, 'a.cal', options);
  return diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
}

/** Eight characters as a word. */
export function wordOfText(text) {
  return Buffer.from(text.padEnd(8, '\0'), 'latin1').readBigUInt64BE();
}
