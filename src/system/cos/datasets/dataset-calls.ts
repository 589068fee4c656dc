/** The system calls that open, close, read and write datasets. All I/O finishes at once. */
import {
  lowAddress,
  octal,
  placeField,
  readField,
  signedAddress,
} from '../../../base/arithmetic/word.js';
import { CONTROL } from '../../../base/formats/datasets/blocked.js';
import { END_OF_FILE } from '../../../base/formats/datasets/segment.js';
import { BLANK_RUN } from '../../../base/formats/datasets/text.js';
import { WORD_BYTES } from '../../../base/formats/words.js';
import type { WordAddress } from '../../../base/isa/address.js';
import {
  BUFFER_WORDS,
  DSP_WORDS,
  type IoArea,
  LFT_ENTRY_WORDS,
  MOST_OPEN_DATASETS,
} from '../communication-block.js';
import { BadCall, type JobMemory } from '../job-memory.js';
import type { Undo } from '../undo.js';
import { endAckRead } from './ack-read.js';
import type { Catalog } from './catalog.js';
import type { Stream } from './dataset.js';
import { Dsp } from './dsp.js';
import { UnblockedDataset } from './unblocked.js';

/** The functions of F$BIO. */
const BIO = {
  readPart: 0o0,
  read: 0o10,
  writePart: 0o40,
  write: 0o50,
  endFile: 0o52,
  endData: 0o56,
  rewind: 0o156,
};

/** In S1 for F$OPN. */
const OPEN_FOR = { field: [0, 1], purposes: ['either', 'output', 'input', 'either'] } as const;
/** In word 2 of the table that F$DNT takes. */
const DEFINITION = { unblocked: [1, 1], onlyAsks: [2, 2] } as const;

export class DatasetCalls {
  private readonly memory: JobMemory;
  private readonly catalog: Catalog;
  private readonly area: IoArea;
  private readonly programEnd: WordAddress;
  /** By place in the LFT, the open datasets. */
  private open: ({ name: string; dsp: Dsp } | undefined)[] = [];

  constructor(memory: JobMemory, catalog: Catalog, area: IoArea, programEnd: WordAddress) {
    this.memory = memory;
    this.catalog = catalog;
    this.area = area;
    this.programEnd = programEnd;
  }

  /** F$OPN. S1 points at two words: the name, and the program's own DSP or zero to ask for one. */
  openDataset(s1: bigint): void {
    const { memory, catalog, area } = this;
    const request = lowAddress(s1);
    const name = memory.datasetName(request);
    const openFor = readField(s1, OPEN_FOR.field);
    const wasOpen = this.slotOf(name) >= 0;
    const slot = wasOpen ? this.slotOf(name) : this.freeSlot();
    const stream = catalog.open(name, OPEN_FOR.purposes[openFor]);

    const pointer = lowAddress(memory.read(request + 1));
    const isOwn = pointer !== 0 && this.dspAt(pointer).address < area.table;
    const dsp = isOwn ? this.dspAt(pointer) : (this.open[slot]?.dsp ?? this.newDsp(slot, request));
    if (!wasOpen && stream !== catalog.input) {
      stream.rewind();
    }
    dsp.set({ openFor, ...(catalog.unblocked.has(name) ? { randomAndUnblocked: 0b11 } : {}) });
    memory.write(
      request + 1,
      memory.read(request + 1) - BigInt(pointer) + BigInt(isOwn ? pointer : dsp.address),
    );
    this.enter(slot, { name, dsp }, memory.read(request));
  }

  /** F$CLS. */
  closeDataset(s1: bigint): void {
    const name = this.memory.datasetName(lowAddress(s1));
    const slot = this.slotOf(name);
    if (slot >= 0) {
      this.open[slot]?.dsp.peekAtRing(this.streamNamed(name));
      this.enter(slot, undefined, 0n);
    }
    this.catalog.close(name);
  }

  /** F$RLS. */
  releaseDataset(s1: bigint): void {
    const name = this.memory.datasetName(this.dspAt(lowAddress(s1)).address);
    if (this.slotOf(name) >= 0) {
      this.enter(this.slotOf(name), undefined, 0n);
    }
    this.catalog.release(name);
  }

  /** F$DNT. Returns whether the dataset exists, after making it unless the call only asks. */
  defineDataset(s1: bigint): boolean {
    const { memory, catalog } = this;
    const name = memory.datasetName(lowAddress(s1));
    const flags = memory.read(lowAddress(s1) + 2);
    const onlyAsks = readField(flags, DEFINITION.onlyAsks) === 1;
    if (
      !onlyAsks &&
      readField(flags, DEFINITION.unblocked) === 1 &&
      catalog.find(name) === undefined
    ) {
      catalog.unblocked.set(name, new UnblockedDataset());
    }
    return (onlyAsks ? catalog.find(name) : catalog.open(name, 'either')) !== undefined;
  }

  /** For F$LBN. */
  blockCount(s1: bigint): number {
    const { name } = this.dspAt(lowAddress(s1));
    const stream = this.streamNamed(name);
    let count = 0;
    while (stream !== this.catalog.input && stream.readBlock(count) !== undefined) {
      count++;
    }
    return this.catalog.unblocked.get(name)?.length ?? count;
  }

