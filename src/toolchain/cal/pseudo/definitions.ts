/** Pseudo-instructions that define symbols and micros. */
import type { Assembly, Pseudo } from '../assembly.js';
import { evaluate, requireAbsolute, type Scope } from '../expressions/evaluate.js';
import type { Expression } from '../expressions/parser.js';
import { absolute, type Attribute, converted, type Value } from '../expressions/value.js';
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import { requireName } from '../reading/names.js';
import type { Statement } from '../reading/statement.js';
import { delimitedString, itemsAfterString, itemsOf, oneOf } from './operands.js';

const ATTRIBUTES: Readonly<Record<string, Attribute>> = {
  P: 'parcel',
  W: 'word',
  O: 'byte',
  V: 'value',
};
const MOST_MICRO_DIGITS = 8;
/** Stops a micro that is made from itself from doubling without end. */
const LONGEST_MICRO = 1 << 12;

/** The operand of = and SET: `value[,P or W or O or V]`. */
function definitionOf(
  assembly: Assembly,
  statement: Statement,
): { expression: Expression; force: (value: Value) => Value } {
  const [text, letter] = itemsOf(statement, 'value[,attribute]');
  const attribute = letter && ATTRIBUTES[oneOf(letter, Object.keys(ATTRIBUTES))];
  return {
    expression: assembly.expression(text),
    force: (value) => converted(value, attribute ?? value.attribute),
  };
}

/** A faulty definition still defines its symbol, so that the uses are not errors as well. */
function define(
  assembly: Assembly,
  { location }: Statement,
  isVariable: boolean,
  valueOf: () => Value | ((scope: Scope) => Value),
): void {
  const value = assembly.problems.attempt(valueOf) ?? absolute(0);
  assembly.symbols.define(location, assembly.qualifier, value, isVariable);
  assembly.listing.note({
    value:
      typeof value === 'object'
        ? value
        : { name: location.upper, qualifiers: [assembly.qualifier] },
  });
}

function defineMicro({ definitions }: Assembly, { location }: Statement, text: string): void {
  if (text.length > LONGEST_MICRO) {
    throw new CalError(location, `a micro can have at most ${LONGEST_MICRO} characters`);
  }
  definitions.micros.set(requireName(location, 'micro'), text);
}

function digitsMicro(radix: number): Pseudo {
  return (assembly, statement) => {
    const [text, digits] = itemsOf(statement, 'value[,digits]');
    const expression = assembly.expression(text);
    const value = requireAbsolute(assembly.valueNow(expression), expression);
    const length = digits ? assembly.count(digits, MOST_MICRO_DIGITS) : 0;
    const magnitude = (value < 0 ? -value : value).toString(radix).padStart(length, '0');
    defineMicro(assembly, statement, (value < 0 ? '-' : '') + magnitude.slice(-length));
  };
}

function microNamed({ definitions }: Assembly, name: Text): string {
  const text = definitions.micros.get(name.upper);
  if (text === undefined) {
    throw new CalError(name, `there is no micro ${name.upper}`);
  }
  return text;
}

export const DEFINITION_PSEUDOS: Record<string, Pseudo> = {
  '=': (assembly, statement) =>
    define(assembly, statement, false, () => {
      const { expression, force } = definitionOf(assembly, statement);
      const value = assembly.symbols.valueSoFar(expression);
      if (value !== undefined) {
        return force(value);
      }
      assembly.forwardEquates.push(expression);
      return (scope) => force(evaluate(expression, scope));
    }),

  SET: (assembly, statement) =>
    define(assembly, statement, true, () => {
      const { expression, force } = definitionOf(assembly, statement);
      return force(assembly.valueNow(expression));
    }),

  MICSIZE: (assembly, statement) =>
    define(assembly, statement, true, () =>
      absolute(microNamed(assembly, itemsOf(statement, 'micro')[0]).length),
    ),

  MICRO(assembly, statement) {
    const { string, after } = delimitedString(statement.rest);
    const [length, first] = itemsAfterString(after, 2).map((item) =>
      item.isEmpty ? undefined : assembly.count(item, LONGEST_MICRO),
    );
    defineMicro(assembly, statement, string.slice(Math.max(1, first ?? 1) - 1).slice(0, length));
  },

  OCTMIC: digitsMicro(8),
  DECMIC: digitsMicro(10),
};
