/**
 * A DD-19's pack as a host file: a label the size of a sector, then the sectors in order, each 512
 * big-endian words. The file is sparse, and what lies past its end reads as zeros.
 */
import { FormatError } from './words.js';

export const SECTOR_BYTES = 4096;

/** The label is this, the version, a line end, and zeros. */
const MAGIC = 'cray1 DD-19 disk image, version ';
const VERSION = 1;

export function sectorOffset(sector: number): number {
  return (sector + 1) * SECTOR_BYTES;
}

export function diskLabel(): Uint8Array {
  const label = new Uint8Array(SECTOR_BYTES);
  new TextEncoder().encodeInto(`${MAGIC}${VERSION}\n`, label);
  return label;
}

export function checkDiskLabel(label: Uint8Array): void {
  const [line] = new TextDecoder().decode(label).split('\n');
  if (!line.startsWith(MAGIC)) {
    throw new FormatError('it is not a cray1 disk image');
  }
  if (line !== `${MAGIC}${VERSION}`) {
    throw new FormatError('it is a disk image of a version that needs a later cray1');
  }
}
