/** What can be chosen about a machine, with the defaults and the checks. */
import { isBoolean, oneOf, recordOf } from '../../base/formats/shape.js';
import { ALL_OPTIONS, type CpuOptions } from '../../base/isa/spec.js';
import type { BankCount } from '../../base/model/times.js';
import type { Configuration } from '../cpu/hardware.js';

export const ENGINES = ['auto', 'interpreter', 'translator'] as const;
export const MEMORY_SIZES: readonly number[] = [1 << 18, 1 << 19, 1 << 20];
export const BANK_COUNTS: readonly BankCount[] = [8, 16];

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
}

export const isConfiguration = recordOf({
  memoryWords: oneOf(MEMORY_SIZES),
  banks: oneOf(BANK_COUNTS),
  vectorPopulation: isBoolean,
  programmableClock: isBoolean,
  monitorModeInterrupt: isBoolean,
});

export function resolveOptions(options: MachineOptions): Configuration & { engine: Engine } {
  return {
    memoryWords: chosen('memoryWords', options.memoryWords ?? 1 << 20, MEMORY_SIZES),
    banks: chosen('banks', options.banks ?? 16, BANK_COUNTS),
    engine: chosen('engine', options.engine ?? 'auto', ENGINES),
    vectorPopulation: options.vectorPopulation ?? ALL_OPTIONS.vectorPopulation,
    programmableClock: options.programmableClock ?? ALL_OPTIONS.programmableClock,
    monitorModeInterrupt: options.monitorModeInterrupt ?? ALL_OPTIONS.monitorModeInterrupt,
  };
}

function chosen<Value>(name: string, value: Value, choices: readonly Value[]): Value {
  if (!choices.includes(value)) {
    throw new RangeError(`${name} must be one of ${choices.join(', ')}, not ${String(value)}`);
  }
  return value;
}
