import { describe, expect, test } from 'vitest';
import { bodyOf, cards, shownBody, showStatement, unitsOf, variablesOf } from './front-support.js';

const END = '\n      END';
const wordOf = (text) => BigInt(`0x${Buffer.from(text, 'latin1').toString('hex')}`);
const initialOf = (variable) => Object.fromEntries(variable.storage.area.initial);

describe('cards', () => {
  test('blanks mean nothing, and no word is reserved', () => {
    expect(
      bodyOf('REAL IF(2)', 'DO 10 I = 1.5', 'D O 1 0 I = 1, 5', 'IF (I) = THEN', '10 END = 1'),
    ).toEqual(['DO10I=1.5', 'do I=1,5,1 {IF(I)=THEN; END=1.0}']);
  });

  test('tabs, lower case, comments, sequence numbers and CRLF give the clean result', () => {
    const text = [
      '\uFEFFc a comment',
      '\ti = 1 + ! one',
      '* another',
      '',
      '\t1 j',
      `${'      k = i'.padEnd(72)}PROG0010`,
      '     !  + 2',
      '10\tend',
    ];
    expect(shownBody(text.join('\r\n'))).toEqual(['I=add(1,J)', 'K=add(I,2)']);
  });

  test('a continued string is padded to column 72, and keeps UTF-8', () => {
    expect(shownBody(`      PRINT *, 'a!\n     1é''s'${END}`)).toEqual([
      `WRITE(UNIT=6,FMT='*') 'a!${' '.repeat(54)}\xc3\xa9's'`,
    ]);
  });

  test('a FORMAT keeps the blanks of its strings and Hollerith fields', () => {
    expect(bodyOf('PRINT 1', '1 format (1x 4h) a!, "b c", i 5)')).toEqual([
      "WRITE(UNIT=6,FMT='(1X4H) a!,'b c',I5)')",
    ]);
  });

  test('REAL*8 H holds no Hollerith constant', () => {
    expect(variablesOf('REAL*8 HX', 'INTEGER*2 R').R.type).toBe('integer');
  });

  test('a statement spans the text of its first line, and a directive goes to the next DO', () => {
    const text = `CDIR$ ivdep\n   10    DO I = 1,  ! why\n     1 2\n      END DO${END}`;
    expect(unitsOf(text)[0].body[1]).toMatchObject({
      directives: { ignoresDependences: true, staysScalar: false },
      span: { line: 2, column: 10, length: 9 },
    });
  });

  test('INCLUDE', () => {
    const include = (name) => ({ name, text: cards('PARAMETER (N = 7)') });
    expect(shownBody(cards("INCLUDE 'n.h'", 'I = N', 'END'), { include })).toEqual(['I=7']);
  });
});

