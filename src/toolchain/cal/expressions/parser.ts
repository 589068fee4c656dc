/**
 * Expressions, as trees that can be evaluated later, when the symbols they name have been defined.
 * Whatever may change before then (a counter, a SET symbol) is replaced by its value at once.
 *
 *     expression = factor {operator factor}
 *     factor     = ("+" | "-" | "#" | "<" | ">" | "W." | "P." | "O." | "I.") factor | element
 *     element    = number | string | counter | literal | symbol | "(" expression ")"
 *     literal    = "=" (string | factor)
 *     symbol     = ["/" [qualifier] "/"] name
 */
import { SIGN_BIT, type Word, WORD_BITS } from '../../../base/arithmetic/word.js';
import { CalError, type Problems } from '../problems.js';
import type { Text } from '../reading/line.js';
import { isRegister, NAME, requireName } from '../reading/names.js';
import type { Scanner } from '../reading/scanner.js';
import {
  type Characters,
  type Radix,
  scanCharacters,
  scanNumber,
  valueOfString,
} from './constants.js';
import { absolute, type Value } from './value.js';

export type Prefix = '+' | '-' | '#' | '<' | '>' | 'W.' | 'P.' | 'O.' | 'I.';
export type Operator = '+' | '-' | '*' | '/' | '<' | '>' | '&' | '!' | '\\';

