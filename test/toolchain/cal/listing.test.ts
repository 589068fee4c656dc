import { expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { cal } from '../../support/cal.js';

const listingOf = (...lines) =>
  assemble(cal(...lines), 'a.cal', { listing: true }).listing.split('\n');
const lineWith = (listing, text) => listing.find((line) => line.slice(44).includes(text));
const columns = (line) =>
  [line.slice(1, 4), line.slice(4, 9), line.slice(9, 18), line.slice(19, 44)].map((s) => s.trim());

const PROGRAM = [
  'IDENT DEMO',
  'EXT SUB',
  'ENTRY GO',
  'N: = 8',
  'GO: A1 N',
  'S1 X,A1',
  'R SUB',
  'JAN GO',
  'X: CON 5,X',
  'BSS N',
  'A1 NOSUCH',
  'END',
];

test('a line has its letter, number, location and code in their columns', () => {
  const listing = listingOf(...PROGRAM);
  expect(
    ['= 8', 'A1 N', 'S1 X', 'R SUB', 'CON', 'BSS', 'NOSUCH'].map((text) =>
      columns(lineWith(listing, text)),
    ),
  ).toEqual([
    ['', '4', '', '10'],
    ['', '5', '0a', '022110'],
    ['', '6', '0b', '1211 00000002+'],
    ['', '7', '0d', '007 000000000+'],
    ['', '9', '2a', '0000000000000000000005'],
    ['', '10', '4a', '(10)'],
    ['U', '11', '14a', '0000 00000000'],
  ]);
  expect(listing).toContainEqual(expect.stringMatching(/^ +3a 0000000000000000000002\+$/));
  expect(listing).toContain(' *** error: NOSUCH is not defined');
  expect(listing).toContain(' 1 error: U on line 11');
});

test('the cross-reference says where each symbol is defined and used', () => {
  const listing = listingOf(...PROGRAM);
  const rows = listing.slice(listing.findIndex((line) => line.startsWith(' Symbol')) + 1, -1);
  expect(rows.map((row) => row.trim().split(/ +/).join(' '))).toEqual([
    'GO 0a+ parcel entry 5 8',
    'N 10 value 4 5 10',
    'SUB 0+ value external 2 7',
    'X 2+ word 9 6 9',
  ]);
});

test('pages have 55 lines of at most 132 columns, and their titles', () => {
  const listing = listingOf(
    "TITLE 'A title'",
    new Array(60).fill(`PASS ; ${'x'.repeat(100)}`),
    "SUBTITLE 'Part two'",
    'EX',
  );
  const tops = listing.flatMap((line, n) => (line.startsWith('1') ? n : []));
  expect(tops.slice(0, 3)).toEqual([0, 55, 110]);
  expect(Math.max(...listing.map(({ length }) => length))).toBe(132);
  expect(listing[0]).toMatch(/^1A title .* PAGE 1$/);
  expect(listing[tops[3] + 1]).toMatch(/^ Part two /);
});

const MACRO = ['MACRO', 'M N', 'IFE N,EQ,0,1', 'ERR N', 'A1 N', 'M: ENDM'];

test.each([
  ['ON', ['M 5'], 'A1 5', false],
  ['MAC', ['M 5'], 'A1 5', true],
  ['MAC', ['M 5'], 'ERR 5', false],
  ['MAC,MIF', ['M 5'], 'ERR 5', true],
  ['OFF', ['A2 6'], 'A2 6', false],
  ['OFF', ['A2 NOSUCH'], 'NOSUCH', true],
  ['OFF', ['LIST *', 'A2 6'], 'A2 6', true],
  ['ON', ["Q: MICRO '77'", 'A2 "Q"'], 'A2 77', false],
  ['MIC', ["Q: MICRO '77'", 'A2 "Q"'], 'A2 77', true],
  ['ON', ['TEXT', 'A2 6', 'ENDTEXT'], 'A2 6', false],
  ['TXT', ['TEXT', 'A2 6', 'ENDTEXT'], 'A2 6', true],
  ['ON', ['EJECT'], 'EJECT', false],
  ['LIS', ['EJECT'], 'EJECT', true],
])('under LIST %s, %j shows %s: %s', (options, lines, text, isShown) => {
  expect(lineWith(listingOf(MACRO, `LIST ${options}`, lines, 'EX'), text) !== undefined).toBe(
    isShown,
  );
});

test('LIST DUP shows each copy, and NXNS and NXRF shorten the cross-reference', () => {
  const copies = (option) =>
    listingOf(`LIST ${option}`, 'DUP 3,1', 'PASS').filter((line) => line.includes('001000'));
  expect([copies('DUP').length, copies('NDUP').length]).toEqual([3, 0]);
  const symbols = (option) =>
    listingOf(`LIST ${option}`, 'USED: J USED', 'SPARE: EX').filter((line) =>
      /^ (USED|SPARE) /.test(line),
    );
  expect(['XNS', 'NXNS', 'NXRF'].map((option) => symbols(option).length)).toEqual([2, 1, 0]);
});
