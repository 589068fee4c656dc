/** Notes what the specification statements say. Storage is laid out once all have been read. */
import { checkConstant } from '../expressions/check.js';
import { string } from '../expressions/constants.js';
import { coerce, typeName } from '../expressions/conversions.js';
import { evaluate, LONGEST_STRING } from '../expressions/fold.js';
import { isIntrinsic } from '../intrinsics/check.js';
import { fail, failAsFortran90 } from '../problems.js';
import { type Dimension, giveRole, type Scope } from '../scope.js';
import type { Classified, Specification } from '../syntax/classify.js';
import { type Node, nodeOfName, parseExpression, parsePrimary } from '../syntax/expressions.js';
import { type Name, Scanner } from '../syntax/scanner.js';
import { type DataSet, parseValues } from './data.js';
import { declareImplicit, parseSize, parseType, refuseKind } from './types.js';

const MOST_DIMENSIONS = 7;

export class Specifications {
  /** The members of each block, in order. Blank common's name is empty. */
  readonly commons = new Map<string, Name[]>();
  readonly equivalences: Node[][] = [];
  /** Each array, where it is given its dimensions. */
  readonly arrays: Name[] = [];
  readonly volatiles: Name[] = [];
  /** From type statements. */
  readonly initialValues: DataSet[] = [];
  private readonly scope: Scope;

  constructor(scope: Scope) {
    this.scope = scope;
  }

  read(kind: Specification, { statement, start, rest }: Classified): void {
    const { scope } = this;
    const scanner = new Scanner(statement, kind === 'type' ? start : rest);
    const colons = statement.text.indexOf('::');
    if (colons >= 0) {
      failAsFortran90({ statement, start: colons, end: colons + 2 }, 'a declaration with ::');
    }
    switch (kind) {
      case 'type':
        this.readType(scanner);
        break;
      case 'IMPLICIT':
        declareImplicit(scope, scanner);
        break;
      case 'PARAMETER':
        scanner.enclosedList(() => this.readParameter(scanner));
        break;
      case 'DIMENSION':
        scanner.list(() => this.readDimensions(scanner, scanner.name()));
        break;
      case 'COMMON':
        this.readCommon(scanner);
        break;
      case 'EQUIVALENCE':
        scanner.list(() => this.readEquivalence(scanner));
        break;
      case 'EXTERNAL':
      case 'INTRINSIC':
        scanner.list(() => this.readProcedure(scanner.name(), kind));
        break;
      case 'VOLATILE':
        scanner.list(() => this.volatiles.push(scanner.name()));
        break;
      case 'SAVE':
        readSave(scanner);
        break;
    }
    scanner.expectEnd();
  }

  // type [,] name [dimensions] [* size] [/ values /], ...
  private readType(scanner: Scanner): void {
    const { scope } = this;
    const general = parseType(scope, scanner);
    if (scanner.next === '(') {
      refuseKind(scanner);
    }
    scanner.accept(',');
    scanner.list(() => {
      const name = scanner.name();
      const declaration = scope.lookUp(name);
      const early = parseSize(scope, scanner, general);
      if (scanner.next === '(') {
        this.readDimensions(scanner, name);
      }
      const declared = parseSize(scope, scanner, early);
      const present = declaration.declared ?? declared;
      if (present.type !== declared.type || present.length !== declared.length) {
        fail(name, `${name.name} already has the type ${typeName(present.type)}`);
      }
      declaration.declared = declared;
      if (scanner.next === '/') {
        const targets: Node[] = [nodeOfName(name)];
        this.initialValues.push({ targets, values: parseValues(scanner) });
      } else if (scanner.next === '=') {
        failAsFortran90(scanner.here, 'an initial value after =');
      }
    });
  }

  // dimensions = ( [lower :] (upper | *), ... )
  private readDimensions(scanner: Scanner, name: Name): void {
    const bound = (): Node | undefined => {
      if (scanner.next === ':') {
        failAsFortran90(scanner.here, 'an array with no stated bounds');
      }
      return scanner.accept('*') ? undefined : parseExpression(scanner);
    };
    const dimensions = scanner.enclosedList((): Dimension => {
      const first = bound();
      return first && scanner.accept(':')
        ? { lower: first, upper: bound() }
        : { lower: undefined, upper: first };
    });
    if (dimensions.length === 0 || dimensions.length > MOST_DIMENSIONS) {
      fail(name, `an array has from 1 to ${MOST_DIMENSIONS} dimensions`);
    }
    const declaration = this.scope.lookUp(name);
    if (declaration.dimensions !== undefined) {
      fail(name, `${name.name} already has dimensions`);
    }
    if (declaration.isResult) {
      failAsFortran90(name, 'a function whose result is an array');
    }
    giveRole(declaration, 'variable', name);
    declaration.dimensions = dimensions;
    this.arrays.push(name);
  }

  // name = expression
  private readParameter(scanner: Scanner): void {
    const { scope } = this;
    const name = scanner.name();
    scanner.expect('=');
    const node = parseExpression(scanner);
    const declaration = scope.lookUp(name);
    if (declaration.value !== undefined) {
      fail(name, `${name.name} is already a PARAMETER`);
    }
    const { type, length } = scope.typeOf(declaration, name);
    const given = checkConstant(scope, node, 'the value of a PARAMETER');
    const value =
      evaluate(coerce(given, type, node)) ?? fail(node, `this is too large for ${typeName(type)}`);
    if (length !== undefined && length > LONGEST_STRING) {
      fail(name, `a PARAMETER can have at most ${LONGEST_STRING} characters`);
    }
    giveRole(declaration, 'constant', name);
    declaration.value =
      value.kind === 'string' && length !== undefined
        ? string(value.text.slice(0, length).padEnd(length))
        : value;
  }

  // COMMON [/ [block] /] name [dimensions], ... {[,] / [block] / name [dimensions], ...}
  private readCommon(scanner: Scanner): void {
    let block = '';
    do {
      if (scanner.accept('/')) {
        block = scanner.next === '/' ? '' : scanner.name().name;
        scanner.expect('/');
      }
      const name = scanner.name();
      if (scanner.next === '(') {
        this.readDimensions(scanner, name);
      }
      const declaration = this.scope.lookUp(name);
      if (declaration.isInCommon) {
        fail(name, `${name.name} is already in COMMON`);
      }
      giveRole(declaration, 'variable', name);
      declaration.isInCommon = true;
      const members = this.commons.get(block) ?? [];
      members.push(name);
      this.commons.set(block, members);
    } while (scanner.accept(',') || scanner.next === '/');
  }

  private readEquivalence(scanner: Scanner): void {
    const start = scanner.position;
    const members = scanner.enclosedList(() => parsePrimary(scanner));
    if (members.length < 2) {
      fail(scanner.since(start), 'an EQUIVALENCE needs at least two names');
    }
    this.equivalences.push(members);
  }

  private readProcedure(name: Name, kind: 'EXTERNAL' | 'INTRINSIC'): void {
    if (kind === 'INTRINSIC' && !isIntrinsic(name.name)) {
      fail(name, `there is no intrinsic function ${name.name}`);
    }
    giveRole(this.scope.lookUp(name), kind === 'EXTERNAL' ? 'external' : 'intrinsic', name);
  }
}

/** All storage is static, so SAVE changes nothing. */
function readSave(scanner: Scanner): void {
  if (!scanner.isAtEnd) {
    scanner.list(() => {
      const isBlock = scanner.accept('/');
      scanner.name();
      if (isBlock) {
        scanner.expect('/');
      }
    });
  }
}
