// What builds, but most likely does not do what was meant.
import { describe, expect, test } from 'vitest';
import { compile, formatDiagnostic } from '../../../src/index.js';
import { build } from '../../../src/toolchain/driver/build.js';
import { caseFile } from '../../support/data.js';
import { fortran } from '../../support/fortran.js';

/** Each array of lines is a file of its own. */
function warningsOf(files, options = {}) {
  const inputs = files.map((file, n) =>
    Array.isArray(file) ? { name: `${n}.f`, text: fortran(file) } : file,
  );
  const { program, diagnostics } = build(inputs, options);
  expect(program).toBeDefined();
  return diagnostics;
}

const messagesOf = (...files) => warningsOf(files).map(({ message }) => message);
const linesOf = ({ span, notes }) =>
  [span, ...notes.flatMap((note) => note.span ?? [])].map((at) => at.line);

describe('a call that disagrees with its routine', () => {
  test.each([
    [['CALL S(1., 2.)'], ['S(X)'], 'S takes 1 argument, but this call has 2'],
    [['CALL S(1)'], ['S(X)'], 'S takes X, its argument 1, as REAL, but this is INTEGER'],
    [["CALL S('A')"], ['S(I)'], /as INTEGER, but this is CHARACTER/],
    [['CALL S(1HA)'], ['S(C)', 'CHARACTER C'], /as CHARACTER, but this is a Hollerith/],
    [["CALL S('AB')"], ['S(C)', 'CHARACTER*5 C'], /as 5 characters, but this is only 2/],
    [['REAL A(3)', 'CALL S(A)'], ['S(X)', 'REAL X(2,2)'], /as 4 elements, but this is only 3/],
    [['CALL S(F)'], ['S(F)', 'X = F(1.)'], /as a routine, but this is REAL/],
    [['EXTERNAL S', 'CALL S(S)'], ['S(X)'], /as REAL, but this is a routine/],
    [['X = S(1.)'], ['S(X)'], 'S is a subroutine, but it is called as a function'],
  ])('%j and %j, in another file', (caller, [head, ...rest], message) => {
    const [first] = messagesOf([...caller, 'END'], [`SUBROUTINE ${head}`, ...rest, 'END']);
    expect(first).toMatch(message);
  });

  test.each([
    [['CALL S(4HTEXT, 77B)'], ['S(X, Y)']],
    [
      ['REAL A(9)', 'CALL S(A(2), B, 1.)'],
      ['S(X, Y, Z)', 'REAL X(4), Y(*), Z(1)'],
    ],
    [
      ['COMMON A, B', 'CALL S(A)'],
      ['S(X)', 'REAL X(2)'],
    ],
    [["CALL S('ABC', 'A')"], ['S(C, D)', 'CHARACTER C*2, D*(*)']],
    [['CALL S(*1, 2)', '1 CONTINUE'], ['S(*, I)']],
  ])('but not %j and %j', (caller, [head, ...rest]) => {
    expect(messagesOf([...caller, 'END'], [`SUBROUTINE ${head}`, ...rest, 'END'])).toEqual([]);
  });

  test('is shown with both places', () => {
    const warnings = warningsOf([caseFile('wrong/function-type.f')]);
    expect(warnings.map(linesOf)).toEqual([
      [1, 3],
      [1, 6],
    ]);
    expect(warnings[1].message).toBe('NEXT gives REAL, but here it is taken to give INTEGER');
  });

  test('is shown once for each routine, by `compile` too, and can be turned off', () => {
    const source = fortran('CALL S(1)', 'CALL S', 'CALL S(2)', 'END', 'SUBROUTINE S(X)', 'END');
    const { diagnostics } = compile(source, 'a.f');
    expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringContaining('2 more calls')]);
    expect(compile(source, 'a.f', { interfaceWarnings: false }).diagnostics).toEqual([]);
  });

  test("may be a call of the library's BLAS", () => {
    const caller = ['DOUBLE PRECISION X(9)', 'S = SDOT(9, X, 1, X, 1)', 'END'];
    expect(messagesOf(caller)).toEqual([expect.stringMatching(/^SDOT takes X, .* as REAL/)]);
    const own = { name: 'a.cal', text: ' ENTRY SDOT\nSDOT J B00\n' };
    expect(messagesOf(caller, own)).toEqual([]);
  });
});

describe('REAL*8 beside DOUBLE PRECISION', () => {
  const common = [
    ['REAL*8 A, B', 'COMMON /C/ N, A, B', 'CALL S', 'END'],
    ['SUBROUTINE S', 'IMPLICIT DOUBLE PRECISION (A-H)', 'COMMON /C/ N, A, B', 'END'],
  ];

  test.each([
    [[caseFile('wrong/real8-meets-double.f')], 2],
    [common, 1],
  ])('names the option that makes them one', (files, count) => {
    const texts = warningsOf(files).map(formatDiagnostic);
    expect(texts).toEqual(new Array(count).fill(expect.stringContaining('--double=real')));
    expect(warningsOf(files, { double: 'real' })).toEqual([]);
  });

  test('is no matter where they lie apart, or where a plain REAL is work space', () => {
    const apart = ['SUBROUTINE S', 'DOUBLE PRECISION D', 'COMMON /C/ N, A, B, D', 'END'];
    expect(messagesOf(common[0], apart)).toEqual([]);
    expect(messagesOf(['COMMON /C/ W(5)', 'END'], common[1])).toEqual([]);
  });
});