describe('expressions', () => {
  const TYPES = ['DOUBLE PRECISION D', 'COMPLEX Z', 'LOGICAL L', 'CHARACTER*4 C', 'INTEGER K(2)'];

  test.each([
    ['I = -2**2 + 2**3**2 - 7/2', 'I=505'],
    ['X = I + X * -2', 'X=add(real(I),multiply(X,-2.0))'],
    ['X = X**I', 'X=power(X,I)'],
    ['Z = D * Z', 'Z=multiply(complex(D),Z)'],
    ['Z = CMPLX(I, D) + (1, -2.5)', 'Z=add(complex(real(I),real(D)),<1.0,-2.5>)'],
    ['L = 1.EQ.I .EQV. .NOT. L .OR. L', 'L=not(xor(equal(1,I),or(not(L),L)))'],
    ['L = LGE(C(2:), "A")', "L=greaterOrEqual(C(2:),'A')"],
    ['I = NINT(X) + MAX1(X, Y, 1.)', 'I=add(integer(round(X)),integer(maximum(maximum(X,Y),1.0)))'],
    ['X = DSQRT(X)', 'X=real(sqrt(double(X)))'],
    ['I = ISHFT(K(1), J)', 'I=let(%BITS=K(1);or(shiftLeft(%BITS,J),shiftRight(%BITS,negate(J))))'],
    ['I = ISHFT(16, -2) + IBITS(14, 1, 3)', 'I=11'],
    ['I = ISHFTC(19, 2, 3)', 'I=21'],
    ['I = ISHFTC(3, -1, 3)', 'I=5'],
    ['I = SHIFT(MASK(2), 3)', 'I=6'],
    ['I = MASK(125) + POPCNT(777B) + LEADZ(1) + POPPAR(7)', 'I=80'],
    ['X = AND(X, -1)', 'X=copy(and(copy(X),-1))'],
    ['X = 0400014000000000000000B', 'X=1.0'],
    ['I = 2RAB', 'I=16706'],
    ['L = X .EQ. 1RA', 'L=equal(copy(X),65)'],
    ['CALL S((X), +X, X, K, REAL(X))', 'call S[copy(X),copy(X),X,K,copy(X)]'],
  ])('%s', (line, expected) => {
    expect(bodyOf(...TYPES, line)).toEqual([expected]);
  });

  test.each([
    ['X', '2.0**0.5', '1.4142135623731'],
    ['X', '10.0**(-300) * 1E300', '1.0'],
    ['I', '7.9', '7'],
    ['Z', '(0, 1)**2 / (0, 2)', '<0.0,0.5>'],
    ['L', "'A' .LT. 'A!' .AND. 1D0 > 0.5", 'T'],
    ['C', "'AB' // 'CDE'", "'ABCD'"],
  ])('PARAMETER (%s = %s)', (name, value, expected) => {
    expect(bodyOf(...TYPES, `PARAMETER (${name} = ${value})`, `CALL S(${name})`)).toEqual([
      `call S[${expected}]`,
    ]);
  });

  test('a name with another meaning is not the intrinsic', () => {
    const text = cards(
      'SUBROUTINE S(COS)',
      'EXTERNAL SIN',
      'REAL TAN(2), EXP',
      'X = SIN(COS(TAN(1))) + EXP(SHIFT(X))',
      'END',
      'FUNCTION SHIFT(X)',
      'END',
    );
    expect(shownBody(text)).toEqual(['X=add(SIN[COS[TAN(1)]],exp(SHIFT[X]))']);
  });

  test('statement functions are written out, and a CHARACTER one is fitted to its length', () => {
    expect(
      bodyOf('CHARACTER*2 C, E*3', 'F(I) = I + J', 'C(E) = E', 'X = F(2.5)', 'E = C(E)'),
    ).toEqual(['X=let(%I=2;real(add(%I,J)))', 'E=let(%C=let(%E=E;%E);%C)']);
  });

  test('an intrinsic that is passed is wrapped, once', () => {
    const units = unitsOf(cards('PROGRAM P', 'INTRINSIC NINT', 'CALL S(NINT, NINT)', 'END'));
    expect(units.map(({ name }) => name)).toEqual(['P', 'P$NINT']);
    expect(units.map(({ body }) => showStatement(body[1]))).toEqual([
      'call S[&P$NINT,&P$NINT]',
      '%RESULT=integer(round(A1))',
    ]);
  });

  test('DOUBLE PRECISION can be REAL', () => {
    const text = cards('DOUBLE COMPLEX Z', 'REAL*16 D', 'D = DSQRT(2D0) + DIMAG(Z)', 'END');
    expect(shownBody(text, { double: 'real' })).toEqual(['D=add(sqrt(2.0),imaginary(Z))']);
  });
});

