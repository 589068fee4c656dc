/** Text datasets: a record is a line, at eight characters a word. Beyond ASCII they hold UTF-8. */
import { WORD_BYTES } from '../words.js';
import { completed, contentOf, recordOf, type Segment, wholeRecords } from './segment.js';

/** This byte, and one that holds a count plus the bias, stand for a run of blanks. */
export const BLANK_RUN = 0o33;
const BLANK_RUN_BIAS = 0o36;
const BLANK = 0x20;

export type HostForm = 'text' | 'blocked';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function recordOfLine(line: string): Segment {
  return recordOf(encoder.encode(line));
}

/** Blanks are expanded, and zeros that fill the last word are dropped. */
export function unpacked(content: Uint8Array): Uint8Array {
  const lastWord = WORD_BYTES * (Math.ceil(content.length / WORD_BYTES) - 1);
  let length = content.length;
  while (length > lastWord && content[length - 1] === 0) {
    length--;
  }
  const bytes = content.subarray(0, length);
  return bytes.includes(BLANK_RUN) ? expanded(bytes) : bytes;
}

export function lineOf(record: Segment): string {
  return decoder.decode(unpacked(contentOf(record)));
}

function expanded(bytes: Uint8Array): Uint8Array {
  const result: number[] = [];
  for (let n = 0; n < bytes.length; n++) {
    if (bytes[n] === BLANK_RUN && bytes[n + 1] >= BLANK_RUN_BIAS) {
      result.push(...new Array<number>(bytes[++n] - BLANK_RUN_BIAS).fill(BLANK));
    } else {
      result.push(bytes[n]);
    }
  }
  return Uint8Array.from(result);
}

/** The start of a record that takes up room and says nothing: it is all runs of no blanks. */
export function emptyText(length: number): Segment {
  const bytes = new Uint8Array(length).fill(BLANK_RUN_BIAS);
  for (let at = 0; at < length; at += 2) {
    bytes[at] = BLANK_RUN;
  }
  return { bytes, end: 'none', unusedBits: 0 };
}

export function isTextRecord(record: Segment): boolean {
  return record.unusedBits % 8 === 0 && !/[^\P{Cc}\t\f]|\uFFFD/u.test(lineOf(record));
}

/** Whether a host's text file can hold it with nothing lost: one file, of records that are lines. */
export function isText(segments: readonly Segment[]): boolean {
  const records = [...wholeRecords(completed(segments))].slice(0, -1);
  return records.every((record) => record.end === 'record' && isTextRecord(record));
}

export function textOf(segments: readonly Segment[]): Uint8Array {
  const records = [...wholeRecords(completed(segments))].filter(({ end }) => end === 'record');
  return encoder.encode(records.map((record) => `${lineOf(record)}\n`).join(''));
}
