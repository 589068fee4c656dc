/** Compares each call with the routine that it calls. FORTRAN 77 converts no argument and checks none. */
import type { Diagnostic, Span } from '../../../base/source/diagnostics.js';
import { counted, grouped } from '../../../base/source/wording.js';
import { elementCount } from '../front/declarations/shapes.js';
import { typeName } from '../front/expressions/conversions.js';
import { bytesOf, WORD_BYTES } from '../front/scope.js';
import type { CallSite, Entry, Expression, Outline, Variable } from '../program.js';

export const DOUBLE_ADVICE =
  'DOUBLE PRECISION takes two words here, and REAL*8 takes one. With --double=real, both take one.';

type Typed = Pick<Variable, 'type' | 'length'>;

interface Mismatch {
  message: string;
  span: Span;
  advice?: string;
}

/** One warning for each routine, at the first call that disagrees with it. */
export function callWarnings(
  outlines: readonly Outline[],
  entryNamed: (name: string) => Entry | undefined,
): Diagnostic[] {
  const found = new Map<Entry, { first: Mismatch; others: number }>();
  for (const call of outlines.flatMap(({ calls }) => calls)) {
    const entry = typeof call.procedure === 'string' ? entryNamed(call.procedure) : undefined;
    const mismatch = entry && (ofResult(call, entry) ?? ofArguments(call, entry));
    if (entry !== undefined && mismatch !== undefined) {
      const earlier = found.get(entry);
      found.set(entry, { first: earlier?.first ?? mismatch, others: (earlier?.others ?? -1) + 1 });
    }
  }

  return [...found].map(([entry, { first, others }]) => {
    const { message, span, advice } = first;
    const more = others > 0 && `It disagrees with ${counted(others, 'more call')} too.`;
    const remarks = [more, advice].flatMap((remark) => (remark ? { message: remark } : []));
    const notes = [{ message: `${entry.name} is defined here`, span: entry.span }, ...remarks];
    return { severity: 'warning', message, span, notes };
  });
}

function ofResult(
  { result: wanted, span }: CallSite,
  { name, result }: Entry,
): Mismatch | undefined {
  if (wanted === undefined || result === undefined) {
    const [is, isCalledAs] = result ? ['function', 'subroutine'] : ['subroutine', 'function'];
    const message = `${name} is a ${is}, but it is called as a ${isCalledAs}`;
    return wanted === result ? undefined : { message, span };
  }
  if (wanted.type === result.type && wanted.length === (result.length ?? wanted.length)) {
    return undefined;
  }
  return {
    message: `${name} gives ${described(result)}, but here it is taken to give ${described(wanted)}`,
    span,
    advice: adviceOn(wanted, result) ?? `Declare the type of ${name} in the routine that calls it.`,
  };
}

function ofArguments({ args, span }: CallSite, { name, parameters }: Entry): Mismatch | undefined {
  if (args.length !== parameters.length) {
    const takes = counted(parameters.length, 'argument');
    return { message: `${name} takes ${takes}, but this call has ${args.length}`, span };
  }
  for (const [place, actual] of args.entries()) {
    const dummy = parameters[place];
    const mismatch = ofArgument(actual, dummy);
    if (mismatch !== undefined) {
      const { wanted, given, advice } = mismatch;
      const message = `${name} takes ${dummy.name}, its argument ${place + 1}, as ${wanted}, but this is ${given}`;
      return { message, span: actual.span, advice };
    }
  }
  return undefined;
}

function ofArgument(
  { value, isTypeless }: CallSite['args'][number],
  dummy: Variable,
): { wanted: string; given: string; advice?: string } | undefined {
  if (value.kind === 'procedure') {
    return dummy.isProcedure ? undefined : { wanted: typeName(dummy.type), given: 'a routine' };
  }
  if (dummy.isProcedure) {
    const advice = "To pass a routine, name it in the caller's EXTERNAL statement.";
    return { wanted: 'a routine', given: typeName(value.type), advice };
  }
  if (isTypeless) {
    const wanted = typeName(dummy.type);
    return dummy.type === 'character' ? { wanted, given: 'a Hollerith or a word' } : undefined;
  }
  if (value.type !== dummy.type) {
    const advice = adviceOn(value, dummy);
    return { wanted: typeName(dummy.type), given: typeName(value.type), advice };
  }

  const [needed, available] = [bytesNeededBy(dummy), bytesAvailableIn(value)];
  if (needed <= available) {
    return undefined;
  }
  const [unit, size] = dummy.type === 'character' ? ['character', 1] : ['element', bytesOf(dummy)];
  return {
    wanted: counted(needed / size, unit),
    given: `only ${grouped(Math.floor(available / size))}`,
  };
}

/** Zero if that is not known until the program runs. */
function bytesNeededBy(dummy: Variable): number {
  const isFixed = dummy.bounds.every(
    ({ lower, upper }) => lower.kind === 'constant' && upper?.kind === 'constant',
  );
  const hasLength = dummy.type !== 'character' || dummy.length !== undefined;
  return isFixed && hasLength ? elementCount(dummy) * bytesOf(dummy) : 0;
}

/** At the most. A variable in COMMON or an EQUIVALENCE may stand for what follows it too. */
function bytesAvailableIn(value: Expression): number {
  if (value.kind === 'string') {
    return value.text.length;
  }
  if (value.kind !== 'reference') {
    return value.type === 'character' ? Infinity : bytesOf({ type: value.type, length: undefined });
  }
  const { variable } = value;
  const { storage, isShared } = variable;
  if (storage === undefined) {
    return Infinity;
  }
  return isShared && variable.type !== 'character'
    ? storage.area.words * WORD_BYTES - storage.byte
    : elementCount(variable) * bytesOf(variable);
}

function described({ type, length }: Typed): string {
  return type === 'character' && length !== undefined ? `CHARACTER*${length}` : typeName(type);
}

function adviceOn(a: Pick<Typed, 'type'>, b: Pick<Typed, 'type'>): string | undefined {
  const types = [a.type, b.type];
  return types.includes('double') && types.includes('real') ? DOUBLE_ADVICE : undefined;
}
