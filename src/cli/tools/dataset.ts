/** `cray1 dataset list` and `unpack`. They hold a block at a time, so a file may be of any size. */
import { octalWord, type Word } from '../../base/arithmetic/word.js';
import { BLOCK_BYTES, decodeBlocks, describeDamage } from '../../base/formats/datasets/blocked.js';
import {
  doubleOfWord,
  isBeyondDouble,
  isFloatingWord,
  type Numeral,
  NUMERALS,
  spellWord,
} from '../../base/formats/datasets/numbers.js';
import {
  completed,
  contentOf,
  type Segment,
  wholeRecords,
} from '../../base/formats/datasets/segment.js';
import { isTextRecord, lineOf } from '../../base/formats/datasets/text.js';
import { WORD_BYTES, wordsOfBytes } from '../../base/formats/words.js';
import { counted, printable } from '../../base/source/wording.js';
import { EXIT_STATUS, UsageError } from '../exit.js';
import { guard, STANDARD_STREAM } from '../files/file-guard.js';
import { readInPieces } from '../files/files.js';
import type { Terminal } from '../host/terminal.js';
import { emit } from './output.js';

export const RECORD_FORMS = ['text', 'bytes', ...NUMERALS, 'ieee'] as const;

export interface DatasetFlags {
  output?: string;
  as: (typeof RECORD_FORMS)[number];
  file?: number;
  record?: number;
  records?: boolean;
  recordWords?: number;
}

const PREVIEW_CHARACTERS = 56;

/** A segment, with the numbers of its file and record. They count from 1. */
type Placed = Segment & { file: number; record: number };

class Reader {
  isDamaged = false;

  private readonly path: string;
  private readonly terminal: Terminal;

  constructor(path: string, terminal: Terminal) {
    this.path = path;
    this.terminal = terminal;
  }

  get exitStatus(): number {
    return this.isDamaged ? EXIT_STATUS.usage : EXIT_STATUS.exit;
  }

  *segments(): Generator<Placed> {
    const all = decodeBlocks(readInPieces(this.path, BLOCK_BYTES), (damage) => {
      const doubt =
        damage.block === 0 && damage.word === 0 ? '. Is it a blocked dataset at all?' : '';
      this.terminal.message(`error: ${this.path} is ${describeDamage(damage)}${doubt}`);
      this.isDamaged = true;
    });
    let file = 1;
    let record = 1;
    for (const segment of completed(all)) {
      yield { ...segment, file, record };
      file += Number(segment.end === 'file');
      record = segment.end === 'file' ? 1 : record + Number(segment.end === 'record');
    }
  }
}

/** These two return the exit status. */
export async function listDataset(
  path: string,
  { records }: DatasetFlags,
  terminal: Terminal,
): Promise<number> {
  const reader = new Reader(path, terminal);
  await emit(STANDARD_STREAM, summaries(reader.segments(), records === true), terminal);
  return reader.exitStatus;
}

function* summaries(segments: Iterable<Placed>, ofRecords: boolean): Generator<string> {
  let file = { words: 0, isText: true };
  let record = { words: 0, isText: true, start: '' };
  let files = 0;
  for (const segment of segments) {
    record.words += segment.bytes.length / WORD_BYTES;
    record.isText &&= isTextRecord(segment);
    record.start ||= lineOf(segment).slice(0, PREVIEW_CHARACTERS);

    if (segment.end === 'record') {
      const preview = record.isText ? printable(record.start) : '(binary)';
      yield ofRecords
        ? `  Record ${segment.record}: ${counted(record.words, 'word')}  ${preview}\n`
        : '';
      file = { words: file.words + record.words, isText: file.isText && record.isText };
      record = { words: 0, isText: true, start: '' };
    } else if (segment.end === 'file') {
      const size = `${counted(segment.record - 1, 'record')}, ${counted(file.words, 'word')}`;
      yield `File ${++files}: ${size}, ${file.isText ? 'text' : 'binary'}\n`;
      file = { words: 0, isText: true };
    }
  }
  yield files === 0 ? 'No files\n' : '';
}

