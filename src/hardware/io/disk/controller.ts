/**
 * A DCU-2 disk controller, with up to four DD-19 drives.
 *
 * Cray's function codes were not recovered, so the commands are ours; docs/hardware.md lists them.
 * The controller has two one-sector buffers. It uses the spare one to read the next sector ahead,
 * or to take the next command early, so that a cylinder streams without losing a turn.
 */
import { type BitField, readField, type Word } from '../../../base/arithmetic/word.js';
import {
  isWhole,
  isWordList,
  listOf,
  oneOf,
  optional,
  recordOf,
  requireShape,
  within,
} from '../../../base/formats/shape.js';
import { FormatError } from '../../../base/formats/words.js';
import type { Device, Port } from '../device.js';
import {
  CYLINDERS,
  type DiskPack,
  HEAD_GROUPS,
  SECTOR_WORDS,
  sectorPassed,
  SECTORS_PER_CYLINDER,
  SECTORS_PER_TRACK,
  seekTime,
} from './dd19.js';

export const MOST_DRIVES = 4;
const BUFFERS = 2;

const COMMAND = {
  function: [0, 15],
  drive: [16, 31],
  cylinder: [32, 47],
  headGroup: [48, 55],
  sector: [56, 63],
} satisfies Record<string, BitField>;

const FUNCTIONS = ['status', 'seek', 'read', 'write'] as const;
const STATUS = { done: 0, badCommand: 1, absentDrive: 2, writeProtected: 3 };

interface Command {
  action: (typeof FUNCTIONS)[number] | undefined;
  drive: number;
  sector: number;
  status: number;
  data?: Word[];
}

interface State {
  /** The one in progress comes first. */
  commands: Command[];
  /** A write whose data is to come next. */
  write?: Command;
  /** A write has just been refused, so its data, if it comes after all, is no command. */
  refusedWrite?: boolean;
  readAhead?: { drive: number; sector: number; readyAt: number };
  isHolding?: boolean;
}

const isCommand = recordOf({
  action: optional(oneOf(FUNCTIONS)),
  drive: within(0),
  sector: isWhole,
  status: within(0),
  data: optional(isWordList),
});
const isSavedController = recordOf({
  state: recordOf({
    commands: listOf(isCommand),
    write: optional(isCommand),
    readAhead: optional(recordOf({ drive: within(0), sector: isWhole, readyAt: isWhole })),
  }),
  cylinders: listOf(within(0)),
  packs: listOf(recordOf({})),
});

export class DiskController implements Device {
  readonly name = 'a disk controller';
  readonly channelType = 'synchronous';

  private readonly packs: readonly DiskPack[];
  private cylinders: number[];
  private state: State = { commands: [] };

  /** One pack for each drive. A pack that throws makes its command fail. */
  constructor(packs: readonly DiskPack[]) {
    if (packs.length < 1 || packs.length > MOST_DRIVES) {
      throw new RangeError(`A DCU-2 has 1 to ${MOST_DRIVES} drives, not ${packs.length}`);
    }
    this.packs = packs;
    this.cylinders = packs.map(() => 0);
  }

  receive(words: Word[], port: Port): void {
    const { write, refusedWrite } = this.state;
    this.state.write = undefined;
    this.state.refusedWrite = false;

    if (write !== undefined) {
      const data = Array.from({ length: SECTOR_WORDS }, (_, n) => words.at(n) ?? 0n);
      this.accept({ ...write, data }, port);
    } else if (words.length === 1 || !refusedWrite) {
      const command = this.decode(words);
      if (command.action === 'write' && command.status === STATUS.done) {
        this.state.write = command;
      } else {
        this.state.refusedWrite = command.action === 'write';
        this.accept(command, port);
      }
    }
  }

  /** The first command's seek or sector is over. */
  wake(port: Port): void {
    const [command] = this.state.commands.splice(0, 1);
    port.send([
      BigInt(command.status === STATUS.done ? this.moveData(command, port) : command.status),
    ]);
    if (this.state.commands.length > 0) {
      this.begin(this.state.commands[0], port);
    }
    this.regulate(port);
  }

