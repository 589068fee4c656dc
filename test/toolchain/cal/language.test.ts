import { describe, expect, test } from 'vitest';
import { cal, outputOf, parcelsOf, programOf, wordsOf } from '../../support/cal.js';

const numbers = (...lines) => wordsOf(...lines).map((word) => Number(BigInt.asIntN(64, word)));

describe('expressions', () => {
  test.each([
    ['-7/2', -3],
    ['#0', -1],
    ['1S3', 8],
    ["O'7S3", 56],
    ['16S-2', 4],
    ["X'1E", 30],
    ["x'ff+o'10", 263],
    ['2*(3+4)-1', 13],
    ["'A'R*2", 130],
    ['9223372036854775807+9223372036854775807', -2],
    ['-0.0', 0],
  ])('%s is %d', (expression, value) => expect(numbers(`CON ${expression}`)).toEqual([value]));

  test('floating constants are rounded', () => {
    expect(wordsOf('CON 0.1,.5,-1E0')).toEqual([
      0o0377756314631463146315n,
      0o0400004000000000000000n,
      0o1400014000000000000000n,
    ]);
  });

  test('the difference of two labels is not relocated', () => {
    expect(numbers('A: CON B-A', 'CON 0', 'B: CON B')).toEqual([2, 0, 0o202]);
  });

  test('an equate may look ahead, and SET is read as it stands at the use', () => {
    const lines = ['X: = Y+N', 'Y: = 10', 'K: SET 1', 'CON X+K', 'K: SET 2', 'CON X+K', 'N: = 5'];
    expect(numbers(...lines)).toEqual([16, 17]);
  });

  test('a forced attribute keeps the relocation', () => {
    expect(numbers('A: CON 0', 'B: = A,V', 'CON B')).toEqual([0, 0o200]);
  });

  test('BASE M is octal but for counts and widths', () => {
    expect(numbers('BASE M', 'VWD 54/0,10/10', 'DUP 10,1', 'CON 10')).toEqual(Array(11).fill(8));
  });

  test('the counters', () => {
    expect(
      numbers('VWD 20/0,44/*W', 'VWD 20/0,44/*P', 'CON *,*A', 'LOC 100', 'HERE: CON HERE,*O'),
    ).toEqual([20, 4, 4 * 0o202, 12, 100, 4 * 0o205]);
  });
});

describe('data', () => {
  test('a negative field leaves its neighbours alone', () => {
    expect(wordsOf('VWD 8/1,8/-1,48/2')).toEqual([0x01ff_0000_0000_0002n]);
  });

  test('an address can lie anywhere, even across two words', () => {
    expect(wordsOf('A: VWD 52/0,24/A,52/0')).toEqual([0n, 0x0800_0000_0000_0000n]);
  });

  test('strings keep their blanks, semicolons, commas and case', () => {
    expect(wordsOf("DATA 'a; B,(c'L ; comment")).toEqual([0x613b_2042_2c28_6300n]);
  });

  test('literals are shared if equal, and not if they differ in case', () => {
    const fields = parcelsOf(
      "S1 ='ab'",
      "S1 ='AB'",
      "S1 ='ab'",
      'S1 =LATE',
      'S1 =LATE',
      'LATE: = 3',
    );
    expect(fields.map((parcels) => parcels.slice(-3))).toEqual(['203', '204', '203', '205', '205']);
  });

  test('code can run through the padding before BSS', () => {
    expect(wordsOf('A1 1', 'BSS 0')).toEqual([0x2441_5241_5241_5241n]);
  });

  test('BITW and BITP move to a bit', () => {
    expect(wordsOf('BITW 60', 'VWD 4/1', 'VWD 8/1', 'BITP 4', 'VWD 4/3')).toEqual([
      1n,
      0x0100_0300_0000_0000n,
    ]);
  });
});

describe('macros', () => {
  test('may recurse, and have names of their own', () => {
    const macro = [
      'MACRO',
      'DOWN N',
      'LOCAL HERE',
      'HERE: CON HERE-TOP+10*(N)',
      'IFE N,GT,1,1',
      'DOWN N-1',
      'DOWN: ENDM',
    ];
    expect(numbers(...macro, 'TOP: BSS 0', 'DOWN 3')).toEqual([30, 21, 12]);
  });

  test('may take the name of an instruction', () => {
    expect(parcelsOf('MACRO', 'EX', 'A1 7', 'EX: ENDM', 'EX')).toEqual(['022107']);
  });

  test('may define macros', () => {
    const maker = ['MACRO', 'MAKE NAME,V', 'MACRO', 'NAME', 'CON V', 'NAME: ENDM', 'MAKE: ENDM'];
    expect(numbers(...maker, 'MAKE SIX,6', 'SIX')).toEqual([6]);
  });

  test('keep the parentheses of an argument that has no outer pair', () => {
    expect(numbers('MACRO', 'M V', 'CON V', 'M: ENDM', 'M (1+2)*(3+4)')).toEqual([21]);
  });

  test('STOPDUP lets the current copy finish', () => {
    const body = ['N: SET N+1', 'IFE N,EQ,3,1', 'STOPDUP', 'CON N'];
    expect(numbers('N: SET 0', 'D: DUP 100', ...body, 'D: ENDDUP')).toEqual([1, 2, 3]);
  });

  test('a comment does not count as a statement', () => {
    const source = cal('SKIP 1') + '* comment\n\n' + cal('A1 1', 'A2 2');
    expect(programOf(source).words).toEqual(BigUint64Array.of(0x2482n << 48n));
  });

  test('EDIT OFF keeps underscores', () => {
    expect(outputOf("PRINT 'a_b'", 'EDIT OFF', "PRINT 'a_b'")).toBe('ab\na_b\n');
  });
});

describe('modules', () => {
  test('share what is defined before IDENT, and nothing else', () => {
    const source = cal(
      'K: = 7',
      'IDENT A',
      'X: CON K',
      'END',
      'IDENT B',
      'X: CON K,X',
      'EX',
      'END',
    );
    expect([...programOf(source).words.slice(0, 3)]).toEqual([7n, 7n, 0o201n]);
  });

  test('get an entry point in the unit that each use needs', () => {
    const source = cal('IDENT A', 'EXT SUB', 'EXT SUB', 'CON SUB,P.SUB', 'J SUB+1', 'END');
    const other = cal('IDENT B', 'ENTRY SUB', 'PASS', 'SUB: PASS', 'END');
    expect([...programOf(source + other).words.slice(0, 3)]).toEqual([
      0o203n,
      0o1015n,
      0x0c00_020en << 32n,
    ]);
  });

  test('can be absolute', () => {
    const program = programOf(
      cal('IDENT A', 'ABS', 'ORG 16', 'X: CON X', 'ORG 1000', 'S1 =5,', 'END'),
    );
    expect(program).toMatchObject({ origin: 16, start: 4000 });
    expect([program.words[0], program.words.at(-2), program.words.at(-1)]).toEqual([
      16n,
      0xa040_03e9n << 32n,
      5n,
    ]);
  });

  test('place code before data, and data before common', () => {
    const lines = [
      'C: SECTION COMMON',
      'CON 3',
      'D: SECTION DATA',
      'CON 2',
      'X: SECTION CODE',
      'CON 1',
      'EX',
    ];
    expect([...programOf(cal(...lines)).words]).toEqual([1n, 0x0800n << 48n, 2n, 3n]);
  });
});

test('a sequence number past column 72 is no operand', () => {
  expect(parcelsOf(`${'EX'.padEnd(71)}CAL00010`)).toEqual(['004000']);
});
