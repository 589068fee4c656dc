// Runs a generated program in several ways, which must all print the same.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BuildError } from '../../../src/index.js';
import { runFortran } from '../../support/fortran.js';

/** Words of 64 bits that start as zero and keep their values, and no negative zero. */
const GFORTRAN_FLAGS = [
  ...['-std=legacy', '-w', '-fno-automatic', '-fwrapv', '-fno-sign-zero'],
  ...['-fdefault-real-8', '-fdefault-double-8', '-fdefault-integer-8'],
];
const GFORTRAN_SECONDS = 60;

export const hasGfortran = spawnSync('gfortran', ['--version']).status === 0;

/** What the program prints, and then why it stopped if it did not end normally. */
export function byCray1(options) {
  return (source) => {
    const { output, outcome, message } = runFortran(source, options);
    return outcome === 'exit' ? output : `${output}${message ?? outcome}`;
  };
}

function byGfortran(source) {
  const folder = mkdtempSync(join(tmpdir(), 'cray1-'));
  try {
    const options = { cwd: folder, encoding: 'utf8', timeout: GFORTRAN_SECONDS * 1000 };
    writeFileSync(join(folder, 'a.f'), source);
    const built = spawnSync('gfortran', [...GFORTRAN_FLAGS, 'a.f'], options);
    const { stdout, stderr } = built.status === 0 ? spawnSync('./a.out', options) : built;
    return stdout + stderr;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The ways to run a program beside the plain one, by name. A sum that rounds must keep its order. */
export function waysFor({ seed, isPortable }) {
  const reassociate = isPortable;
  const ways = { optimized: byCray1({ reassociate }) };
  if (seed % 4 === 0) {
    ways['with --no-vector'] = byCray1({ vector: false });
  } else if (seed % 4 === 1) {
    ways['with --no-inline'] = byCray1({ reassociate, inline: false });
  }
  return isPortable && hasGfortran ? { ...ways, 'by gfortran': byGfortran } : ways;
}

/** What unoptimized code prints. It throws if the program is not a valid one. */
export function expectedOutput(source) {
  const { output, outcome, message } = runFortran(source, { optimize: false, checkBounds: true });
  if (outcome !== 'exit') {
    throw new InvalidProgram(message ?? outcome);
  }
  return output;
}

class InvalidProgram extends Error {}

/** The first line that differs, or undefined. A crash of the compiler is a difference too. */
export function difference(expected, run, source) {
  let actual;
  try {
    actual = run(source);
  } catch (error) {
    return error.stack;
  }
  if (actual === expected) {
    return undefined;
  }
  const [left, right] = [expected, actual].map((text) => text.replace(/ +/g, ' ').split('\n'));
  const line = left.findIndex((text, n) => text !== right[n]);
  return `line ${line + 1} should be "${left[line]}", but is "${right[line]}"`;
}

/** Whether a program is valid, and yet prints something else when it is run in that way. */
export function fails(run, source) {
  try {
    return difference(expectedOutput(source), run, source) !== undefined;
  } catch (error) {
    if (error instanceof InvalidProgram || error instanceof BuildError) {
      return false;
    }
    throw error;
  }
}
