/** The `cray1` command. `launch.ts` loads it. */
import { CommanderError } from 'commander';
import { RequestError } from '../analysis/request-error.js';
import { runCommandLine } from './command.js';
import { EXIT_STATUS, SourceError, UsageError } from './exit.js';
import { Terminal } from './terminal.js';
import { tuneWebAssembly } from './v8-flags.js';

/** Reports what ended the command, and returns the exit status. */
function failWith(error: unknown, terminal: Terminal): number {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help.
    return error.exitCode === 0 ? 0 : EXIT_STATUS.usage;
  }
  if (error instanceof UsageError || error instanceof RequestError) {
    terminal.message(`error: ${error.message}`);
    return EXIT_STATUS.usage;
  }
  if (error instanceof SourceError) {
    terminal.message(error.message);
    return EXIT_STATUS.source;
  }
  terminal.message(`cray1 itself has failed, which is a bug: ${String(error)}`);
  return EXIT_STATUS.internal;
}

async function main(): Promise<void> {
  const terminal = new Terminal();
  tuneWebAssembly();
  try {
    process.exitCode = await runCommandLine(process.argv.slice(2), terminal);
  } catch (error) {
    process.exitCode = failWith(error, terminal);
  }
}

void main();
