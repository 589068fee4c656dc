/** The rules by which values change type. */
import type { Span } from '../../../../base/source/diagnostics.js';
import type { Expression, Reference, Type, Variable } from '../../program.js';
import { fail } from '../problems.js';
import type { TextRange } from '../reading/source-statement.js';
import { BLANKS, isTypeless, string, type Typeless } from './constants.js';
import { operation } from './fold.js';

/** Of two numbers, the one whose type comes earlier is converted. */
const RANKS: readonly Type[] = ['integer', 'real', 'double', 'complex'];

export function typeName(type: Type): string {
  return type === 'double' ? 'DOUBLE PRECISION' : type.toUpperCase();
}

export function isNumeric(type: Type): boolean {
  return type !== 'logical' && type !== 'character';
}

export function widerType(a: Type, b: Type): Type {
  return RANKS.indexOf(a) > RANKS.indexOf(b) ? a : b;
}

export function referenceTo(variable: Variable, span: Span): Reference {
  return { kind: 'reference', type: variable.type, variable, subscripts: [], span };
}

type WholeArray = Reference & { subscripts: readonly [] };

export function isWholeArray(expression: Expression): expression is WholeArray {
  return (
    expression.kind === 'reference' &&
    expression.variable.bounds.length > 0 &&
    expression.subscripts.length === 0
  );
}

/** From one numeric type to another. */
export function convert(value: Expression, type: Type): Expression {
  return value.type === type ? value : operation('convert', type, value);
}

/** As by assignment to a variable of that type. */
export function coerce(value: Expression, type: Type, at: TextRange): Expression {
  if (isTypeless(value)) {
    return retype(value, type, at);
  }
  if (value.type !== type && !(isNumeric(value.type) && isNumeric(type))) {
    fail(at, `this is ${typeName(value.type)}, and cannot be converted to ${typeName(type)}`);
  }
  return convert(value, type);
}

/** The same bits as another type. */
export function retype(value: Typeless, type: Type, at: TextRange): Expression {
  const { typeless, ...bits } = value;
  const { text } = typeless;
  const size = type === 'double' || type === 'complex' ? 2 : 1;
  if (type === 'character') {
    return string(text ?? fail(at, 'this is a word of bits, and cannot be converted to CHARACTER'));
  }
  if (bits.kind !== 'constant') {
    const word = type === 'integer' ? bits : operation('copy', size === 1 ? type : 'real', bits);
    return convert(word, type);
  }
  if (bits.words.length > size) {
    fail(at, `this Hollerith constant is too long to be ${typeName(type)}`);
  }
  const filling = bits.words.length < size ? [text === undefined ? 0n : BLANKS] : [];
  return { kind: 'constant', type, words: [...bits.words, ...filling] };
}
