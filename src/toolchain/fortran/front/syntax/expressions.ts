/** Parses expressions. What a name means is not known yet, so A(I) may be an element or a call. */
import type { Operator } from '../../program.js';
import { fail, failAsFortran90 } from '../problems.js';
import { type Literal, LITERAL, type TextRange } from '../reading/source-statement.js';
import type { Name, Scanner } from './scanner.js';

export type BinaryOperator = Operator | 'equivalent';

export interface LoopSyntax {
  variable: Name;
  first: Node;
  last: Node;
  step: Node | undefined;
}

export type Node = TextRange &
  (
    | { kind: 'number'; text: string }
    | { kind: 'logical'; value: boolean }
    | { kind: 'literal'; literal: Literal }
    // With up to two lists in parentheses after it, as in A(I)(2:3).
    | { kind: 'name'; name: string; lists: Node[][] }
    | { kind: 'range'; first: Node | undefined; last: Node | undefined }
    | { kind: 'unary'; operator: 'plus' | 'negate' | 'not'; operand: Node }
    | { kind: 'binary'; operator: BinaryOperator; spelling: string; left: Node; right: Node }
    // One item is an expression in parentheses, and two may be a complex constant.
    | { kind: 'group'; items: Node[] }
    | { kind: 'loop'; items: Node[]; control: LoopSyntax }
  );

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

const LEVEL = { equivalence: 1, or: 2, and: 3, relation: 4, join: 5, sum: 6, product: 7, power: 8 };

const BINARY = new Map<string, [BinaryOperator, level: number]>([
  ['.EQV.', ['equivalent', LEVEL.equivalence]],
  ['.NEQV.', ['xor', LEVEL.equivalence]],
  ['.XOR.', ['xor', LEVEL.equivalence]],
  ['.OR.', ['or', LEVEL.or]],
  ['.AND.', ['and', LEVEL.and]],
  ['.EQ.', ['equal', LEVEL.relation]],
  ['.NE.', ['notEqual', LEVEL.relation]],
  ['.LT.', ['less', LEVEL.relation]],
  ['.LE.', ['lessOrEqual', LEVEL.relation]],
  ['.GT.', ['greater', LEVEL.relation]],
  ['.GE.', ['greaterOrEqual', LEVEL.relation]],
  ['==', ['equal', LEVEL.relation]],
  ['/=', ['notEqual', LEVEL.relation]],
  ['<', ['less', LEVEL.relation]],
  ['<=', ['lessOrEqual', LEVEL.relation]],
  ['>', ['greater', LEVEL.relation]],
  ['>=', ['greaterOrEqual', LEVEL.relation]],
  ['//', ['concatenate', LEVEL.join]],
  ['+', ['add', LEVEL.sum]],
  ['-', ['subtract', LEVEL.sum]],
  ['*', ['multiply', LEVEL.product]],
  ['/', ['divide', LEVEL.product]],
  ['**', ['power', LEVEL.power]],
]);

const OPERATOR = /[-+]|\*\*?|\/[/=]?|[<>]=?|==|\.[A-Z]+\./y;
/** The point of 1.EQ.N is not the number's. */
const NUMBER = /[0-7]+B|(?:\d+(?:\.(?![A-Z]{2})\d*)?|\.\d+)(?:[ED][-+]?\d+)?/y;

/** These keep this pass and the later ones, which are recursive, within the host's stack. */
const DEEPEST_NESTING = 200;
const TALLEST_TREE = 1000;

export function nodeOfName({ statement, start, end, name }: Name): NodeOf<'name'> {
  return { statement, start, end, kind: 'name', name, lists: [] };
}

export function parseExpression(scanner: Scanner): Node {
  return new Parser(scanner).expression(0);
}

/** A constant, a name with its subscripts, or something in parentheses. */
export function parsePrimary(scanner: Scanner): Node {
  return new Parser(scanner).primary();
}

/** The `1,N,2` that follows a DO variable and its equals sign. */
export function parseLoop(scanner: Scanner, variable: Name): LoopSyntax {
  return new Parser(scanner).loop(variable);
}

class Parser {
  private readonly scanner: Scanner;
  private depth = 0;
  /** The height of the tree that was parsed last. */
  private height = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  // expression = operand { operator expression }, taking only operators of at least this level
  expression(least: number): Node {
    const { scanner } = this;
    const { statement, position: start } = scanner;
    if (++this.depth > DEEPEST_NESTING) {
      fail(scanner.here, 'this expression is nested too deeply');
    }
    let left = this.operand(least);
    for (;;) {
      const { height } = this;
      if (height > TALLEST_TREE) {
        fail(scanner.since(start), 'this expression is too long; split it into several statements');
      }
      const before = scanner.position;
      const spelling = scanner.match(OPERATOR);
      if (spelling === undefined) {
        break;
      }
      const [operator, level] =
        BINARY.get(spelling) ?? fail(scanner.since(before), `${spelling} is not an operator here`);
      if (level < least) {
        scanner.position = before;
        break;
      }
      const right = this.expression(operator === 'power' ? level : level + 1);
      const end = scanner.position;
      left = { statement, start, end, kind: 'binary', operator, spelling, left, right };
      this.height = Math.max(height, this.height) + 1;
    }
    this.depth--;
    return left;
  }

