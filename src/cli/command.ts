/** The command line: its commands, their options and their help. */
import { Command } from 'commander';
import packageInfo from '../../package.json' with { type: 'json' };
import { answerFloat } from '../analysis/float/question.js';
import { boot, type BootFlags } from './boot/boot.js';
import { withStartOptions } from './boot/start.js';
import { debug, type DebugFlags } from './debug.js';
import { withFortranOptions } from './inputs.js';
import { withJobOptions } from './job/start.js';
import {
  type Address,
  parseAddress,
  parsePort,
  withMachineOptions,
  withRunOptions,
} from './options.js';
import { run, type RunFlags } from './run.js';
import { submit } from './submit.js';
import type { Terminal } from './terminal.js';
import { addDatasetCommand, addObjectCommands } from './tools/commands.js';
import type { UiFlags } from './ui.js';
import { markBareTimeline, withWatchOptions } from './watch.js';

const RUN_HELP = `
Examples:
  cray1 run hello.cal
  cray1 run linpack.f --double=real
  cray1 run main.cal subroutines.cal --json report.json
  cray1 run copyf.abs --dataset A=in.txt --dataset B=out.txt -- I=A O=B
  cray1 run loop.cal --profile
  cray1 run loop.cal --timeline --from LOOP#3 --count 12
  cray1 run loop.cal --timeline loop.svg --vcd loop.vcd --from 5000 --to 5400

Exit status:
  0  the program ended normally       3  errors in the source, or at link time
  1  it aborted                       4  --max-clocks was reached
  2  bad usage, or a file that cannot be read or written`;

const DEBUG_HELP = `
Examples:
  cray1 debug sum.cal
  printf 'break LOOP if A1 == 3\\nrun\\nassert S1 == 5044\\n' | cray1 debug sum.cal
  cray1 debug --boot --cards job.cal

Exit status:
  1  an assert failed, or the program aborted    2  a command of the script failed`;

const FLOAT_HELP = `
A number is decimal (-1.5E300), a Cray word (22 octal digits, 0o... or 0x...), or the bits of an
IEEE double (ieee:3FB999999999999A).

Examples:
  cray1 float 0.1 0x4001800000000000
  cray1 float add 1 1E-14
  cray1 float 355 / 113`;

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
  // What follows -- belongs to the program, and must not be mistaken for more files.
  const dashes = ['run', 'debug'].includes(argv[0]) ? argv.indexOf('--') : -1;
  const [own, args] = dashes < 0 ? [argv, []] : [argv.slice(0, dashes), argv.slice(dashes + 1)];

  const cray1 = new Command('cray1')
    .description('A CRAY-1 that gives the bits and the clock periods of the real machine.')
    .version(packageInfo.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();

  withRunOptions(withWatchOptions(withFortranOptions(withJobOptions(cray1.command('run')))))
    .summary('build and run a program')
    .description('Build a program, or load a COS executable; run it as a COS job; and report.')
    .usage('[options] <file...> [-- <argument...>]')
    .argument('<file...>', 'CAL and FORTRAN sources, objects and libraries, or one executable')
    .addHelpText('after', RUN_HELP)
    .action(async (paths: string[], flags: RunFlags) => {
      status = await run(paths, { ...flags, args }, terminal);
    });

  addObjectCommands(cray1, terminal);

  withMachineOptions(
    withStartOptions(withFortranOptions(withJobOptions(cray1.command('debug')), false)),
  )
    .summary('step through a program, forwards and backwards')
    .description("Debug a program or a booted system, with gdb's commands. Type help for them.")
    .argument('[file...]', 'as for run; with --boot, as for boot')
    .option('-x, --script <file>', 'take the commands from a file, and then leave')
    .option('--boot', 'debug the whole system; --cards, --store, --disk and --restore need this')
    .addHelpText('after', DEBUG_HELP)
    .action(async (paths: string[], flags: DebugFlags) => {
      status = await debug(paths, { ...flags, args }, terminal);
    });

  withRunOptions(withStartOptions(cray1.command('boot')))
    .summary('dead start the whole system')
    .description('Dead start the machine into its monitor, or into a program of your own.')
    .argument('[image]', 'an absolute CAL program, or a raw image of memory')
    .option('--printer <file>', 'add what jobs print to this file')
    .option('--front-end <[host:]port>', 'take jobs over TCP; on loopback if no host', parseAddress)
    .option('--save <file>', 'write a snapshot when the run stops')
    .option('--dump <file>', 'write all of memory when the run stops')
    .addHelpText('after', BOOT_HELP)
    .action(async (image: string | undefined, flags: BootFlags) => {
      status = await boot(image, flags, terminal);
    });

  cray1
    .command('ui')
    .summary('open the workbench in a browser')
    .description('Serve the web page on loopback, and print its address.')
    .option('--port <n>', 'in place of 1976; 0 takes any that is free', parsePort)
    .option('--no-open', 'do not start a browser')
    .addHelpText('after', '\nExample:\n  cray1 ui --port 8080 --no-open')
    .action(async (flags: UiFlags) => {
      // No other command should wait for Node's HTTP server to load.
      const { ui } = await import('./ui.js');
      await ui(flags, terminal);
    });

  cray1
    .command('float')
    .summary('convert Cray numbers, or show their arithmetic')
    .description('Convert between decimal, Cray words and IEEE, or show an operation step by step.')
    .argument('<word...>', 'numbers; or add, subtract, multiply, divide or reciprocal, and numbers')
    .option('--all-digits', 'never shorten an exact value')
    // Or -1E5 would be taken for an option.
    .allowUnknownOption()
    .addHelpText('after', FLOAT_HELP)
    .action((words: string[], { allDigits = false }: { allDigits?: boolean }) => {
      answerFloat(words, allDigits).forEach((line) => terminal.print(line));
    });

  cray1
    .command('submit')
    .description('send a job to the front end of a booted system, and print its output')
    .argument('<[host:]port>', 'where the front end listens', parseAddress)
    .argument('<file>', 'a CAL source or a COS executable')
    .action(async (address: Address, path: string) => {
      status = await submit(address, path, terminal);
    });

  addDatasetCommand(cray1, terminal, (result) => (status = result));

  await cray1.parseAsync(markBareTimeline(own), { from: 'user' });
  return status;
}
