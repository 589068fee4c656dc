/** Input and output statements. */
import type { Span } from '../../../../base/source/diagnostics.js';
import type { Expression, IoItem, IoStatement, Label, Statement } from '../../program.js';
import { checkAs, checkLoop, checkValueOrArray } from '../expressions/check.js';
import { integer, isTypeless, string } from '../expressions/constants.js';
import { isWholeArray, retype, typeName } from '../expressions/conversions.js';
import { operation } from '../expressions/fold.js';
import { checkTarget } from '../expressions/names.js';
import { fail, failAsFortran90 } from '../problems.js';
import type { TextRange } from '../reading/source-statement.js';
import type { Scope } from '../scope.js';
import { type Node, parseExpression } from '../syntax/expressions.js';
import { afterParentheses, type Scanner } from '../syntax/scanner.js';
import type { Body } from './body.js';
import { type AssignedFormat, parseFormatIdentifier } from './formats.js';
import { FORTRAN_90_SPECIFIERS, type IoKeyword, SPECIFIERS } from './specifiers.js';

const INPUT_UNIT = 5;
const OUTPUT_UNIT = 6;

export function halt(verb: 'STOP' | 'PAUSE', items: IoItem[], span: Span): Statement {
  const specifiers = new Map();
  return { kind: 'io', verb, specifiers, items, onEnd: undefined, onError: undefined, span };
}

export function checkIo(body: Body, keyword: IoKeyword, scanner: Scanner, span: Span): Statement {
  const control = new ControlList(body, keyword, scanner);
  control.read();
  const { specifiers, assigned, onEnd, onError } = control;
  const nodes =
    control.isTransfer && !scanner.isAtEnd ? scanner.list(() => parseExpression(scanner)) : [];
  const items = nodes.flatMap((node) => checkItem(body.scope, node, keyword === 'READ'));
  const verb = keyword === 'PRINT' ? 'WRITE' : keyword === 'END FILE' ? 'ENDFILE' : keyword;
  const io: IoStatement = { kind: 'io', verb, specifiers, items, onEnd, onError };
  return assigned ? chooseFormat(io, assigned, span) : { span, ...io };
}

/** A copy of the statement for each format that the variable may stand for. */
function chooseFormat(
  io: IoStatement,
  { variable, formats }: AssignedFormat,
  span: Span,
): Statement {
  const message = `${variable.variable.name} does not hold the label of a FORMAT`;
  return formats.reduceRight(
    (otherwise, { label, text }): Statement => ({
      kind: 'if',
      condition: operation('equal', 'logical', variable, integer(label)),
      then: [{ ...io, specifiers: new Map([...io.specifiers, ['FMT', text]]), span }],
      otherwise: [otherwise],
      span,
    }),
    halt('STOP', [string(message)], span),
  );
}

function checkItem(scope: Scope, node: Node, isInput: boolean): IoItem[] {
  if (node.kind === 'loop') {
    const control = checkLoop(scope, node.control);
    scope.loopVariables.add(control.variable);
    try {
      const items = node.items.flatMap((item) => checkItem(scope, item, isInput));
      return [{ kind: 'loop', control, items }];
    } finally {
      scope.loopVariables.delete(control.variable);
    }
  }
  // FORTRAN 66 allowed parentheses around part of a list.
  if (node.kind === 'group' && (isInput || node.items.some((item) => isList(scope, item)))) {
    return node.items.flatMap((item) => checkItem(scope, item, isInput));
  }
  const value = isInput ? checkTarget(scope, node) : checkValueOrArray(scope, node);
  if (isWholeArray(value) && value.variable.bounds.at(-1)?.upper === undefined) {
    fail(node, `the size of ${value.variable.name} is not known, so it needs subscripts here`);
  }
  if (isTypeless(value)) {
    const isLong = value.kind === 'constant' && value.words.length > 1;
    return [retype(value, isLong ? 'character' : 'integer', node)];
  }
  return [value];
}

/** Whether an item shows that the parentheses around it are not those of a complex constant. */
function isList(scope: Scope, item: Node): boolean {
  return item.kind === 'loop' || (item.kind === 'name' && scope.lookUp(item).value === undefined);
}

/** What comes between a statement's keyword and its items. */
class ControlList {
  readonly specifiers = new Map<string, Expression>();
  readonly isTransfer: boolean;
  assigned: AssignedFormat | undefined;
  onEnd: Label | undefined;
  onError: Label | undefined;
  private readonly body: Body;
  private readonly keyword: IoKeyword;
  private readonly scanner: Scanner;
  private readonly seen = new Set<string>();

