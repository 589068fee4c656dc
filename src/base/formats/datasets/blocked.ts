/**
 * COS blocked datasets. Control words are threaded through the data, each giving the count of data
 * words before the next: one starts every block of 512 words, and one follows every record and file.
 */
import { type BitField, placeField, readField, type Word } from '../../arithmetic/word.js';
import { FormatError, joinBytes, viewOf, WORD_BYTES } from '../words.js';
import { completed, END_OF_FILE, type Segment } from './segment.js';

export const BLOCK_WORDS = 512;
export const BLOCK_BYTES = BLOCK_WORDS * WORD_BYTES;

export const CONTROL = { block: 0, record: 0o10, file: 0o16, data: 0o17 };

const FIELD = {
  type: [0, 3],
  unusedBits: [4, 9],
  /** The bit for bad data, between two that are always zero. */
  badData: [10, 12],
  blocksSinceFile: [20, 39],
  blockNumber: [31, 54],
  blocksSinceRecord: [40, 54],
  /** Data words before the next control word. */
  forward: [55, 63],
} satisfies Record<string, BitField>;

export interface Damage {
  block: number;
  word: number;
  reason: string;
}

export function describeDamage({ block, word, reason }: Damage): string {
  return `damaged at block ${block}, word ${word}: ${reason}`;
}

/** Whether a file starts with the control word of block 0. No text does. */
export function isBlocked(bytes: Uint8Array): boolean {
  return bytes.length >= WORD_BYTES && viewOf(bytes).getBigUint64(0) < BLOCK_WORDS;
}

export interface DecodedBlock {
  /** Up to any damage. */
  segments: Segment[];
  endsData: boolean;
  damage?: Damage;
}

/** The block may be short. `number` is checked against the block's own, if it is given. */
export function decodeBlock(bytes: Uint8Array, number?: number): DecodedBlock {
  const view = viewOf(bytes);
  const words = Math.floor(bytes.length / WORD_BYTES);
  const segments: Segment[] = [];
  const damaged = (word: number, reason: string): DecodedBlock => ({
    segments,
    endsData: false,
    damage: { block: number ?? 0, word, reason },
  });

  let data = bytes.subarray(0, 0);
  let position = 0;
  while (position < words) {
    const control = view.getBigUint64(WORD_BYTES * position);
    const { type, unusedBits } = meaningOf(control, data.length > 0 || position === 1);
    const next = position + 1 + readField(control, FIELD.forward);
    const fault = faultOf(control, type, position, number);
    if (data.length > 0 || (type === CONTROL.record && fault === undefined)) {
      const endsRecord = type === CONTROL.record && fault === undefined;
      segments.push({
        bytes: data,
        end: endsRecord ? 'record' : 'none',
        unusedBits: endsRecord ? unusedBits : 0,
      });
    }
    if (fault !== undefined) {
      return damaged(position, fault);
    }
    if (type === CONTROL.data) {
      return { segments, endsData: true };
    }
    if (type === CONTROL.file) {
      segments.push(END_OF_FILE);
    }
    if (next > BLOCK_WORDS) {
      return damaged(position, 'its count of words goes past the end of the block');
    }
    data = bytes.subarray(WORD_BYTES * (position + 1), WORD_BYTES * Math.min(next, words));
    position = next;
  }
  if (data.length > 0) {
    segments.push({ bytes: data, end: 'none', unusedBits: 0 });
  }
  return { segments, endsData: false };
}

/** From block 128 on, COS-Tools writes ones over the first half of a record's or file's word. */
function meaningOf(control: Word, followsData: boolean): { type: number; unusedBits: number } {
  if (readField(control, [0, 23]) === 0xff_ffff) {
    return { type: followsData ? CONTROL.record : CONTROL.file, unusedBits: 0 };
  }
  return { type: readField(control, FIELD.type), unusedBits: readField(control, FIELD.unusedBits) };
}

function faultOf(
  control: Word,
  type: number,
  position: number,
  number?: number,
): string | undefined {
  if ((position === 0) !== (type === CONTROL.block) || !Object.values(CONTROL).includes(type)) {
    return `there should be a ${position === 0 ? 'block' : 'record'} control word`;
  }
  const ownNumber = readField(control, FIELD.blockNumber);
  if (position === 0 && number !== undefined && ownNumber !== number) {
    return `the block says that it is number ${ownNumber}`;
  }
  const isMarkedBad = readField(control, FIELD.badData) === 0b010;
  return isMarkedBad ? 'the data is marked as bad' : undefined;
}

/** Everything that can be read: after damage it goes on at the next sound block. */
export function* decodeBlocks(
  blocks: Iterable<Uint8Array>,
  onDamage: (damage: Damage) => void,
): Generator<Segment> {
  let number = 0;
  let wasDamaged = false;
  let end = { block: 0, word: 0 };
  for (const block of blocks) {
    const { segments, endsData, damage } = decodeBlock(block, number);
    yield* segments;
    if (endsData) {
      return;
    }
    // A run of bad blocks is one damage.
    if (damage !== undefined && !(wasDamaged && damage.word === 0)) {
      onDamage(damage);
    }
    wasDamaged = damage !== undefined;
    const words = number++ * BLOCK_WORDS + Math.floor(block.length / WORD_BYTES);
    end = { block: Math.floor(words / BLOCK_WORDS), word: words % BLOCK_WORDS };
  }
  if (!wasDamaged) {
    onDamage({ ...end, reason: 'it is cut short, with no end-of-data mark' });
  }
}

