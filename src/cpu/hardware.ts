/** The parts of a CRAY-1's computation and memory sections, wired together. */
import { float, type FloatUnits } from '../arithmetic/float.js';
import type { ParcelAddress } from '../isa/address.js';
import { Decoder } from '../isa/decode.js';
import type { CpuOptions } from '../isa/spec.js';
import { InstructionBuffers } from './buffers.js';
import { Channels } from './channels.js';
import { ProgrammableClock, RealTimeClock } from './clocks.js';
import { Field } from './field.js';
import { Interrupts } from './interrupts.js';
import { Memory } from './memory.js';
import { Registers } from './registers.js';
import { BLOCK_WORDS } from './storage.js';
import type { BankCount } from './timing/constants.js';
import type { Lookup } from './timing/pipeline.js';
import { Timing } from './timing/timing.js';

export interface Configuration extends CpuOptions {
  memoryWords: number;
  banks: BankCount;
}

export class Hardware {
  readonly configuration: Readonly<Configuration>;
  readonly storage: WebAssembly.Memory;
  readonly decoder: Decoder;
  readonly registers: Registers;
  readonly memory: Memory;
  readonly buffers: InstructionBuffers;
  readonly interrupts: Interrupts;
  readonly channels = new Channels();

  timing: Timing;
  realTimeClock = new RealTimeClock();
  programmableClock = new ProgrammableClock();
  /** BA and LA, worked out. */
  field: Field;
  /** The plain units, unless faster ones that give the same bits are put here. */
  floatUnits: FloatUnits = float;

  instructions = 0;
  flops = 0;
  /** Set when issue has stopped for an exchange, which starts at `timing.clock`. */
  exchangeDue = false;

  constructor(configuration: Configuration, storage: WebAssembly.Memory) {
    const { buffer } = storage;
    this.configuration = configuration;
    this.storage = storage;
    this.decoder = new Decoder(configuration);
    this.registers = new Registers(buffer);
    this.memory = new Memory(buffer, configuration.memoryWords);
    this.buffers = new InstructionBuffers(buffer, this.memory);
    this.interrupts = new Interrupts(this.registers);
    this.timing = new Timing(configuration.banks);

    this.registers.limitAddress = configuration.memoryWords / BLOCK_WORDS;
    this.field = this.fieldOfRegisters();
  }

  fieldOfRegisters(): Field {
    return new Field(this.registers.baseAddress, this.registers.limitAddress, this.memory.size);
  }

  /** Looks for a parcel in the buffers, and fetches its block if it is in none. */
  lookUp(p: ParcelAddress): Lookup {
    if (!this.field.holdsParcel(p)) {
      return 'outside';
    }
    const address = this.field.absoluteParcel(p);
    if (this.buffers.holds(address)) {
      return 'hit';
    }
    this.buffers.fill(address);
    return 'miss';
  }
}
