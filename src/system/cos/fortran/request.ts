/** The list of entries in which a program describes an I/O statement. See docs/fortran-io.md. */
import { octal, signedWord, type Word } from '../../../base/arithmetic/word.js';
import { WORD_BYTES, wordsOfText } from '../../../base/formats/words.js';
import {
  type DataType,
  type Specifier,
  SPECIFIERS,
  TYPE_NAMES,
  type Verb,
  VERBS,
} from '../../../base/fortran-io/request.js';
import type { WordAddress } from '../../../base/isa/address.js';
import { BadCall, type JobMemory } from '../job-memory.js';
import { Variable } from './variable.js';

/** How a statement begins. */
export interface Heading {
  verb: Verb;
  specifiers: Partial<Record<Specifier, Variable>>;
  /** Whether the statement has these labels. */
  END: boolean;
  ERR: boolean;
}

export interface Request {
  /** Undefined if the request goes on with the latest statement. */
  heading: Heading | undefined;
  items: Variable[];
  isDone: boolean;
}

/** Word offsets in an entry. */
const ENTRY = { type: 1, address: 2, count: 3, length: 4, words: 5 };

const KEYWORDS = new Map(
  [...VERBS, ...Object.keys(SPECIFIERS), 'END', 'ERR', 'ITEM', 'DONE'].map((keyword) => [
    wordsOfText(keyword)[0],
    keyword,
  ]),
);

const isVerb = (keyword: string): keyword is Verb => VERBS.some((verb) => verb === keyword);
const isSpecifier = (keyword: string): keyword is Specifier => keyword in SPECIFIERS;
const isType = (letter: string): letter is DataType => letter in TYPE_NAMES;

export function readRequest(memory: JobMemory, start: WordAddress): Request {
  const request: Request = { heading: undefined, items: [], isDone: false };
  for (let entry = start; ; entry += ENTRY.words) {
    const word: Word = memory.read(entry);
    if (word === 0n) {
      return request;
    }
    const keyword = KEYWORDS.get(word);
    const heading = request.items.length === 0 ? request.heading : undefined;
    if (keyword === undefined) {
      throw badEntry(entry, 'has no known keyword');
    } else if (request.isDone) {
      throw badEntry(entry, 'comes after DONE');
    } else if (keyword === 'ITEM') {
      request.items.push(variableAt(memory, entry));
    } else if (keyword === 'DONE') {
      request.isDone = true;
    } else if (entry === start && isVerb(keyword)) {
      request.heading = { verb: keyword, specifiers: {}, END: false, ERR: false };
    } else if (heading !== undefined && (keyword === 'END' || keyword === 'ERR')) {
      heading[keyword] = true;
    } else if (heading !== undefined && isSpecifier(keyword)) {
      const variable = variableAt(memory, entry);
      if (!SPECIFIERS[keyword].includes(variable.type)) {
        throw new BadCall(`${keyword}= cannot be of type ${TYPE_NAMES[variable.type]}`);
      }
      heading.specifiers[keyword] = variable;
    } else {
      throw badEntry(entry, `is ${keyword}, which is out of place`);
    }
  }
}

function variableAt(memory: JobMemory, entry: WordAddress): Variable {
  // An array or a substring whose bounds are the wrong way round is empty.
  const size = (offset: number): number =>
    Math.max(0, Number(signedWord(memory.read(entry + offset))));

  const type = String.fromCharCode(size(ENTRY.type));
  if (!isType(type)) {
    throw badEntry(entry, 'has no known type');
  }
  const address = Number(memory.read(entry + ENTRY.address));
  const count = size(ENTRY.count);
  const words = type === 'D' || type === 'C' ? 2 : 1;
  const [start, length] =
    type === 'A' ? [address, size(ENTRY.length)] : [address * WORD_BYTES, words * WORD_BYTES];
  if (start + count * Math.max(1, length) > memory.words * WORD_BYTES) {
    throw badEntry(entry, 'describes data that lies outside memory');
  }
  return new Variable(memory, type, start, length, count);
}

function badEntry(entry: WordAddress, fault: string): BadCall {
  return new BadCall(`the I/O request's entry at O'${octal(entry)} ${fault}`);
}
