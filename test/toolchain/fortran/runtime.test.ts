import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runtimeModules } from '../../../src/toolchain/fortran/runtime.js';
import { ONE, valueOf } from '../../support/precise.js';
import { Random } from '../../support/random.js';
import { bytesAt, call, machine } from '../../support/runtime.js';

const signed = (word) => BigInt.asIntN(64, word);
const integers = (name, ...args) => call(name, ...args).map(signed);

describe('the loader', () => {
  it('gives what is asked for and what that needs, once', () => {
    const modules = runtimeModules(['%IPOWI', 'UNKNOWN', '%IMUL', '%ANINT']);
    expect(modules.map(({ name }) => name)).toEqual(['%IPOWI', '%IMUL', '%%EACH', '%AINT']);
    expect(modules[0].file).toBe('the FORTRAN library');
    expect(runtimeModules(['%IMUL'])[0]).toBe(modules[1]);
  });

  // The modules that a program needs are assembled together, and the later macro would win.
  it('has no two macros of one name', () => {
    const names = readdirSync('guest/fortran').flatMap(
      (file) => readFileSync(`guest/fortran/${file}`, 'utf8').match(/^\S+(?= +ENDM)/gm) ?? [],
    );
    expect(names).toContain('FETCH');
    expect(names.filter((name, n) => names.indexOf(name) !== n)).toEqual([]);
  });
});

describe('integers', () => {
  const random = new Random(1);
  const edges = [1n, 24n, 45n, 46n, 63n]
    .flatMap((bit) => [-1n, 0n].map((step) => (1n << bit) + step))
    .flatMap((size) => [signed(size), signed(-size)]);
  const any = (bits) => signed(random.word()) >> BigInt(random.between(64 - bits, 63));
  const withMultiple = (b) => [any(23) * b, b];
  const pairs = [
    ...edges.flatMap((a) => [
      [a, 0n],
      [0n, a],
    ]),
    ...edges.flatMap((a) => edges.map((b) => [a, b])),
    ...Array.from({ length: 200 }, () => [any(64), any(64)]),
    ...Array.from({ length: 200 }, () => [signed(random.word()) >> 17n, any(6)]),
    ...Array.from({ length: 200 }, () => withMultiple(any(23))),
  ];
  const isShort = (n) => n > -(1n << 46n) && n < 1n << 46n;

  it.each([
    ['%IMUL', pairs],
    ['%IMUL46', pairs.filter(([a, b]) => [a, b, a * b].every(isShort))],
  ])('%s multiplies', (name, cases) => {
    const isWrong = ([a, b]) => integers(name, a, b)[0] !== signed(a * b);
    expect(cases.filter(isWrong)).toEqual([]);
  });

  it.each([
    ['%IDIV', pairs],
    ['%IDIV46', pairs.filter((pair) => pair.every(isShort))],
  ])('%s divides', (name, cases) => {
    const isWrong = ([a, b]) => `${integers(name, a, b)}` !== `${[signed(a / b), a % b]}`;
    expect(cases.filter(([, b]) => b !== 0n).filter(isWrong)).toEqual([]);
  });

  it('raises to powers', () => {
    for (const base of [-7n, -2n, -1n, 1n, 2n, 3n, 10n]) {
      for (const power of [-3n, -2n, 0n, 1n, 2n, 13n, 63n]) {
        const expected = power < 0n ? 1n / base ** -power : signed(base ** power);
        expect(integers('%IPOWI', base, power)[0]).toBe(expected);
      }
    }
  });
});

describe('strings', () => {
  const BASE = 8 * 0o100000;
  const SIZE = 64;
  const random = new Random(2);

  /** Fills memory with text, and picks two strings in it. */
  function scene(letters, longest) {
    const text = Array.from({ length: SIZE }, () => random.pick(letters)).join('');
    const bytes = Buffer.from(text, 'latin1');
    for (let n = 0; n < SIZE; n += 8) {
      machine.write((BASE + n) / 8, bytes.readBigUInt64BE(n));
    }
    const [at, from] = [random.below(32), random.below(32)].sort((a, b) => a - b);
    const [room, length] = [random.below(30), random.below(longest)];
    const args = [BASE + at, room, BASE + from, length].map(BigInt);
    return { text, at, args, a: text.slice(at, at + room), b: text.slice(from, from + length) };
  }

  it.each(['%CHMOVE', '%CHPUT'])('%s copies, even down over itself', (name) => {
    for (let n = 0; n < 300; n++) {
      const { text, at, args, a, b } = scene('abcdefghijklm\xff', 30);
      const copy = (name === '%CHMOVE' ? b.padEnd(a.length) : b).slice(0, a.length);
      const rest = call(name, ...args).map(Number);
      expect(String.fromCharCode(...bytesAt(BASE, SIZE))).toBe(
        text.slice(0, at) + copy + text.slice(at + copy.length),
      );
      expect(rest).toEqual([BASE + at + copy.length, a.length - copy.length]);
    }
  });

  it('compares, padding with blanks', () => {
    for (let n = 0; n < 400; n++) {
      const { args, a, b } = scene(`${' '.repeat(40)}\ta\xff`, 30);
      const [x, y] = [a.padEnd(30), b.padEnd(30)];
      expect(Number(integers('%CHCOMP', ...args)[0])).toBe(x < y ? -1 : Number(x > y));
    }
  });

  it('finds one in another', () => {
    for (let n = 0; n < 300; n++) {
      const { args, a, b } = scene('aaaab ', 11);
      expect(Number(call('%CHINDEX', ...args)[0])).toBe(a.indexOf(b) + 1);
    }
  });
});

describe('routines called by name', () => {
  const [LIST, PLACE] = [0o100000, 0o100010];

  it.each([
    ['SECOND', 0n, false],
    ['SECOND', 1n, true],
    ['CPU%TIME', 1n, true],
  ])('%s with %i arguments tells the time', (name, count, stores) => {
    const [before] = call('IRTC');
    machine.write(LIST, count);
    machine.write(LIST + 1, BigInt(PLACE));
    machine.write(PLACE, 0n);
    machine.registers.a[6] = LIST;
    const [seconds] = call(name);
    const clocks = (valueOf([seconds]) * 80_000_000n) / ONE;
    expect(clocks).toBeGreaterThan(before);
    expect(clocks).toBeLessThan(call('IRTC')[0]);
    expect(machine.read(PLACE)).toBe(stores ? seconds : 0n);
  });

  it('EXIT ends the job', () => {
    expect(() => call('EXIT')).toThrow('made the system call 0');
  });
});
