// The parts of CAL that the cases from COS-Tools cannot cover. Expected words are worked by hand.
import { describe, expect, test } from 'vitest';
import { assemble, runSource } from '../../../src/index.js';
import {
  cal,
  errorsOf,
  outputOf,
  parcelsOf,
  programOf,
  wordOfText,
  wordsOf,
} from '../../support/cal.js';

const symbol = (source, name) => programOf(source).symbols.find((s) => s.name === name).value;
const holds = (...condition) => wordsOf(...condition, 'CON 1', 'CON 2').includes(1n);

describe('expressions', () => {
  test.each([
    ['<4', 0o17n],
    ['>4', 0xf000_0000_0000_0000n],
    ['#<60', 0xf000_0000_0000_0000n],
    ['3<2+1', 24n],
    ['-1>60', 15n],
    ['12&10', 8n],
    ['12!10', 14n],
    ['12\\10', 6n],
    ['1!2&4', 1n],
    ['O.W.5', 40n],
    ['O.P.5', 10n],
    ['I.P.7', 6n],
    ['W.O.16', 2n],
    ['1.5S2', 0o0400036000000000000000n],
    ['0.1D0', 0o0377756314631463146315n],
    ["C'AZ 9'R", 0x011a2d24n],
    ["E'Az9['R", 0xc1a9f9ban],
    ["E'A'", 0xc140_4040_4040_4040n],
  ])('%s', (text, word) => expect(wordsOf(`CON ${text}`)).toEqual([word]));

  test('a D exponent makes two words in DATA and in a literal', () => {
    // One tenth is 0.6314 6314... in octal, times 2^-3.
    const tenth = [0o0377756314631463146314n, 0o6314631463146315n];
    expect(wordsOf('DATA 0.1D0,-0.1D0')).toEqual([...tenth, tenth[0] | (1n << 63n), tenth[1]]);
    expect(outputOf('A1 =1D-1', 'S1 1,A1', 'PRINTO S1')).toBe('S1 = 0000006314631463146315\n');
  });

  test("C's HUGE_VAL is past the machine's range, and is only a warning", () => {
    expect(assemble(cal('DATA 1.0E2466')).diagnostics).toMatchObject([{ severity: 'warning' }]);
    expect(wordsOf('DATA 1.0E2466')[0] >> 48n).toBe(0o60000n);
  });

  test('a name keeps its underscores while editing is off', () => {
    expect(wordsOf('EDIT OFF', 'AB: = 1', 'CON AB,A_B\nA_B = 2')).toEqual([1n, 2n]);
  });
});

describe("COS-Tools' faults are not copied", () => {
  test('a small value that is defined later moves no label', () => {
    expect(parcelsOf('A1 N', 'L: J L', 'N: = 3')).toEqual(['020100 000003', '006000 001002']);
  });
  test('the difference of two labels is not relocated', () => {
    expect(wordsOf('A: CON B-A', 'B: CON 0')).toEqual([1n, 0n]);
  });
  test('a negative field leaves those to its left alone', () => {
    expect(wordsOf('VWD 32/5,32/-1')).toEqual([0x5_ffff_ffffn]);
  });
  test('literals that differ in case are two', () => {
    expect(new Set(wordsOf("CON ='a',='A'").slice(0, 2)).size).toBe(2);
  });
  test('a forced attribute keeps the relocation', () => {
    expect(wordsOf('CON 0', 'A: CON X,Y', 'X: = A,P', 'Y: = X,W').slice(1)).toEqual([
      0o1004n,
      0o201n,
    ]);
  });
  test('a relocatable field may lie anywhere', () => {
    expect(wordsOf('A: VWD 3/0,22/A,39/0')).toEqual([0o200n << 39n]);
  });
});

