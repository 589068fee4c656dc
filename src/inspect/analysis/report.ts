/** The totals of a run, as people read them. */
import { mflopsOf, SECONDS_PER_CLOCK } from '../../base/model/times.js';
import { grouped } from '../../base/source/wording.js';

export interface RunTotals {
  clocks: number;
  instructions: number;
  translatedInstructions: number;
  flops: number;
  hostSeconds: number;
}

function threeDigits(value: number): string {
  return value >= 999.5 ? grouped(Math.round(value)) : value.toPrecision(3);
}

export function duration(seconds: number): string {
  const units = [
    { name: 's', size: 1 },
    { name: 'ms', size: 1e-3 },
    { name: 'µs', size: 1e-6 },
  ];
  const { name, size } = units.find((unit) => seconds >= unit.size) ?? { name: 'ns', size: 1e-9 };
  return `${threeDigits(seconds / size)} ${name}`;
}

/** Each is a name and its value. */
export function reportRows(run: RunTotals): [string, string][] {
  const craySeconds = run.clocks * SECONDS_PER_CLOCK;
  const translated = Math.floor((100 * run.translatedInstructions) / Math.max(1, run.instructions));
  return [
    ['Clock periods', grouped(run.clocks)],
    ['CRAY-1 time', duration(craySeconds)],
    ['Instructions', `${grouped(run.instructions)} (${translated}% run as WebAssembly)`],
    ['MFLOPS', `${mflopsOf(run).toFixed(1)} (${grouped(run.flops)} floating-point results)`],
    ['Host time', `${duration(run.hostSeconds)}, ${comparison(craySeconds, run.hostSeconds)}`],
  ];
}

/** A run shorter than this on the host is mostly the host's own starting up. */
const WARM_UP_SECONDS = 0.1;

function comparison(craySeconds: number, hostSeconds: number): string {
  const ratio = craySeconds / hostSeconds;
  if (ratio >= 1) {
    return `${ratio.toFixed(1)} times faster than a CRAY-1`;
  }
  const remark = hostSeconds < WARM_UP_SECONDS ? ' (too short a run to warm up)' : '';
  return `${Number(ratio.toPrecision(2))} times the speed of a CRAY-1${remark}`;
}
