/** The command line: its commands, their options and their help. */
import { Command } from 'commander';
import packageInfo from '../../package.json' with { type: 'json' };
import { boot, type BootFlags } from './boot/boot.js';
import { UsageError } from './exit.js';
import { type Address, parseAddress, repeatable, withMachineOptions } from './options.js';
import { run, type RunFlags } from './run.js';
import { submit } from './submit.js';
import type { Terminal } from './terminal.js';

const RUN_HELP = `
Examples:
  cray1 run hello.cal
  cray1 run main.cal subroutines.cal --json report.json
  cray1 run loop.cal --max-clocks 1000 --trace loop.jsonl

Exit status:
  0  the program ended normally       3  errors in the source, or at link time
  1  it aborted                       4  --max-clocks was reached
  2  bad usage, or a file that cannot be read or written`;

const BOOT_HELP = `
Examples:
  cray1 boot                                  the monitor, with example jobs on a scratch disk
  echo 'run primes' | cray1 boot              shuts down when the input and the jobs have ended
  cray1 boot --cards a.cal --cards b.cal      two jobs from the card reader
  cray1 boot --disk pack.dd19 --store a.cal   keep a job on a disk
  cray1 boot --front-end 5050                 take jobs from cray1 submit`;

/** Returns the exit status. Commander's own errors, and --help, come as a CommanderError. */
export async function runCommandLine(argv: readonly string[], terminal: Terminal): Promise<number> {
  let status = 0;
  const cray1 = new Command('cray1')
    .description('A CRAY-1 that gives the bits and the clock periods of the real machine.')
    .version(packageInfo.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();

  withMachineOptions(cray1.command('run'))
    .summary('assemble, link and run a program')
    .description('Assemble and link CAL sources, or load a COS executable; run it; and report.')
    .argument('<file...>', 'CAL sources, or one COS executable')
    .option('--trace <file>', 'write a line of JSON for each instruction, with why it waited')
    .option('--bare', 'no COS: any EX ends the program')
    .addHelpText('after', RUN_HELP)
    .action(async (paths: string[], flags: RunFlags) => {
      status = await run(paths, flags, terminal);
    });

  withMachineOptions(cray1.command('boot'))
    .summary('dead start the whole system')
    .description('Dead start the machine into its monitor, or into a program of your own.')
    .argument('[image]', 'an absolute CAL program, or a raw image of memory')
    .option('--cards <file>', 'put a job in the card reader', repeatable(String))
    .option('--store <file>', 'have the monitor keep a job on the disk', repeatable(String))
    .option('--printer <file>', 'add what jobs print to this file')
    .option(
      '--disk <file[:ro],...>',
      'a controller, with a pack file for each drive',
      repeatable(String),
    )
    .option('--front-end <[host:]port>', 'take jobs over TCP; on loopback if no host', parseAddress)
    .option('--save <file>', 'write a snapshot when the run stops')
    .option('--restore <file>', 'go on from a snapshot, in place of a dead start')
    .option('--dump <file>', 'write all of memory when the run stops')
    .addHelpText('after', BOOT_HELP)
    .action(async (image: string | undefined, flags: BootFlags) => {
      status = await boot(image, flags, terminal);
    });

  cray1
    .command('submit')
    .description('send a job to the front end of a booted system, and print its output')
    .argument('<[host:]port>', 'where the front end listens', parseAddress)
    .argument('<file>', 'a CAL source or a COS executable')
    .action(async (address: Address, path: string) => {
      status = await submit(address, path, terminal);
    });

  // What follows -- belongs to the program, and must not be mistaken for more files.
  if (argv.slice(0, -1).includes('--')) {
    throw new UsageError('this version cannot pass arguments (after --) to a program');
  }
  await cray1.parseAsync(argv, { from: 'user' });
  return status;
}
