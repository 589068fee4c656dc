import { describe, expect, test } from 'vitest';
import { Random } from '../../support/random.js';
import { analyseText, cards, SAMPLE } from './front-support.js';

function messagesOf(text, options = {}) {
  return analyseText(text, options).diagnostics.map(
    ({ span, message }) => `${span?.line}:${span?.column} ${message}`,
  );
}

/** Breaks a long statement into cards. */
function continued(statement) {
  return `      ${statement.match(/.{1,66}/g).join('\n     +')}\n`;
}

describe('each mistake gets one message, at its place', () => {
  test.each([
    ['GO TO 5', '1:13 no statement has the label 5'],
    ['5 X = 1|5 Y = 1', '2:1 the label 5 is already that of line 1'],
    ['GO TO 5|DO 5 I = 1, 2|5 CONTINUE', '1:13 this jumps into the DO loop of line 2'],
    ['GO TO 5|5 FORMAT (I1)', '1:13 5 is the label of FORMAT'],
    ['5 PRINT 5', '1:13 the statement labelled 5 is not a FORMAT'],
    ['5 FORMAT (2(I1)', '1:7 the parentheses of this FORMAT do not balance'],
    ['REAL A(2, 2)|X = A(1)', '2:11 A has 2 dimensions, but is given 1 subscript'],
    ['X = 1|A(1) = 2', '2:7 A is not an array'],
    ['X = 1 + .TRUE.', '1:15 + needs numbers, but this is LOGICAL'],
    ['X = SQRT(2)', '1:16 an argument of SQRT must be REAL or'],
    ['X = MOD(X, 2)', '1:18 the arguments of MOD must have one type'],
    ['X = MAX(X)', '1:11 MAX takes 2 or more arguments, not 1'],
    ['IMPLICIT NONE|X = 1|X = 2', '2:7 X has no type'],
    ['DO I = 1, 2|READ *, I|END DO', '2:15 I is the variable of a DO loop'],
    ['PARAMETER (N = 1)|N = 2', '2:7 N is a PARAMETER'],
    ['PARAMETER (N = 1/0)|REAL A(N)|A(1) = 0', '1:22 the value of a PARAMETER cannot be worked'],
    ['IF (X > 0) THEN', '1:7 this IF block has no END IF'],
    ['IF (X = 0) THEN|ELSE|END IF', '1:13 equality is tested with .EQ.'],
    ['DO I = 1, 2|IF (X > 0) THEN|END DO', '2:7 this IF block has no END IF before the END DO'],
    ['END IF', '1:7 this END IF has no IF'],
    ['SUBROUTINE S|CALL S', '2:12 S is called from within itself'],
    ['FUNCTION F(X)|F = F(X)', '2:11 F is called from within itself'],
    ['X = 1|SUBROUTINE S', '2:7 END is missing before this statement'],
    ['END|X = 1', '2:7 this starts a second main program'],
    ['SUBROUTINE S|END|FUNCTION S()', '3:7 S is already defined, on line 1'],
    ['X = 1|REAL Y', '2:7 REAL must come before the first executable statement'],
    ['REAL A(2, B(2)|A(1) = B(2)', "1:21 expected ')', but the statement ends"],
    ['DIMENSON A(2)|X = 1|A(1) = 0', '1:7 this is not a FORTRAN statement'],
    ['COMMON X|REAL A(2)|EQUIVALENCE (X, A(2))', '3:23 this EQUIVALENCE would extend'],
    ['DATA X /1, 2/', '1:18 there are more values than variables'],
    ['REAL A(2)|DATA A(3) /1/', '2:12 the subscript 3 of A is not from 1 to 2'],
    ['X = 1E9999', '1:11 this number is out of range'],
    ["PRINT *, 'A", '1:16 this string has no closing quote'],
    ['PRINT *, \u201cA\u201d', '1:16 a curly quote (U+201C)'],
    ['X =\u00a01', '1:10 a no-break space'],
    ["INCLUDE 'a.h'|X = 1|A(1) = 0", '1:7 cannot include a.h'],
    ['INCLUDE A', '1:7 INCLUDE needs the name of a file'],
    ['USE M|X = 1|A(1) = 0', '1:7 USE is Fortran 90'],
    ['MODULE M|CONTAINS|SUBROUTINE S|END', '1:7 MODULE is Fortran 90'],
    ['IMPLICIT NONE|REAL :: X = 1|X = 2', '2:12 a declaration with :: is Fortran 90'],
    ['REAL(8) X', '1:11 a kind or a length in parentheses after a type is Fortran 90'],
    ['RECURSIVE SUBROUTINE S', '1:7 RECURSIVE is Fortran 90'],
    ['SELECT CASE (I)|CASE (1)|CASE DEFAULT|END SELECT', '1:7 SELECT CASE is Fortran 90'],
    ['REAL A(2)|A(1:2) = 0', '2:9 an array section is Fortran 90'],
    ['REAL A(2)|A = 0', '2:7 assignment to a whole array is Fortran 90'],
    ['NAMELIST /G/ X|READ (5, G)', '1:7 NAMELIST is not FORTRAN 77'],
    ['BUFFER IN (1, 0) (X, Y)', '1:7 BUFFER IN is not FORTRAN 77'],
    ['DOUBLE COMPLEX Z', '1:7 DOUBLE COMPLEX is not supported'],
  ])('%s', (lines, expected) => {
    const messages = messagesOf(cards(...lines.split('|'), 'END'));
    expect(messages.map((message) => message.slice(0, expected.length))).toEqual([expected]);
  });

  test.each([
    ['  X = 1', '1:3 this statement starts in column 3'],
    ['      X = Y\n     CALL S', '2:6 this statement starts in column 6'],
    ['      X = 1\n     Y = 2', '2:6 this statement starts in column 6'],
    [`${'      X = (A +'.padEnd(71)}B + C)`, '1:73 this line runs past column 72'],
    [`${'      X = A'.padEnd(72)}+ B`, '1:73 this line runs past column 72'],
    [`      PRINT *, '${'A'.repeat(70)}'`, '1:73 this line runs past column 72'],
    ['      X = 1 + &\n      2', '1:15 a trailing & continues a line only in free-form'],
    [
      'program p\n  x = 1\n  y = 2',
      '1:1 this statement starts in column 1: the file looks like free',
    ],
  ])('columns: %j', (text, expected) => {
    const messages = messagesOf(`${text}\n      END`);
    expect(messages.map((message) => message.slice(0, expected.length))).toEqual([expected]);
  });
});

