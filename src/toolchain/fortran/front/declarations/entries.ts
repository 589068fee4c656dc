/** The statements that head a unit, and ENTRY: their names, dummy arguments and results. */
import type { Entry, Label, Unit, Variable } from '../../program.js';
import { fail, failAsFortran90 } from '../problems.js';
import { bytesOf, giveRole, newArea, type Scope } from '../scope.js';
import type { Classified } from '../syntax/classify.js';
import { afterParentheses, type Name, Scanner } from '../syntax/scanner.js';
import { parseSize, parseType, refuseKind } from './types.js';

export interface Head {
  name: Name;
  dummies: readonly Name[];
  label: Label;
}

/** Gives nothing for a BLOCK DATA, which cannot be called. */
export function readHead(
  scope: Scope,
  unitKind: Unit['kind'],
  { statement, kind, keyword, rest }: Classified,
  label: Label,
): Head | undefined {
  const scanner = new Scanner(statement, rest);
  if (kind === 'BLOCK DATA') {
    if (!scanner.isAtEnd) {
      scanner.name();
    }
    scanner.expectEnd();
    return undefined;
  }
  let declared = keyword === '' ? parseType(scope, scanner) : undefined;
  if (declared !== undefined && !scanner.accept('FUNCTION')) {
    refuseKind(scanner);
  }
  const name = scanner.name();
  if (kind === 'PROGRAM') {
    // Cray and CDC programs list their files here.
    if (scanner.next === '(') {
      scanner.position = Math.max(scanner.position, afterParentheses(scanner.text, name.end));
    }
    scanner.expectEnd();
    return { name, dummies: [], label };
  }
  if (unitKind !== 'function' && unitKind !== 'subroutine') {
    fail(name, 'only a subroutine or a function can have an ENTRY');
  }
  declared &&= parseSize(scope, scanner, declared);

  const declaration = scope.lookUp(name);
  if (declaration.isDummy || declaration.dimensions !== undefined) {
    fail(name, `${name.name} is an array or a dummy argument, so it cannot name an ENTRY`);
  }
  giveRole(declaration, unitKind === 'function' ? 'variable' : 'unit', name);
  declaration.isResult = unitKind === 'function';
  declaration.declared ??= declared;

  const dummies = scanner.next === '(' ? readDummies(scope, scanner, unitKind) : [];
  if (scanner.sees('RESULT(')) {
    failAsFortran90(scanner.here, 'RESULT');
  }
  scanner.expectEnd();
  return { name, dummies, label };
}

function readDummies(scope: Scope, scanner: Scanner, unitKind: Unit['kind']): Name[] {
  const dummies = new Map<string, Name>();
  scanner.enclosedList(() => {
    if (unitKind === 'subroutine' && scanner.accept('*')) {
      return;
    }
    const dummy = scanner.name();
    const declaration = scope.lookUp(dummy);
    if (dummies.has(dummy.name)) {
      fail(dummy, `${dummy.name} is in this list twice`);
    }
    const { role = 'variable', isResult } = declaration;
    if (isResult || (role !== 'variable' && role !== 'external')) {
      fail(dummy, `${dummy.name} already has another meaning, so it cannot be a dummy argument`);
    }
    declaration.isDummy = true;
    dummies.set(dummy.name, dummy);
  });
  return [...dummies.values()];
}

/** Whichever entry a function is called by, its value is left in the same place. */
export function shareResults(scope: Scope, heads: readonly Head[]): void {
  const shared = newArea(0);
  let first: Variable | undefined;
  for (const { name } of heads) {
    scope.problems.attempt(() => {
      const declaration = scope.lookUp(name);
      const { type } = scope.typeOf(declaration, name);
      if (first !== undefined && (type === 'character') !== (first.type === 'character')) {
        fail(name, 'either all the entries of a function are CHARACTER, or none is');
      }
      if (type === 'character') {
        declaration.variable ??= first;
      }
      const variable = scope.variableOf(declaration, name);
      first ??= variable;
      if (type !== 'character') {
        shared.words = Math.max(shared.words, newArea(bytesOf(variable)).words);
        variable.storage = { area: shared, byte: 0 };
        variable.isShared = heads.length > 1;
      }
    });
  }
}

/** Only once the body has been read is it known which dummy arguments are procedures. */
export function finishEntry(scope: Scope, { name, dummies, label }: Head): Entry {
  const parameters = dummies.flatMap((dummy) => {
    const declaration = scope.lookUp(dummy);
    return declaration.role === 'external'
      ? scope.procedureVariableOf(declaration)
      : (scope.problems.attempt(() => scope.variableOf(declaration, dummy)) ?? []);
  });
  const own = scope.declarations.get(name.name);
  const result = own?.isResult ? own.variable : undefined;
  return { name: name.name, parameters, result, label, span: name.statement.cards[0].span };
}
