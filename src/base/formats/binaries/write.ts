/** Writes object files and libraries. They hold no date, so the same source gives the same bytes. */
import { toWord, type Word, WORD_BITS } from '../../arithmetic/word.js';
import { writeBlocked } from '../datasets/blocked.js';
import { recordOf } from '../datasets/segment.js';
import type { EntryPoint, ObjectBlock, ObjectModule } from '../object-module.js';
import { bytesOfWords, joinBytes, wordsOfText } from '../words.js';
import * as format from './tables.js';
import { TABLE_TYPE, wordOfFields } from './tables.js';

/** A header word and what it describes, or either alone. */
type Table = ArrayLike<Word>;

/** What COS-Tools puts in the first part of a PDT, by word. Its loader runs X-MP programs. */
const FIRST_PART: Readonly<Record<number, Word>> = {
  1: BigInt(format.PDT_FIRST_PART.words),
  2: 0o0046000000000000000000n,
  18: 3n,
  19: nameWord('CRAY-XMP'),
};
const PRODUCER_WORD = 5;
const DFT_VERSION = 0x443031;

/** Where entry points that are plain numbers count from. */
const ORIGIN_BLOCK: ObjectBlock = {
  name: '',
  type: 'mixed',
  absolute: true,
  aligned: false,
  length: 0,
  words: new Map(),
  lines: new Map(),
};

/** These throw a FormatError for a module with more blocks or names than the format holds. */
export function writeObjects(modules: readonly ObjectModule[]): Uint8Array {
  return writeRecords(modules.map(tablesOf));
}

/** A module of one absolute block, whose words are given apart, since there may be a million. */
export function writeAbsolute(module: ObjectModule, origin: number, words: Table): Uint8Array {
  const text = words.length === 0 ? [] : textTables(0, origin, words);
  return writeRecords([[descriptionOf(module, () => origin), ...text]]);
}

/** A library is all one record, since the loader of COS-Tools stops at the first record's end. */
export function writeLibrary(modules: readonly ObjectModule[]): Uint8Array {
  return writeRecords([modules.flatMap((module) => [directoryOf(module), ...tablesOf(module)])]);
}

function writeRecords(records: readonly Table[][]): Uint8Array {
  return writeBlocked(records.map((tables) => recordOf(joinBytes(tables.map(bytesOfWords)))));
}

function nameWord(name: string): Word {
  return wordsOfText(name).at(0) ?? 0n;
}

/** The format marks the start on an entry point, so it must be one. */
function entriesOf({ entries, start }: ObjectModule): readonly EntryPoint[] {
  return start === undefined || entries.some(({ name }) => name === start.name)
    ? entries
    : [...entries, start];
}

function directoryOf(module: ObjectModule): Table {
  const { blocks, externals } = module;
  const entries = entriesOf(module);
  const names = [...[...blocks, ...entries].map(({ name }) => name), ...externals].map(nameWord);
  const counts = { blocks: blocks.length, entries: entries.length, externals: externals.length };
  const entry = wordOfFields(format.DFT_ENTRY, { type: 1, length: 3 + names.length, ...counts });
  const header = { type: TABLE_TYPE.directory, length: 4 + names.length, version: DFT_VERSION };
  return [wordOfFields(format.DFT, header), entry, nameWord(module.name), entry, ...names];
}

function tablesOf(module: ObjectModule): Table[] {
  return [
    descriptionOf(module, originOf),
    ...module.blocks.flatMap(textOf),
    ...relocationsOf(module),
  ];
}

function originOf({ absolute, words, length }: ObjectBlock): number {
  return absolute
    ? [...words.keys()].reduce((least, offset) => Math.min(least, offset), length)
    : 0;
}

