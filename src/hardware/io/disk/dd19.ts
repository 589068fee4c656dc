/** The DD-19 disk storage unit: its geometry, and the time that it takes to reach a sector. */
import type { Word } from '../../../base/arithmetic/word.js';
import {
  isWordList,
  listOf,
  optional,
  recordOf,
  requireShape,
  within,
} from '../../../base/formats/shape.js';
import { FormatError } from '../../../base/formats/words.js';

export const CYLINDERS = 411;
export const HEAD_GROUPS = 10;
export const SECTORS_PER_TRACK = 18;
export const SECTORS_PER_CYLINDER = HEAD_GROUPS * SECTORS_PER_TRACK;
export const SECTOR_WORDS = 512;

/** In CPs. Eighteen of these make the manual's revolution of 16.6 ms. */
export const SECTOR_TIME = 74_074;
const REVOLUTION_TIME = SECTORS_PER_TRACK * SECTOR_TIME;

/** The manual gives 15 to 80 ms. That the time grows evenly between them is a decision. */
const SHORTEST_SEEK = 1_200_000;
const LONGEST_SEEK = 6_400_000;

/** What a drive holds. Sector n is at (cylinder * 10 + head group) * 18 + sector. */
export interface DiskPack {
  readonly writeProtected?: boolean;
  /** 512 words, which are zero if the sector was never written. */
  read: (sector: number) => ArrayLike<Word>;
  /** The words must be safe when this returns, since the controller then reports success. */
  write: (sector: number, words: readonly Word[]) => void;
  /** The pack's state for a snapshot, as `Device.save` gives a device's. */
  save?: () => unknown;
  restore?: (state: never) => void;
}

export function seekTime(from: number, to: number): number {
  const further = Math.abs(to - from) - 1;
  const share = Math.floor((further * (LONGEST_SEEK - SHORTEST_SEEK)) / (CYLINDERS - 2));
  return from === to ? 0 : SHORTEST_SEEK + share;
}

/** The CP by which a sector has passed the heads, if they are ready from `clock` on. */
export function sectorPassed(sector: number, clock: number): number {
  // Sector 0 of every drive comes under the heads in CP 0.
  const offset = (sector % SECTORS_PER_TRACK) * SECTOR_TIME;
  const turns = Math.ceil((clock - offset) / REVOLUTION_TIME);
  return turns * REVOLUTION_TIME + offset + SECTOR_TIME;
}

/** A pack that lasts only as long as the program, or a snapshot of it. */
export class MemoryPack implements DiskPack {
  readonly writeProtected: boolean;

  private readonly original: DiskPack | undefined;
  private sectors = new Map<number, readonly Word[]>();

  /** It starts as a copy of `original`, which is never written. */
  constructor(original?: DiskPack, writeProtected = false) {
    this.writeProtected = writeProtected;
    this.original = original;
  }

  read(sector: number): ArrayLike<Word> {
    const words = this.sectors.get(sector) ?? this.original?.read(sector);
    return words ?? new Array<Word>(SECTOR_WORDS).fill(0n);
  }

  write(sector: number, words: readonly Word[]): void {
    this.sectors.set(sector, Object.freeze([...words]));
  }

  save(): { sectors: [number, readonly Word[]][] } {
    return { sectors: [...this.sectors] };
  }

  restore(state: Partial<ReturnType<MemoryPack['save']>>): void {
    const isSector = recordOf({ 0: within(0), 1: isWordList });
    requireShape('disk', state.sectors, optional(listOf(isSector)));
    if (state.sectors === undefined) {
      if (this.original === undefined) {
        throw new FormatError('it was saved with a disk file in a drive that now has none');
      }
      this.original.restore?.(state as never);
    }
    this.sectors = new Map(state.sectors);
  }
}
