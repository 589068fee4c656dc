/**
 * Checks one program unit, in two passes. The first reads its declarations and lays out its storage.
 * The second reads statement functions, DATA and the executable statements.
 */
import type { Label, Unit } from '../program.js';
import { initialize, readData } from './declarations/data.js';
import { finishEntry, type Head, readHead, shareResults } from './declarations/entries.js';
import { Specifications } from './declarations/specifications.js';
import { layOutStorage } from './declarations/storage.js';
import { defineStatementFunction } from './expressions/calls.js';
import { isRange } from './expressions/names.js';
import { fail } from './problems.js';
import type { SourceStatement } from './reading/source-statement.js';
import { type FileContext, Scope } from './scope.js';
import { Body } from './statements/body.js';
import { addExecutable } from './statements/executable.js';
import { checkFormatStatement } from './statements/formats.js';
import { Labels } from './statements/labels.js';
import { type Classified, isSpecification, type Kind, placeOf, refuse } from './syntax/classify.js';
import { parseExpression, parsePrimary } from './syntax/expressions.js';
import { Scanner } from './syntax/scanner.js';
import type { UnitSyntax } from './syntax/units.js';

const UNIT_KINDS: Partial<Record<Kind, Unit['kind']>> = {
  SUBROUTINE: 'subroutine',
  FUNCTION: 'function',
  'BLOCK DATA': 'block data',
};
const MAIN = 'MAIN$';
const BLOCK_DATA = 'BLOCK$';
const CONTINUES_CONSTRUCT = /^(END |CASE|ELSEWHERE)/;
const NAME_AND_LIST = /^[\w$]+\(/;

export function checkUnit(file: FileContext, syntax: UnitSyntax): Unit {
  file.problems.startUnit();
  return new UnitChecker(file, syntax).check();
}

class UnitChecker {
  private readonly syntax: UnitSyntax;
  private readonly kind: Unit['kind'];
  private readonly first: SourceStatement;
  private readonly scope: Scope;
  private readonly labels: Labels;
  private readonly body: Body;
  private readonly heads = new Map<SourceStatement, Head>();
  private hasExecutables = false;

  constructor(file: FileContext, syntax: UnitSyntax) {
    const { header, statements, name } = syntax;
    this.syntax = syntax;
    this.kind = (header && UNIT_KINDS[header.kind]) ?? 'program';
    this.first = (header ?? statements[0]).statement;
    this.scope = new Scope(file, name ?? (this.kind === 'block data' ? BLOCK_DATA : MAIN));
    this.labels = new Labels(file.problems, statements);
    this.body = new Body(this.scope, this.labels, this.kind);
  }

  check(): Unit {
    const { scope, kind, first, body } = this;
    const { span } = first.cards[0];
    const start = this.newEntryLabel();
    this.readDeclarations(start);
    body.addLabel(start, span);
    body.obey(first);
    for (const classified of this.syntax.statements) {
      body.obey(classified.statement);
      scope.problems.attempt(() => this.readStatement(classified));
    }
    const statements = body.finish();

    const entries = [...this.heads.values()].map((head) => finishEntry(scope, head));
    if (kind === 'program' && entries.length === 0) {
      entries.push({ name: MAIN, parameters: [], result: undefined, label: start, span });
    }
    this.addUnusedVariables();
    return {
      kind,
      name: scope.unitName,
      entries,
      variables: scope.variables,
      externals: [...scope.declarations.values()].flatMap(({ role, isDummy, name }) =>
        role === 'external' && !isDummy ? name : [],
      ),
      calls: scope.calls,
      intrinsics: scope.intrinsics,
      constants: [...scope.declarations.values()].flatMap(({ name, value }) =>
        value === undefined ? [] : { name, value },
      ),
      body: statements,
      span,
    };
  }

  private newEntryLabel(): Label {
    return this.labels.use(this.labels.madeUp());
  }

  private readDeclarations(start: Label): void {
    const { scope } = this;
    const { header, statements } = this.syntax;
    const specifications = new Specifications(scope);
    if (header !== undefined) {
      this.declare(header, () => this.readHead(header, start));
    }
    let hasUnknown = false;
    let mayBeDeclaration = true;
    for (const classified of statements) {
      const { statement, kind, keyword } = classified;
      if (isSpecification(kind)) {
        this.declare(classified, () => specifications.read(kind, classified));
      } else if (kind === 'ENTRY') {
        this.declare(classified, () => this.readHead(classified, this.newEntryLabel()));
      } else if (kind === 'INCLUDE' || keyword === 'USE') {
        scope.problems.attempt(() => refuse(classified));
        scope.problems.doubtAllNames();
      } else if (kind === 'unknown') {
        // One message serves for a whole construct that is not supported.
        statement.hasFailed ||= hasUnknown && CONTINUES_CONSTRUCT.test(keyword);
        hasUnknown = true;
        if (mayBeDeclaration) {
          this.declare(classified, () => refuse(classified));
        }
      } else if (kind !== 'DATA' && kind !== 'FORMAT') {
        mayBeDeclaration = false;
      }
    }
    if (this.kind === 'function') {
      shareResults(scope, [...this.heads.values()]);
    }
    layOutStorage(scope, specifications);
    for (const set of specifications.initialValues) {
      scope.problems.attempt(() => initialize(scope, set));
    }
  }

  private declare({ statement, rest }: Classified, work: () => void): void {
    const { problems } = this.scope;
    problems.attempt(work);
    if (statement.hasFailed) {
      problems.doubtNamesIn(statement.text.slice(rest));
      // Where a keyword is misspelt, only the blanks show where the first name starts.
      problems.doubtNamesIn(statement.cards[0].span.text.toUpperCase());
    }
  }

  private readHead(classified: Classified, label: Label): void {
    const head = readHead(this.scope, this.kind, classified, label);
    if (head !== undefined) {
      this.heads.set(classified.statement, head);
    }
  }

  private readStatement(classified: Classified): void {
    const { statement, kind, keyword, rest } = classified;
    if (isSpecification(kind)) {
      if (this.hasExecutables) {
        fail(placeOf(classified), `${keyword} must come before the first executable statement`);
      }
    } else if (kind === 'FORMAT') {
      checkFormatStatement(classified, this.scope.problems);
    } else if (kind === 'DATA') {
      readData(this.scope, new Scanner(statement, rest));
    } else if (kind === 'ENTRY') {
      this.placeEntry(classified);
    } else if (kind !== 'assignment' || this.hasExecutables || !this.readFunction(statement)) {
      if (this.kind === 'block data' && kind !== 'END') {
        fail(placeOf(classified), 'BLOCK DATA cannot hold executable statements');
      }
      this.hasExecutables ||= kind !== 'unknown' && kind !== 'INCLUDE';
      addExecutable(this.body, classified);
    }
  }

  private placeEntry(classified: Classified): void {
    const { statement } = classified;
    if (this.body.isInBlock) {
      fail(placeOf(classified), 'an ENTRY cannot be inside a DO loop or an IF block');
    }
    const head = this.heads.get(statement);
    if (head !== undefined) {
      this.body.addLabel(head.label, statement.cards[0].span);
    }
  }

  /** Says whether what looks like an assignment defines a statement function. */
  private readFunction(statement: SourceStatement): boolean {
    const { scope } = this;
    if (!NAME_AND_LIST.test(statement.text)) {
      return false;
    }
    const scanner = new Scanner(statement);
    const head = parsePrimary(scanner);
    if (head.kind !== 'name' || scope.lookUp(head).dimensions || head.lists.some(isRange)) {
      return false;
    }
    try {
      scanner.expect('=');
      const value = parseExpression(scanner);
      scanner.expectEnd();
      defineStatementFunction(scope, head, value);
    } catch (error) {
      scope.problems.record(error);
      scope.problems.doubtNamesIn(head.name);
    }
    return true;
  }

  /** A name with a type and no use is taken for a variable, which a debugger can then show. */
  private addUnusedVariables(): void {
    for (const declaration of this.scope.declarations.values()) {
      const { role, declared, at } = declaration;
      if (role === undefined && declared && (declared.type !== 'character' || declared.length)) {
        this.scope.variableOf(declaration, at);
      }
    }
  }
}
