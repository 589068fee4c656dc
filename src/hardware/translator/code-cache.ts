/**
 * The regions that have been translated, and what keeps them true to memory.
 *
 * Every word of a region is watched, and the region is dropped before such a word changes. A parcel
 * that is stale in its buffer is never translated. So translated code always does what the buffers
 * would have supplied, and code that overwrites itself goes back to the interpreter.
 */
import {
  advance,
  type ParcelAddress,
  PARCELS_PER_WORD,
  type WordAddress,
  wordOf,
} from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';
import { BLOCK_WORDS, MOST_MEMORY_WORDS } from '../../base/model/sizes.js';
import { blockOf } from '../cpu/buffers.js';
import type { Hardware } from '../cpu/hardware.js';
import { WATCH } from '../cpu/memory.js';
import { NO_TRAPS } from '../cpu/traps.js';
import { type Bounds, boundsOf } from './bounds.js';
import { translationOf } from './instructions/translations.js';
import { type Context, findRuns, MOST_INSTRUCTIONS, type Region } from './region.js';
import { regionFunction } from './region-code.js';
import { type Run, RUN_ID_BITS, RunBuilder } from './run.js';
import type { TimingMemo } from './timing/memo.js';
import type { Loader } from './wasm/loader.js';
import { ENTRY_INDEX_BITS, ENTRY_INDEX_MASK, WORKSPACE } from './workspace.js';

export const TABLE_SLOTS = 4096;

/** A word overwritten this soon after its translation is taken to change often. */
const SHORT_LIFE_INSTRUCTIONS = 20_000;

interface Resident extends Region {
  /** The absolute addresses of its code. */
  readonly words: ReadonlySet<WordAddress>;
  /** The machine's count of instructions when it was made. */
  readonly madeAt: number;
}

export class CodeCache {
  /** These two apply to new regions, so whoever changes them must `clear`. */
  traps = NO_TRAPS;
  counts = false;

  readonly bounds: Bounds;

  private readonly hardware: Hardware;
  private readonly loader: Loader;
  private readonly table: WebAssembly.Table;
  private readonly memo: TimingMemo;
  private readonly entries: Uint32Array;

  /** By slot. Slots and run ids start at 1, and are not used again until `clear`. */
  private regions: (Resident | undefined)[] = [undefined];
  private runs: Run[] = [];
  private readonly regionsOfWord = new Map<WordAddress, Set<Resident>>();
  /** Words that are not worth translating again. */
  private readonly volatileWords = new Set<WordAddress>();

  constructor(hardware: Hardware, loader: Loader, table: WebAssembly.Table, memo: TimingMemo) {
    const parcels = MOST_MEMORY_WORDS * PARCELS_PER_WORD;
    this.hardware = hardware;
    this.bounds = boundsOf(hardware.model);
    this.loader = loader;
    this.table = table;
    this.memo = memo;
    this.entries = new Uint32Array(hardware.storage.buffer, WORKSPACE.entries, parcels);
    hardware.memory.onCodeWrite = (address) => this.overwrite(address);
  }

  get isFull(): boolean {
    const idsNeeded = this.runs.length + MOST_INSTRUCTIONS;
    const lacksSlots = this.memo.freeSlots < 2 * MOST_INSTRUCTIONS;
    return this.regions.length === TABLE_SLOTS || idsNeeded >= 1 << RUN_ID_BITS || lacksSlots;
  }

  runWithId(id: number): Run {
    return this.runs[id - 1];
  }

  /** The translated run that starts at an address of the running program's field. */
  runAt(p: ParcelAddress): Run | undefined {
    const { field, registers } = this.hardware;
    const entry = this.entries[field.absoluteParcel(p)];
    const region = this.regions[entry >> ENTRY_INDEX_BITS];
    const fits =
      region?.context.monitorMode === registers.monitorMode &&
      region.context.field.base === field.base &&
      region.context.field.length === field.length;
    return fits ? region.runs[entry & ENTRY_INDEX_MASK] : undefined;
  }

