/** Finds intrinsic functions, and checks their arguments. */
import { counted } from '../../../../base/source/wording.js';
import type { Expression, Type } from '../../program.js';
import { isTypeless } from '../expressions/constants.js';
import { convert, retype, typeName, widerType } from '../expressions/conversions.js';
import { fail } from '../problems.js';
import type { TextRange } from '../reading/source-statement.js';
import type { Declaration, Scope } from '../scope.js';
import type { NodeOf } from '../syntax/expressions.js';
import { DOUBLE_COMPLEX, EXTENSIONS } from './extensions.js';
import type { Intrinsic } from './intrinsic.js';
import { STANDARD } from './standard.js';

const INTRINSICS = new Map(Object.entries({ ...STANDARD, ...EXTENSIONS, ...DOUBLE_COMPLEX }));
const GROUPS: Record<'widened' | 'words', readonly Type[]> = {
  widened: ['double', 'real'],
  words: ['integer', 'real', 'logical'],
};

export const INTRINSIC_NAMES: readonly string[] = [...INTRINSICS.keys()];

export function isIntrinsic(name: string): boolean {
  return INTRINSICS.has(name);
}

/** The intrinsic function that a name stands for when it is called, if any. */
export function intrinsicFor(
  scope: Scope,
  { name, role, isDummy }: Declaration,
): Intrinsic | undefined {
  if (role === 'intrinsic') {
    return INTRINSICS.get(name);
  }
  // A standard program may have a SHIFT of its own, and need not declare it EXTERNAL.
  const isUsers = scope.file.unitNames.has(name) && !Object.hasOwn(STANDARD, name);
  return role !== undefined || isDummy || isUsers ? undefined : INTRINSICS.get(name);
}

export function demandDoubleComplex(scope: Scope, at: TextRange, what: string): void {
  if (scope.double !== 'real') {
    const advice = 'With --double=real, it is taken as COMPLEX, whose parts have 64 bits each.';
    fail(at, `${what} is not supported`, advice);
  }
}

export function checkIntrinsic(
  scope: Scope,
  { accepts, least, most, build }: Intrinsic,
  node: NodeOf<'name'>,
  given: Expression[],
): Expression {
  const { name } = node;
  const [places] = node.lists;
  if (Object.hasOwn(DOUBLE_COMPLEX, name)) {
    demandDoubleComplex(scope, node, `${name}, a function of DOUBLE COMPLEX,`);
  }
  if (given.length < least || given.length > most) {
    const range =
      most === Infinity ? `${least} or more arguments` : `${least} or ${most} arguments`;
    const wanted = least === most ? counted(least, 'argument') : range;
    fail(node, `${name} takes ${wanted}, not ${given.length}`);
  }
  const types = typeof accepts === 'string' ? GROUPS[accepts] : accepts;
  const args = given.map((value, index) => {
    const isBits = isTypeless(value) && accepts !== 'words';
    const wanted = types.includes('integer') ? 'integer' : types[0];
    const argument = isBits ? retype(value, wanted, places[index]) : value;
    if (!types.includes(argument.type)) {
      const names = types.map(typeName).join(' or ');
      const message = `an argument of ${name} must be ${names}, but this is ${typeName(value.type)}`;
      fail(places[index], message);
    }
    return argument;
  });
  const site = { scope, at: node };
  // Only CMPLX may mix integers with the other types.
  if (accepts === 'words' || name.endsWith('CMPLX')) {
    return build(args, site);
  }

  const widest = args.map(({ type }) => type).reduce(widerType);
  const type = accepts === 'widened' ? widerType(widest, scope.double) : widest;
  const odd = args.findIndex((argument) => argument.type === 'integer');
  if (odd >= 0 && type !== 'integer') {
    const message = `the arguments of ${name} must have one type, but this is INTEGER and another is ${typeName(type)}`;
    fail(places[odd], message);
  }
  return build(
    args.map((argument) => convert(argument, type)),
    site,
  );
}
