/**
 * The debugger's expressions, which are C's, over CAL's names and numbers.
 *
 *     expression = unary { operator unary }
 *     unary      = ( - ~ ! * & ) unary | primary [ "[" expression "]" ]
 *     primary    = number | 'text' | register | symbol [ "(" subscripts ")" ] | "(" expression ")"
 */
import { parseFloatWord } from '../../base/arithmetic/decimal.js';
import { wordsOfText } from '../../base/formats/words.js';
import { parseParcelAddress } from '../../base/isa/address.js';
import { RequestError } from '../../base/source/request-error.js';
import { describeCharacter } from '../../base/source/text.js';
import { canonicalRegister } from '../../hardware/cpu/register-names.js';

/** What a value is known to be, which decides how it is shown. `word` could be anything. */
export type ValueType = 'integer' | 'float' | 'word' | 'short' | 'address' | 'parcel';

export type Expression =
  | { kind: 'constant'; value: bigint; type: ValueType }
  // A FORTRAN variable may have the same name, which then hides it unless it is written with a $.
  | { kind: 'register'; name: string; written?: string }
  | { kind: 'vector'; number: number }
  | { kind: 'symbol'; name: string }
  | { kind: 'element'; name: string; subscripts: Expression[] }
  | { kind: 'index'; of: Expression; index: Expression }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression };

/** The loosest first. */
const OPERATORS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map(
  (level) => level.split(' '),
);

const TOKEN =
  /[ODX]'[\dA-F]+|'[^']*'|(?:\d+\.\d*|\.\d+|\d+(?=E[-+]?\d))(?:E[-+]?\d+)?|[\w$@][\w$%@]*|[<>=!]=|<<|>>|&&|\|\||\S/giu;
const MOST_TOKENS = 1000;

/** A leading zero means octal, as in C. */
const NUMERALS: readonly [pattern: RegExp, prefix: string][] = [
  [/^(?:O'|0O|0)([0-7]+)$/i, '0o'],
  [/^(?:X'|0X)([\dA-F]+)$/i, '0x'],
  [/^(?:D'|(?!0\d))(\d+)$/i, ''],
];

export function parseExpression(text: string): Expression {
  const parser = new Parser(text);
  const expression = parser.binary(0);
  parser.expect(undefined);
  return expression;
}

class Parser {
  private readonly tokens: string[];

  constructor(text: string) {
    this.tokens = text.match(TOKEN) ?? [];
    if (this.tokens.length > MOST_TOKENS) {
      throw new RequestError('this expression is too long');
    }
  }

  binary(level: number): Expression {
    if (level === OPERATORS.length) {
      return this.unary();
    }
    let left = this.binary(level + 1);
    while (OPERATORS[level].includes(this.tokens[0])) {
      const [operator] = this.tokens.splice(0, 1);
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  expect(wanted: string | undefined): void {
    const token = this.tokens.shift();
    if (token !== wanted) {
      throw unexpected(token, wanted ?? 'an operator');
    }
  }

  private unary(): Expression {
    if (['-', '~', '!', '*', '&'].includes(this.tokens[0])) {
      const [operator] = this.tokens.splice(0, 1);
      return { kind: 'unary', operator, operand: this.unary() };
    }
    const primary = this.primary();
    return this.tokens[0] === '['
      ? { kind: 'index', of: primary, index: this.bracketed('[', ']') }
      : primary;
  }

  private bracketed(open: string, close: string): Expression {
    this.expect(open);
    const inner = this.binary(0);
    this.expect(close);
    return inner;
  }

  private subscripts(): Expression[] {
    const subscripts: Expression[] = [];
    do {
      this.tokens.shift();
      subscripts.push(this.binary(0));
    } while (this.tokens[0] === ',');
    this.expect(')');
    return subscripts;
  }

  private primary(): Expression {
    if (this.tokens[0] === '(') {
      return this.bracketed('(', ')');
    }
    const token = this.tokens.shift();
    const constant = token === undefined ? undefined : constantOf(token);
    if (constant !== undefined) {
      return constant;
    }
    if (token === undefined || !/^[A-Z$@][\w$%@]*$/i.test(token)) {
      throw unexpected(token, 'a number, a register or a symbol');
    }

    if (this.tokens[0] === '(') {
      return { kind: 'element', name: token, subscripts: this.subscripts() };
    }
    const bare = token.replace(/^\$(pc$)?/i, (_, pc?: string) => (pc ? 'P' : ''));
    const register = canonicalRegister(bare);
    if (/^V[0-7]$/i.test(bare)) {
      return { kind: 'vector', number: Number(bare[1]) };
    }
    // P, F and the like may be a program's own symbols, so they are looked up later.
    const isSurelyRegister = register !== undefined && (bare !== token || /\d|^V/.test(register));
    return isSurelyRegister
      ? { kind: 'register', name: register, written: token }
      : { kind: 'symbol', name: token };
  }
}

function constantOf(token: string): Expression | undefined {
  for (const [pattern, prefix] of NUMERALS) {
    const digits = pattern.exec(token)?.[1];
    if (digits !== undefined) {
      return {
        kind: 'constant',
        value: BigInt.asIntN(64, BigInt(prefix + digits)),
        type: 'integer',
      };
    }
  }
  const parcel = parseParcelAddress(token);
  if (parcel !== undefined) {
    return { kind: 'constant', value: BigInt(parcel), type: 'parcel' };
  }
  if (/^'[ -~]{0,8}'$/.test(token)) {
    return { kind: 'constant', value: wordsOfText(token.slice(1, -1).padEnd(8))[0], type: 'word' };
  }
  const float = /[.E]/i.test(token) ? parseFloatWord(token) : undefined;
  return float === undefined ? undefined : { kind: 'constant', value: float, type: 'float' };
}

function unexpected(token: string | undefined, wanted: string): RequestError {
  if (token === undefined) {
    return new RequestError(`the expression ends where it needs ${wanted}`);
  }
  const found = [...token].length === 1 ? describeCharacter(token) : token;
  const advice = token === '=' ? '; to compare, write ==' : '';
  return new RequestError(`found ${found} in place of ${wanted}${advice}`);
}