describe('sections and counters', () => {
  test('ALIGN starts a buffer wherever the module is loaded, and code can run through it', () => {
    const source = cal(
      'IDENT A',
      'CON 1,2,3',
      'END',
      'IDENT B',
      'A1 5',
      'HERE: ALIGN',
      'PRINT A1',
      'STOP',
      'END',
    );
    expect(symbol(source, 'HERE')).toBe(4n * 0o240n);
    expect(runSource(source).output).toBe('A1 = 5\n');
  });

  test('REP copies words, with their relocation', () => {
    expect(wordsOf('A: CON 7,A', 'REP 2,A,3,2')).toEqual([7n, 128n, 0n, 7n, 128n, 0n, 7n, 128n]);
    expect(wordsOf('CON 1,9', 'REP 2', 'BSS 2', 'CON 3')).toEqual([1n, 9n, 9n, 9n, 3n]);
  });

  test('the labels of STACK and TASKCOM are offsets, and TASKCOM has an address too', () => {
    const sections = [
      'F: SECTION STACK',
      'BSS 3',
      'X: BSS 1',
      'TC: SECTION TASKCOM',
      'BSS 2',
      'Y: BSS 1',
      'SECTION',
    ];
    const source = cal(sections, 'CON X,Y,TC', 'EX');
    expect([...programOf(source).words]).toEqual([3n, 2n, 0o204n, 0x0800n << 48n, 0n, 0n, 0n]);
  });

  test('DYNAMIC comes last of all', () => {
    const source = cal(
      'D: SECTION DYNAMIC',
      'X: BSS 1',
      'C: SECTION COMMON',
      'BSS 5',
      'SECTION',
      'EX',
    );
    expect(symbol(source, 'X')).toBe(0o206n);
  });

  test.each(['STACK', 'DYNAMIC', 'TASKCOM'])('%s holds no data and no code', (type) => {
    expect(errorsOf(cal(`S: SECTION ${type}`, 'CON 1', 'EX'))).toEqual(
      new Array(2).fill(`a ${type} section can only be reserved, with BSS`),
    );
  });
});

describe('conditions', () => {
  const labels = [
    'C: SECTION CODE',
    'INCODE: = *',
    'D: SECTION DATA,EM',
    'INDATA: BSS 0',
    'K: SECTION STACK',
    'ONSTACK: BSS 0',
    'SECTION',
  ];

  test.each([
    ['IFA CODE,INCODE', true],
    ['IFA CODE,INDATA', false],
    ['IFA DATA,INDATA', true],
    ['IFA MIXED,INDATA', false],
    ['IFA EM,INDATA', true],
    ['IFA CM,INDATA', false],
    ['IFA STACK,ONSTACK', true],
    ['IFA IMM,ONSTACK', true],
    ['IFA REL,ONSTACK', false],
    ['IFA BA,O.INDATA', true],
    ['IFA SYM,ANY', true],
    ['IFA SYM,1+2', false],
    ["IFC 'ab1+12',RE,'\\i\\w*[+-]\\d*'", true],
    ["IFC '1b+12',RE,'\\i\\w*[+-]\\d*'", false],
    [`IFC '${'a'.repeat(40)}',RE,'${'a*'.repeat(8)}b'`, false],
    ['IFM VPOP', true],
    ['IFM CIGS', false],
    ['IFM #EMA', true],
    ['IFM NUMCPUS,GT,1', false],
  ])('%s is %s', (condition, truth) => expect(holds(...labels, `${condition},1`)).toBe(truth));

  test('IFA knows the section of a later label, though not that it is defined', () => {
    const later = ['CON 2', 'C: SECTION CODE', 'LATER: = *'];
    expect(wordsOf('IFA CODE,LATER,1', 'CON 1', ...later)).toEqual([1n, 2n]);
    expect(wordsOf('IFA DEF,LATER,1', 'CON 1', ...later)).toEqual([2n]);
  });

  test('ERROR with a code of W is a warning, which LIST NWEM silences', () => {
    expect(assemble(cal("W: ERROR 'mind'")).diagnostics).toMatchObject([
      { severity: 'warning', message: 'mind' },
    ]);
    expect(assemble(cal('LIST NWEM', 'W1: ERRIF 1,EQ,1', 'A1 A0')).diagnostics).toEqual([]);
  });
});

