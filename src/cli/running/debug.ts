/** `cray1 debug`: the debugger on a terminal, a pipe or a script. */
import { createInterface } from 'node:readline';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RequestError } from '../../base/source/request-error.js';
import { splitLines } from '../../base/source/text.js';
import { printable } from '../../base/source/wording.js';
import type { Session } from '../../inspect/debugger/commands/command.js';
import { whereabouts } from '../../inspect/debugger/commands/running.js';
import { Shell } from '../../inspect/debugger/commands/shell.js';
import { Debugger } from '../../inspect/debugger/debugger.js';
import type { Target } from '../../inspect/debugger/target.js';
import type { StandardInput } from '../../system/cos/datasets/standard-streams.js';
import { type StartFlags, startSystem } from '../boot/start.js';
import { EXIT_STATUS, UsageError } from '../exit.js';
import { readFile, sourceText } from '../files/files.js';
import { hostMilliseconds } from '../host/calendar.js';
import { plainText, styleOf, type Terminal } from '../host/terminal.js';
import { datasetWarnings, sparedFileNotes } from '../job/notes.js';
import { InputReader } from '../job/standard-input.js';
import { type JobFlags, startJob } from '../job/start.js';

/** How often a run lets Node hear of Ctrl-C. */
const TURN_MILLISECONDS = 20;
const HISTORY_LINES = 1000;
const PROMPT = '(cray1) ';

export interface DebugFlags extends StartFlags, JobFlags {
  script?: string;
  boot?: boolean;
}

/** Returns the exit status. */
export async function debug(
  paths: string[],
  flags: DebugFlags,
  terminal: Terminal,
): Promise<number> {
  const script =
    flags.script === undefined
      ? undefined
      : splitLines(sourceText(flags.script, readFile(flags.script)));
  const isInteractive = script === undefined && process.stdin.isTTY && process.stdout.isTTY;
  const attention = new Attention(terminal);
  const typist = new Typist();
  const session: Session = {
    debugger: new Debugger({
      open: (isReplaying) => openTarget(paths, flags, terminal, { isReplaying, typist }),
      isInterrupted: () => attention.isWanted(),
      maxClocks: flags.maxClocks,
    }),
    style: styleOf(process.stdout),
    say: (...lines) => lines.forEach((line) => terminal.print(line)),
    verdict: {},
  };
  session.say(...whereabouts(session.debugger));

  let hasFailed = false;
  if (isInteractive) {
    await converse(session, attention, typist, terminal);
  } else {
    const lines = script ?? typist.share(createInterface({ input: process.stdin }));
    hasFailed = !(await obeyScript(lines, flags.script ?? 'input', session, terminal));
  }
  process.stdin.destroy();
  const { job } = session.debugger.history.target;
  if (job !== undefined) {
    [...datasetWarnings(job, flags), ...sparedFileNotes(job)].forEach((note) =>
      terminal.message(note),
    );
  }

  const { quit, failedAssertion, outcome = 'exit' } = session.verdict;
  if (typeof quit === 'number') {
    return quit;
  }
  if (hasFailed || terminal.outputError) {
    return EXIT_STATUS.usage;
  }
  return EXIT_STATUS[failedAssertion ? 'abort' : outcome];
}

/** Returns whether every command was obeyed. One that fails does not stop the rest. */
async function obeyScript(
  lines: AsyncIterable<string> | string[],
  name: string,
  session: Session,
  terminal: Terminal,
): Promise<boolean> {
  const shell = new Shell(session);
  let number = 0;
  let wasObeyed = true;
  process.once('SIGINT', () => process.exit(EXIT_STATUS.interrupted));
  for await (const line of lines) {
    const place = `${name}:${++number}: `;
    wasObeyed = (await attempt(shell.execute(plainText(line)), place, terminal)) && wasObeyed;
    if (session.verdict.quit !== undefined || terminal.outputError) {
      break;
    }
  }
  return wasObeyed;
}