describe('a circle of calls', () => {
  test('is shown with each call', () => {
    const warnings = warningsOf([caseFile('wrong/indirect-recursion.f')]);
    expect(warnings.map(linesOf)).toEqual([[8, 5]]);
  });

  test('may go through an ENTRY, or a routine that is passed', () => {
    const entry = ['SUBROUTINE A', 'CALL B', 'ENTRY E', 'END', 'SUBROUTINE B', 'CALL E', 'END'];
    expect(messagesOf(['CALL A', 'END'], entry)).toEqual([expect.stringMatching(/A, B, A$/)]);
    const nested = [
      ...['EXTERNAL F', 'X = QUAD(F)', 'END', 'FUNCTION QUAD(H)', 'QUAD = H(1.)', 'END'],
      ...['FUNCTION F(X)', 'INTRINSIC SIN', 'F = QUAD(SIN)', 'END'],
    ];
    expect(messagesOf(nested)).toEqual([expect.stringMatching(/QUAD, F, QUAD$/)]);
  });

  test('is not two ways to one routine', () => {
    const routines = ['SUBROUTINE A', 'CALL B', 'END', 'SUBROUTINE B', 'END'];
    expect(messagesOf(['CALL A', 'CALL B', 'CALL A', 'END'], routines)).toEqual([]);
  });
});

describe("a name of ours in place of the user's own", () => {
  const driver = caseFile('wrong/library-shadow-driver.f');

  test('a label with no ENTRY', () => {
    const [warning] = warningsOf([driver, caseFile('wrong/library-shadow-student.cal')]);
    expect(formatDiagnostic(warning)).toMatch(/student.cal:3:.* the label SDOT lacks an ENTRY/);
  });

  test('a module with no ENTRY', () => {
    const student = { name: 'a.cal', text: ' IDENT SDOT\n J B00\n END\n' };
    expect(messagesOf(driver, student)).toEqual([expect.stringContaining('the module SDOT')]);
  });

  test.each(['SHIFT', 'SIGN'])('the intrinsic function %s', (name) => {
    const own = [`FUNCTION ${name}(X, Y)`, `${name} = 0`, 'END'];
    const calling = (...declarations) => [...declarations, `X = ${name}(1., 2.)`, 'END'];
    expect(messagesOf(calling(), own)).toEqual([
      `this calls the intrinsic function ${name}, and not your own ${name}`,
    ]);
    expect(messagesOf(calling(`EXTERNAL ${name}`), own)).toEqual([]);
    expect(messagesOf(calling(`INTRINSIC ${name}`), own)).toEqual([]);
  });
});

test("UPDATE's directives are not passed over in silence, though comments are", () => {
  expect(warningsOf([caseFile('wrong/update-call-ignored.f')]).map(linesOf)).toEqual([[4], [9]]);
  const text = '*IF DEF,CRAY\n*CALL THE SOLVER NEXT\n*     CALL S\n*CALL S(X)\n      END\n';
  expect(warningsOf([{ name: 'a.f', text }]).map(linesOf)).toEqual([[1]]);
});

test('a bit function of integers beside a REAL is not converted, and says so', () => {
  expect(
    messagesOf(['X = AND(SHIFTR(I, 8), 255) / 256.', 'X = AND(X, MASK(9)) * 2.', 'END']),
  ).toEqual(['this is a typeless word, so its bits are taken as REAL with no conversion']);
});

describe('a bad format', () => {
  test('is marked at its descriptor, past any text and on a continuation line', () => {
    const text = "   10 FORMAT('it''s', 3HA,B, I5,\n     +   2X, 'é', Q3)\n      END\n";
    const [{ severity, message, span }] = warningsOf([{ name: 'a.f', text }]);
    expect([severity, message]).toEqual(['warning', "bad format: 'Q' is not an edit descriptor"]);
    expect([span.line, span.column]).toEqual([2, 19]);
  });

  test.each([
    [["PRINT '(I5,E12)', 1"], 'E needs a number of decimals, as in E12.4, at character 5'],
    [
      ['CHARACTER*(*) F', "PARAMETER (F = '(F8)')", 'READ (5, F) X'],
      'F needs a number of decimals',
    ],
    [['WRITE (6, 2HI5) 1'], 'a format must begin with ('],
  ])('is found in the constant of %j', (lines, message) => {
    expect(messagesOf([...lines, 'END'])).toEqual([expect.stringContaining(message)]);
  });

  test('is not seen in a good one, a star or a variable', () => {
    const lines = ['CHARACTER F*4', "F = 'I5'", 'PRINT F, 1', "PRINT '*', 1", "PRINT '(I5)', 1"];
    expect(messagesOf([...lines, '10 FORMAT(1PE12.4/2(3H())))', 'END'])).toEqual([]);
  });
});