  /** F$RDC. */
  readBlocks(s1: bigint): void {
    const dsp = this.dspAt(lowAddress(s1));
    const stream = this.streamNamed(dsp.name);
    const unblocked = this.catalog.unblocked.get(dsp.name);
    this.showPromptIf(stream);
    // Cray's library reads ahead, but nobody can type a line before seeing the answer to the last.
    if (unblocked !== undefined) {
      dsp.fillBuffer(unblocked);
    } else if (stream !== this.catalog.input || dsp.wordsInRing() <= 1) {
      dsp.fillRing(stream);
    }
  }

  /** F$WDC. */
  writeBlocks(s1: bigint): void {
    const dsp = this.dspAt(lowAddress(s1));
    const unblocked = this.catalog.unblocked.get(dsp.name);
    if (unblocked !== undefined) {
      dsp.emptyBuffer(unblocked);
    } else {
      dsp.emptyRing(this.streamNamed(dsp.name));
    }
    this.catalog.checkSize(dsp.name);
  }

  /** F$BIO. */
  transfer(s1: bigint, a6: WordAddress): void {
    const dsp = this.dspAt(lowAddress(s1));
    const stream = this.streamNamed(dsp.name);
    const action = dsp.get('function');
    if (this.catalog.unblocked.has(dsp.name)) {
      throw new BadCall(`${dsp.name} is unblocked, and has no records`);
    }
    const { input } = this.catalog;
    if (
      action === BIO.readPart &&
      stream === input &&
      input.isBetweenLines &&
      endAckRead(this.memory, a6)
    ) {
      dsp.set({ count: 0, unusedBits: 0, controlType: 0 });
    } else if (action === BIO.read || action === BIO.readPart) {
      const { bytes, end, unusedBits } = stream.read(dsp.get('count'), action === BIO.read);
      this.memory.writeBytes(dsp.get('address'), bytes);
      const controlType = end === 'none' ? 0 : CONTROL[end];
      dsp.set({ count: bytes.length / WORD_BYTES, unusedBits, controlType, wasWritten: 0 });
    } else if (action === BIO.rewind) {
      stream.rewind();
      dsp.set({ controlType: 0, wasWritten: 0 });
    } else {
      dsp.set({ controlType: this.write(action, dsp, stream), wasWritten: 1 });
      this.catalog.checkSize(dsp.name);
    }
    dsp.set({ busyOrFailed: 0 });
  }

  /** At the end of the job, before its files are closed. */
  finish(): void {
    for (const entry of this.open) {
      entry?.dsp.peekAtRing(this.streamNamed(entry.name));
    }
  }

  save(): Undo {
    const open = this.open.slice();
    const undo = this.catalog.save();
    return () => {
      this.open = open.slice();
      undo();
    };
  }

  /** Returns the type of the control word that it wrote, or zero. */
  private write(action: number, dsp: Dsp, stream: Stream): number {
    if (action === BIO.write || action === BIO.writePart) {
      const bytes = this.memory.readBytes(dsp.get('address'), dsp.get('count'));
      const endsRecord = action === BIO.write;
      stream.write({
        bytes,
        end: endsRecord ? 'record' : 'none',
        unusedBits: endsRecord ? dsp.get('unusedBits') : 0,
      });
      return endsRecord ? CONTROL.record : 0;
    }
    if (action === BIO.endFile) {
      stream.write(END_OF_FILE);
      return CONTROL.file;
    }
    if (action === BIO.endData) {
      stream.writeEnd();
      return CONTROL.data;
    }
    throw new BadCall(`it has no function O'${octal(action)}`);
  }

  /** Whoever is to type a line should first see what the program has said. */
  private showPromptIf(stream: Stream): void {
    for (const entry of stream === this.catalog.input ? this.open : []) {
      if (entry !== undefined && this.catalog.named(entry.name) === this.catalog.output) {
        entry.dsp.peekAtRing(this.catalog.output);
      }
    }
  }

  /** A program may use a DSP of its own without opening it. */
  private streamNamed(name: string): Stream {
    return this.catalog.open(name, 'input');
  }

  /** A negative pointer counts up from the base of the system's DSPs. */
  private dspAt(pointer: number): Dsp {
    const offset = signedAddress(pointer);
    return new Dsp(this.memory, offset < 0 ? this.area.base - offset : pointer);
  }

  private slotOf(name: string): number {
    return this.open.findIndex((entry) => entry?.name === name);
  }

  private freeSlot(): number {
    const slot = [...this.open, undefined].indexOf(undefined);
    if (this.programEnd > this.area.table) {
      throw new BadCall(
        'the program leaves no room at the top of memory for the tables of datasets',
      );
    }
    if (slot === MOST_OPEN_DATASETS) {
      throw new BadCall(`${MOST_OPEN_DATASETS} datasets are open already`);
    }
    return slot;
  }

  private newDsp(slot: number, nameAddress: WordAddress): Dsp {
    const { memory, area } = this;
    const dsp = new Dsp(memory, area.parameters + slot * DSP_WORDS);
    const first = area.buffers + slot * BUFFER_WORDS;
    memory.writeBytes(dsp.address, new Uint8Array(DSP_WORDS * WORD_BYTES));
    memory.write(dsp.address, memory.read(nameAddress));
    dsp.set({ blankRun: BLANK_RUN, first, in: first, out: first, limit: first + BUFFER_WORDS });
    return dsp;
  }

  private enter(slot: number, entry: DatasetCalls['open'][number], nameWord: bigint): void {
    const address = this.area.table + slot * LFT_ENTRY_WORDS;
    this.open[slot] = entry;
    this.memory.write(address, nameWord);
    this.memory.write(address + 1, placeField(entry?.dsp.address ?? 0, [40, 63]));
  }
}
