/** `cray1 dataset pack`: each of the host's files becomes a file of one blocked dataset. */
import { BLOCK_BYTES, encodeBlocks } from '../../base/formats/datasets/blocked.js';
import { type Numeral, parseWord, wordOfDouble } from '../../base/formats/datasets/numbers.js';
import {
  END_OF_FILE,
  END_OF_RECORD,
  recordOf,
  type Segment,
} from '../../base/formats/datasets/segment.js';
import { recordOfLine } from '../../base/formats/datasets/text.js';
import { bytesOfWords, viewOf, WORD_BYTES } from '../../base/formats/words.js';
import { hostText } from '../../base/source/characters.js';
import { LineSplitter } from '../../base/source/line-splitter.js';
import { lookAlikeNote } from '../../base/source/text.js';
import { printable } from '../../base/source/wording.js';
import { UsageError } from '../exit.js';
import { guard, PROGRAM_FILES } from '../files/file-guard.js';
import { readInPieces } from '../files/files.js';
import type { Terminal } from '../host/terminal.js';
import type { DatasetFlags } from './dataset.js';
import { emit } from './output.js';

const LONGEST_RECORD_WORDS = 1 << 24;

export async function packDataset(
  paths: string[],
  flags: DatasetFlags & { output: string },
  terminal: Terminal,
): Promise<void> {
  const { output, as: form, recordWords } = flags;
  const isBinary = form === 'bytes' || form === 'ieee';
  if (
    recordWords !== undefined &&
    (!isBinary || recordWords === 0 || recordWords > LONGEST_RECORD_WORDS)
  ) {
    throw new UsageError(
      `--record-words is from 1 to ${LONGEST_RECORD_WORDS}, and goes with --as bytes or --as ieee`,
    );
  }
  guard.reserve(output, 'the output', PROGRAM_FILES);

  function* segments(): Generator<Segment> {
    for (const path of paths) {
      yield* isBinary
        ? recordsOfBytes(path, form === 'ieee', recordWords)
        : recordsOfLines(path, form);
      yield END_OF_FILE;
    }
  }
  await emit(output, encodeBlocks(segments()), terminal);
}

function* linesIn(path: string): Generator<string> {
  const splitter = new LineSplitter();
  for (const piece of readInPieces(path, BLOCK_BYTES)) {
    yield* splitter.add(piece).map(hostText);
  }
  yield* splitter.end().map(hostText);
}

function* recordsOfLines(path: string, form: Numeral | 'text'): Generator<Segment> {
  let number = 0;
  for (const line of linesIn(path)) {
    const place = `${path}:${++number}`;
    if (line.includes('\0')) {
      throw new UsageError(`${place}: this is not text; pack it with --as bytes`);
    }
    yield form === 'text' ? recordOfLine(line) : recordOfNumbers(line, form, place);
  }
}

function recordOfNumbers(line: string, numeral: Numeral, place: string): Segment {
  const words = (line.match(/[^\s,]+/g) ?? []).map((text) => {
    const word = parseWord(text, numeral);
    if (word === undefined) {
      throw new UsageError(
        `${place}: ${printable(text.slice(0, 40))} is not a number that --as ${numeral} can put in a word${lookAlikeNote(text)}`,
      );
    }
    return word;
  });
  return recordOf(bytesOfWords(words));
}

/** Without `recordWords` the file is one record. */
function* recordsOfBytes(
  path: string,
  isIeee: boolean,
  recordWords: number | undefined,
): Generator<Segment> {
  let offset = 0;
  let isOpen = false;
  for (const piece of readInPieces(
    path,
    recordWords === undefined ? BLOCK_BYTES : recordWords * WORD_BYTES,
  )) {
    const record = recordOf(isIeee ? floatsOf(piece, path, offset) : piece);
    offset += piece.length;
    isOpen = recordWords === undefined && piece.length === BLOCK_BYTES;
    yield isOpen ? { ...record, end: 'none' } : record;
  }
  yield* isOpen ? [END_OF_RECORD] : [];
}

function floatsOf(doubles: Uint8Array, path: string, offset: number): Uint8Array {
  if (doubles.length % WORD_BYTES !== 0) {
    throw new UsageError(
      `${path} ends in part of a double, after ${offset + doubles.length} bytes`,
    );
  }
  const words = Array.from({ length: doubles.length / WORD_BYTES }, (_, n) => {
    const word = wordOfDouble(viewOf(doubles).getBigUint64(WORD_BYTES * n, true));
    if (word === undefined) {
      throw new UsageError(
        `${path} has an infinity or a NaN at byte ${offset + WORD_BYTES * n}, and a Cray has neither`,
      );
    }
    return word;
  });
  return bytesOfWords(words);
}