  constructor(body: Body, keyword: IoKeyword, scanner: Scanner) {
    this.body = body;
    this.keyword = keyword;
    this.scanner = scanner;
    this.isTransfer = keyword === 'READ' || keyword === 'WRITE' || keyword === 'PRINT';
  }

  read(): void {
    const { scanner } = this;
    if (this.hasParentheses()) {
      this.readInParentheses();
    } else if (this.isTransfer) {
      this.specifiers.set('UNIT', this.standardUnit);
      this.readSpecifier('FMT', scanner.here);
      if (!scanner.isAtEnd) {
        scanner.expect(',');
      }
    } else {
      this.readSpecifier('UNIT', scanner.here);
    }
  }

  private get standardUnit(): Expression {
    return integer(this.keyword === 'READ' ? INPUT_UNIT : OUTPUT_UNIT);
  }

  /** In READ (A)//B, X and in REWIND (N)+1, the parenthesis only starts an expression. */
  private hasParentheses(): boolean {
    const { keyword, scanner } = this;
    if (keyword === 'WRITE' || keyword === 'OPEN' || keyword === 'CLOSE' || keyword === 'INQUIRE') {
      return true;
    }
    const end = scanner.next === '(' ? afterParentheses(scanner.text, scanner.position) : undefined;
    return keyword !== 'PRINT' && end !== undefined && !/[-+*/]/.test(scanner.text.charAt(end));
  }

  // ( [unit [, format]] {, keyword = value} )
  private readInParentheses(): void {
    const { scanner, seen, keyword } = this;
    const start = scanner.position;
    const unnamed = this.isTransfer ? ['UNIT', 'FMT'] : ['UNIT'];
    scanner.enclosedList(() => {
      const name = scanner.nameAndEquals();
      const specifier =
        name?.name ??
        unnamed.at(seen.size) ??
        fail(scanner.here, 'this needs a keyword and an equals sign before it');
      this.readSpecifier(specifier, name ?? scanner.here);
    });
    if (keyword === 'INQUIRE' && seen.has('UNIT') === seen.has('FILE')) {
      fail(scanner.since(start), 'INQUIRE needs either a unit or FILE=, and not both');
    }
    if (keyword !== 'INQUIRE' && !seen.has('UNIT')) {
      fail(scanner.since(start), `${keyword} needs a unit`);
    }
    if (this.specifiers.get('UNIT')?.type === 'character' && !seen.has('FMT')) {
      fail(scanner.since(start), 'an internal file needs a format');
    }
    if (this.isTransfer) {
      scanner.accept(',');
    }
  }

  private readSpecifier(name: string, at: TextRange): void {
    const { body, scanner, keyword } = this;
    if (this.seen.has(name)) {
      fail(at, `${name} is given twice`);
    }
    this.seen.add(name);
    if (name === 'ERR') {
      this.onError = body.target(scanner.label());
    } else if (name === 'END' && keyword === 'READ') {
      this.onEnd = body.target(scanner.label());
    } else if (name === 'UNIT' && this.isTransfer) {
      this.specifiers.set(name, scanner.accept('*') ? this.standardUnit : this.readUnit());
    } else if (name === 'FMT' && this.isTransfer) {
      const format = parseFormatIdentifier(body, scanner);
      if (format.kind === 'assigned') {
        this.assigned = format;
      } else {
        this.specifiers.set(name, format);
      }
    } else {
      this.specifiers.set(name, this.readValue(name, at));
    }
  }

  private readUnit(): Expression {
    const node = parseExpression(this.scanner);
    const unit = checkValueOrArray(this.body.scope, node);
    const isInternal = unit.type === 'character' && unit.kind === 'reference';
    if (!isInternal && (unit.type !== 'integer' || isWholeArray(unit))) {
      fail(node, 'a unit must be an INTEGER, a * or a CHARACTER variable');
    }
    return unit;
  }

  private readValue(name: string, at: TextRange): Expression {
    const { scope } = this.body;
    const specifier = SPECIFIERS[this.keyword].get(name);
    if (specifier === undefined) {
      return FORTRAN_90_SPECIFIERS.includes(name)
        ? failAsFortran90(at, `${name}=`)
        : fail(at, `${this.keyword} has no specifier ${name}`);
    }
    const { type, isResult } = specifier;
    const node = parseExpression(this.scanner);
    if (!isResult) {
      return checkAs(scope, node, type, name);
    }
    const target = checkTarget(scope, node);
    if (target.type !== type || isWholeArray(target)) {
      fail(node, `${name} must be a variable or an array element of the type ${typeName(type)}`);
    }
    return target;
  }
}
