/**
 * The snapshot file. Numbers in it are big-endian.
 *
 *     "CRAY1SNP", the version (4 bytes), the length and the CRC-32 of the rest (4 bytes each)
 *     deflated: the length of the state (4 bytes), the state as JSON, memory (8 bytes a word)
 */
import crc from 'crc-32';
import { deflateSync, inflateSync } from 'fflate';
import type { SavedState } from './archive.js';
import { LARGEST_PROGRAM } from './program.js';
import { bytesOfWords, FormatError, joinBytes, viewOf, WORD_BYTES, wordsOfBytes } from './words.js';

const MAGIC = 'CRAY1SNP';
const VERSION = 1;
const HEADER = { version: 8, length: 12, checksum: 16, bytes: 20 };

/** In bytes. No longer state could be written, since it goes through one string. */
const LARGEST_CONTENT = 520 << 20;
/** Deflated data can grow by at most this factor when it is inflated. */
const GREATEST_SWELLING = 1032;
const LARGEST_MEMORY_BYTES = LARGEST_PROGRAM * WORD_BYTES;

export interface Snapshot {
  state: SavedState;
  memory: BigUint64Array;
}

export function isSnapshot(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
}

export function writeSnapshot({ state, memory }: Snapshot): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(state, tagValue));
  const body = deflateSync(joinBytes([numbers(json.length), json, bytesOfWords(memory)]), {
    level: 3,
  });
  return joinBytes([
    new TextEncoder().encode(MAGIC),
    numbers(VERSION, body.length, crc.buf(body)),
    body,
  ]);
}

export function readSnapshot(bytes: Uint8Array): Snapshot {
  const body = checkedBody(bytes);
  try {
    const room = Math.min(LARGEST_CONTENT, GREATEST_SWELLING * body.length);
    const content = inflateSync(body, { out: new Uint8Array(room) });
    const memoryStart = 4 + viewOf(content).getUint32(0);
    const json = new TextDecoder().decode(content.subarray(4, memoryStart));
    const state = Object(JSON.parse(json, untagValue)) as SavedState;
    const memory = content.subarray(memoryStart, memoryStart + LARGEST_MEMORY_BYTES + WORD_BYTES);
    return { state, memory: BigUint64Array.from(wordsOfBytes(memory)) };
  } catch {
    throw new FormatError(`it is damaged, or unpacks to more than ${LARGEST_CONTENT >> 20} MB`);
  }
}

function checkedBody(bytes: Uint8Array): Uint8Array {
  if (!isSnapshot(bytes)) {
    throw new FormatError('it is not a cray1 snapshot');
  }
  const header = viewOf(bytes);
  const body = bytes.subarray(HEADER.bytes);
  const version = bytes.length < HEADER.bytes ? VERSION : header.getUint32(HEADER.version);
  if (version !== VERSION) {
    throw new FormatError(`it is a snapshot of version ${version}, which needs a later cray1`);
  }
  if (bytes.length < HEADER.bytes || body.length < header.getUint32(HEADER.length)) {
    throw new FormatError('it is cut short');
  }
  if (crc.buf(body) !== header.getInt32(HEADER.checksum)) {
    throw new FormatError('it is damaged: its checksum is wrong');
  }
  return body;
}

/** JSON has no bigint and no infinity, so each goes as an object with one telling key. */
function tagValue(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') {
    return { $bigint: value.toString() };
  }
  return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function untagValue(_: string, value: unknown): unknown {
  const { $bigint, $number } = (value ?? {}) as { $bigint?: string; $number?: string };
  if ($bigint !== undefined) {
    return BigInt($bigint);
  }
  return $number === undefined ? value : Number($number);
}

function numbers(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, n) => viewOf(bytes).setInt32(4 * n, value));
  return bytes;
}
