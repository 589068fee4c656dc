/** What the debugger needs to know of a unit's variables. Their addresses are known only as labels. */
import type { VariableShape } from '../../formats/program.js';
import type { Node } from '../ir/nodes.js';
import type { Lowering } from '../lower/lowering.js';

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
    return { name, label, type, length, byte, dimensions, isDummy, isInRegister };
  });
  return places.filter((place) => place !== undefined);
}

function placeOf(bound: Node | undefined): BoundPlace {
  if (bound?.kind === 'constant') {
    return Number(bound.value);
  }
  return bound?.kind === 'temp' ? bound.temp.label : undefined;
}
