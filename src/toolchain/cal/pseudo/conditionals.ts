/**
 * Conditional assembly. A false condition skips a count of statements or, if it has a name in its
 * location field, everything up to the ELSE or ENDIF of that name.
 */
import type { Assembly, Pseudo } from '../assembly.js';
import { matchPattern } from '../macros/patterns.js';
import { CalError } from '../problems.js';
import { MOST_GENERATED_LINES } from '../reading/input.js';
import type { Text } from '../reading/line.js';
import { parseStatement, splitList, type Statement } from '../reading/statement.js';
import { ATTRIBUTE_TESTS, MACHINE_TRAITS } from './attributes.js';
import { delimitedString, itemsAfterString, itemsOf, oneOf } from './operands.js';

const RELATIONS = ['LT', 'LE', 'GT', 'GE', 'EQ', 'NE'] as const;

function holds<Side extends bigint | string>(left: Side, relation: Text, right: Side): boolean {
  const results = {
    LT: left < right,
    LE: left <= right,
    GT: left > right,
    GE: left >= right,
    EQ: left === right,
    NE: left !== right,
  };
  return results[oneOf(relation, RELATIONS)];
}

function compareValues(assembly: Assembly, [left, relation, right]: Text[]): boolean {
  const [a, b] = [left, right].map((text) => assembly.valueNow(assembly.expression(text)).number);
  return holds(a, relation, b);
}

function skip(assembly: Assembly, { location, result }: Statement, count: Text | undefined): void {
  if (location.isEmpty && count !== undefined) {
    let remaining = assembly.count(count, MOST_GENERATED_LINES);
    if (remaining > 0) {
      assembly.input.takeThrough(() => --remaining === 0);
    }
    return;
  }

  const ends = result.upper === 'ELSE' ? ['ENDIF'] : ['ELSE', 'ENDIF'];
  const isEnd = (raw: Statement): boolean => {
    const edited = assembly.edit(raw.result.line);
    const statement = edited === raw.result.line ? raw : parseStatement(edited);
    return statement?.location.upper === location.upper && ends.includes(statement.result.upper);
  };
  if (assembly.input.takeThrough(isEnd) === undefined) {
    throw new CalError(result, `there is no "${location.upper} ENDIF" to end this`);
  }
}

function skipUnless(
  assembly: Assembly,
  statement: Statement,
  condition: boolean,
  count?: Text,
): void {
  if (statement.location.isEmpty && count === undefined) {
    const message = `${statement.result.upper} needs a name in column 1, or a count of statements`;
    throw new CalError(statement.result, message);
  }
  if (!condition) {
    skip(assembly, statement, count);
  }
}

/** A code in the location field that starts with W or Y makes it a warning. */
function raise({ problems }: Assembly, { location }: Statement, at: Text, message: string): void {
  if (!/^(W[1-9]?|Y[12])$/.test(location.upper)) {
    throw new CalError(at, message).lettered(/^[A-Z]$/.test(location.upper) ? location.upper : 'P');
  }
  problems.warn(at, message);
}

/** `#` before a name turns the test round. */
function choiceOf(text: Text, choices: object): { name: string; negated: boolean } {
  const negated = text.value.startsWith('#');
  return { name: oneOf(text.slice(Number(negated)), Object.keys(choices)), negated };
}

export const CONDITIONAL_PSEUDOS: Record<string, Pseudo> = {
  IFE(assembly, statement) {
    const items = itemsOf(statement, 'value,relation,value[,count]');
    skipUnless(assembly, statement, compareValues(assembly, items), items.at(3));
  },

  IFC(assembly, statement) {
    const left = delimitedString(statement.rest);
    if (!/^,\w\w,/.test(left.after.value)) {
      throw new CalError(statement.operand, "the form is IFC 'text',relation,'text'[,count]");
    }
    const right = delimitedString(left.after.slice(4));
    const [count] = itemsAfterString(right.after, 1);
    const relation = left.after.slice(1, 3);
    const condition =
      relation.upper === 'RE'
        ? matchPattern(right.string, left.string, statement.operand) !== undefined
        : holds(left.string, relation, right.string);
    skipUnless(assembly, statement, condition, count);
  },

  IFA(assembly, statement) {
    const [attribute, subject, count] = itemsOf(statement, 'attribute,value[,count]');
    const { name, negated } = choiceOf(attribute, ATTRIBUTE_TESTS);
    skipUnless(assembly, statement, ATTRIBUTE_TESTS[name](assembly, subject) !== negated, count);
  },

  IFM(assembly, statement) {
    const { name, negated } = choiceOf(
      splitList(statement.operand).at(0) ?? statement.operand,
      MACHINE_TRAITS,
    );
    const trait = MACHINE_TRAITS[name];
    if (typeof trait === 'boolean') {
      skipUnless(
        assembly,
        statement,
        trait !== negated,
        itemsOf(statement, `${name}[,count]`).at(1),
      );
      return;
    }
    const [, relation, right, count] = itemsOf(statement, `${name},relation,value[,count]`);
    const { number } = assembly.valueNow(assembly.expression(right));
    skipUnless(assembly, statement, holds(BigInt(trait), relation, number) !== negated, count);
  },

  SKIP: (assembly, statement) =>
    skipUnless(assembly, statement, false, itemsOf(statement, '[count]').at(0)),
  ELSE: (assembly, statement) => skip(assembly, statement, undefined),
  ENDIF: () => undefined,

  ERROR(assembly, statement) {
    const text = /^'(.*)'$/.exec(statement.operand.value)?.[1].replaceAll("''", "'");
    raise(assembly, statement, statement.result, text ?? 'the source asks for an error here');
  },

  ERRIF(assembly, statement) {
    const { operand } = statement;
    if (compareValues(assembly, itemsOf(statement, 'value,relation,value'))) {
      raise(assembly, statement, operand, `the source asks for an error if ${operand.value}`);
    }
  },
};
