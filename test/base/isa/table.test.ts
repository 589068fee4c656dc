import { expect, test } from 'vitest';
import { decode } from '../../../src/base/isa/decode.js';
import { disassemble } from '../../../src/base/isa/disassemble.js';
import { CODES } from '../../../src/base/isa/table.js';
import { CRAY_1 } from '../../../src/base/model/model.js';
import { parcelsOf } from '../../support/cal.js';

const everyInstruction = Array.from({ length: 1 << 16 }, (_, parcel) => decode(parcel, CRAY_1));

test('every parcel decodes, and every row is some parcel', () => {
  expect(new Set(everyInstruction.map(({ code }) => code))).toEqual(new Set(CODES));
});

test('006-021, 040, 041 and 100-137 have two parcels', () => {
  const isLong = (gh) => (gh >= 0o6 && gh <= 0o21) || gh >> 1 === 0o20 || gh >> 5 === 2;
  const wrong = everyInstruction.filter(
    ({ parcel, parcels }) => isLong(parcel >> 9) !== (parcels === 2),
  );
  expect(wrong).toEqual([]);
});

test('disassembled text assembles to an instruction with the same text', () => {
  const m = 0o123456;
  const sample = everyInstruction.filter(
    ({ parcel, spec }) => parcel % 13 === 0 && spec.forms.length > 0,
  );
  const texts = sample.map((instruction) => disassemble(instruction, m));
  const again = parcelsOf(...texts).map((octal) => {
    const [first, second] = octal.split(' ').map((parcel) => parseInt(parcel, 8));
    return disassemble(everyInstruction[first], second);
  });
  // 052 and 054 do the same with i = 0, and so do 053 and 055, so the text is all that can match.
  expect(again).toEqual(texts);
});

test.each([
  [0o030102, 'A1 A2'],
  [0o031100, 'A1 -1'],
  [0o042177, 'S1 1'],
  [0o043100, 'S1 0'],
  [0o051102, 'S1 S2'],
  [0o001000, 'PASS'],
  [0o004000, 'EX'],
  [0o005000, 'J B00'],
  [0o176100, 'V1 ,A0,1'],
  [0o175126, 'VM V2,P'],
  [0o002700, "VWD 16/O'002700"],
])('%d is written %s', (parcel, text) => expect(disassemble(everyInstruction[parcel])).toBe(text));
