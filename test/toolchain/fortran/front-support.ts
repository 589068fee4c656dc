/** Runs the front end, and writes what it makes in a short form that a test can spell out. */
import { formatFloat } from '../../../src/base/arithmetic/decimal.js';
import { formatDiagnostic } from '../../../src/base/source/diagnostics.js';
import { analyse } from '../../../src/toolchain/fortran/front/analyse.js';

/** Puts each line's leading number in the label field, and the rest in column 7. */
export function cards(...lines) {
  return lines.map((line) => line.replace(/^(\d+ )?/, (label) => label.padEnd(6))).join('\n');
}

export function analyseText(text, options = {}) {
  return analyse({ name: 'test.f', text }, options);
}

export function unitsOf(text, options = {}) {
  const { units, diagnostics } = analyseText(text, options);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    throw new Error(errors.map(formatDiagnostic).join('\n'));
  }
  return units;
}

export function variablesOf(...lines) {
  const [unit] = unitsOf(cards(...lines, 'END'));
  return Object.fromEntries(unit.variables.map((variable) => [variable.name, variable]));
}

/** The statements of a text's first unit, without the label that starts it and the END. */
export function shownBody(text, options = {}) {
  return unitsOf(text, options)[0].body.slice(1, -1).map(showStatement);
}

export function bodyOf(...lines) {
  return shownBody(cards(...lines, 'END'));
}

/** A made-up name loses its number. */
function nameOf(named) {
  return typeof named === 'string' ? named : named.name.replace(/^(%\D+)\d+$/, '$1');
}

function list(items) {
  return items.map(show).join(',');
}

function showControl({ variable, first, last, step }) {
  return `${variable.name}=${list([first, last, step])}`;
}

function showConstant({ type, words }) {
  switch (type) {
    case 'integer':
      return String(BigInt.asIntN(64, words[0]));
    case 'logical':
      return words[0] ? 'T' : 'F';
    case 'complex':
      return `<${words.map(formatFloat)}>`;
    default:
      return formatFloat(words[0]) + (type === 'double' ? 'D' : '');
  }
}

export function show(item) {
  switch (item?.kind) {
    case 'constant':
      return showConstant(item);
    case 'string':
      return `'${item.text}'`;
    case 'reference': {
      const { variable, subscripts, substring } = item;
      const range = substring ? `(${show(substring.first)}:${show(substring.last)})` : '';
      return nameOf(variable) + (subscripts.length ? `(${list(subscripts)})` : '') + range;
    }
    case 'call':
      return `${nameOf(item.procedure)}[${list(item.args)}]`;
    case 'operation':
      return `${item.operator === 'convert' ? item.type : item.operator}(${list(item.operands)})`;
    case 'let': {
      const bindings = item.bindings.map((b) => `${nameOf(b.variable)}=${show(b.value)}`);
      return `let(${bindings};${show(item.result)})`;
    }
    case 'procedure':
      return `&${nameOf(item.procedure)}`;
    case 'loop':
      return `(${list(item.items)},${showControl(item.control)})`;
    default:
      return '';
  }
}

export function showStatement(s) {
  const block = (statements) => `{${statements.map(showStatement).join('; ')}}`;
  switch (s.kind) {
    case 'assign':
      return `${show(s.target)}=${show(s.value)}`;
    case 'label':
      return `${s.label}:`;
    case 'goto':
      return `goto ${s.label}`;
    case 'select':
      return `select ${show(s.value)} ${s.cases.map(({ value, label }) => `${value}>${label}`)}`;
    case 'arithmeticIf':
      return `sign ${show(s.value)} ${[s.negative, s.zero, s.positive]}`;
    case 'if':
      return `if ${show(s.condition)} ${block(s.then)}${s.otherwise.length ? ` else ${block(s.otherwise)}` : ''}`;
    case 'do':
      return `do ${showControl(s.control)} ${block(s.body)}`;
    case 'call':
      return `call ${nameOf(s.procedure)}[${list(s.args)}]${s.returns}`;
    case 'return':
      return `return ${show(s.alternate)}`.trim();
    default: {
      const specifiers = [...s.specifiers].map(([key, value]) => `${key}=${show(value)}`);
      const jumps = [s.onEnd && `END=${s.onEnd}`, s.onError && `ERR=${s.onError}`].filter(Boolean);
      return `${s.verb}(${[...specifiers, ...jumps]}) ${list(s.items)}`.trim();
    }
  }
}

/** Uses most of the language, for the tests that damage it. */
export const SAMPLE = cards(
  'PROGRAM SAMPLE(INPUT, OUTPUT)',
  'IMPLICIT DOUBLE PRECISION (D), CHARACTER*4 (C), LOGICAL (L)',
  'PARAMETER (N = 3, P = 2.0**0.5, CP = "AB" // \'C\')',
  'COMPLEX Z',
  'REAL*8 A(N, 0:N), B(4)/4*1.5/',
  'INTEGER K(2)',
  'COMMON /ONE/ X, C1, D1 // Y',
  'EQUIVALENCE (K(2), Y2), (C1(2:3), C2)',
  'EXTERNAL F',
  'INTRINSIC SIN',
  'SAVE /ONE/, X',
  'G(U, V) = U * V + P',
  'DATA ((A(I, J), I = 1, N), J = 0, 1) /6*-1.0/',
  'DATA K /9HTWO WORDS/, Z /(1, 2)/',
  'ASSIGN 90 TO M',
  'DO 20 I = 1, N',
  'IF (I .EQ. 2) GO TO 20',
  'DO 20 J = N, 1, -1',
  '20 A(I, J) = G(X, 2.0) ** I / MAX(D1, 1D0) + ISHFTC(I, J, 7B)',
  'DO WHILE (.NOT. L .AND. X >= 0)',
  'IF (C1(:2) .LT. CP) THEN',
  'CALL S(SIN, F, (X), *30)',
  'ELSE IF (BTEST(I, 2)) THEN',
  'EXIT',
  'ELSE',
  'READ (5, M, END = 30) (B(I), I = 1, 4), C2',
  'END IF',
  'END DO',
  '30 GO TO (40, 50), LEN_TRIM(C1)',
  '40 IF (X) 30, 50, 50',
  "50 OPEN (1, FILE = 'F', IOSTAT = I)",
  'PRINT *, Z, A',
  "90 FORMAT (1X, 3HA B, 'IT''S', 2(I5))",
  'END',
  'CHARACTER*(*) FUNCTION F(W, N)',
  'CHARACTER*(*) W(N, *), E',
  'ENTRY E(W, N)',
  'F = W(1, 1)(N:)',
  'END',
  'BLOCK DATA',
  'COMMON /TWO/ Q',
  'DATA Q /1E10/',
  'END',
);