describe('storage', () => {
  test('COMMON packs characters, aligns numbers, and is extended by EQUIVALENCE', () => {
    const { A, B, D, E } = variablesOf(
      'CHARACTER A*3, B*2',
      'DOUBLE PRECISION D',
      'REAL E(0:4)',
      'COMMON /C/ A, B /C/ D',
      'EQUIVALENCE (D, E(1))',
    );
    expect([A, B, D, E].map(({ storage }) => storage.byte)).toEqual([0, 3, 8, 0]);
    expect(E.storage.area).toBe(A.storage.area);
    expect(A.storage.area).toMatchObject({ commonName: 'C', words: 5 });
  });

  test('EQUIVALENCE of characters is by the byte', () => {
    const { A, B, C } = variablesOf(
      'CHARACTER A*4, B*4, C(2)*3',
      'EQUIVALENCE (A, C(1)), (B(2:), C(2)(2:2))',
      "DATA B(2:3) /'XYZ'/, C(1) /'P'/",
    );
    expect([A, B, C].map(({ storage }) => storage.byte)).toEqual([0, 3, 0]);
    expect(initialOf(A)).toEqual({ 0: wordOf('P   XY  ') });
  });

  test('DATA with implied DOs, repeats, conversion and text', () => {
    const { K, T, X } = variablesOf(
      'INTEGER K(2, 2), T(3)',
      'PARAMETER (N = 2)',
      'DATA ((K(I, J), J = I, N), I = 1, N) /N*7, -1.5/ X /1/',
      "DATA T /'MORE THAN 8', 1LA/",
    );
    expect(initialOf(K)).toEqual({ 0: 7n, 2: 7n, 3: 2n ** 64n - 1n });
    expect(initialOf(X)).toEqual({ 0: 0o0400014000000000000000n });
    expect(Object.values(initialOf(T))).toEqual(
      ['MORE THA', 'N 8     ', 'A\0\0\0\0\0\0\0'].map(wordOf),
    );
  });

  test('entries share their dummy arguments and the area of their results', () => {
    const [{ entries, body }] = unitsOf(
      cards('FUNCTION F(A, N)', 'COMPLEX G', 'REAL A(N, *)', 'ENTRY G(P, A, N)', 'CALL P', 'END'),
    );
    const [f, g] = entries;
    expect(g.parameters[1]).toBe(f.parameters[0]);
    expect(g.parameters[0].storage).toBeUndefined();
    expect(g.result.storage.area).toBe(f.result.storage.area);
    expect(f.result.storage.area.words).toBe(2);
    expect(body.map(showStatement)).toEqual([`${f.label}:`, `${g.label}:`, 'call P[]', 'return']);
  });
});

describe('statements', () => {
  test('a jump to a shared last statement from the outer loop starts its next turn', () => {
    expect(
      bodyOf('DO 1 I = 1, 2', 'GO TO 1', 'DO 1 X = 1, 2', 'GO TO 1', '1 K = 0', '2 CONTINUE'),
    ).toEqual(['do I=1,2,1 {goto -2; do X=1.0,2.0,1.0 {goto 1; 1:; K=0}; -2:}']);
  });

  test('DO WHILE, EXIT and CYCLE', () => {
    expect(bodyOf('DO WHILE (I < 1)', 'IF (I == 0) CYCLE', 'EXIT', 'END DO')).toEqual([
      '-2:',
      'if less(I,1) {if equal(I,0) {goto -3}; goto -4; -3:; goto -2}',
      '-4:',
    ]);
  });

  test('block IF', () => {
    expect(
      bodyOf('IF (I>1) THEN', 'GO TO 9', 'ELSE IF (I>0) THEN', 'ELSE', 'STOP 7', '9 END IF'),
    ).toEqual(['if greater(I,1) {goto 9} else {if greater(I,0) {} else {STOP() 7}}', '9:']);
  });

  test('ASSIGN of labels and of formats', () => {
    expect(
      bodyOf('1 ASSIGN 1 TO I', 'ASSIGN 2 TO I', 'GO TO I', 'PRINT I, X', '2 FORMAT (F5.1)'),
    ).toEqual([
      '1:',
      'I=1',
      'I=2',
      'select I 1>1',
      "if equal(I,2) {WRITE(UNIT=6,FMT='(F5.1)') X} else {STOP() 'I does not hold the label of a FORMAT'}",
    ]);
  });

  test.each([
    ['GO TO (1, 1) I', 'select I 1>1,2>1'],
    ['IF (X) 1, 1, 1', 'sign X 1,1,1'],
    ['CALL S(*1, X, *1)', 'call S[X]1,1'],
    ['READ (*, *, END=1) (A(I), I=1,2), A', "READ(UNIT=5,FMT='*',END=1) (A(I),I=1,2,1),A"],
    ['WRITE (C, FMT=A, ERR=1) (X), (X, Y)', 'WRITE(UNIT=C,FMT=A,ERR=1) X,X,Y'],
    ['INQUIRE (FILE=C, NUMBER=I, ERR=1)', 'INQUIRE(FILE=C,NUMBER=I,ERR=1)'],
    ['END FILE (I) + 1', 'ENDFILE(UNIT=add(I,1))'],
  ])('%s', (line, expected) => {
    expect(bodyOf('REAL A(2)', 'CHARACTER C', line, '1 CONTINUE')[0]).toBe(expected);
  });
});
