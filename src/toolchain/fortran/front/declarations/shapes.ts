/** The bounds of arrays, and where an element or a substring lies within its variable. */
import type { Bounds, Expression, Reference, Variable } from '../../program.js';
import { checkAs } from '../expressions/check.js';
import { integer, integerValue } from '../expressions/constants.js';
import { evaluate } from '../expressions/fold.js';
import { fail } from '../problems.js';
import type { TextRange } from '../reading/source-statement.js';
import { bytesOf, type Dimension, type Scope, WORD_BYTES } from '../scope.js';
import type { Node } from '../syntax/expressions.js';
import type { Name } from '../syntax/scanner.js';

export function shapeArray(scope: Scope, name: Name): void {
  const declaration = scope.lookUp(name);
  const dimensions = declaration.dimensions ?? [];
  const variable = scope.variableOf(declaration, name);
  const bounds = scope.problems.attempt(() =>
    dimensions.map((dimension, index) => {
      if (dimension.upper === undefined && !declaration.isDummy) {
        fail(name, `${name.name} is not a dummy argument, so its size cannot be *`);
      }
      if (dimension.upper === undefined && index < dimensions.length - 1) {
        fail(name, 'only the last dimension can be *');
      }
      return checkBounds(scope, name, dimension);
    }),
  );
  variable.bounds = bounds ?? dimensions.map(() => ({ lower: integer(1), upper: integer(1) }));
  if (bounds === undefined) {
    scope.problems.doubtNamesIn(name.name);
  }
  if (variable.storage !== undefined) {
    variable.storage.area.words = Math.ceil(sizeInBytes(variable) / WORD_BYTES);
  }
}

/** How many elements a variable has. Its bounds must be constants. */
export function elementCount({ bounds }: Variable): number {
  return bounds.reduce(
    (count, { lower, upper }) => count * (numberOf(upper) - numberOf(lower) + 1),
    1,
  );
}

export function sizeInBytes(variable: Variable): number {
  return elementCount(variable) * bytesOf(variable);
}

/** The bytes that a reference with constant subscripts starts at, and that one item of it takes. */
export function extentOf(reference: Reference, at: TextRange): { offset: number; bytes: number } {
  const { variable, subscripts, substring } = reference;
  const within = (what: string, position: Expression, least: number, most: number): number => {
    const value = Number(
      integerValue(evaluate(position)) ?? fail(at, `a ${what} must be a constant here`),
    );
    if (value < least || value > most) {
      fail(at, `the ${what} ${value} of ${variable.name} is not from ${least} to ${most}`);
    }
    return value;
  };

  const bytes = bytesOf(variable);
  let offset = 0;
  let stride = bytes;
  subscripts.forEach((subscript, index) => {
    const lower = numberOf(variable.bounds[index].lower);
    const upper = numberOf(variable.bounds[index].upper);
    offset += (within('subscript', subscript, lower, upper) - lower) * stride;
    stride *= upper - lower + 1;
  });
  if (substring === undefined) {
    return { offset, bytes };
  }
  const first = substring.first ? within('position', substring.first, 1, bytes) : 1;
  const last = substring.last ? within('position', substring.last, first, bytes) : bytes;
  return { offset: offset + first - 1, bytes: last - first + 1 };
}

function numberOf(bound: Expression | undefined): number {
  return Number(integerValue(bound));
}

function checkBounds(scope: Scope, array: Name, dimension: Dimension): Bounds {
  const lower = dimension.lower ? checkBound(scope, array, dimension.lower) : integer(1);
  const upper = dimension.upper && checkBound(scope, array, dimension.upper);
  if (dimension.upper && numberOf(upper) < numberOf(lower)) {
    fail(dimension.upper, `this upper bound of ${array.name} is less than the lower one`);
  }
  return { lower, upper };
}

function checkBound(scope: Scope, array: Name, node: Node): Expression {
  const bound = checkAs(scope, node, 'integer', 'a bound');
  const value = evaluate(bound);
  if (value !== undefined) {
    return value;
  }
  if (!scope.lookUp(array).isDummy) {
    const advice = 'Automatic arrays are Fortran 90, and are not supported.';
    fail(node, `${array.name} is not a dummy argument, so its bounds must be constants`, advice);
  }
  if (!isKnownOnEntry(scope, bound)) {
    fail(node, 'a bound may use only constants, dummy arguments and variables in COMMON');
  }
  return bound;
}

function isKnownOnEntry(scope: Scope, bound: Expression): boolean {
  switch (bound.kind) {
    case 'reference': {
      const declaration = scope.declarations.get(bound.variable.name);
      const isKnown = declaration !== undefined && (declaration.isDummy || declaration.isInCommon);
      return isKnown && bound.subscripts.every((part) => isKnownOnEntry(scope, part));
    }
    case 'operation':
      return bound.operands.every((part) => isKnownOnEntry(scope, part));
    default:
      return bound.kind === 'constant' || bound.kind === 'string';
  }
}
