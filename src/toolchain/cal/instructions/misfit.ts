/** The error for an instruction that is of a proper form, but for the size of its value. */
import { ENCODINGS } from '../../../base/isa/forms.js';
import type { Expression } from '../expressions/parser.js';
import { isAbsolute, type Value } from '../expressions/value.js';
import { CalError } from '../problems.js';
import type { Statement } from '../reading/statement.js';
import { encode } from './encode.js';
import type { Binding, Match } from './match.js';

/** Undefined if the trouble lies elsewhere, as in `S1 S2<3` or `A1 A2+5`. */
export function misfit(
  matches: readonly Match[],
  { result }: Statement,
  valueOf: (expression: Expression) => Value,
): CalError | undefined {
  const isRegister = ({ part }: Binding): boolean => part.kind === 'register';
  const values = matches
    .filter(({ form, bindings }) =>
      encode({ form, bindings: bindings.filter(isRegister) }, valueOf),
    )
    .flatMap(({ bindings }) => bindings.filter((binding) => !isRegister(binding)));
  const field = values.find(({ part }) => part.kind === 'expression');
  if (field === undefined) {
    return undefined;
  }

  const { expression } = field;
  const { at } = expression;
  const limits = values.flatMap(limitsOf);
  const range = `whole numbers from ${Math.min(...limits)} to ${Math.max(...limits)}`;
  const message = isAbsolute(valueOf(expression))
    ? `${at.value} does not fit: this instruction holds ${range}`
    : `this instruction cannot hold the address ${at.value}`;

  const setsRegister = values.some(
    ({ part }) => part.kind === 'expression' && part.encoding === '~jkm',
  );
  const item = expression.kind === 'operation' ? `(${at.value})` : at.value;
  const advice = `Load it from memory as a literal: ${result.value} =${item},0`;
  return new CalError(at, message, setsRegister ? advice : undefined);
}

function limitsOf({ part }: Binding): number[] {
  if (part.kind === 'expression') {
    return [ENCODINGS[part.encoding].least, ENCODINGS[part.encoding].most];
  }
  return part.kind === 'number' ? [part.value] : [];
}
