/**
 * `JSM LOOP` has the same forms as `JSM DONE`, and `S1 X+3,A2` as `S1 17,A2`. Where a field starts
 * with such a simple value, only that is parsed, and the rest comes from an earlier instruction.
 */
import type { Assembly } from '../assembly.js';
import type { Expression } from '../expressions/parser.js';
import type { Text } from '../line.js';
import { isRegister } from '../names.js';
import type { Statement } from '../statement.js';
import { type Binding, type Match, type Matches, matchForms } from './match.js';
import { isUnreadRegister } from './pitfalls.js';

/** A number, a literal, or a name with or without an offset. */
const VALUE = /(?:[-=]?(?:O')?\d+|([A-Z$%@][A-Z0-9$%@]*)(?:[+-]\d+)?)/.source;
/** A name that is the whole of a result field is a mnemonic. */
const IN_RESULT = new RegExp(`^${VALUE}(?=,)`);
const IN_OPERAND = new RegExp(`^${VALUE}(?=,|$)`);
/** What means the same in any module and any base. */
const FIXED = /^([ASV][0-7]|[BT][0-7]{1,2}|[0-7]?)$/;
const MOST_KNOWN = 10_000;

interface Model {
  matches: readonly Match[];
  value: Expression;
}

export class KnownForms {
  /** By the result and operand fields, with a blank in place of the value. */
  private readonly models = new Map<string, Model>();
  private readonly assembly: Assembly;

  constructor(assembly: Assembly) {
    this.assembly = assembly;
  }

  match(statement: Statement): Matches {
    const { result, operand } = statement;
    const inResult = valueIn(result, IN_RESULT);
    const at = inResult ?? valueIn(operand, IN_OPERAND);
    if (at === undefined) {
      return matchForms(this.assembly, statement);
    }
    const { length } = at.value;
    const key = inResult
      ? ` ${result.upper.slice(length)} ${operand.upper}`
      : `${result.upper}  ${operand.upper.slice(length)}`;

    const model = this.models.get(key);
    if (model !== undefined) {
      return { matches: withValue(model, this.assembly.expression(at)), fault: undefined };
    }
    const found = matchForms(this.assembly, statement);
    this.remember(key, at, found.matches);
    return found;
  }

  private remember(key: string, at: Text, matches: readonly Match[]): void {
    const isValue = ({ expression }: Binding): boolean =>
      expression.at.start === at.start && expression.at.end === at.end;
    const isReusable = ({ bindings }: Match): boolean =>
      bindings.some(isValue) && bindings.every((each) => isValue(each) || isFixed(each));
    const value = matches.at(0)?.bindings.find(isValue)?.expression;
    if (value !== undefined && matches.every(isReusable) && this.models.size < MOST_KNOWN) {
      this.models.set(key, { matches, value });
    }
  }
}

function valueIn(field: Text, pattern: RegExp): Text | undefined {
  const match = pattern.exec(field.upper);
  if (match === null || (match[1] !== undefined && isRegister(match[1]))) {
    return undefined;
  }
  return match[0].length === field.value.length ? field : field.slice(0, match[0].length);
}

/** A message about a binding would point at the line that it was made for. */
function isFixed(binding: Binding): boolean {
  return FIXED.test(binding.expression.at.upper) && !isUnreadRegister(binding);
}

function withValue({ matches, value }: Model, expression: Expression): Match[] {
  const rebound = (binding: Binding): Binding =>
    binding.expression === value ? { part: binding.part, expression } : binding;
  return matches.map(({ form, bindings }) => ({ form, bindings: bindings.map(rebound) }));
}