/** The operators, from those that bind loosest to those that bind tightest. */
const LEVELS: readonly (readonly Operator[])[] = [
  ['!', '\\'],
  ['&'],
  ['<', '>'],
  ['-', '+'],
  ['*', '/'],
];
const LEVEL_OF = new Map<string, number>(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

export interface SymbolReference {
  name: string;
  /** The qualifiers to look under, in order. The global one is empty. */
  qualifiers: readonly string[];
}

export type Expression = { at: Text } & (
  | { kind: 'constant'; value: Value; floating?: boolean; double?: readonly Word[] }
  | ({ kind: 'symbol' } & SymbolReference)
  | { kind: 'prefix'; prefix: Prefix; operand: Expression }
  | { kind: 'operation'; operator: Operator; left: Expression; right: Expression }
);

/** What the parser needs to know about the place where an expression stands. */
export interface ExpressionContext {
  /** The radix of a string's character count. */
  countRadix: () => Radix;
  qualifier: () => string;
  problems: Problems;
  /** `*` and its kin, by the letter that follows the star. */
  counter: (letter: string) => Value;
  valueOfVariable: (reference: SymbolReference) => Value | undefined;
  /** Hears of every use of a symbol, for the cross-reference. */
  refer: (reference: SymbolReference, at: Text) => void;
  /** Pools an item, and gives its address. */
  literal: (item: Characters | Expression) => Value;
}

/** Tells an instruction that is of some other form from one with a faulty expression. */
export class RegisterInExpression extends CalError {}

const PREFIX = /[-+#<>]|[WPOI]\./y;
const COUNTER = /\*([OABWP](?![A-Z0-9$%@.']))?/y;
/** The start of a name, unless it is the letter before a quote, as in O'17 or A'text'. */
const STARTS_SYMBOL = /[A-Z$%@_](?!')/y;
const SYMBOL = new RegExp(`(?:/(${NAME.source})?/)?(${NAME.source})`, 'y');

/** Keeps the recursion of parsing and evaluating well within the host's stack. */
const MOST_FACTORS = 200;

export class ExpressionParser {
  private readonly scanner: Scanner;
  private readonly context: ExpressionContext;
  private readonly radix: Radix;
  /** The width of the field that a string would fill. */
  private readonly width: number;
  private factors = 0;

  constructor(scanner: Scanner, context: ExpressionContext, radix: Radix, width = WORD_BITS) {
    this.scanner = scanner;
    this.context = context;
    this.radix = radix;
    this.width = width;
  }

  expression(): Expression {
    return this.chain(0);
  }

  factor(): Expression {
    const { scanner } = this;
    const start = scanner.position;
    if (++this.factors > MOST_FACTORS) {
      throw new CalError(scanner.text, 'this expression is too long');
    }

    const prefix = scanner.match(PREFIX)?.[0] as Prefix | undefined;
    if (prefix === undefined) {
      return this.element();
    }
    const operand = this.factor();
    const at = scanner.since(start);
    if (operand.kind === 'constant' && operand.floating && (prefix === '-' || prefix === '+')) {
      // Floating point is sign and magnitude, and has no negative zero.
      const sign = prefix === '-' && operand.value.number !== 0n ? SIGN_BIT : 0n;
      const double = operand.double?.map((word, n) => (n === 0 ? word ^ sign : word));
      return { ...operand, at, value: absolute(operand.value.number ^ sign), double };
    }
    return { kind: 'prefix', at, prefix, operand };
  }

  /** Factors joined by operators of this level, or of any that binds tighter. */
  private chain(loosest: number): Expression {
    const { scanner } = this;
    const start = scanner.position;
    let left = this.factor();
    for (;;) {
      const level = LEVEL_OF.get(scanner.next);
      if (level === undefined || level < loosest) {
        return left;
      }
      const operator = scanner.next as Operator;
      scanner.position++;
      const right = this.chain(level + 1);
      left = { kind: 'operation', at: scanner.since(start), operator, left, right };
    }
  }

  private element(): Expression {
    const { scanner, context } = this;
    const start = scanner.position;
    const constant = (value: Value): Expression => ({
      kind: 'constant',
      at: scanner.since(start),
      value,
    });

    if (scanner.sees(STARTS_SYMBOL)) {
      return this.symbol();
    }
    if (scanner.accept('(')) {
      const inner = this.expression();
      scanner.expect(')');
      return inner;
    }
    if (scanner.accept('=')) {
      const item = scanCharacters(scanner, context.countRadix()) ?? this.factor();
      return constant(context.literal(item));
    }
    const counter = scanner.match(COUNTER);
    if (counter !== undefined) {
      return constant(context.counter(counter[1] ?? ''));
    }
    const number = scanNumber(scanner, this.radix);
    if (number !== undefined) {
      const { word, floating, double, isOutOfRange } = number;
      if (isOutOfRange) {
        context.problems.warn(
          scanner.since(start),
          'this number is outside the range of the floating-point units',
        );
      }
      return {
        kind: 'constant',
        at: scanner.since(start),
        value: absolute(word),
        floating,
        double,
      };
    }
    const characters = scanCharacters(scanner, context.countRadix());
    if (characters !== undefined) {
      return constant(absolute(valueOfString(characters, this.width)));
    }
    return this.symbol();
  }

  private symbol(): Expression {
    const { scanner, context } = this;
    const start = scanner.position;
    const match = scanner.match(SYMBOL);
    if (match === undefined) {
      throw scanner.unexpected('a number or a symbol');
    }

    const { 0: whole, 1: qualifier = '', 2: name } = match;
    const at = scanner.since(start);
    if (isRegister(name) || (scanner.next === '.' && isRegister(`${name}.`))) {
      throw new RegisterInExpression(at, `the register ${name} cannot be part of an expression`);
    }
    requireName(whole === name ? at : at.slice(whole.length - name.length), 'symbol');
    return symbolAt(at, name, whole.startsWith('/') ? qualifier : undefined, context);
  }
}

/** `qualifier` is the one that was written, if any was. */
export function symbolAt(
  at: Text,
  name: string,
  qualifier: string | undefined,
  context: ExpressionContext,
): Expression {
  const qualifiers = qualifier === undefined ? [context.qualifier(), ''] : [qualifier];
  const symbol = { kind: 'symbol', at, name, qualifiers } as const;
  context.refer(symbol, at);
  const value = context.valueOfVariable(symbol);
  return value ? { kind: 'constant', at, value } : symbol;
}
