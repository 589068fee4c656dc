/** An instruction's time on a given model. The table has the CRAY-1's. */
import type { Model, UnitTimes } from '../model/model.js';
import { SCALAR_LOAD_DELAY } from '../model/times.js';
import type { InstructionSpec, Unit } from './spec.js';
import { INSTRUCTIONS } from './table.js';

/** The units whose time a model sets. */
const TIME_OF_UNIT: Readonly<Partial<Record<Unit, keyof UnitTimes>>> = {
  'floating add': 'floatAdd',
  'floating multiply': 'floatMultiply',
  reciprocal: 'reciprocal',
  'vector add': 'vectorAdd',
  'vector logical': 'vectorLogical',
  'vector shift': 'vectorShift',
};

/** CPs until a scalar result is ready, or the unit time of a vector instruction. Zero if it has neither. */
export function timeOf({ kind, unit, time }: InstructionSpec, model: Model): number {
  if (time === undefined) {
    return 0;
  }
  if (kind === 'vector load') {
    return model.load;
  }
  if (kind === 'scalar reference') {
    return model.load + SCALAR_LOAD_DELAY;
  }
  const name = unit && TIME_OF_UNIT[unit];
  return name === undefined ? time : model[name];
}

/** The most CPs from an issue to its result, for any instruction. A load may wait for its bank. */
export function longestTime(model: Model): number {
  const times = Object.values(INSTRUCTIONS).map((spec) => timeOf(spec, model));
  return Math.max(...times, model.load + SCALAR_LOAD_DELAY + model.bankCycle - 1);
}