export async function unpackDataset(
  path: string,
  flags: DatasetFlags,
  terminal: Terminal,
): Promise<number> {
  const { output = STANDARD_STREAM, as: form, file, record } = flags;
  guard.reserve(output, 'the output', /\.abs$/i);
  const reader = new Reader(path, terminal);

  function* chosen(): Generator<Placed> {
    let isFound = file === undefined && record === undefined;
    for (const segment of reader.segments()) {
      const isInFile = segment.file === (file ?? segment.file);
      const isChosen =
        isInFile && segment.end !== 'file' && segment.record === (record ?? segment.record);
      isFound ||= isChosen || (isInFile && record === undefined);
      yield* isChosen ? [segment] : [];
    }
    if (!isFound) {
      throw new UsageError(`${path} has no such ${record === undefined ? 'file' : 'record'}`);
    }
  }
  await emit(output, converted(chosen(), form, terminal), terminal);
  return reader.exitStatus;
}

function* converted(
  segments: Iterable<Placed>,
  form: DatasetFlags['as'],
  terminal: Terminal,
): Generator<string | Uint8Array> {
  if (form === 'text') {
    yield* linesOf(segments, terminal);
  } else if (form === 'bytes') {
    for (const segment of segments) {
      yield contentOf(segment);
    }
  } else if (form === 'ieee') {
    for (const { bytes } of checkedAsFloats(segments, form, terminal)) {
      yield new Uint8Array(BigUint64Array.from(wordsOfBytes(bytes), doubleOfWord).buffer);
    }
  } else {
    yield* numbersOf(
      form === 'floats' ? checkedAsFloats(segments, form, terminal) : segments,
      form,
    );
  }
}

/** Passes the segments on, and afterwards warns of the words that the conversion has spoilt. */
function* checkedAsFloats(
  segments: Iterable<Placed>,
  form: 'floats' | 'ieee',
  terminal: Terminal,
): Generator<Segment> {
  const faults = new Map<string, { count: number; first: string }>();
  let wordsBefore = 0;
  for (const segment of segments) {
    const words = wordsOfBytes(segment.bytes);
    for (const [n, word] of words.entries()) {
      const fault = faultOf(word, form);
      if (fault !== undefined) {
        const place = `word ${wordsBefore + n + 1} of record ${segment.record} of file ${segment.file}`;
        const { count = 0, first = `${place}, ${octalWord(word)}` } = faults.get(fault) ?? {};
        faults.set(fault, { count: count + 1, first });
      }
    }
    wordsBefore = segment.end === 'none' ? wordsBefore + words.length : 0;
    yield segment;
  }
  faults.forEach(({ count, first }, fault) =>
    terminal.message(`warning: ${counted(count, 'word')} ${fault}. The first is ${first}`),
  );
}

function faultOf(word: Word, form: 'floats' | 'ieee'): string | undefined {
  if (!isFloatingWord(word)) {
    return 'may be integers or text, and not floating point; see --as integers and --as octal';
  }
  return form === 'ieee' && isBeyondDouble(word)
    ? "lay outside an IEEE double's range; --as floats has every value"
    : undefined;
}

function* linesOf(segments: Iterable<Segment>, terminal: Terminal): Generator<string> {
  let binaryRecords = 0;
  for (const record of wholeRecords(segments)) {
    const isText = isTextRecord(record);
    binaryRecords += Number(!isText);
    yield `${isText ? lineOf(record) : printable(lineOf(record))}\n`;
  }
  if (binaryRecords > 0) {
    terminal.message(
      `warning: there is more than text in ${counted(binaryRecords, 'record')}; see --as`,
    );
  }
}

/** A line for each record. */
function* numbersOf(segments: Iterable<Segment>, numeral: Numeral): Generator<string> {
  let separator = '';
  for (const { bytes, end } of segments) {
    const numbers = wordsOfBytes(bytes).map((word) => spellWord(word, numeral));
    yield (
      (numbers.length > 0 ? separator : '') + numbers.join(' ') + (end === 'record' ? '\n' : '')
    );
    separator = end === 'record' ? '' : ' ';
  }
}
