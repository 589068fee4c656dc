// The expected fields are worked by hand from ANSI X3.9-1978, section 13.
import { describe, expect, test } from 'vitest';
import {
  readBits,
  readInteger,
  readLogical,
  readReal,
} from '../../../src/system/cos/fortran/edit-input.js';
import { editInteger, editReal } from '../../../src/system/cos/fortran/edit-output.js';
import { FormatCache } from '../../../src/system/cos/fortran/format-cache.js';
import { floatWord } from '../../support/fortran-io.js';

const parse = (text) => new FormatCache().formatOf(text);

/** The last descriptor of a format, and the modes that come before it. */
function editing(text) {
  const { steps } = parse(`(${text})`);
  const modes = {
    k: steps.find(({ kind }) => kind === 'P')?.by ?? 0,
    showsPlus: text.includes('SP'),
    blanksAreZeros: text.includes('BZ'),
  };
  return [steps.at(-2), modes];
}

function fraction(text) {
  const [, whole, decimals, exponent = 0] = /^(-?\d+)\.?(\d*)(?:E(.*))?$/.exec(text);
  const power = BigInt(exponent) - BigInt(decimals.length);
  const digits = BigInt(whole + decimals);
  return power < 0n ? [digits, 10n ** -power] : [digits * 10n ** power, 1n];
}

describe('output', () => {
  test.each([
    ['I5', -42n, '  -42'],
    ['I2', -42n, '**'],
    ['SP,I3', 0n, ' +0'],
    ['SP,I2', 42n, '**'],
    ['I6.4', -42n, ' -0042'],
    ['SP,I3.0', 0n, '   '],
    ['I20', -(2n ** 63n), '-9223372036854775808'],
    ['I0', 123n, '123'],
  ])('%s of %s is "%s"', (format, value, field) => {
    expect(editInteger(value, ...editing(format))).toBe(field);
  });

  test.each([
    ['F8.3', '3.14159', '   3.142'],
    ['F5.2', '-0.5', '-0.50'],
    ['F4.2', '-0.5', '-.50'],
    ['F3.2', '-0.5', '***'],
    ['F4.2', '9.996', '****'],
    ['F5.2', '9.996', '10.00'],
    ['F6.2', '-0.004', '  0.00'],
    ['F5.2', '0.006', ' 0.01'],
    ['F3.0', '0', ' 0.'],
    ['F1.0', '0', '*'],
    ['F2.1', '0', '.0'],
    ['F4.2', '0.125', '0.12'],
    ['F4.2', '0.375', '0.38'],
    ['SP,F5.1', '1', ' +1.0'],
    ['2PF8.2', '1.2345', '  123.45'],
    ['-2PF8.3', '12.3', '   0.123'],
    ['F9.1', '1E2000', '*********'],
    ['F5.1', '1E-2000', '  0.0'],
    ['F0.2', '-12.5', '-12.50'],
    ['E12.4', '1234.56', '  0.1235E+04'],
    ['E10.4', '-1234.56', '-.1235E+04'],
    ['E9.4', '-1234.56', '*********'],
    ['E10.3', '0.99996', ' 0.100E+01'],
    ['E10.3', '0', ' 0.000E+00'],
    ['1PE10.3', '0', ' 0.000E+00'],
    ['1PE12.4', '1234.56', '  1.2346E+03'],
    ['1PE7.0', '1234.56', ' 1.E+03'],
    ['3PE12.4', '1234.56', '  123.46E+01'],
    ['-2PE12.4', '1234.56', '  0.0012E+06'],
    ['D12.4', '0.00125', '  0.1250D-02'],
    ['E12.4', '1E99', '  0.1000+100'],
    ['E12.4', '1E-2000', ' 0.1000-1999'],
    ['E14.4E4', '1E2000', '  0.1000E+2001'],
    ['E12.4E1', '1E9', '************'],
    ['E12.4E1', '1E8', '   0.1000E+9'],
    ['G12.4', '0.1', '  0.1000    '],
    ['G12.4', '0.09', '  0.9000E-01'],
    ['2PG12.4', '12.345678', '   12.35    '],
    ['G12.4', '9999.4', '   9999.    '],
    ['G12.4', '9999.6', '  0.1000E+05'],
    ['1PG12.4', '12345.6', '  1.2346E+04'],
    ['G12.4', '0', '  0.0000E+00'],
    ['G12.4E3', '1', '  1.000     '],
    ['G8.4', '1', '********'],
  ])('%s of %s is "%s"', (format, value, field) => {
    expect(editReal(fraction(value), ...editing(format))).toBe(field);
  });

  test.each(['-4PE12.4', '6PE12.4'])('%s has no digits to show', (format) => {
    expect(() => editReal([1n, 1n], ...editing(format))).toThrow('cannot have a scale factor');
  });
});

