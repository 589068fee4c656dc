/** A whole installation: the mainframe, its MCU, its disk controllers and perhaps a front end. */
import { readField } from '../../base/arithmetic/word.js';
import { advance, PARCELS_PER_WORD, wordOf } from '../../base/isa/address.js';
import { BLOCK_WORDS } from '../../base/model/sizes.js';
import { PACKAGE_WORDS } from '../../hardware/cpu/exchange-package.js';
import { Flag } from '../../hardware/cpu/flags.js';
import type { Device } from '../../hardware/io/device.js';
import { DiskController } from '../../hardware/io/disk/controller.js';
import type { DiskPack } from '../../hardware/io/disk/dd19.js';
import { FRONT_END_CHANNEL, FrontEnd } from '../../hardware/io/station/front-end.js';
import {
  MaintenanceControlUnit,
  MCU_CHANNEL,
  type McuHost,
} from '../../hardware/io/station/mcu.js';
import { Machine, type RunOptions, type RunResult } from '../../hardware/machine/machine.js';
import { type MachineOptions, resolveOptions } from '../../hardware/machine/options.js';

/** The input channel of each controller. The eleventh has the pair that a front end would. */
export const DISK_CHANNELS = [6, 8, 10, 12, 14, 16, 18, 20, 22, 24, FRONT_END_CHANNEL];

const EX_OPCODE = 0o004;

export interface Installation extends MachineOptions {
  /** For each controller, the pack in each of its drives. */
  controllers: readonly (readonly DiskPack[])[];
  hasFrontEnd: boolean;
}

export interface SystemStatus extends Omit<RunResult, 'reason'> {
  /** After 'limit' the system can be run further. */
  outcome: 'exit' | 'abort' | 'limit';
}

export class ComputerSystem {
  readonly machine: Machine;
  readonly mcu: MaintenanceControlUnit;
  readonly frontEnd: FrontEnd | undefined;

  private exchanges = 0;

  /** With a snapshot, the mainframe is the saved one, whatever the installation says of it. */
  constructor(installation: Installation, host: McuHost, snapshot?: Uint8Array) {
    const { controllers, hasFrontEnd, ...options } = installation;
    this.mcu = new MaintenanceControlUnit(host);
    this.frontEnd = hasFrontEnd ? new FrontEnd() : undefined;

    const devices: Record<number, Device> = { [MCU_CHANNEL]: this.mcu };
    controllers.forEach((packs, n) => (devices[DISK_CHANNELS[n]] = new DiskController(packs)));
    if (this.frontEnd !== undefined) {
      devices[FRONT_END_CHANNEL] = this.frontEnd;
    }

    if (snapshot === undefined) {
      this.machine = new Machine(resolveOptions(options));
      Object.entries(devices).forEach(([channel, device]) =>
        this.machine.attach(Number(channel), device),
      );
    } else {
      this.machine = Machine.restore(snapshot, { engine: options.engine, devices });
    }
  }

  /** Whether the last stretch did nothing but wait in monitor mode for the operator. */
  get isIdle(): boolean {
    return this.exchanges === 0 && this.machine.registers.monitorMode && this.mcu.isIdle;
  }

  /**
   * A CRAY-1 never halts. The system is taken to have ended when an exchange is about to bring in
   * a package of zeros, such as dead start leaves at word 0: normally if EX began the exchange.
   */
  run(options: Omit<RunOptions, 'stopAtExchange'> = {}): SystemStatus {
    for (this.exchanges = 0; ; this.exchanges++) {
      const { reason, ...counts } = this.machine.run({ ...options, stopAtExchange: true });
      if (reason === 'limit') {
        return { outcome: 'limit', ...counts };
      }
      if (this.nextPackageIsEmpty()) {
        return { outcome: this.stoppedAtEx() ? 'exit' : 'abort', ...counts };
      }
    }
  }

  private nextPackageIsEmpty(): boolean {
    const { machine } = this;
    const first = machine.registers.exchangeAddress * PACKAGE_WORDS;
    const words = Array.from({ length: PACKAGE_WORDS }, (_, word) => machine.read(first + word));
    return words.every((word) => word === 0n);
  }

  /** In monitor mode neither exit sets a flag, so the instruction itself must tell. */
  private stoppedAtEx(): boolean {
    const { machine } = this;
    const { p, flags, baseAddress } = machine.registers;
    const last = advance(p, -1);
    const address = baseAddress * BLOCK_WORDS + wordOf(last);
    const bit = 16 * (last % PARCELS_PER_WORD);
    const isEx =
      address < machine.memoryWords &&
      readField(machine.read(address), [bit, bit + 6]) === EX_OPCODE;
    return isEx && (flags & ~Flag.normalExit) === 0;
  }
}
