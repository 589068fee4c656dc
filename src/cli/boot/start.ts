/** Puts a system together from the options, and dead starts or restores it. */
import type { Command } from 'commander';
import type { Word } from '../../base/arithmetic/word.js';
import { isBinary } from '../../base/formats/binaries/tables.js';
import type { Program } from '../../base/formats/program.js';
import { isSnapshot } from '../../base/formats/snapshot.js';
import { FormatError, wordsOfBytes } from '../../base/formats/words.js';
import { decodeText } from '../../base/source/text.js';
import type { McuHost } from '../../hardware/io/station/mcu.js';
import { ComputerSystem } from '../../system/installation/computer-system.js';
import { bootImageOf, deckOf, type NamedProgram } from '../../system/installation/images.js';
import { exampleJobs, monitorProgram } from '../../system/installation/monitor.js';
import { UsageError } from '../exit.js';
import { readFile } from '../files/files.js';
import { programFrom } from '../files/inputs.js';
import type { Terminal } from '../host/terminal.js';
import { repeatable } from '../options.js';
import { type InstallationFlags, installationOf } from './installation.js';
import { jobFrom, SNAPSHOT } from './mcu-commands.js';

export interface StartFlags extends InstallationFlags {
  cards?: string[];
  store?: string[];
  restore?: string;
}

export function withStartOptions(command: Command): Command {
  return command
    .option('--cards <file>', 'put a job in the card reader', repeatable(String))
    .option('--store <file>', 'have the monitor keep a job on the disk', repeatable(String))
    .option(
      '--disk <file[:ro],...>',
      'a controller, with a pack file for each drive',
      repeatable(String),
    )
    .option('--restore <file>', 'go on from a snapshot, in place of a dead start');
}

/** `programs` are all those that it knows by their source. */
export function startSystem(
  imagePath: string | undefined,
  flags: StartFlags,
  terminal: Terminal,
  host: McuHost,
): { system: ComputerSystem; programs: Program[] } {
  const { cards = [], store = [], restore, disk } = flags;
  if (imagePath !== undefined && restore !== undefined) {
    throw new UsageError('--restore takes the place of an image, so give only one of them');
  }
  const { image, program } = imageFrom(imagePath, flags, terminal);
  const examples = imagePath === undefined && disk === undefined ? exampleJobs() : [];
  const [toStore, toRun] = [store, cards].map((paths) =>
    paths.map((path) => jobFrom(path, terminal)),
  );

  const system = assembleSystem(flags, terminal, host);
  const read = (jobs: NamedProgram[], purpose: 'run' | 'store'): void =>
    jobs.forEach((job) => system.mcu.readCards(deckOf(job.name, job.program), purpose));
  if (restore === undefined) {
    system.machine.deadStart(image);
    read(examples, 'store');
  }
  read(toStore, 'store');
  read(toRun, 'run');

  const jobs = [...toRun, ...toStore, ...examples].map((job) => job.program);
  return { system, programs: program ? [program, ...jobs] : jobs };
}

function imageFrom(
  path: string | undefined,
  flags: StartFlags,
  terminal: Terminal,
): { image: Word[]; program?: Program } {
  if (path === undefined) {
    if (!flags.programmableClock) {
      throw new UsageError('the monitor needs the programmable clock, to share the processor');
    }
    const program = monitorProgram();
    return { image: bootImageOf(program), program };
  }

  const bytes = readFile(path);
  const isRaw = !isBinary(bytes) && decodeText(bytes).includes('\0');
  if (isSnapshot(bytes)) {
    throw new UsageError(`${path} is a snapshot: go on from it with --restore`);
  }
  if (isRaw && bytes.length % 8 !== 0) {
    throw new UsageError(
      `cannot boot ${path}: its ${bytes.length} bytes are not a whole number of words`,
    );
  }
  const program = isRaw ? undefined : programFrom([path], terminal);
  const image = program ? bootImageOf(program) : wordsOfBytes(bytes);
  if (image.length > flags.memory) {
    throw new UsageError(
      `cannot boot ${path}: it has ${image.length} words, and memory has ${flags.memory}`,
    );
  }
  return { image, program };
}

function assembleSystem(flags: StartFlags, terminal: Terminal, host: McuHost): ComputerSystem {
  const snapshot = flags.restore === undefined ? undefined : readFile(flags.restore, SNAPSHOT);
  try {
    return new ComputerSystem(installationOf(flags, terminal), host, snapshot);
  } catch (error) {
    throw error instanceof FormatError
      ? new UsageError(`cannot restore ${flags.restore}: ${error.message}`)
      : error;
  }
}
