// Sets up and checks one case of the program files; test/data/README.md gives their format.
import { expect } from 'vitest';
import { expandState } from '../../support/data.js';
import {
  deposit,
  firstDifference,
  memoryOf,
  octalParcels,
  recycledMachine,
} from '../../support/machine.js';

const DATA_WORDS = 1024;

function splitMix(seed, n) {
  let z = BigInt.asUintN(64, BigInt(seed) + BigInt(n + 1) * 0x9e3779b97f4a7c15n);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
  return z ^ (z >> 31n);
}

const SHAPES = {
  r: (z) => z,
  z: (z) => (z & 1n ? z : 0n),
  f: (z) => ((z & 0x8007ffffffffffffn) | 0x0000800000000000n) + 0x3ffc000000000000n,
  h: (z) => SHAPES.f(z) & 0xfffffff000000000n,
  q: (z) => SHAPES.f(z) & 0xffff9ff000000000n,
  i: (z) => z & 0x0000ffffff000000n,
};

/** Sets part of a state, which has a machine's registers and a `memory` array. */
function assign(state, key, value) {
  const [name, index] = key.split(':');
  if (name === 'VL') {
    state.vl = Number(value);
  } else if (name === 'VM') {
    state.vm = value;
  } else if (name === 'FPI') {
    state.floatingPointMode = value === 1n;
  } else if (name[0] === 'V') {
    state.v[name[1]][index] = value;
  } else {
    const isAddress = name[0] === 'A' || name === 'B';
    state[name[0].toLowerCase()][index ?? name[1]] = isAddress ? Number(value) : value;
  }
}

export function setUp(testCase, options) {
  const { seed, fill, data, p, code, init } = testCase;
  const machine = recycledMachine(options);
  const r = machine.registers;
  for (let n = 0; n < 64; n++) {
    r.v.forEach((v, number) => (v[n] = SHAPES[fill[number]](splitMix(seed, 64 * number + n))));
    r.t[n] = splitMix(seed, 512 + n);
    r.b[n] = Number(splitMix(seed, 576 + n) & 0xffffffn);
  }
  for (let word = 0; word < DATA_WORDS; word++) {
    machine.write(data + word, SHAPES[fill.at(-1)](splitMix(seed, 640 + word)));
  }
  deposit(machine, p, octalParcels(code));
  for (const [key, value] of expandState(init)) {
    if (key.startsWith('M:')) {
      machine.write(Number(key.slice(2)), value);
    } else {
      assign(r, key, value);
    }
  }
  r.p = p;
  return machine;
}

function copyRegisters({ a, b, s, t, v, vl, vm, floatingPointMode }) {
  const files = { a: [...a], b: [...b], s: [...s], t: [...t], v: v.map((each) => [...each]) };
  return { ...files, vl: ((vl + 63) % 64) + 1, vm, floatingPointMode };
}

const expectedMemory = new BigUint64Array(1 << 20);

/** Runs the case, and checks that it changes what it should and nothing else. */
export function runAndCheck(testCase, machine, onIssue = undefined) {
  const expected = copyRegisters(machine.registers);
  expectedMemory.set(memoryOf(machine));
  for (const [key, value] of expandState(testCase.out)) {
    if (key.startsWith('M:')) {
      expectedMemory[key.slice(2)] = value;
    } else {
      assign(expected, key, value);
    }
  }

  const result = machine.run({ stopAtExchange: true, maxClocks: 1e7, onIssue });

  const { p, flags } = machine.registers;
  expect({ reason: result.reason, count: result.instructions, p, flags }, testCase.id).toEqual({
    reason: 'exchange',
    count: testCase.count,
    p: testCase.pEnd,
    flags: testCase.exit === 'EX' ? 1 : 2,
  });
  expect(copyRegisters(machine.registers), testCase.id).toEqual(expected);
  expect(firstDifference(memoryOf(machine), expectedMemory), testCase.id).toBe(-1);
  return result;
}