function descriptionOf(module: ObjectModule, originIn: (block: ObjectBlock) => number): Table {
  const entries = entriesOf(module);
  const absolute = module.blocks.findIndex((block) => block.absolute);
  const needsOrigin = absolute < 0 && entries.some(({ block }) => block === undefined);
  const blocks = needsOrigin ? [...module.blocks, ORIGIN_BLOCK] : module.blocks;

  const blockWords = blocks.flatMap((block) => {
    const origin = originIn(block);
    const fields = block.absolute
      ? { absolute: true, origin, length: block.length - origin }
      : {
          type: format.BLOCK_CODES.indexOf(block.type),
          origin: block.aligned,
          length: block.length,
        };
    return [nameWord(block.name), wordOfFields(format.BLOCK_ENTRY, fields)];
  });
  const entryWords = entries.flatMap(
    ({ name, block = needsOrigin ? blocks.length - 1 : absolute, parcel }) => [
      nameWord(name),
      wordOfFields(format.ENTRY_POINT, {
        primary: name === module.start?.name,
        block,
        isParcel: true,
      }),
      toWord(BigInt(parcel)),
    ],
  );

  const firstPart = Array.from(
    { length: format.PDT_FIRST_PART.words },
    (_, n) => FIRST_PART[n + 1] ?? 0n,
  );
  firstPart[format.PDT_FIRST_PART.highLimitWord - 1] = BigInt(
    blocks.reduce((sum, { length }) => sum + length, 0),
  );
  const trailer = Array.from({ length: format.TRAILER_WORDS }, (_, n) =>
    n === PRODUCER_WORD ? nameWord('cray1') : 0n,
  );
  const externalWords = module.externals.map(nameWord);

  const body = [
    firstPart,
    blockWords,
    entryWords,
    externalWords,
    trailer,
    wordsOfText(module.comment),
  ].flat();
  const header = wordOfFields(format.PDT, {
    type: TABLE_TYPE.description,
    length: 1 + body.length,
    blockWords: blockWords.length,
    entryWords: entryWords.length,
    externalWords: externalWords.length,
  });
  return [header, ...body];
}

/** A table for each run of words, so that reserved space takes no room and overlays nothing. */
function textOf({ words }: ObjectBlock, block: number): Table[] {
  const runs: { offset: number; words: Word[] }[] = [];
  // A typed array is sorted without a call for each comparison.
  for (const offset of Float64Array.from([...words.keys()]).sort()) {
    const word = words.get(offset) ?? 0n;
    const last = runs.at(-1);
    if (last !== undefined && last.offset + last.words.length === offset) {
      last.words.push(word);
    } else {
      runs.push({ offset, words: [word] });
    }
  }
  return runs.flatMap((run) => textTables(block, run.offset, run.words));
}

function textTables(block: number, offset: number, words: Table): Table[] {
  const header = { type: TABLE_TYPE.text, length: 1 + words.length, block, offset };
  return [[wordOfFields(format.TXT, header)], words];
}

function relocationsOf({ blocks, externals, relocations }: ObjectModule): Table[] {
  const byBlock = blocks.map((): Word[] => []);
  const external: Word[] = [];
  const indexOfName = new Map(externals.map((name, index) => [name, index]));
  for (const { block, bit, width, target, unit } of relocations) {
    const field = {
      width: width % WORD_BITS,
      lastBit: bit + width - 1,
      isParcel: unit === 'parcel',
    };
    if (typeof target === 'number') {
      byBlock[block].push(wordOfFields(format.EXTENDED_ENTRY, { ...field, target }));
    } else {
      external.push(
        wordOfFields(format.EXTERNAL_ENTRY, { ...field, block, target: indexOfName.get(target) }),
      );
    }
  }

  const table = (
    entries: Word[],
    header: { type: number; extended?: boolean; block?: number },
  ): Table[] =>
    entries.length === 0
      ? []
      : [[wordOfFields(format.BRT, { ...header, length: 1 + entries.length }), ...entries]];
  return [
    ...byBlock.flatMap((entries, block) =>
      table(entries, { type: TABLE_TYPE.blockRelocation, extended: true, block }),
    ),
    ...table(external, { type: TABLE_TYPE.externalRelocation }),
  ];
}
