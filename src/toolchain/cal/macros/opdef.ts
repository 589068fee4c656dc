/**
 * OPDEF: a macro that is called by the shape of a statement, as an instruction is.
 *
 *     DIVIDE   OPDEF
 *     LABEL    S.R1      S.R2/FS.R3     ; register numbers, and @name for an expression
 *              ...
 *     DIVIDE   ENDM
 */
import type { Text } from '../reading/line.js';
import { isRegister, requireName } from '../reading/names.js';
import type { Statement } from '../reading/statement.js';
import type { MacroBody } from './macro.js';

interface Token {
  at: Text;
  /** Of a register: the letters, as in S or FS, and the number as an expression. */
  file?: string;
  number?: string;
}

export interface Opdef extends MacroBody {
  /** The tokens of the result field, and those of the operand. */
  shape: readonly Token[][];
}

const REGISTER = /([FHRIPQZ]?[ABSTV])(?:([0-7]{1,2})(?![\w$%@])|\.((?:O')?[\w$%@]+))/;
const TOKEN = new RegExp(`${REGISTER.source}|[ODX]'\\w+|'[^']*'|[\\w$%@]+|.`, 'g');

function tokensOf(field: Text): Token[] {
  return Array.from(
    field.upper.matchAll(TOKEN),
    ({ 0: whole, 1: file, 2: digits, 3: symbol, index }) => ({
      at: field.slice(index, index + whole.length),
      file,
      number: digits?.length === 2 ? `O'${digits}` : (digits ?? symbol),
    }),
  );
}

function isExpression({ at }: Token): boolean {
  return at.value.startsWith('@');
}

function isNumberedByParameter({ at, file }: Token): boolean {
  return file !== undefined && at.value.includes('.');
}

export function shapeOf({ result, operand }: Statement): Opdef['shape'] {
  const shape = [result, operand].map(tokensOf);
  for (const token of shape
    .flat()
    .filter((part) => isExpression(part) || isNumberedByParameter(part))) {
    requireName(token.at.slice(token.at.value.indexOf('.') + 1), 'parameter');
  }
  return shape;
}

/** The latest of the OPDEFs that has the statement's shape, and the values of its parameters. */
export function matchOpdef(
  opdefs: readonly Opdef[],
  { result, operand }: Statement,
): { opdef: Opdef; values: Map<string, string> } | undefined {
  if (opdefs.length === 0) {
    return undefined;
  }
  const fields = [result, operand].map(tokensOf);
  for (const opdef of opdefs.toReversed()) {
    const values = new Map<string, string>();
    if (opdef.shape.every((parts, field) => bind(parts, fields[field], values))) {
      return { opdef, values };
    }
  }
  return undefined;
}

function bind(
  parts: readonly Token[],
  tokens: readonly Token[],
  values: Map<string, string>,
): boolean {
  let position = 0;
  const fits = parts.every((part, index) => {
    const token = tokens.at(position);
    if (token === undefined) {
      return false;
    }
    if (isExpression(part)) {
      const end = endOfExpression(tokens, position, parts.slice(index + 1));
      const isEmpty = end <= position;
      values.set(part.at.upper, isEmpty ? '' : token.at.through(tokens[end - 1].at).value);
      position = Math.max(position, end);
      return !isEmpty || token.at.value === ',';
    }
    position++;
    if (isNumberedByParameter(part)) {
      values.set(part.number ?? '', token.number ?? '');
      return token.file === part.file;
    }
    return token.at.upper === part.at.upper;
  });
  return fits && position === tokens.length;
}

/** It runs up to a comma or a register, less the operators that the shape has before that. */
function endOfExpression(tokens: readonly Token[], start: number, rest: readonly Token[]): number {
  const distanceToStop = (list: readonly Token[]): number => {
    const index = list.findIndex(
      ({ at, file }) => file !== undefined || at.value === ',' || isRegister(at.upper),
    );
    return index < 0 ? list.length : index;
  };
  return start + distanceToStop(tokens.slice(start)) - distanceToStop(rest);
}
