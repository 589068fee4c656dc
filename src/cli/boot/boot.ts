/** `cray1 boot`: dead starts the whole system, and attends to it until it shuts down. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Word } from '../../arithmetic/word.js';
import { isBinaryModule } from '../../formats/executable.js';
import { isSnapshot } from '../../formats/snapshot.js';
import { FormatError, wordsOfBytes } from '../../formats/words.js';
import type { McuHost } from '../../io/station/mcu.js';
import { formatParcelAddress } from '../../isa/address.js';
import { decodeText } from '../../source/text.js';
import { ComputerSystem } from '../../system/computer-system.js';
import { bootImageOf } from '../../system/images.js';
import { exampleDecks, monitorImage } from '../../system/monitor.js';
import { conclude, stopReason } from '../conclude.js';
import { drive, type Driven, type Runnable } from '../drive.js';
import { UsageError } from '../exit.js';
import { openOutput, readFile, refuseToOverwrite } from '../files.js';
import { programFrom } from '../inputs.js';
import type { Terminal } from '../terminal.js';
import { FrontEndServer } from './front-end-server.js';
import { drivesOf, type InstallationFlags, installationOf } from './installation.js';
import {
  checkSnapshotPath,
  deckFrom,
  type McuContext,
  saveDump,
  saveSnapshot,
} from './mcu-commands.js';
import { Operator } from './operator.js';

/** An idle monitor is run at about the real machine's speed, which spares the host. */
const IDLE_MILLISECONDS = 50;

export interface BootFlags extends InstallationFlags {
  cards?: string[];
  store?: string[];
  printer?: string;
  save?: string;
  restore?: string;
  dump?: string;
}

/** Returns the exit status. */
export async function boot(
  imagePath: string | undefined,
  flags: BootFlags,
  terminal: Terminal,
): Promise<number> {
  const filesInUse = checkFiles(imagePath, flags);
  const { cards = [], store = [] } = flags;
  const image = flags.restore === undefined ? imageFrom(imagePath, flags, terminal) : undefined;
  const usesExamples = imagePath === undefined && image !== undefined && flags.disk === undefined;
  const toStore = [
    ...(usesExamples ? exampleDecks() : []),
    ...store.map((path) => deckFrom(path, terminal)),
  ];
  const toRun = cards.map((path) => deckFrom(path, terminal));

  const printer = openOutput(flags.printer, 'append');
  const system = assembleSystem(flags, terminal, {
    display: (line) => terminal.print(line),
    print: (line, job) =>
      printer ? printer.write(`${job}: ${line}\n`) : terminal.print(`${job}: ${line}`),
  });
  const { machine, mcu } = system;
  if (image !== undefined) {
    machine.deadStart(image);
  }
  toStore.forEach((deck) => mcu.readCards(deck, 'store'));
  toRun.forEach((deck) => mcu.readCards(deck));

  const json = openOutput(flags.json);
  const driven = await attend({ system, terminal, filesInUse }, flags, () => printer?.flush());
  printer?.close();
  if (flags.save !== undefined) {
    saveSnapshot(machine, flags.save);
  }
  if (flags.dump !== undefined) {
    saveDump(machine, flags.dump);
  }

  if (driven.status.outcome !== 'exit') {
    const cause =
      driven.status.outcome === 'limit'
        ? stopReason(driven, terminal)
        : 'the program failed, with no monitor to exchange to';
    const message = `${cause} (P = ${formatParcelAddress(machine.registers.p)})`;
    driven.status.problem = { severity: 'error', message, notes: [] };
  }
  return conclude({ ...driven, machine, log: [] }, { json, quiet: flags.quiet }, terminal);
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

/** Refuses what would lose a file, before anything is opened. Returns the files in use. */
function checkFiles(imagePath: string | undefined, flags: BootFlags): string[] {
  const { cards = [], store = [], restore, printer, json, dump, save } = flags;
  if (imagePath !== undefined && restore !== undefined) {
    throw new UsageError('--restore takes the place of an image, so give only one of them');
  }
  const inputs = [imagePath ?? [], cards, store].flat();
  const disks = drivesOf(flags).flatMap((drives) => drives.map(({ path }) => path));
  refuseToOverwrite(inputs, [...disks, printer, json, dump, save]);
  refuseToOverwrite(restore === undefined ? [] : [restore], [printer, json, dump]);
  if (save !== undefined) {
    checkSnapshotPath(save);
  }
  return [inputs, disks, printer ?? [], json ?? []].flat();
}

function imageFrom(path: string | undefined, flags: BootFlags, terminal: Terminal): Word[] {
  if (path === undefined) {
    if (!flags.programmableClock) {
      throw new UsageError('the monitor needs the programmable clock, to share the processor');
    }
    return monitorImage();
  }

  const bytes = readFile(path);
  const isRaw = !isBinaryModule(bytes) && decodeText(bytes).includes('\0');
  if (isSnapshot(bytes)) {
    throw new UsageError(`${path} is a snapshot: go on from it with --restore`);
  }
  if (isRaw && bytes.length % 8 !== 0) {
    throw new UsageError(
      `cannot boot ${path}: its ${bytes.length} bytes are not a whole number of words`,
    );
  }
  const image = isRaw ? wordsOfBytes(bytes) : bootImageOf(programFrom([path], terminal));
  if (image.length > flags.memory) {
    throw new UsageError(
      `cannot boot ${path}: it has ${image.length} words, and memory has ${flags.memory}`,
    );
  }
  return image;
}

function assembleSystem(flags: BootFlags, terminal: Terminal, host: McuHost): ComputerSystem {
  const snapshot = flags.restore === undefined ? undefined : readFile(flags.restore);
  try {
    return new ComputerSystem(installationOf(flags, terminal), host, snapshot);
  } catch (error) {
    throw error instanceof FormatError
      ? new UsageError(`cannot restore ${flags.restore}: ${error.message}`)
      : error;
  }
}
