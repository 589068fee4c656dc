/** What the debugger needs to know of a unit. The addresses of its variables are known only as labels. */
import type { ConstantShape, RoutineShape, VariableShape } from '../../../base/formats/program.js';
import { wordsOfText } from '../../../base/formats/words.js';
import type { Node } from '../ir/nodes.js';
import type { Lowering } from '../lower/lowering.js';
import type { NamedConstant } from '../program.js';

/** A constant, or the label of the word that holds it. */
export type BoundPlace = number | string | undefined;

export interface VariablePlace extends Omit<VariableShape, 'dimensions'> {
  name: string;
  label: string;
  dimensions: { lower: BoundPlace; upper: BoundPlace }[];
}

export function variablesOf(l: Lowering): VariablePlace[] {
  const places = l.unit.variables.map((variable) => {
    const { name, type, length } = variable;
    const place = l.placeOf(variable);
    const { pointer, byte, temps } = place;
    const label = pointer ? pointer.label : place.label;
    if (label === undefined || name.startsWith('%')) {
      return undefined;
    }
    const dimensions = place.dimensions.map(({ lower, upper }) => ({
      lower: placeOf(lower),
      upper: placeOf(upper),
    }));
    const isDummy = pointer !== undefined;
    const isInRegister = temps !== undefined || pointer?.staysInMemory === false;
    const unsettledIn = l.unsettled.get(place.alias) ?? [];
    return { name, label, type, length, byte, dimensions, isDummy, isInRegister, unsettledIn };
  });
  return places.filter((place) => place !== undefined);
}

function placeOf(bound: Node | undefined): BoundPlace {
  if (bound?.kind === 'constant') {
    return Number(bound.value);
  }
  return bound?.kind === 'temp' ? bound.temp.label : undefined;
}

export function routineOf({ unit, inlinedSpans }: Lowering): RoutineShape {
  const entries = unit.entries.map(({ name, parameters, result, span }) => {
    const passed = result?.type === 'character' ? [result, ...parameters] : parameters;
    return { name, dummies: passed.map((dummy) => dummy.name), span };
  });
  return {
    name: unit.name,
    entries,
    constants: unit.constants.map(constantOf),
    inlined: [...inlinedSpans].map(([name, spans]) => ({ name, spans })),
  };
}

function constantOf({ name, value }: NamedConstant): ConstantShape {
  if (value.kind === 'string') {
    return { name, type: 'character', length: value.text.length, words: wordsOfText(value.text) };
  }
  const words = value.kind === 'constant' ? value.words : [];
  return { name, type: value.type, length: undefined, words };
}
