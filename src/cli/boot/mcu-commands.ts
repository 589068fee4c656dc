/** The console lines that start with `!`. They work the MCU's own controls, and reach no monitor. */
import { InvalidArgumentError } from 'commander';
import { basename, extname } from 'node:path';
import { isSnapshot } from '../../formats/snapshot.js';
import { bytesOfWords } from '../../formats/words.js';
import type { Machine } from '../../machine/machine.js';
import type { ComputerSystem } from '../../system/computer-system.js';
import { deckOf, type NamedProgram } from '../../system/images.js';
import { checkFault } from '../drive.js';
import { SourceError, UsageError } from '../exit.js';
import { readIfPresent, refuseToOverwrite } from '../files.js';
import { writeAtomically } from '../output-file.js';
import { programFrom } from '../inputs.js';
import { parseCount, parseFault } from '../options.js';
import type { Terminal } from '../terminal.js';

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
  /** The files in use, which a snapshot or dump must not replace. */
  filesInUse: readonly string[];
}

/** The job is named after its file. */
export function jobFrom(path: string, terminal: Terminal): NamedProgram {
  return { name: basename(path, extname(path)), program: programFrom([path], terminal) };
}

/** A snapshot replaces only a snapshot, so that a slip cannot cost a disk or a source. */
export function checkSnapshotPath(path: string): void {
  const existing = readIfPresent(path);
  if (existing !== undefined && existing.length > 0 && !isSnapshot(existing)) {
    throw new UsageError(`will not write a snapshot over ${path}, which is not one`);
  }
}

export function saveSnapshot(machine: Machine, path: string): void {
  checkSnapshotPath(path);
  writeAtomically(path, machine.snapshot());
}

export function saveDump(machine: Machine, path: string): void {
  writeAtomically(path, bytesOfWords(machine.deadDump()));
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

function act(verb: string, argument: string, { system, terminal, filesInUse }: McuContext): 0 {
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
    refuseToOverwrite(filesInUse, [argument]);
    (verb === 'save' ? saveSnapshot : saveDump)(machine, argument);
    terminal.message(`Wrote ${argument}`);
  } else {
    terminal.print(HELP);
  }
  return 0;
}
