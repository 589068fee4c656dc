/** The options that several commands share, and the reading of their arguments. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { BANK_COUNTS, type BankCount, type CpuOptions, MEMORY_SIZES } from '../base/model/model.js';
import { STORED_BITS } from '../hardware/cpu/secded.js';
import { type Engine, ENGINES } from '../hardware/machine/options.js';

const MEMORY_NAMES = ['256K', '512K', '1M'];

export interface PlannedFault {
  address: number;
  bits: number[];
  clock: number;
}

export interface MachineFlags extends CpuOptions {
  json?: string;
  quiet?: boolean;
  maxClocks?: number;
  fault?: PlannedFault[];
  engine: Engine;
  memory: number;
  banks: BankCount;
}

/** For a command that runs to an end, and reports. */
export function withRunOptions(command: Command): Command {
  return withMachineOptions(command)
    .option('--json <file>', 'also write the report as JSON; - is standard output')
    .option('--quiet', "no report; the program's log and any error still show")
    .option(
      '--fault <word:bits[@cp]>',
      'invert stored bits, as in 200:5 or 200:5,70@1e6',
      repeatable(parseFault),
    );
}

export function withMachineOptions(command: Command): Command {
  return command
    .option('--max-clocks <n>', 'stop after this many clock periods', parseCount)
    .addOption(choice('--engine <name>', 'how to run', ENGINES, ENGINES, 'auto'))
    .addOption(choice('--memory <size>', 'words of memory', MEMORY_NAMES, MEMORY_SIZES, '1M'))
    .addOption(choice('--banks <n>', 'memory banks', BANK_COUNTS.map(String), BANK_COUNTS, '16'))
    .option('--no-vector-population', 'without the vector population count option')
    .option('--no-programmable-clock', 'without the programmable clock option')
    .option('--no-monitor-mode-interrupt', 'without the monitor mode interrupt option');
}

/** For an option that may be given several times. */
export function repeatable<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function parseCount(text: string): number {
  const isNumeral = /^(\d+|\d{1,3}([,_]\d{3})+|\d+(\.\d+)?e\+?\d+)$/i.test(text);
  const count = Number(text.replace(/[,_]/g, ''));
  if (!isNumeral || !Number.isInteger(count)) {
    throw new InvalidArgumentError('It must be a whole number, such as 5000 or 1e9.');
  }
  return count;
}

export function parseFault(text: string): PlannedFault {
  const match = /^(?:0o|O')?([0-7]+):(\d+(?:,\d+)*)(?:@(.+))?$/i.exec(text);
  const bits = match?.[2].split(',').map(Number) ?? [];
  if (match === null || bits.some((bit) => bit >= STORED_BITS)) {
    throw new InvalidArgumentError(
      'A fault is an octal word address, a colon, and bits from 0 to 71, as in 200:5 or 200:5,70.',
    );
  }
  return { address: parseInt(match[1], 8), bits, clock: parseCount(match[3] ?? '0') };
}

export interface Address {
  host: string;
  port: number;
}

export function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 0xffff) {
    throw new InvalidArgumentError('It must be a port from 0 to 65535.');
  }
  return Number(text);
}

/** `PORT` is on loopback. An IPv6 host goes in brackets. */
export function parseAddress(text: string): Address {
  const match = /^(?:\[?([^\][]+?)\]?:)?(\d{1,5})$/.exec(text);
  if (match === null || Number(match[2]) > 0xffff) {
    throw new InvalidArgumentError('It must be a port from 0 to 65535, or HOST:PORT.');
  }
  return { host: match[1] ?? '127.0.0.1', port: Number(match[2]) };
}

/** An option whose argument is one of some names, in either case, each standing for a value. */
function choice<Value>(
  flags: string,
  description: string,
  names: readonly string[],
  values: readonly Value[],
  defaultName: string,
): Option {
  const parse = (text: string): Value => {
    const index = names.findIndex((name) => name.toUpperCase() === text.toUpperCase());
    if (index < 0) {
      throw new InvalidArgumentError(`It must be one of ${names.join(', ')}.`);
    }
    return values[index];
  };
  return new Option(flags, `${description}: ${names.join(', ')}`)
    .argParser(parse)
    .default(parse(defaultName), defaultName);
}
