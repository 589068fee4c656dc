import { Machine } from '../../src/hardware/machine/machine.js';
import { deposit } from './machine.js';

export const OPERATIONS = {
  '062': 'add',
  '063': 'subtract',
  '064': 'multiply',
  '065': 'multiplyHalf',
  '066': 'multiplyRounded',
  '067': 'iterate',
  '070': 'reciprocal',
};

/** S3 from S1 and S2, and V3 from V1 and V2. */
const PARCELS = {
  add: { scalar: 0o062312, vector: 0o171312 },
  subtract: { scalar: 0o063312, vector: 0o173312 },
  multiply: { scalar: 0o064312, vector: 0o161312 },
  multiplyHalf: { scalar: 0o065312, vector: 0o163312 },
  multiplyRounded: { scalar: 0o066312, vector: 0o165312 },
  iterate: { scalar: 0o067312, vector: 0o167312 },
  reciprocal: { scalar: 0o070310, vector: 0o174310 },
};
const EX = 0o004000;
const FLOATING_POINT_ERROR = 0o100;

/** A function that does one operation by running the instruction on a machine. */
export function floatRunner(engine, form: 'scalar' | 'vector') {
  const machine = new Machine({ engine });
  const r = machine.registers;
  const names = Object.keys(PARCELS);
  names.forEach((name, word) => deposit(machine, 4 * word, [PARCELS[name][form], EX]));
  r.floatingPointMode = true;
  // One pair of elements and an odd one, which take different ways through a kernel.
  r.vl = 3;

  return (name, a, b) => {
    r.p = 4 * names.indexOf(name);
    r.s.set([a, b], 1);
    r.v[1].fill(a);
    r.v[2].fill(b);
    machine.run({ stopAtExchange: true });
    const rangeError = (r.flags & FLOATING_POINT_ERROR) !== 0;
    machine.continueProgram();

    const words = new Set(form === 'scalar' ? [r.s[3]] : r.v[3].subarray(0, 3));
    return { word: words.size === 1 ? [...words][0] : [...words], rangeError };
  };
}
