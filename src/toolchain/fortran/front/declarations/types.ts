/** Type names, with their sizes and lengths, and the IMPLICIT statement. */
import type { Type } from '../../program.js';
import { checkConstantInteger } from '../expressions/check.js';
import { demandDoubleComplex } from '../intrinsics/check.js';
import { fail, failAsFortran90 } from '../problems.js';
import type { DeclaredType, Scope } from '../scope.js';
import { parseExpression } from '../syntax/expressions.js';
import { afterParentheses, type Scanner } from '../syntax/scanner.js';

const TYPE_NAME = /INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER|DOUBLEPRECISION|DOUBLECOMPLEX/y;
const LETTER = /[A-Z]/y;
const LONGEST_CHARACTER = 2 ** 31 - 1;

/** As on a Cray, a size in bytes gets at least a whole word. */
const SIZES: Partial<Record<Type, readonly number[]>> = {
  integer: [1, 2, 4, 8],
  logical: [1, 2, 4, 8],
  real: [4, 8, 16],
  complex: [8, 16],
};

// type = name [* size]
export function parseType(scope: Scope, scanner: Scanner): DeclaredType {
  const start = scanner.position;
  const name = scanner.match(TYPE_NAME) ?? scanner.expected('a type');
  if (name === 'DOUBLEPRECISION') {
    return { type: scope.double, length: undefined };
  }
  if (name === 'DOUBLECOMPLEX') {
    demandDoubleComplex(scope, scanner.since(start), 'DOUBLE COMPLEX');
    return { type: 'complex', length: undefined };
  }
  const type = name.toLowerCase() as Type;
  return parseSize(scope, scanner, { type, length: type === 'character' ? 1 : undefined });
}

// size = digits | ( expression ) | (*)
export function parseSize(scope: Scope, scanner: Scanner, declared: DeclaredType): DeclaredType {
  const { type } = declared;
  if (!scanner.accept('*')) {
    return declared;
  }
  if (type === 'character' && scanner.accept('(*)')) {
    return { type, length: undefined };
  }
  const start = scanner.position;
  let size: number;
  if (scanner.accept('(')) {
    size = checkConstantInteger(scope, parseExpression(scanner), 'a length');
    scanner.expect(')');
  } else {
    size = scanner.digits('a length');
  }
  if (type === 'character') {
    if (size < 1 || size > LONGEST_CHARACTER) {
      fail(scanner.since(start), `a length must be from 1 to ${LONGEST_CHARACTER}`);
    }
    return { type, length: size };
  }
  const family = type === 'double' ? 'real' : type;
  const sizes = SIZES[family] ?? [];
  if (!sizes.includes(size)) {
    const message = `${family.toUpperCase()}*${size} is not supported: the sizes are ${sizes.join(', ')}`;
    fail(scanner.since(start), message);
  }
  return {
    type: family === 'real' && size === 16 ? scope.double : family,
    length: undefined,
    isSizedAsDouble: (family === 'real' && size === 8) || (family === 'complex' && size === 16),
  };
}

export function refuseKind(scanner: Scanner): never {
  return failAsFortran90(scanner.here, 'a kind or a length in parentheses after a type');
}

// IMPLICIT NONE | IMPLICIT type ( letter [- letter], ... ), ...
export function declareImplicit(scope: Scope, scanner: Scanner): void {
  if (scanner.accept('NONE')) {
    scope.isImplicitNone = true;
    return;
  }
  scanner.list(() => {
    const declared = parseType(scope, scanner);
    if (scanner.text[afterParentheses(scanner.text, scanner.position)] === '(') {
      refuseKind(scanner);
    }
    scanner.enclosedList(() => declareLetters(scope, scanner, declared));
  });
}

function declareLetters(scope: Scope, scanner: Scanner, declared: DeclaredType): void {
  const start = scanner.position;
  const letter = (): number =>
    (scanner.match(LETTER) ?? scanner.expected('a letter')).charCodeAt(0);
  const first = letter();
  const last = scanner.accept('-') ? letter() : first;
  if (last < first) {
    fail(scanner.since(start), 'these letters are not in alphabetical order');
  }
  for (let code = first; code <= last; code++) {
    const name = String.fromCharCode(code);
    if (scope.implicit.has(name)) {
      fail(scanner.since(start), `the letter ${name} already has an IMPLICIT type`);
    }
    scope.implicit.set(name, declared);
  }
}
