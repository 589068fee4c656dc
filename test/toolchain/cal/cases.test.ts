// Images made by another assembler and loader: see test/data/README.md.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readBinary } from '../../../src/base/formats/binaries/read.js';
import { link, runSource } from '../../../src/index.js';
import { programOf } from '../../support/cal.js';
import { dataPath, readLines } from '../../support/data.js';

const readExecutable = (bytes) => link(readBinary(bytes, 'a.abs').modules).program;

function imageOf({ start, origin, words }) {
  const lines = Array.from(
    words,
    (word: bigint, n) => `${(origin + n).toString(8)} ${word.toString(8).padStart(22, '0')}`,
  );
  return [`start ${start.toString(8)}`, ...lines];
}

describe.each(['control', 'data', 'literals', 'macros', 'modules'])('%s', (name) => {
  const path = (extension) => dataPath(`cal-cases/${name}.${extension}`);
  const source = readFileSync(path('cal'), 'utf8');

  test('assembles and links to its image', () => {
    expect(imageOf(programOf(source))).toEqual(readLines(path('img')));
  });

  test('has the same image in its executable', () => {
    expect(imageOf(readExecutable(readFileSync(path('abs'))))).toEqual(readLines(path('img')));
  });

  test('logs what it should', () => {
    const log = existsSync(path('out')) ? readLines(path('out')) : [];
    expect(runSource(source)).toMatchObject({ outcome: 'exit', log, warnings: [] });
  });
});

test.each(['fib', 'matmul', 'recur', 'saxpy', 'sieve'])(
  'the benchmark %s has its image',
  (name) => {
    const { words, origin } = programOf(readFileSync(`bench/programs/${name}.cal`, 'utf8'));
    const expected = new BigUint64Array(words.length);
    for (const line of readLines(dataPath(`bench-images/${name}.oct`))) {
      const [address, ...parcels] = line.split(' ').map((field) => parseInt(field, 8));
      expected[address - origin] = parcels.reduce(
        (word, parcel) => (word << 16n) | BigInt(parcel),
        0n,
      );
    }
    expect(words).toEqual(expected);
  },
);

describe('an executable', () => {
  const bytes = readFileSync(dataPath('cal-cases/macros.abs'));

  test('may be unblocked', () => {
    expect(readExecutable(bytes.subarray(8, -24))).toEqual(readExecutable(bytes));
  });

  test('that is cut short anywhere is refused', () => {
    for (let length = 0; length < bytes.length; length++) {
      expect(() => readExecutable(bytes.subarray(0, length))).toThrow(
        /cut short|no program description/,
      );
    }
  });

  test('with any byte spoilt is read or refused, but never crashes the reader', () => {
    const crashes = [...bytes.keys()].filter((index) => {
      try {
        readExecutable(bytes.map((byte, n) => (n === index ? ~byte : byte)));
        return false;
      } catch (error) {
        return error.name !== 'FormatError';
      }
    });
    expect(crashes).toEqual([]);
  });
});