describe('input', () => {
  const [, plain] = editing('I1');
  const realOf = (format, field) => {
    const [{ d }, modes] = editing(format);
    return readReal(field, d, false, modes)[0];
  };

  test.each([
    ['I5', ' -1 2', -12n],
    ['BZ,I5', ' -1 2', -102n],
    ['BZ,I5', '  7  ', 700n],
    ['I5', '     ', 0n],
    ['I20', '-9223372036854775808', -(2n ** 63n)],
  ])('%s of "%s" is %s', (format, field, value) => {
    expect(readInteger(field, editing(format)[1])).toBe(value);
  });

  test.each([
    ['F5.2', '  125', 1.25],
    ['F5.2', '-12.5', -12.5],
    ['F5.2', '     ', 0],
    ['BZ,F5.2', ' 15  ', 15],
    ['E9.1', '  25E+2', 250],
    ['E9.1', '2.5+2', 250],
    ['E9.1', '25.d-1', 2.5],
    ['BZ,E9.1', '1.E1 ', 1e10],
    ['2PF5.0', '150.', 1.5],
    ['2PF5.0', '1.5E0', 1.5],
    ['E9.0', '1E-2470', 0],
    ['E9.0', '1E-999999999999999999999', 0],
  ])('%s of "%s" is %s', (format, field, value) => {
    expect(realOf(format, field)).toBe(floatWord(value));
  });

  // A tenth is 0.CCC... in hexadecimal, times 2^-3.
  test('rounds to 48 bits, or to 96', () => {
    expect(readReal('.1', 0, false, plain)).toEqual([0x3ffd_cccc_cccc_cccdn]);
    expect(readReal('.1', 0, true, plain)).toEqual([0x3ffd_cccc_cccc_ccccn, 0xcccc_cccc_cccdn]);
  });

  test('takes logical, octal and hexadecimal fields', () => {
    expect([' .TRUE.', 'false', '  Tuesday'].map(readLogical)).toEqual([true, false, true]);
    expect([readBits(' 17', 'O', 64, plain), readBits('-1', 'Z', 16, plain)]).toEqual([
      15n,
      65535n,
    ]);
  });

  test.each([
    [() => readInteger('1.5', plain), "'1.5' is not an integer"],
    [() => readInteger('9223372036854775808', plain), 'too large'],
    [() => realOf('F5.0', '1.2.3'), "'1.2.3' is not a number"],
    [() => realOf('F9.0', '1E2467'), 'too large'],
    [() => realOf('F9.0', '1E999999999999'), 'too large'],
    [() => readLogical('  '), 'not a logical'],
    [() => readBits('8', 'O', 64, plain), 'not an octal'],
    [() => readBits('100', 'Z', 8, plain), 'does not fit in 8 bits'],
  ])('refuses bad field %#', (reading, message) => {
    expect(reading).toThrow(message);
  });
});

test.each([
  ['I5', 'must begin with (, at character 1'],
  ['(I5', 'a ) is missing, at character 4'],
  ['(I5, Q3)', "'Q' is not an edit descriptor, at character 6 of the format '(I5, Q3)'"],
  ['(F8)', 'needs a number of decimals'],
  ['(0I5)', 'cannot be zero'],
  ['(-2I5)', 'only a scale factor'],
  ["('abc)", 'no closing quote'],
  ['(9Habc)', 'ends within'],
  ['(T0)', 'first column'],
  ['(F99999.2)', 'at most 9999'],
  ['(99999999999X)', 'at most 999999999'],
])('the format %s is refused: %s', (format, message) => {
  expect(() => parse(format)).toThrow(message);
});
