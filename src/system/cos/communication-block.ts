/**
 * The job communication block (JCB), words 0 to 177, and the tables that it points to. Going up
 * through memory: the JCB, the program, free space, the logical file table (LFT), the dataset
 * parameter areas (DSPs), and their buffers.
 */
import { placeField } from '../../base/arithmetic/word.js';
import { BLOCK_WORDS } from '../../base/formats/datasets/blocked.js';
import { wordsOfText } from '../../base/formats/words.js';
import type { WordAddress } from '../../base/isa/address.js';
import type { Machine } from '../../hardware/machine/machine.js';
import { cracked } from './control-statement.js';

export const MOST_OPEN_DATASETS = 32;
export const LFT_ENTRY_WORDS = 2;
export const DSP_WORDS = 64;
export const BUFFER_WORDS = 2 * BLOCK_WORDS;

const JCB = {
  statement: 0o5,
  cracked: 0o20,
  jobName: 0o100,
  limits: 0o101,
  areas: 0o102,
  table: 0o103,
  flags: 0o104,
  machine: 0o105,
  system: 0o106,
};
const LINES_PER_PAGE = 60;
const CLOCK_PERIOD_PICOSECONDS = 12_500;

export interface IoArea {
  table: WordAddress;
  /** JCDSP. Cray's library counts a DSP's place from here, and takes zero to mean none. */
  base: WordAddress;
  parameters: WordAddress;
  buffers: WordAddress;
}

export function ioAreaOf(memoryWords: number): IoArea {
  const buffers = memoryWords - MOST_OPEN_DATASETS * BUFFER_WORDS;
  const parameters = buffers - MOST_OPEN_DATASETS * DSP_WORDS;
  const base = parameters - DSP_WORDS;
  return { table: base - MOST_OPEN_DATASETS * LFT_ENTRY_WORDS, base, parameters, buffers };
}

/** `highLimit` is the word after the program, where a heap may start. */
export function fillCommunicationBlock(
  machine: Machine,
  statement: string,
  highLimit: WordAddress,
): void {
  const { memoryWords } = machine;
  const { table, base, buffers } = ioAreaOf(memoryWords);
  const addresses = (first: number, second: number): bigint =>
    placeField(first, [16, 39]) | placeField(second, [40, 63]);
  const contents: [WordAddress, bigint[]][] = [
    [JCB.statement, wordsOfText(statement)],
    [JCB.cracked, cracked(statement).slice(0, JCB.jobName - JCB.cracked)],
    [JCB.jobName, wordsOfText('CRAY1')],
    [JCB.limits, [placeField(LINES_PER_PAGE, [0, 7]) | addresses(highLimit, memoryWords)]],
    [JCB.areas, [placeField(MOST_OPEN_DATASETS, [0, 15]) | addresses(buffers, base)]],
    [JCB.table, [placeField(MOST_OPEN_DATASETS, [0, 15]) | addresses(memoryWords, table)]],
    // The new calling sequence, and the statement's terminator.
    [JCB.flags, [placeField(1, [15, 15]) | BigInt('.'.charCodeAt(0))]],
    [JCB.machine, [placeField(CLOCK_PERIOD_PICOSECONDS, [5, 20])]],
    [JCB.system, wordsOfText('COS 1.17')],
  ];
  for (const [address, words] of contents) {
    words.forEach((word, n) => machine.write(address + n, word));
  }
}
