import { describe, expect, it } from 'vitest';
import * as precise from '../../support/precise.js';
import {
  ARITHMETIC,
  COMPLEX,
  FUNCTIONS,
  nearOne,
  POWER,
  signed,
  worstComplexError,
  worstError,
} from '../../support/runtime-accuracy.js';

describe('the reference', () => {
  it.each(Object.keys(FUNCTIONS))("agrees with JavaScript's %s", (name) => {
    const value = FUNCTIONS[name][0](precise.fixed(0.7), precise.fixed(-1.5));
    expect(Number(value) / Number(precise.ONE)).toBeCloseTo(
      Math[name.toLowerCase()](0.7, -1.5),
      14,
    );
  });
});

describe('real functions', () => {
  it.each(Object.entries({ ...FUNCTIONS, RPOWR: POWER }))('%s is within 4 units', (name, spec) => {
    expect(worstError(`%${name}`, spec, 1, 150)).toBeLessThan(4);
  });
});

describe('double precision', () => {
  const specs = Object.entries({ ...ARITHMETIC, ...FUNCTIONS, POWD: POWER });
  it.each(specs)('%s is within a unit', (name, spec) => {
    expect(worstError(`%D${name}`, spec, 2, name in ARITHMETIC ? 200 : 16)).toBeLessThan(1);
  });
});

describe('complex functions', () => {
  it.each(Object.keys(COMPLEX))('%s is close, for its modulus', (name) => {
    // A power multiplies the logarithm's error by up to about ten.
    expect(worstComplexError(name, 30)).toBeLessThan(name === 'CPOWC' ? 64 : 8);
  });

  it('CLOG is close near 1 too', () => {
    expect(worstComplexError('CLOG', 60, [nearOne, signed(-46, -1)])).toBeLessThan(8);
  });
});
