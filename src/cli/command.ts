/** The command line: its commands, their options and their help. */
import { Command, InvalidArgumentError, Option } from 'commander';
import packageInfo from '../../package.json' with { type: 'json' };
import { BANK_COUNTS, ENGINES, MEMORY_SIZES } from '../machine/options.js';
import { UsageError } from './exit.js';
import { run, type RunFlags } from './run.js';
import type { Terminal } from './terminal.js';

const MEMORY_NAMES = ['256K', '512K', '1M'];

const RUN_HELP = `
Examples:
  cray1 run hello.cal
  cray1 run main.cal subroutines.cal --json report.json
  cray1 run loop.cal --max-clocks 1000 --trace loop.jsonl

Exit status:
  0  the program ended normally       3  errors in the source, or at link time
  1  it aborted                       4  --max-clocks was reached
  2  bad usage, or a file that cannot be read or written`;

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

function parseCount(text: string): number {
  const isNumeral = /^(\d+|\d{1,3}([,_]\d{3})+|\d+(\.\d+)?e\+?\d+)$/i.test(text);
  const count = Number(text.replace(/[,_]/g, ''));
  if (!isNumeral || !Number.isInteger(count)) {
    throw new InvalidArgumentError('It must be a whole number, such as 5000 or 1e9.');
  }
  return count;
}

/** Returns the exit status. Commander's own errors, and --help, come as a CommanderError. */
export async function runCommandLine(argv: readonly string[], terminal: Terminal): Promise<number> {
  let status = 0;
  const cray1 = new Command('cray1')
    .description('A CRAY-1 that gives the bits and the clock periods of the real machine.')
    .version(packageInfo.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();

  cray1
    .command('run')
    .summary('assemble, link and run a program')
    .description('Assemble and link CAL sources, or load a COS executable; run it; and report.')
    .argument('<file...>', 'CAL sources, or one COS executable')
    .option('--json <file>', 'also write the report as JSON')
    .option('--quiet', "no report; the program's log and any error still show")
    .option('--trace <file>', 'write a line of JSON for each instruction, with why it waited')
    .option('--max-clocks <n>', 'stop after this many clock periods', parseCount)
    .option('--bare', 'no COS: any EX ends the program')
    .addOption(choice('--engine <name>', 'how to run', ENGINES, ENGINES, 'auto'))
    .addOption(choice('--memory <size>', 'words of memory', MEMORY_NAMES, MEMORY_SIZES, '1M'))
    .addOption(choice('--banks <n>', 'memory banks', BANK_COUNTS.map(String), BANK_COUNTS, '16'))
    .option('--no-vector-population', 'without the vector population count option')
    .option('--no-programmable-clock', 'without the programmable clock option')
    .option('--no-monitor-mode-interrupt', 'without the monitor mode interrupt option')
    .addHelpText('after', RUN_HELP)
    .action(async (paths: string[], flags: RunFlags) => {
      status = await run(paths, flags, terminal);
    });

  // What follows -- belongs to the program, and must not be mistaken for more files.
  if (argv.slice(0, -1).includes('--')) {
    throw new UsageError('this version cannot pass arguments (after --) to a program');
  }
  await cray1.parseAsync(argv, { from: 'user' });
  return status;
}