async function converse(
  session: Session,
  attention: Attention,
  typist: Typist,
  terminal: Terminal,
): Promise<void> {
  const shell = new Shell(session);
  const input = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
    historySize: HISTORY_LINES,
    completer: (line: string) => shell.complete(line),
  });
  let isOpen = true;
  input.on('close', () => (isOpen = false));
  // Ctrl-C stops a run, or clears the line.
  input.on('SIGINT', () => {
    attention.isCalledFor = true;
    if (input.line !== '') {
      input.write(null, { ctrl: true, name: 'u' });
    }
  });

  input.prompt();
  for await (const line of typist.share(input)) {
    attention.isCalledFor = false;
    // While a command runs, whatever is typed is for the program.
    input.setPrompt('');
    await attempt(line.trim() === '' ? shell.repeat() : shell.execute(line), '', terminal);
    if (session.verdict.quit !== undefined) {
      break;
    }
    if (isOpen) {
      input.setPrompt(PROMPT);
      input.prompt();
    }
  }
  input.close();
}

/** Returns whether the command was obeyed. */
async function attempt(
  command: Promise<void>,
  place: string,
  terminal: Terminal,
): Promise<boolean> {
  try {
    await command;
    return true;
  } catch (error) {
    if (!(error instanceof RequestError)) {
      throw error;
    }
    terminal.message(`${place}error: ${printable(error.message)}`);
    return false;
  }
}

/** Gives the program its input. As in gdb, it takes turns with the debugger at standard input. */
class Typist {
  private readonly reader = new InputReader();
  private shared: AsyncIterator<string> | undefined;

  share(lines: AsyncIterable<string>): AsyncIterable<string> {
    const shared = lines[Symbol.asyncIterator]();
    this.shared = shared;
    return { [Symbol.asyncIterator]: () => shared };
  }

  async supply(input: StandardInput): Promise<void> {
    const line = await this.shared?.next();
    if (line === undefined) {
      await this.reader.supply(input);
    } else if (line.done) {
      input.end();
    } else {
      input.add(line.value);
    }
  }
}

/** Whether the user wants a run to stop. */
class Attention {
  isCalledFor = false;

  private readonly terminal: Terminal;
  private nextTurnAt = 0;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
  }

  async isWanted(): Promise<boolean> {
    if (hostMilliseconds() >= this.nextTurnAt) {
      await Promise.all([nextTurn(), this.terminal.drained()]);
      this.nextTurnAt = hostMilliseconds() + TURN_MILLISECONDS;
    }
    return this.isCalledFor || this.terminal.outputError !== undefined;
  }
}

function openTarget(
  paths: string[],
  flags: DebugFlags,
  terminal: Terminal,
  { isReplaying, typist }: { isReplaying: () => boolean; typist: Typist },
): Target {
  const print = (line: string): unknown => isReplaying() || terminal.print(line);
  const { boot, cards, store, disk, restore } = flags;
  if (boot && paths.length <= 1) {
    const host = { display: print, print: (line: string, job: string) => print(`${job}: ${line}`) };
    const { system, programs } = startSystem(
      paths.at(0),
      { ...flags, sparesDisks: true },
      terminal,
      host,
    );
    return {
      machine: system.machine,
      programs,
      run: (options) => system.run(options),
      console: { type: (line) => system.mcu.type(line), isIdle: () => system.isIdle },
    };
  }
  if (boot || paths.length === 0) {
    throw new UsageError('give the files of a program, or --boot and at most one image');
  }
  if ((cards ?? store ?? disk ?? restore) !== undefined) {
    throw new UsageError('--cards, --store, --disk and --restore need --boot');
  }

  const log = (line: string): unknown => isReplaying() || terminal.message(line);
  const { job, program } = startJob(
    paths,
    { ...flags, sparesFiles: true },
    { print, log },
    terminal,
  );
  return {
    machine: job.machine,
    programs: [program],
    run: (options) => job.run(options),
    job,
    supplyInput: () => typist.supply(job.catalog.input).then(() => true),
  };
}