describe('operations of your own', () => {
  const divide = [
    'DIVIDE: OPDEF',
    'L: S.Q S.N/FS.D',
    'LOCAL UNUSED',
    'L: S7 /HS.D',
    'S.Q S.N*FS7',
    'S7 S7*IS.D',
    'S.Q S.Q*FS7',
    'DIVIDE: ENDM',
  ];

  test('an OPDEF is called by its shape', () => {
    expect(
      outputOf(divide, 'N: = 2', 'S2 1.', 'S3 4.', 'J GO', 'ERR', 'GO: S1 S.N/FS3', 'PRINTF S1'),
    ).toBe('S1 = 0.25\n');
    expect(errorsOf(cal(divide, 'S1 S2/S3'))).toEqual(['the CRAY-1 has no instruction S1 S2/S3']);
  });

  test('an OPDEF takes expressions, and two-digit registers, and leaves other shapes alone', () => {
    const set = [
      'SETB: OPDEF',
      'B.R @X+A.I',
      'A0 @X',
      'A0 A.I+A0',
      'B.R A0',
      'SETB: ENDM',
      'LIST NWEM',
    ];
    expect(parcelsOf(set, 'B17 2*3+1+A4', 'B17 A4')).toEqual([
      '022007',
      '030040',
      '025017',
      '025417',
    ]);
  });

  test('OPSYN names an instruction, a pseudo-instruction or a macro as it was then', () => {
    expect(parcelsOf('JMP: OPSYN J', 'EQU: OPSYN =', 'X: EQU 5', 'JMP X')).toEqual([
      '006000 000005',
    ]);
    const wrapped = [
      'WORD: OPSYN CON',
      'MACRO',
      'CON X',
      'WORD X,X',
      'CON: ENDM',
      'TWO: OPSYN CON',
    ];
    expect(wordsOf(wrapped, 'TWO 4')).toEqual([4n, 4n]);
    expect(errorsOf(cal('X: OPSYN NOSUCH'))).toEqual([expect.stringContaining('NOSUCH is not')]);
  });

  test("a pattern picks a part of a macro's argument", () => {
    const macro = [
      'MACRO',
      'SPLIT X',
      "DATA 'X{(\\i\\w*)[+-]\\d*}'L,X{\\i\\w*([+-]\\d*)}",
      'SPLIT: ENDM',
    ];
    expect(wordsOf(macro, 'SPLIT ab1+24')).toEqual([wordOfText('ab1'), 24n]);
  });
});

test('the date and the time are micros', () => {
  const calendar = { year: 1982, month: 3, day: 4, dayOfYear: 63, secondOfDay: 3723 };
  const { words } = programOf(cal(`DATA '"$DATE""$TIME""$JDATE"'L`, 'EX'), { calendar });
  expect([...words.slice(0, 3)]).toEqual(['03/04/82', '01:02:03', '82063'].map(wordOfText));
});

describe('ENTER, ARGADD and EXIT', () => {
  const subroutines = [
    'IDENT SUBS',
    'X: DEFARG',
    'Y: DEFARG',
    'SEVEN: = 7',
    'DIFF: ENTER NP=2,NB=1,NT=1',
    'ARGADD A6,X',
    'ARGADD A.SEVEN,Y',
    'B03 A6',
    'S2 0,A7',
    'T00 S2',
    'A6 W.INNER',
    'R ONE',
    'A7 77',
    'ARGADD A0,X',
    'ARGADD S5,Y',
    'PRINT A7',
    'ARGADD A1,X',
    'S3 0,A1',
    'S2 T00',
    'S3 S3-S2',
    'S1 S1+S3',
    'EXIT',
    'ONE: ENTER NP=1',
    'ARGADD A1,1',
    'S1 0,A1',
    'EXIT',
    'INNER: CON 1,=1000',
    'END',
  ];

  test('find the arguments after A6 has changed and after a call, and keep B and T registers', () => {
    const main = [
      'IDENT MAIN',
      'EXT DIFF',
      'A1 11',
      'B03 A1',
      'S1 12',
      'T00 S1',
      'A6 LIST',
      'R DIFF',
    ];
    const results = [
      'PRINT S1',
      'PRINT B03',
      'PRINT T00',
      'A1 S5',
      'S1 0,A1',
      'PRINT S1',
      'STOP',
      'LIST: CON 2,=50,=8',
      'END',
    ];
    const { output, warnings } = runSource(cal(main, results, subroutines));
    expect([output, warnings]).toEqual(['A7 = 77\nS1 = 1042\nB03 = 11\nT00 = 12\nS1 = 8\n', []]);
  });
});

test.each([
  ['A1 VL', 'read the vector length'],
  ['V1 ,A0,V2', 'gather'],
  [',a0,v1 v2', 'scatter'],
  ['V1,VM V2,Z', 'compressed index'],
  ['CMR', 'complete memory references'],
  ['SM05 1,TS', 'test and set'],
  ['A1 SB2', 'shared B'],
  ['S1 ST.X', 'shared T'],
  ['S1 SR0', 'status register'],
  ['MC,A1', 'master clear'],
  ['CLN 2', 'cluster'],
  ['EBM', 'bidirectional'],
])("%s is named as the X-MP's %s", (line, name) => {
  expect(errorsOf(cal(line), { syntax: 'new' })).toEqual([expect.stringMatching(`${name}.*X-MP`)]);
});
