/**
 * Macros.
 *
 *              MACRO
 *     LABEL    SCALE     REG,BY=2       ; the prototype: location, positional, keyword
 *              LOCAL     TEMP
 *              ...
 *     SCALE    ENDM
 */
import type { Assembly } from './assembly.js';
import type { Line, Text } from './line.js';
import { NAME, requireName } from './names.js';
import { CalError } from './problems.js';
import { parseStatement, splitList, type Statement, withoutParentheses } from './statement.js';

export interface Macro {
  name: string;
  locationParameter: string | undefined;
  positional: readonly string[];
  /** With their defaults. */
  keywords: ReadonlyMap<string, string>;
  /** Names that each expansion replaces with fresh ones. */
  locals: readonly string[];
  body: readonly Line[];
}

/** A whole name: not the S3 of 1S3. */
const WHOLE_NAME = new RegExp(`(?<![A-Za-z0-9$%@])${NAME.source}`, 'g');
const KEYWORD = new RegExp(`^${NAME.source}(?==)`);

/** Replaces each parameter wherever it stands as a whole name, inside quotes too. */
export function substitute(line: Line, values: ReadonlyMap<string, string>): Line {
  return line.replace(WHOLE_NAME, (name) => values.get(name.toUpperCase()));
}

/** Splits `KEY=value`. */
export function keywordOf(item: Text): { key: Text; value: Text } | undefined {
  const length = KEYWORD.exec(item.value)?.[0].length;
  if (length === undefined) {
    return undefined;
  }
  return { key: item.slice(0, length), value: withoutParentheses(item.slice(length + 1)) };
}

export function makeMacro(prototype: Statement, lines: readonly Line[]): Macro {
  const parameter = (text: Text): string => requireName(text, 'parameter');
  const positional: string[] = [];
  const keywords = new Map<string, string>();
  for (const item of splitList(prototype.operand)) {
    const keyword = keywordOf(item);
    if (keyword === undefined) {
      positional.push(parameter(item));
    } else {
      keywords.set(parameter(keyword.key), keyword.value.value);
    }
  }

  const body = [...lines];
  const locals: string[] = [];
  for (const line of lines) {
    const statement = parseStatement(line);
    if (statement?.result.upper !== 'LOCAL') {
      break;
    }
    locals.push(...splitList(statement.operand).map(parameter));
    body.shift();
  }

  const { location, result } = prototype;
  const locationParameter = location.isEmpty ? undefined : parameter(location);
  return {
    name: requireName(result, 'macro'),
    locationParameter,
    positional,
    keywords,
    locals,
    body,
  };
}

export function callMacro(assembly: Assembly, macro: Macro, statement: Statement): void {
  const { location, result, operand } = statement;
  const values = bindArguments(macro, operand);
  if (macro.locationParameter !== undefined) {
    values.set(macro.locationParameter, location.value);
  } else if (!location.isEmpty) {
    assembly.problems.warn(
      location,
      `this label is ignored: ${macro.name} has no location parameter`,
    );
  }
  for (const local of macro.locals) {
    values.set(local, `%%${String(++assembly.localNames).padStart(6, '0')}`);
  }

  const call = { name: macro.name, at: result.through(operand) };
  assembly.input.push(
    call.at,
    macro.body.map((line) => substitute(line.calledFrom(call), values)),
  );
}

function bindArguments({ name, positional, keywords }: Macro, operand: Text): Map<string, string> {
  const values = new Map([...positional.map((key) => [key, ''] as const), ...keywords]);
  const unbound = [...positional];

  for (const item of splitList(operand)) {
    const keyword = keywordOf(item);
    if (keyword !== undefined && keywords.has(keyword.key.upper)) {
      values.set(keyword.key.upper, keyword.value.value);
      continue;
    }
    const parameter = unbound.shift();
    if (parameter === undefined) {
      const prototype = [...positional, ...Array.from(keywords.keys(), (key) => `${key}=`)];
      const advice =
        prototype.length > 0 ? `It takes ${prototype.join()}` : 'Start a comment with ;';
      throw new CalError(item, `${name} has no parameter for this argument`, advice);
    }
    values.set(parameter, withoutParentheses(item).value);
  }
  return values;
}
