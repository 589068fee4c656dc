// The assembler remembers instructions that it has seen. That must never show.
import { expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { cal, parcelsOf, wordsOf } from '../../support/cal.js';

const warningsOf = (...lines) =>
  assemble(cal(...lines)).diagnostics.map(({ span, message }) => `${span.line}: ${message}`);

test('an instruction is the same with a label or another comment', () => {
  expect(parcelsOf('A1 64', 'L: A1 64', 'A1 64 ; again', 'J L')).toEqual([
    '020100 000100',
    '020100 000100',
    '020100 000100',
    '006000 001002',
  ]);
});

test('a number is read in the base of its own line', () => {
  expect(parcelsOf('A1 10', 'BASE O', 'A1 10', 'L: A1 10')).toEqual(['022112', '022110', '022110']);
  expect(wordsOf('CON 10', 'BASE O', 'CON 10', 'BASE *', 'CON 10')).toEqual([10n, 8n, 10n]);
});

test('a symbol that looks like a register can change, or be defined later', () => {
  expect(parcelsOf('A12: SET 1', 'A1 A12', 'A12: SET 2', 'A1 A12', 'A1 V10', 'V10: = 3')).toEqual([
    '022101',
    '022102',
    '020100 000003',
  ]);
});

test('a known instruction still gets the warnings that its own line deserves', () => {
  expect(warningsOf('A1 A2', 'A1 A2 + A3')).toEqual([
    '2: this is taken as a comment, because a blank ends the operand',
  ]);
  expect(warningsOf('MACRO', 'LOAD', 'S1 5,A0', 'LOAD: ENDM', 'LOAD', 'S1 5,A0')).toEqual([
    '6: A0 is not read here: in this place it stands for 0',
  ]);
});

test('what comes after a REP replaces its copies, though it is known at once', () => {
  expect(wordsOf('CON 1', 'REP 2', 'CON 5')).toEqual([1n, 5n, 1n]);
  expect(wordsOf('PASS', 'CON -1', 'REP 1', 'PASS')[2]).toBe((0o001000n << 48n) | (2n ** 48n - 1n));
});

test('a known instruction replaces what an ORG has gone back over', () => {
  expect(wordsOf('PASS', 'W: CON -1', 'ORG W', 'PASS')[1]).toBe(
    (0o001000n << 48n) | (2n ** 48n - 1n),
  );
});