export function* blocksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    yield bytes.subarray(start, start + BLOCK_BYTES);
  }
}

/** Throws at any damage. */
export function readBlocked(bytes: Uint8Array): Segment[] {
  const refuse = (damage: Damage): never => {
    throw new FormatError(`it is ${describeDamage(damage)}`);
  };
  return [...completed(decodeBlocks(blocksOf(bytes), refuse))];
}

export function writeBlocked(segments: Iterable<Segment>): Uint8Array {
  return joinBytes([...encodeBlocks(segments)]);
}

/** The last block stops at the end-of-data mark. */
export function* encodeBlocks(segments: Iterable<Segment>): Generator<Uint8Array> {
  const writer = new BlockWriter();
  for (const segment of completed(segments)) {
    yield* writer.segment(segment);
  }
  yield* writer.finish();
}

/** Makes a block 0 into a later one. */
export function numberBlock(block: Uint8Array, number: number): Uint8Array {
  viewOf(block).setBigUint64(
    0,
    viewOf(block).getBigUint64(0) | placeField(number, FIELD.blockNumber),
  );
  return block;
}

/** Its methods give each block as it becomes full. */
export class BlockWriter {
  /** The number of the block that is being written. */
  number = 0;
  /** In words. Block 0's own control word is all zeros. */
  position = 1;

  private block = new Uint8Array(BLOCK_BYTES);
  private lastControl = 0;
  /** The blocks in which the present record and file began. */
  private recordStart = 0;
  private fileStart = 0;

  /** Goes on from the start of a block, whose last word is the control word of a record or a file. */
  static after(start: Uint8Array, number: number): BlockWriter {
    const writer = new BlockWriter();
    const last = start.length / WORD_BYTES - 1;
    const control = viewOf(start).getBigUint64(last * WORD_BYTES);
    const endsFile = readField(control, FIELD.type) === CONTROL.file;
    writer.block.set(start);
    writer.number = number;
    writer.recordStart = number;
    writer.fileStart = Math.max(
      0,
      endsFile ? number : number - readField(control, FIELD.blocksSinceFile),
    );
    writer.position = last;
    writer.put(control & ~placeField(-1, FIELD.forward));
    return writer;
  }

  copy(): BlockWriter {
    return Object.assign(new BlockWriter(), this, { block: this.block.slice() });
  }

  *segment({ bytes, end, unusedBits }: Segment): Generator<Uint8Array> {
    yield* this.data(bytes);
    if (end !== 'none') {
      yield* this.control(CONTROL[end], unusedBits);
    }
  }

  /** Ends the data. The last block stops there. */
  *finish(): Generator<Uint8Array> {
    yield* this.control(CONTROL.data, 0);
    yield this.block.subarray(0, WORD_BYTES * this.position);
  }

  private *data(bytes: Uint8Array): Generator<Uint8Array> {
    for (let done = 0; done < bytes.length;) {
      yield* this.makeRoom();
      const piece = bytes.subarray(done, done + BLOCK_BYTES - WORD_BYTES * this.position);
      this.block.set(piece, WORD_BYTES * this.position);
      this.position += piece.length / WORD_BYTES;
      done += piece.length;
    }
  }

  private *control(type: number, unusedBits: number): Generator<Uint8Array> {
    yield* this.makeRoom();
    const back = (start: number): number => (type === CONTROL.data ? 0 : this.number - start);
    this.link();
    this.put(
      placeField(type, FIELD.type) |
        placeField(unusedBits, FIELD.unusedBits) |
        placeField(back(this.fileStart), FIELD.blocksSinceFile) |
        placeField(back(this.recordStart), FIELD.blocksSinceRecord),
    );
    this.recordStart = this.number;
    this.fileStart = type === CONTROL.file ? this.number : this.fileStart;
  }

  private *makeRoom(): Generator<Uint8Array> {
    if (this.position === BLOCK_WORDS) {
      this.link();
      yield this.block;
      this.block = new Uint8Array(BLOCK_BYTES);
      this.position = 0;
      this.put(placeField(++this.number, FIELD.blockNumber));
    }
  }

  /** Tells the last control word how far it is to the next. */
  private link(): void {
    const view = viewOf(this.block);
    const offset = WORD_BYTES * this.lastControl;
    view.setBigUint64(
      offset,
      view.getBigUint64(offset) | BigInt(this.position - this.lastControl - 1),
    );
  }

  private put(control: Word): void {
    this.lastControl = this.position++;
    viewOf(this.block).setBigUint64(WORD_BYTES * this.lastControl, control);
  }
}
