#!/usr/bin/env node
/** The `cray1` command. */
import { CommanderError } from 'commander';
import { RequestError } from '../analysis/request-error.js';
import { runCommandLine } from './command.js';
import { EXIT_STATUS, SourceError, UsageError } from './exit.js';
import { Terminal } from './terminal.js';

const terminal = new Terminal();
try {
  process.exitCode = await runCommandLine(process.argv.slice(2), terminal);
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_STATUS.usage;
  } else if (error instanceof UsageError || error instanceof RequestError) {
    terminal.message(`error: ${error.message}`);
    process.exitCode = EXIT_STATUS.usage;
  } else if (error instanceof SourceError) {
    terminal.message(error.message);
    process.exitCode = EXIT_STATUS.source;
  } else {
    terminal.message(`cray1 itself has failed, which is a bug: ${String(error)}`);
    process.exitCode = EXIT_STATUS.internal;
  }
}