  /** Makes a region of wanted instructions from P on, unless the one there cannot be translated. */
  translate(start: ParcelAddress, isWanted: (p: ParcelAddress) => boolean): void {
    const { field, registers, memory, model, instructions } = this.hardware;
    const { traps, counts } = this;
    const { monitorMode } = registers;
    const context = { field, monitorMode, checksLoads: memory.hasDamage, traps, counts };
    const runs = findRuns(
      start,
      (p) => (isWanted(p) ? this.read(p, context) : undefined),
      () => new RunBuilder(field, this.bounds),
      this.runs.length + 1,
    );
    if (runs.length === 0) {
      return;
    }

    const parcels = runs.flatMap(({ steps }) => steps.flatMap(parcelsOf));
    const words = new Set(parcels.map((p) => field.absoluteWord(wordOf(p))));
    const region = { context, slot: this.regions.length, runs, words, madeAt: instructions };
    const fn = regionFunction(region, model, () => this.memo.newSlot());
    this.table.set(region.slot, this.loader.load(fn));
    this.add(region);
  }

  clear(): void {
    for (const region of this.regions) {
      if (region !== undefined) {
        this.remove(region);
      }
    }
    this.regions = [undefined];
    this.runs = [];
    this.volatileWords.clear();
  }

  private read(p: ParcelAddress, context: Context): Fetched | undefined {
    const { memory, decoder, field } = this.hardware;
    if (!this.isSteady(p) || this.runAt(p) !== undefined) {
      return undefined;
    }
    const instruction = decoder.decode(memory.parcel(field.absoluteParcel(p)));
    const second = advance(p, 1);
    const followingIsDamaged = instruction.kind === 'jump to B' && this.isInDamagedBlock(second);
    if ((instruction.parcels === 2 && !this.isSteady(second)) || followingIsDamaged) {
      return undefined;
    }
    const m = instruction.parcels === 2 ? memory.parcel(field.absoluteParcel(second)) : 0;
    const fetched = { p, instruction, m };
    return this.traps.at(fetched) === true ? undefined : translationOf(fetched, context) && fetched;
  }

  private isSteady(p: ParcelAddress): boolean {
    const { field, buffers } = this.hardware;
    const address = field.absoluteParcel(p);
    return (
      field.holdsParcel(p) &&
      !buffers.isStale(address) &&
      !this.volatileWords.has(wordOf(address)) &&
      !this.isInDamagedBlock(p)
    );
  }

  /** A fetch of such a block may have an error to report. */
  private isInDamagedBlock(p: ParcelAddress): boolean {
    const { field, memory } = this.hardware;
    const first = blockOf(field.absoluteParcel(p)) * BLOCK_WORDS;
    const isDamaged = (marks: number): boolean => (marks & WATCH.damage) !== 0;
    return memory.hasDamage && memory.watched.subarray(first, first + BLOCK_WORDS).some(isDamaged);
  }

  private add(region: Resident): void {
    this.regions.push(region);
    region.runs.forEach((run, index) => {
      this.runs[run.id - 1] = run;
      this.entries[headOf(run, region)] = (region.slot << ENTRY_INDEX_BITS) | index;
    });
    for (const word of region.words) {
      this.regionsOfWord.set(word, (this.regionsOfWord.get(word) ?? new Set()).add(region));
      this.hardware.memory.watched[word] |= WATCH.code;
    }
  }

  private remove(region: Resident): void {
    this.regions[region.slot] = undefined;
    this.table.set(region.slot, null);
    for (const run of region.runs) {
      // Another program, with another field, may have taken the entry over.
      if (this.entries[headOf(run, region)] >> ENTRY_INDEX_BITS === region.slot) {
        this.entries[headOf(run, region)] = 0;
      }
    }
    for (const word of region.words) {
      const regions = this.regionsOfWord.get(word);
      regions?.delete(region);
      if (regions?.size === 0) {
        this.regionsOfWord.delete(word);
        this.hardware.memory.watched[word] &= ~WATCH.code;
      }
    }
  }

  private overwrite(word: WordAddress): void {
    for (const region of this.regionsOfWord.get(word) ?? []) {
      if (this.hardware.instructions - region.madeAt < SHORT_LIFE_INSTRUCTIONS) {
        this.volatileWords.add(word);
      }
      this.remove(region);
    }
  }
}

function parcelsOf({ p, instruction }: Fetched): ParcelAddress[] {
  return [p, advance(p, instruction.parcels - 1)];
}

function headOf(run: Run, { context }: Region): ParcelAddress {
  return context.field.absoluteParcel(run.steps[0].p);
}
