/** The console lines that start with `!`. They work the MCU's own controls, and reach no monitor. */
import { InvalidArgumentError } from 'commander';
import { existsSync, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { isSnapshot } from '../../base/formats/snapshot.js';
import { bytesOfWords } from '../../base/formats/words.js';
import type { Machine } from '../../hardware/machine/machine.js';
import type { ComputerSystem } from '../../system/installation/computer-system.js';
import { deckOf, type NamedProgram } from '../../system/installation/images.js';
import { SourceError, UsageError } from '../exit.js';
import { guard, PROGRAM_FILES, STANDARD_STREAM } from '../files/file-guard.js';
import { readFile } from '../files/files.js';
import { programFrom } from '../files/inputs.js';
import { writeAtomically } from '../files/output-file.js';
import type { Terminal } from '../host/terminal.js';
import { parseCount, parseFault } from '../options.js';
import { checkFault } from '../running/drive.js';

const HELP = `!cards FILE       put a job in the card reader
!store FILE       have the monitor keep a job on the disk
!fault WORD:BITS  invert stored bits, as in !fault 40200:5
!interrupt        send the MCU's interrupt
!wait N           let N clock periods pass before the next line
!save FILE        write a snapshot
!dump FILE        write all of memory`;

export interface McuContext {
  system: ComputerSystem;
  terminal: Terminal;
  /** Hears that a file could not be written. */
  onFailure: () => void;
}

/** The job is named after its file. */
export function jobFrom(path: string, terminal: Terminal): NamedProgram {
  return { name: basename(path, extname(path)), program: programFrom([path], terminal) };
}

/** The guard's word for the purpose that --restore, --save and !save share. */
export const SNAPSHOT = 'a snapshot';

/** The two copies that can be made of the machine. */
export const COPIES = {
  save: { reserve: reserveSnapshot, of: (machine: Machine): Uint8Array => machine.snapshot() },
  dump: {
    reserve: (path: string | undefined): void => guard.reserve(path, 'a dump', PROGRAM_FILES),
    of: (machine: Machine): Uint8Array => bytesOfWords(machine.deadDump()),
  },
};

/** A snapshot replaces only a snapshot, so that a slip cannot cost a disk or a source. */
function reserveSnapshot(path: string | undefined): void {
  guard.reserve(path, SNAPSHOT, PROGRAM_FILES);
  if (path === undefined || path === STANDARD_STREAM || !existsSync(path)) {
    return;
  }
  const stats = statSync(path);
  if (stats.isFile() && stats.size > 0 && !isSnapshot(readFile(path, SNAPSHOT))) {
    throw new UsageError(`will not write a snapshot over ${path}, which is not one`);
  }
}

function writeCopy(verb: keyof typeof COPIES, path: string, context: McuContext): void {
  const { system, terminal, onFailure } = context;
  try {
    COPIES[verb].reserve(path);
    const bytes = COPIES[verb].of(system.machine);
    if (path === STANDARD_STREAM) {
      terminal.write(bytes);
    } else {
      writeAtomically(path, bytes);
    }
  } catch (error) {
    onFailure();
    throw error;
  }
  terminal.message(`Wrote ${path}`);
}

/** Returns the CPs to wait before the next line. A mistake is reported, and stops nothing. */
export function obeyMcuCommand(line: string, context: McuContext): number {
  const [, verb, argument] = /^!\s*(\S*)\s*(.*)$/s.exec(line) ?? [];
  try {
    return verb.toLowerCase() === 'wait'
      ? parseCount(argument)
      : act(verb.toLowerCase(), argument, context);
  } catch (error) {
    if (![UsageError, SourceError, InvalidArgumentError].some((kind) => error instanceof kind)) {
      throw error;
    }
    context.terminal.message(`${line}: ${(error as Error).message}`);
    return 0;
  }
}

function act(verb: string, argument: string, context: McuContext): 0 {
  const { system, terminal } = context;
  const { machine, mcu } = system;
  if (verb === 'interrupt') {
    machine.signalFromMcu();
  } else if (argument === '') {
    terminal.print(HELP);
  } else if (verb === 'cards' || verb === 'store') {
    const { name, program } = jobFrom(argument, terminal);
    mcu.readCards(deckOf(name, program), verb === 'cards' ? 'run' : 'store');
  } else if (verb === 'fault') {
    const fault = parseFault(argument);
    checkFault(fault, machine);
    machine.injectFault(fault.address, fault.bits);
  } else if (verb === 'save' || verb === 'dump') {
    writeCopy(verb, argument, context);
  } else {
    terminal.print(HELP);
  }
  return 0;
}
