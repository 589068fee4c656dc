/** The command line: its commands and their options. */
import { Command } from 'commander';
import packageInfo from '../../package.json' with { type: 'json' };
import { answerFloat } from '../inspect/analysis/float/question.js';
import { boot, type BootFlags } from './boot/boot.js';
import { withStartOptions } from './boot/start.js';
import { submit } from './boot/submit.js';
import { withFortranOptions } from './files/inputs.js';
import { addExamples } from './help.js';
import type { Terminal } from './host/terminal.js';
import { withJobOptions } from './job/start.js';
import {
  type Address,
  parseAddress,
  parsePort,
  withMachineOptions,
  withRunOptions,
} from './options.js';
import { debug, type DebugFlags } from './running/debug.js';
import { run, type RunFlags, withLimitOptions } from './running/run.js';
import { markBareTimeline, withWatchOptions } from './running/watch.js';
import { addDatasetCommand, addObjectCommands } from './tools/commands.js';
import type { UiFlags } from './tools/ui.js';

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

  const runCommand = withFortranOptions(withJobOptions(cray1.command('run')));
  withLimitOptions(withRunOptions(withWatchOptions(runCommand)))
    .summary('build and run a program')
    .description('Build a program, or load a COS executable; run it as a COS job; and report.')
    .usage('[options] <file...> [-- <argument...>]')
    .argument('<file...>', 'CAL and FORTRAN sources, objects and libraries, or one executable')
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
    .action(async (image: string | undefined, flags: BootFlags) => {
      status = await boot(image, flags, terminal);
    });

  cray1
    .command('ui')
    .summary('open the workbench in a browser')
    .description('Serve the web page on loopback, and print its address.')
    .option('--port <n>', 'in place of 1976; 0 takes any that is free', parsePort)
    .option('--no-open', 'do not start a browser')
    .action(async (flags: UiFlags) => {
      // No other command should wait for Node's HTTP server to load.
      const { ui } = await import('./tools/ui.js');
      await ui(flags, terminal);
    });

  cray1
    .command('float')
    .summary('convert Cray numbers, or show their arithmetic')
    .description('Convert between decimal, Cray words and IEEE, or show an operation step by step.')
    .argument('<word...>', 'numbers, or an operation and its numbers')
    .option('--all-digits', 'never shorten an exact value')
    // Or -1E5 would be taken for an option.
    .allowUnknownOption()
    .action((words: string[], { allDigits = false }: { allDigits?: boolean }) => {
      answerFloat(words, allDigits).forEach((line) => terminal.print(line));
    });

  cray1
    .command('submit')
    .summary('send a job to a booted system')
    .description('Send a job to the front end of a booted system, and print its output.')
    .argument('<[host:]port>', 'where the front end listens', parseAddress)
    .argument('<file>', 'a CAL source or a COS executable')
    .action(async (address: Address, path: string) => {
      status = await submit(address, path, terminal);
    });

  addDatasetCommand(cray1, terminal, (result) => (status = result));
  addExamples(cray1);

  await cray1.parseAsync(markBareTimeline(own), { from: 'user' });
  return status;
}
