/** What can be chosen about a machine, with the defaults and the checks. */
import { isBoolean, oneOf, optional, recordOf, within } from '../../base/formats/shape.js';
import {
  BANK_COUNTS,
  type BankCount,
  CHAININGS,
  type CpuOptions,
  CRAY_1,
  MEMORY_SIZES,
  type Model,
} from '../../base/model/model.js';

export const ENGINES = ['auto', 'interpreter', 'translator'] as const;

/**
 * All three give the same bits and clock periods. `auto` translates code once it is hot;
 * `translator` translates it the first time it runs, for testing.
 */
export type Engine = (typeof ENGINES)[number];

/** Cray's three options are present unless turned off. */
export interface MachineOptions extends Partial<CpuOptions> {
  /** 262144, 524288 or 1048576 (the default). */
  memoryWords?: number;
  /** 8 or 16 (the default). */
  banks?: BankCount;
  engine?: Engine;
  /** @internal Changes to the machine that the other options describe. */
  model?: Partial<Model>;
}

const isUnitTime = optional(within(1, 64));

/** A model as a snapshot holds it. Where a value is absent, the CRAY-1's is meant. */
export const isSavedModel = recordOf({
  memoryWords: oneOf(MEMORY_SIZES),
  banks: within(1, 1024),
  vectorPopulation: isBoolean,
  programmableClock: isBoolean,
  monitorModeInterrupt: isBoolean,
  bankCycle: optional(within(1, 64)),
  ports: optional(within(1, 4)),
  lanes: optional(oneOf([1, 2, 4, 8, 16])),
  chaining: optional(oneOf(CHAININGS)),
  load: optional(within(1, 200)),
  floatAdd: isUnitTime,
  floatMultiply: isUnitTime,
  reciprocal: isUnitTime,
  vectorAdd: isUnitTime,
  vectorLogical: isUnitTime,
  vectorShift: isUnitTime,
});

/** The result can itself be given as options. Anything in them that is not the machine's is left out. */
export function resolveOptions(options: MachineOptions): { model: Model; engine: Engine } {
  const model = {
    ...CRAY_1,
    memoryWords: chosen('memoryWords', options.memoryWords ?? CRAY_1.memoryWords, MEMORY_SIZES),
    banks: chosen<number>('banks', options.banks ?? CRAY_1.banks, BANK_COUNTS),
    vectorPopulation: options.vectorPopulation ?? CRAY_1.vectorPopulation,
    programmableClock: options.programmableClock ?? CRAY_1.programmableClock,
    monitorModeInterrupt: options.monitorModeInterrupt ?? CRAY_1.monitorModeInterrupt,
    ...options.model,
  };
  return { model, engine: chosen('engine', options.engine ?? 'auto', ENGINES) };
}

function chosen<Value>(name: string, value: Value, choices: readonly Value[]): Value {
  if (!choices.includes(value)) {
    throw new RangeError(`${name} must be one of ${choices.join(', ')}, not ${String(value)}`);
  }
  return value;
}