test('errors come in the order of the source, up to a hundred', () => {
  const text = cards('GO TO 1', 'DO 1 I = 1, 2', '1 X = )', ...Array(200).fill('REAL'));
  const { diagnostics } = analyseText(text);
  expect(diagnostics.slice(0, 3).map(({ span }) => span.line)).toEqual([1, 3, 4]);
  expect(diagnostics).toHaveLength(101);
  expect(diagnostics[100].message).toBe('the compiler stops after 100 errors');
});

describe('what would exhaust the host is refused', () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `F${n + 1}(X) = F${n}(X) + F${n}(X)`);

  test.each([
    ['nested too deeply', continued(`X=${'('.repeat(20_000)}1${')'.repeat(20_000)}`)],
    ['nested too deeply', continued(`X=${'-'.repeat(20_000)}1`)],
    ['too long', continued(`X=${'X+'.repeat(20_000)}1`)],
    ['too long', continued(`X=MAX(${'X,'.repeat(20_000)}X)`)],
    ['too long', continued(`Z=${'('.repeat(9)}X${`${'+X'.repeat(900)},1)`.repeat(9)}`)],
    ['nested more than', '      IF (X>0) THEN\n'.repeat(2000) + '      END IF\n'.repeat(2000)],
    ['loops are nested', '      DO WHILE (X>0)\n'.repeat(101) + '      END DO\n'.repeat(101)],
    ['too large', cards(...doubling, '')],
    ['A is too large', cards('REAL A(4000000)', 'DATA A /4000000*0/', '')],
    ['too large', cards('REAL A(2000000000)', 'DATA A /2000000000*0/', '')],
    ['too large', cards('DATA ((X, I = 1, 0), J = 1, 2000000000) /0/', '')],
    ['include itself', cards("INCLUDE 'a'", '')],
  ])('%s', (expected, text) => {
    const include = (name) => ({ name, text: cards("INCLUDE 'a'", "INCLUDE 'a'") });
    expect(messagesOf(`${text}\n      END`, { include })[0]).toContain(expected);
  });
});

test('damaged source gives units or errors with places, and never an exception', () => {
  expect(messagesOf(SAMPLE)).toEqual([]);
  const pieces = [...'()*/,=:.\'"!&\t\n 019HEDé', ...SAMPLE.match(/\w+/g), '\n     1', '**', '()'];
  const lines = SAMPLE.split('\n');
  for (let seed = 0; seed < 600; seed++) {
    const random = new Random(seed);
    let text = lines.map((line) => (random.chance(0.02) ? random.pick(lines) : line)).join('\n');
    for (let edits = random.between(1, 6); edits > 0; edits--) {
      const at = random.below(text.length);
      const piece = random.chance(0.7) ? random.pick(pieces) : '';
      text = text.slice(0, at) + piece + text.slice(at + random.below(4));
    }
    let result;
    expect(() => (result = analyseText(text)), `seed ${seed}`).not.toThrow();
    expect(result.units.length + result.diagnostics.length, `seed ${seed}`).toBeGreaterThan(0);
    const misplaced = result.diagnostics.filter(
      ({ span }) => span.text !== text.split('\n')[span.line - 1] || !(span.column >= 1),
    );
    expect(misplaced, `seed ${seed}`).toEqual([]);
  }
});