  sent(port: Port): void {
    this.regulate(port);
  }

  masterClear(): void {
    this.state = { commands: [] };
  }

  save(): { state: State; cylinders: number[]; packs: unknown[] } {
    const packs = this.packs.map((pack) => pack.save?.() ?? {});
    return { state: this.state, cylinders: this.cylinders, packs };
  }

  restore(saved: ReturnType<DiskController['save']>): void {
    requireShape("disk controller's state", saved, isSavedController);
    const { state, cylinders, packs } = saved;
    if (packs.length !== this.packs.length) {
      throw new FormatError(
        `it has a controller with ${packs.length} drives, not ${this.packs.length}`,
      );
    }
    this.state = state;
    this.cylinders = cylinders;
    this.packs.forEach((pack, drive) => pack.restore?.(packs[drive] as never));
  }

  private decode(words: readonly Word[]): Command {
    const field = (name: keyof typeof COMMAND): number => readField(words[0], COMMAND[name]);
    const action = words.length === 1 ? FUNCTIONS.at(field('function')) : undefined;
    const drive = field('drive');
    const track = field('cylinder') * HEAD_GROUPS + field('headGroup');
    const command = { action, drive, sector: track * SECTORS_PER_TRACK + field('sector') };

    const isOnDisk =
      field('cylinder') < CYLINDERS &&
      field('headGroup') < HEAD_GROUPS &&
      field('sector') < SECTORS_PER_TRACK;
    if (action === undefined || drive >= MOST_DRIVES || !isOnDisk) {
      return { ...command, status: STATUS.badCommand };
    }
    if (drive >= this.packs.length) {
      return { ...command, status: STATUS.absentDrive };
    }
    const isRefused = action === 'write' && this.packs[drive].writeProtected;
    return { ...command, status: isRefused ? STATUS.writeProtected : STATUS.done };
  }

  private accept(command: Command, port: Port): void {
    if (this.state.commands.push(command) === 1) {
      this.begin(command, port);
    }
    this.regulate(port);
  }

  private begin({ action, drive, sector, status }: Command, port: Port): void {
    if (status !== STATUS.done || action === 'status') {
      port.wakeAt(port.clock);
      return;
    }
    const { readAhead } = this.state;
    const cylinder = Math.floor(sector / SECTORS_PER_CYLINDER);
    const onCylinder = port.clock + seekTime(this.cylinders[drive], cylinder);
    const wasReadAhead =
      action === 'read' && readAhead?.drive === drive && readAhead.sector === sector;
    const passed = wasReadAhead
      ? Math.max(readAhead.readyAt, port.clock)
      : sectorPassed(sector, onCylinder);

    const next = sector + 1;
    const readsOn = action === 'read' && next % SECTORS_PER_CYLINDER !== 0;
    this.state.readAhead = readsOn
      ? { drive, sector: next, readyAt: sectorPassed(next, passed) }
      : undefined;
    this.cylinders[drive] = cylinder;
    port.wakeAt(action === 'seek' ? onCylinder : passed);
  }

  /** Returns the status. A host file that cannot be read or written acts as the nearest failure. */
  private moveData({ action, drive, sector, data }: Command, port: Port): number {
    try {
      if (action === 'read') {
        port.send(this.packs[drive].read(sector));
      } else if (data !== undefined) {
        this.packs[drive].write(sector, data);
      }
      return STATUS.done;
    } catch {
      return action === 'read' ? STATUS.absentDrive : STATUS.writeProtected;
    }
  }

  /** Takes no more from the processor while both buffers are spoken for. */
  private regulate(port: Port): void {
    const { state } = this;
    // A read leaves two transfers behind: its data and its status.
    const isFull = state.commands.length >= BUFFERS || port.backlog > 2 * BUFFERS;
    if (isFull) {
      port.hold();
    } else if (state.isHolding) {
      port.resume();
    }
    state.isHolding = isFull;
  }
}
