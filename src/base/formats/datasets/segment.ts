/** A dataset is files of records of words. It is handled as a run of segments, so that it can stream. */
import { joinBytes, WORD_BYTES } from '../words.js';

export interface Segment {
  /** Whole words. A file's end has none. */
  readonly bytes: Uint8Array;
  /** With 'none', the record goes on in the next segment. */
  readonly end: 'none' | 'record' | 'file';
  /** At a record's end: how many bits of its last word are not part of it. */
  readonly unusedBits: number;
}

const NOTHING = new Uint8Array(0);

export const END_OF_RECORD: Segment = { bytes: NOTHING, end: 'record', unusedBits: 0 };
export const END_OF_FILE: Segment = { bytes: NOTHING, end: 'file', unusedBits: 0 };

/** A whole record of any number of bytes. */
export function recordOf(content: Uint8Array): Segment {
  const bytes = new Uint8Array(WORD_BYTES * Math.ceil(content.length / WORD_BYTES));
  bytes.set(content);
  return { bytes, end: 'record', unusedBits: 8 * (bytes.length - content.length) };
}

/** The bytes that are in use. */
export function contentOf({ bytes, unusedBits }: Segment): Uint8Array {
  return bytes.subarray(0, Math.max(0, bytes.length - (unusedBits >> 3)));
}

/** Joins the pieces of each record. */
export function* wholeRecords(segments: Iterable<Segment>): Generator<Segment> {
  let pieces: Uint8Array[] = [];
  for (const segment of segments) {
    if (segment.end === 'none') {
      pieces.push(segment.bytes);
    } else {
      yield pieces.length === 0
        ? segment
        : { ...segment, bytes: joinBytes([...pieces, segment.bytes]) };
      pieces = [];
    }
  }
  if (pieces.length > 0) {
    yield { ...END_OF_RECORD, bytes: joinBytes(pieces) };
  }
}

/** Supplies the ends of record and of file that are missing before a file's end or the data's. */
export function* completed(segments: Iterable<Segment>): Generator<Segment> {
  let last: Segment['end'] = 'file';
  for (const segment of segments) {
    if (segment.end === 'file' && last === 'none') {
      yield END_OF_RECORD;
    }
    yield segment;
    last = segment.end;
  }
  yield* last === 'none' ? [END_OF_RECORD] : [];
  yield* last === 'file' ? [] : [END_OF_FILE];
}
