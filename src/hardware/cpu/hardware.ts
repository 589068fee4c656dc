/** The parts of a CRAY-1's computation and memory sections, wired together. */
import { float, type FloatUnits } from '../../base/arithmetic/float.js';
import type { Archive } from '../../base/formats/archive.js';
import type { ParcelAddress, WordAddress } from '../../base/isa/address.js';
import { Decoder } from '../../base/isa/decode.js';
import type { Model } from '../../base/model/model.js';
import { BLOCK_WORDS } from '../../base/model/sizes.js';
import { blockOf, InstructionBuffers } from './buffers.js';
import { ProgrammableClock, RealTimeClock } from './clocks.js';
import { Field } from './field.js';
import type { InputOutput } from './input-output.js';
import { type Fault, Interrupts, type Reader } from './interrupts.js';
import { Memory } from './memory.js';
import { Registers } from './registers.js';
import type { Lookup } from './timing/pipeline.js';
import { Timing } from './timing/timing.js';

export class Hardware<Io extends InputOutput = InputOutput> {
  readonly model: Readonly<Model>;
  readonly storage: WebAssembly.Memory;
  readonly decoder: Decoder;
  readonly registers: Registers;
  readonly memory: Memory;
  readonly buffers: InstructionBuffers;
  readonly interrupts: Interrupts;
  readonly io: Io;

  timing: Timing;
  realTimeClock = new RealTimeClock();
  programmableClock = new ProgrammableClock();
  /** BA and LA, worked out. */
  field: Field;
  /** The plain units, unless faster ones that give the same bits are put here. */
  floatUnits: FloatUnits = float;

  instructions = 0;
  /** How often an interrupt has stopped the instruction at P from issuing. */
  interruptions = 0;
  flops = 0;
  /** Set when issue has stopped for an exchange, which starts at `timing.clock`. */
  exchangeDue = false;
  /** Whether a run has already stopped for the exchange that is due. */
  exchangeReported = false;

  constructor(model: Model, storage: WebAssembly.Memory, connectIo: (hardware: Hardware) => Io) {
    const { buffer } = storage;
    this.model = model;
    this.storage = storage;
    this.decoder = new Decoder(model);
    this.registers = new Registers(buffer);
    this.memory = new Memory(buffer, model.memoryWords);
    this.buffers = new InstructionBuffers(buffer, this.memory);
    this.interrupts = new Interrupts(this.registers);
    this.io = connectIo(this);
    this.timing = new Timing(model, this.io);

    this.registers.limitAddress = model.memoryWords / BLOCK_WORDS;
    this.field = this.fieldOfRegisters();
  }

  fieldOfRegisters(): Field {
    return new Field(this.registers.baseAddress, this.registers.limitAddress, this.memory.size);
  }

  lookUp(p: ParcelAddress): Lookup {
    if (!this.field.holdsParcel(p)) {
      return 'outside';
    }
    return this.buffers.holds(this.field.absoluteParcel(p)) ? 'hit' : 'miss';
  }

  /** After a miss, reads the block. The fetch is timed first, since a channel may get in before it. */
  fetch(p: ParcelAddress, lookup: Lookup): void {
    if (lookup === 'miss') {
      const address = this.field.absoluteParcel(p);
      this.buffers.fill(address);
      for (let word = 0; word < BLOCK_WORDS && this.memory.hasDamage; word++) {
        this.checkRead(
          blockOf(address) * BLOCK_WORDS + word,
          'fetch',
          this.timing.pipeline.fetchStart,
        );
      }
    }
  }

  /** Reports the error, if the word that was read in that CP is damaged. */
  checkRead(address: WordAddress, reader: Reader, clock: number, fault?: Fault): void {
    const damage = this.memory.errorAt(address);
    if (damage !== undefined) {
      const { syndrome, correctable } = damage;
      this.interrupts.reportMemoryError({ address, syndrome, correctable, reader }, clock, fault);
    }
  }

  /** Everything but the words of memory. */
  persist(archive: Archive): void {
    this.registers.persist(archive.part('registers'));
    this.memory.persist(archive.part('memory'));
    this.buffers.persist(archive.part('buffers'));
    this.interrupts.persist(archive.part('interrupts'));
    this.timing.persist(archive.part('timing'));
    this.realTimeClock.persist(archive.part('realTimeClock'));
    this.programmableClock.persist(archive.part('programmableClock'));
    this.io.persist(archive.part('io'));
    this.instructions = archive.value('instructions', this.instructions);
    this.interruptions = archive.value('interruptions', this.interruptions);
    this.flops = archive.value('flops', this.flops);
    this.exchangeDue = archive.value('exchangeDue', this.exchangeDue);
    this.exchangeReported = archive.value('exchangeReported', this.exchangeReported);
  }
}