  // primary = number | string | .TRUE. | .FALSE. | name [list [list]] | group
  primary(): Node {
    const { scanner } = this;
    const { statement, position: start, next } = scanner;
    this.height = 1;
    if (next >= 'A' && next <= 'Z') {
      return this.named();
    }
    if (next === '(') {
      return this.group();
    }
    const text = scanner.match(NUMBER);
    if (text !== undefined) {
      if (scanner.next === '_') {
        failAsFortran90(scanner.here, 'a kind after a constant');
      }
      return { statement, start, end: scanner.position, kind: 'number', text };
    }
    const literal = statement.literals?.get(start);
    if (literal !== undefined) {
      return { statement, start, end: ++scanner.position, kind: 'literal', literal };
    }
    const value = scanner.accept('.TRUE.');
    if (value || scanner.accept('.FALSE.')) {
      return { statement, start, end: scanner.position, kind: 'logical', value };
    }
    return scanner.expected('an expression');
  }

  // loop = expression , expression [, expression]
  loop(variable: Name): LoopSyntax {
    const first = this.expression(0);
    this.scanner.expect(',');
    const last = this.expression(0);
    const step = this.scanner.accept(',') ? this.expression(0) : undefined;
    return { variable, first, last, step };
  }

  // operand = (+ | - | .NOT.) expression | primary
  private operand(least: number): Node {
    const { scanner } = this;
    const { statement, position: start, next } = scanner;
    if (next === '-' || next === '+') {
      scanner.position++;
      const operand = this.expression(Math.max(least, LEVEL.product));
      const operator = next === '-' ? 'negate' : 'plus';
      return { statement, start, end: scanner.position, kind: 'unary', operator, operand };
    }
    if (next === '.' && scanner.accept('.NOT.')) {
      const operand = this.expression(LEVEL.relation);
      return { statement, start, end: scanner.position, kind: 'unary', operator: 'not', operand };
    }
    return this.primary();
  }

  private named(): Node {
    const { scanner } = this;
    const { statement, start, name } = scanner.name();
    if (scanner.next === LITERAL && /^[BOZX]$/.test(name)) {
      failAsFortran90(scanner.since(start), `a constant like ${name}'10'`);
    }
    const lists: Node[][] = [];
    let tallest = 0;
    while (lists.length < 2 && scanner.next === '(') {
      const list = scanner.enclosedList(() => {
        const argument = this.argument();
        tallest = Math.max(tallest, this.height);
        return argument;
      });
      lists.push(list);
      // MAX of many arguments becomes as many nested operations.
      tallest += list.length;
    }
    this.height = tallest + 1;
    return { statement, start, end: scanner.position, kind: 'name', name, lists };
  }

  // argument = expression | [expression] : [expression]
  private argument(): Node {
    const { scanner } = this;
    const start = scanner.position;
    const first = scanner.next === ':' ? undefined : this.expression(0);
    if (scanner.next === '=') {
      failAsFortran90(scanner.since(start), 'an argument with a keyword');
    }
    if (!scanner.accept(':') && first !== undefined) {
      return first;
    }
    const { height } = this;
    const last = ',):'.includes(scanner.next) ? undefined : this.expression(0);
    if (scanner.next === ':') {
      failAsFortran90(scanner.since(start), 'an array section');
    }
    this.height = Math.max(height, this.height);
    return { ...scanner.since(start), kind: 'range', first, last };
  }

  // group = ( expression {, expression} [, name = loop] )
  private group(): Node {
    const { scanner } = this;
    const start = scanner.position++;
    if (scanner.next === '/') {
      failAsFortran90(scanner.since(start), 'an array constructor');
    }
    const items = [this.expression(0)];
    let tallest = this.height;
    while (scanner.accept(',')) {
      const variable = scanner.nameAndEquals();
      if (variable !== undefined) {
        const control = this.loop(variable);
        scanner.expect(')');
        return { ...scanner.since(start), kind: 'loop', items, control };
      }
      items.push(this.expression(0));
      tallest = Math.max(tallest, this.height);
    }
    this.height = tallest;
    scanner.expect(')');
    return { statement: scanner.statement, start, end: scanner.position, kind: 'group', items };
  }
}
