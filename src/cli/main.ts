/** The `cray1` command. `launch.ts` loads it. */
import { CommanderError } from 'commander';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RequestError } from '../base/source/request-error.js';
import { runCommandLine } from './command.js';
import { EXIT_STATUS, SourceError, UsageError } from './exit.js';
import { reasonOf } from './files/files.js';
import { Terminal } from './host/terminal.js';
import { tuneWebAssembly } from './host/v8-flags.js';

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

/** A command has not succeeded until its output has been taken. A reader that has seen enough is no failure. */
async function statusOnceWritten(status: number, terminal: Terminal): Promise<number> {
  await (status === EXIT_STATUS.interrupted ? terminal.drainedSoon() : terminal.drained());
  // Node tells of a failed write a little later.
  await nextTurn();
  const error = [terminal.outputError, terminal.messageError].find(
    (each) => each !== undefined && each.code !== 'EPIPE',
  );
  return status === 0 && error !== undefined
    ? failWith(new UsageError(`cannot write the output: ${reasonOf(error)}`), terminal)
    : status;
}

async function main(): Promise<void> {
  const terminal = new Terminal();
  tuneWebAssembly();
  const status = await runCommandLine(process.argv.slice(2), terminal).catch((error: unknown) =>
    failWith(error, terminal),
  );
  process.exitCode = await statusOnceWritten(status, terminal);
  if (terminal.hasForsakenReader) {
    process.exit();
  }
}

void main();
