/**
 * Conditional assembly. A false condition skips a count of statements or, if it has a name in its
 * location field, everything up to the ELSE or ENDIF of that name.
 */
import type { Assembly, Pseudo } from '../assembly.js';
import { STRING_START } from '../expressions/constants.js';
import type { Expression, SymbolReference } from '../expressions/parser.js';
import { isAbsolute, isExternal, type Value } from '../expressions/value.js';
import { MOST_GENERATED_LINES } from '../input.js';
import type { Text } from '../line.js';
import { isRegister } from '../names.js';
import { CalError } from '../problems.js';
import { parseStatement, type Statement } from '../statement.js';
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

type AttributeTest = (assembly: Assembly, subject: Text) => boolean;

function ofValue(test: (value: Value) => boolean): AttributeTest {
  return (assembly, subject) => {
    const value = assembly.symbols.valueSoFar(assembly.expression(subject));
    return value !== undefined && test(value);
  };
}

function symbolsIn(expression: Expression): SymbolReference[] {
  switch (expression.kind) {
    case 'constant':
      return [];
    case 'symbol':
      return [expression];
    case 'prefix':
      return symbolsIn(expression.operand);
    case 'operation':
      return [...symbolsIn(expression.left), ...symbolsIn(expression.right)];
  }
}

const ATTRIBUTE_TESTS: Readonly<Record<string, AttributeTest>> = {
  VAL: ofValue(({ attribute }) => attribute === 'value'),
  PA: ofValue(({ attribute }) => attribute === 'parcel'),
  WA: ofValue(({ attribute }) => attribute === 'word'),
  ABS: ofValue(isAbsolute),
  REL: ofValue((value) => !isAbsolute(value) && !isExternal(value)),
  EXT: ofValue(isExternal),
  COM: ofValue(({ bases }) =>
    [...bases.keys()].some((base) => typeof base !== 'string' && base.type === 'common'),
  ),
  DEF: (assembly, subject) =>
    symbolsIn(assembly.expression(subject)).every((symbol) => assembly.symbols.isDefined(symbol)),
  SET: ({ symbols, qualifier }, { upper }) =>
    symbols.valueOfVariable({ name: upper, qualifiers: [qualifier, ''] }) !== undefined,
  REG: (_, { upper }) => isRegister(upper),
  MIC: ({ definitions }, { upper }) => definitions.micros.has(upper),
  // Ours, not Cray's: the built-in macros use it to tell text from a register.
  STR: (_, { upper }) => STRING_START.test(upper),
};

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
    const statement = parseStatement(assembly.edit(raw.result.line));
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

function raise({ result, operand }: Statement): never {
  const quoted = /^'(.*)'$/.exec(operand.value);
  throw new CalError(
    result,
    quoted?.[1].replaceAll("''", "'") ?? 'the source asks for an error here',
  );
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
    skipUnless(
      assembly,
      statement,
      holds(left.string, left.after.slice(1, 3), right.string),
      count,
    );
  },

  IFA(assembly, statement) {
    const [attribute, subject, count] = itemsOf(statement, 'attribute,value[,count]');
    const negated = attribute.value.startsWith('#');
    const test =
      ATTRIBUTE_TESTS[oneOf(attribute.slice(Number(negated)), Object.keys(ATTRIBUTE_TESTS))];
    skipUnless(assembly, statement, test(assembly, subject) !== negated, count);
  },

  SKIP: (assembly, statement) =>
    skipUnless(assembly, statement, false, itemsOf(statement, '[count]').at(0)),
  ELSE: (assembly, statement) => skip(assembly, statement, undefined),
  ENDIF: () => undefined,

  ERROR: (_, statement) => raise(statement),
  ERRIF(assembly, statement) {
    if (compareValues(assembly, itemsOf(statement, 'value,relation,value'))) {
      throw new CalError(
        statement.operand,
        `the source asks for an error if ${statement.operand.value}`,
      );
    }
  },
};
