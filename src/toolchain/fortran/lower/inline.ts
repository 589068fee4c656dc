/**
 * Puts a small routine's statements in place of a call that is in a loop. That saves the call, lets
 * constant arguments settle the routine's tests, and may leave a loop that can be vector.
 */
import { flattened } from '../ir/steps.js';
import type { Argument, Expression, Procedure, Variable } from '../program.js';
import { perWord, type Words, wordsOfType } from './arithmetic.js';
import { integer, words } from './expressions.js';
import type { InlinedCall, Lowering, Storage } from './lowering.js';
import { addressOf, read, wholeOf } from './references.js';
import type { SmallRoutine } from './small-routines.js';
import { lowerStatements } from './statements.js';

/** Returns the result, or undefined if the call must stay a call. */
export function inlineCall(
  l: Lowering,
  procedure: Procedure,
  args: readonly Argument[],
  resultWords: number,
): Words | undefined {
  const routine = typeof procedure === 'string' ? l.smallRoutines.get(procedure) : undefined;
  if (routine === undefined || l.loopDepth === 0) {
    return undefined;
  }
  const { unit } = routine;
  const { parameters, result } = unit.entries[0];
  const actuals = args.filter((argument) => argument.kind !== 'procedure');
  const isMatched =
    args.length === parameters.length &&
    actuals.length === args.length &&
    resultWords === (result ? wordsOfType(result.type) : 0) &&
    parameters.every((dummy, n) => matches(dummy, actuals[n]));
  if (!isMatched) {
    return undefined;
  }

  const { span } = l;
  const call: InlinedCall = { exit: l.labels.next('L'), labels: new Map() };
  // An argument may hold another call of the same routine, so all are worked out before any is bound.
  const places = parameters.map((dummy, n) => placeOfActual(l, routine, call, dummy, actuals[n]));
  parameters.forEach((dummy, n) => l.places.set(dummy, places[n]));
  bindLocals(l, routine);
  parameters.forEach((dummy, n) => {
    places[n].dimensions = dummy.bounds.map(({ lower, upper }) => ({
      lower: l.pinned(integer(l, lower)),
      upper: upper && l.pinned(integer(l, upper)),
    }));
  });

  l.inlined.add(unit.name);
  l.inlining = call;
  const steps = l.collect(() => lowerStatements(l, unit.body));
  l.append(steps);
  l.inlining = undefined;
  const spans = flattened(steps).map((step) => step.span);
  l.inlinedSpans.set(unit.name, [...new Set([...(l.inlinedSpans.get(unit.name) ?? []), ...spans])]);
  l.span = span;
  l.place(call.exit);
  return result ? read(l, wholeOf(l, result)) : [];
}

/** Old programs pass one type as another, and a variable as an array. That needs real memory. */
function matches(dummy: Variable, actual: Expression): boolean {
  const isInArray = actual.kind === 'reference' && actual.variable.bounds.length > 0;
  const isLongText = actual.kind === 'constant' && actual.words.length > wordsOfType(actual.type);
  return dummy.type === actual.type && !isLongText && (dummy.bounds.length === 0 || isInArray);
}

function newPlace(parts: Partial<Storage>): Storage {
  return {
    label: undefined,
    byte: 0,
    pointer: undefined,
    alias: {},
    dimensions: [],
    temps: undefined,
    ...parts,
  };
}

function newTemps(l: Lowering, { name, type }: Variable): Storage['temps'] {
  return perWord(type, () => Object.assign(l.newTemp('S'), { name }));
}

function placeOfActual(
  l: Lowering,
  { assigned }: SmallRoutine,
  call: InlinedCall,
  dummy: Variable,
  actual: Expression,
): Storage {
  if (actual.kind === 'reference' && !l.loopIndexes.has(actual.variable)) {
    const { temps, alias } = l.placeOf(actual.variable);
    return newPlace(temps ? { temps } : { alias, address: l.pinned(addressOf(l, actual)), call });
  }
  const value = words(l, actual).map((word) => l.pinned(word));
  if (!assigned.has(dummy)) {
    return newPlace({ value });
  }
  const temps = newTemps(l, dummy);
  temps?.forEach((temp, word) => l.set(temp, value[word]));
  return newPlace({ temps });
}

/** One that is never assigned has its value from DATA, or is zero. */
function bindLocals(l: Lowering, { unit, assigned }: SmallRoutine): void {
  for (const variable of unit.variables) {
    const area = variable.storage?.area;
    if (area !== undefined && area.commonName === undefined) {
      const value = perWord(variable.type, (word) =>
        l.nodes.constant(area.initial.get(word) ?? 0n),
      );
      const parts = assigned.has(variable) ? { temps: newTemps(l, variable) } : { value };
      l.places.set(variable, newPlace(parts));
    }
  }
}
