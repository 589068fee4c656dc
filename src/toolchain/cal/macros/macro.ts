/**
 * Macros.
 *
 *              MACRO
 *     LABEL    SCALE     REG,BY=2       ; the prototype: location, positional, keyword
 *              LOCAL     TEMP
 *              ...
 *     SCALE    ENDM
 */
import type { Assembly } from '../assembly.js';
import { CalError } from '../problems.js';
import { type Line, Text } from '../reading/line.js';
import { NAME, requireName } from '../reading/names.js';
import {
  parseStatement,
  splitList,
  type Statement,
  withoutParentheses,
} from '../reading/statement.js';
import { matchPattern } from './patterns.js';

export interface MacroBody {
  name: string;
  locationParameter: string | undefined;
  /** Names that each expansion replaces with fresh ones. */
  locals: readonly string[];
  body: readonly Line[];
}

export interface Macro extends MacroBody {
  positional: readonly string[];
  /** With their defaults. */
  keywords: ReadonlyMap<string, string>;
}

/** A whole name (not the S3 of 1S3), which an underscore ends, and any pattern that picks a part of its value. */
const WHOLE_NAME = /(?<![A-Za-z0-9$%@])[A-Za-z$%@][A-Za-z0-9$%@]*(\{[^}]*\})?/g;
const KEYWORD = new RegExp(`^${NAME.source}(?==)`);

/** Replaces each parameter wherever it stands as a whole name, inside quotes too. */
export function substitute(line: Line, values: ReadonlyMap<string, string>): Line {
  return line.replace(WHOLE_NAME, (match) => {
    const brace = match.indexOf('{');
    if (brace < 0) {
      return values.get(match.toUpperCase());
    }
    const value = values.get(match.slice(0, brace).toUpperCase());
    const at = new Text(line, 0, line.text.length);
    return value && (matchPattern(match.slice(brace + 1, -1), value, at) ?? '');
  });
}

/** Splits `KEY=value`. */
export function keywordOf(item: Text): { key: Text; value: Text } | undefined {
  const length = KEYWORD.exec(item.value)?.[0].length;
  if (length === undefined) {
    return undefined;
  }
  return { key: item.slice(0, length), value: withoutParentheses(item.slice(length + 1)) };
}

function parameter(text: Text): string {
  return requireName(text, 'parameter');
}

export function makeMacro(prototype: Statement, lines: readonly Line[]): Macro {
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
  return {
    ...bodyOf(requireName(prototype.result, 'macro'), prototype, lines),
    positional,
    keywords,
  };
}

export function bodyOf(name: string, { location }: Statement, lines: readonly Line[]): MacroBody {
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
  return {
    name,
    locationParameter: location.isEmpty ? undefined : parameter(location),
    locals,
    body,
  };
}

export function callMacro(assembly: Assembly, macro: Macro, statement: Statement): void {
  expand(assembly, macro, statement, bindArguments(macro, statement.operand));
}

export function expand(
  assembly: Assembly,
  macro: MacroBody,
  statement: Statement,
  values: Map<string, string>,
): void {
  const { location, result, operand } = statement;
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
