/** `cray1 boot`: dead starts the whole system, and attends to it until it shuts down. */
import { setTimeout as sleep } from 'node:timers/promises';
import { formatParcelAddress } from '../../base/isa/address.js';
import { EXIT_STATUS } from '../exit.js';
import { guard, PROGRAM_FILES } from '../files/file-guard.js';
import { openOutput } from '../files/output-file.js';
import type { Terminal } from '../host/terminal.js';
import { conclude, stopReason } from '../running/conclude.js';
import { drive, type Driven, type Runnable } from '../running/drive.js';
import { FrontEndServer } from './front-end-server.js';
import { drivesOf } from './installation.js';
import { COPIES, type McuContext } from './mcu-commands.js';
import { Operator } from './operator.js';
import { type StartFlags, startSystem } from './start.js';

/** An idle monitor is run at about the real machine's speed, which spares the host. */
const IDLE_MILLISECONDS = 50;

export interface BootFlags extends StartFlags {
  printer?: string;
  save?: string;
  dump?: string;
}

/** Returns the exit status. */
export async function boot(
  imagePath: string | undefined,
  flags: BootFlags,
  terminal: Terminal,
): Promise<number> {
  reserveFiles(flags);
  let hasFailed = false;
  const onFailure = (): void => void (hasFailed = true);
  const { system } = startSystem(imagePath, { ...flags, onFailure }, terminal, {
    display: (line) => terminal.print(line),
    print: (line, job) =>
      printer ? printer.write(`${job}: ${line}\n`) : terminal.print(`${job}: ${line}`),
  });
  const { machine } = system;
  const printer = openOutput(flags.printer, terminal, 'append');
  const [json, save, dump] = [flags.json, flags.save, flags.dump].map((path) =>
    openOutput(path, terminal),
  );

  const driven = await attend({ system, terminal, onFailure }, flags, () => printer?.flush());
  save?.write(COPIES.save.of(machine));
  save?.close();
  dump?.write(COPIES.dump.of(machine));
  dump?.close();
  printer?.close();

  if (driven.status.outcome !== 'exit') {
    const cause =
      driven.status.outcome === 'limit'
        ? stopReason(driven, terminal)
        : 'the program failed, with no monitor to exchange to';
    const message = `${cause} (P = ${formatParcelAddress(machine.registers.p)})`;
    driven.status.problem = { severity: 'error', message, notes: [] };
  }
  const status = conclude({ ...driven, machine, log: [] }, { json, quiet: flags.quiet }, terminal);
  return hasFailed ? EXIT_STATUS.usage : status;
}

/** Runs the system with its operator and its front end. */
async function attend(
  context: McuContext,
  flags: BootFlags,
  flushPrinter: () => void,
): Promise<Driven> {
  const { system, terminal } = context;
  const server = system.frontEnd && new FrontEndServer(system.frontEnd);
  if (server !== undefined && flags.frontEnd !== undefined) {
    const port = await server.listen(flags.frontEnd);
    terminal.message(`The front end listens on port ${port} of ${flags.frontEnd.host}.`);
  }

  const operator = new Operator(context);
  const subject: Runnable = {
    machine: system.machine,
    run: (limits) => system.run(limits),
    async betweenStretches({ clocks }) {
      flushPrinter();
      if (system.isIdle && !operator.hasWork && flags.maxClocks === undefined) {
        await sleep(IDLE_MILLISECONDS);
      }
      operator.attend(clocks);
    },
  };
  try {
    await operator.awaitScript();
    operator.attend(system.run({ maxClocks: 0 }).clocks);
    return await drive(subject, flags, terminal);
  } finally {
    operator.close();
    server?.close();
  }
}

/** Refuses what would lose a file, before anything is opened. */
function reserveFiles(flags: BootFlags): void {
  drivesOf(flags)
    .flat()
    .forEach(({ path }, n) => guard.reserve(path, `disk ${n + 1}`, PROGRAM_FILES));
  guard.reserve(flags.printer, '--printer', PROGRAM_FILES);
  guard.reserve(flags.json, '--json', PROGRAM_FILES);
  COPIES.dump.reserve(flags.dump);
  COPIES.save.reserve(flags.save);
}
