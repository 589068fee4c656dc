/** From the options of `cray1 boot` to an installation, or to the reason why there can be none. */
import { MOST_DRIVES } from '../../hardware/io/disk/controller.js';
import { type DiskPack, MemoryPack } from '../../hardware/io/disk/dd19.js';
import { DISK_CHANNELS, type Installation } from '../../system/installation/computer-system.js';
import { UsageError } from '../exit.js';
import type { Terminal } from '../host/terminal.js';
import type { Address, MachineFlags } from '../options.js';
import { DiskFile } from './disk-file.js';

export interface InstallationFlags extends MachineFlags {
  /** Each is a controller: its drives' files, with commas between. */
  disk?: string[];
  frontEnd?: Address;
  /** Keeps what is written in memory, where it can be undone, and leaves the files as they are. */
  sparesDisks?: boolean;
  /** Hears that a disk's file could not be read or written. */
  onFailure?: () => void;
}

interface Drive {
  path: string;
  writeProtected: boolean;
}

/** For each controller, its drives. */
export function drivesOf({ disk = [], frontEnd }: InstallationFlags): Drive[][] {
  if (disk.length > DISK_CHANNELS.length - Number(frontEnd !== undefined)) {
    const others = frontEnd ? 'the MCU and the front end take two' : 'the MCU takes one';
    throw new UsageError(
      `no room for ${disk.length} disk controllers: of the 12 channel pairs, ${others}`,
    );
  }
  return disk.map((list) => {
    const names = list.split(',');
    if (names.length > MOST_DRIVES || names.includes('')) {
      throw new UsageError(
        `--disk ${list}: a DCU-2 controller has 1 to ${MOST_DRIVES} drives, each with a file`,
      );
    }
    return names.map((name) => ({
      path: name.replace(/:ro$/, ''),
      writeProtected: name.endsWith(':ro'),
    }));
  });
}

/** With no disk named, there is one drive with a scratch pack. */
export function installationOf(flags: InstallationFlags, terminal: Terminal): Installation {
  const open = ({ path, writeProtected }: Drive): DiskPack => {
    const { sparesDisks = false, onFailure } = flags;
    const warn = (text: string): void => terminal.message(text);
    const file = new DiskFile(path, writeProtected || sparesDisks, warn, onFailure);
    return sparesDisks ? new MemoryPack(file, writeProtected) : file;
  };
  const controllers = drivesOf(flags).map((drives) => drives.map(open));
  return {
    ...flags,
    memoryWords: flags.memory,
    controllers: controllers.length > 0 ? controllers : [[new MemoryPack()]],
    hasFrontEnd: flags.frontEnd !== undefined,
  };
}
