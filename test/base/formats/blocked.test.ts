import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  blocksOf,
  decodeBlocks,
  readBlocked,
  writeBlocked,
} from '../../../src/base/formats/datasets/blocked.js';
import {
  contentOf,
  END_OF_FILE,
  recordOf,
  wholeRecords,
} from '../../../src/base/formats/datasets/segment.js';
import { hostText } from '../../../src/base/source/characters.js';
import { LineSplitter } from '../../../src/base/source/line-splitter.js';
import { decodeText, splitLines } from '../../../src/base/source/text.js';
import { dataPath } from '../../support/data.js';

const record = (length, fill = 7) => recordOf(new Uint8Array(length).fill(fill));
const shapeOf = (segments) =>
  [...wholeRecords(segments)].map((s) => (s.end === 'file' ? 'EOF' : contentOf(s).length));

function salvage(bytes) {
  const damage = [];
  const segments = [
    ...decodeBlocks(blocksOf(bytes), ({ block, word }) => damage.push([block, word])),
  ];
  return { shape: shapeOf(segments), damage };
}

test('a file from COS-Tools is written again byte for byte', () => {
  const bytes = readFileSync(dataPath('cal-cases/macros.abs'));
  expect(Buffer.from(writeBlocked(readBlocked(bytes)))).toEqual(bytes);
});

test('control words count blocks back to the start of their record and file', () => {
  const view = Buffer.from(writeBlocked([record(8), record(8 * 1100 - 3)]));
  const word = (n) => view.readBigUInt64BE(8 * n);
  expect([word(0), word(2), word(512), word(1024)]).toEqual([
    1n,
    (8n << 60n) | 509n,
    (1n << 9n) | 511n,
    (2n << 9n) | 80n,
  ]);
  expect(word(1105)).toBe((8n << 60n) | (24n << 54n) | (2n << 24n) | (2n << 9n));
});

test('any files of any records come back as they were', () => {
  const lengths = fc.oneof(fc.nat(20), fc.integer({ min: 4060, max: 4110 }), fc.nat(13_000));
  const roundTrip = fc.property(
    fc.array(fc.array(lengths, { maxLength: 5 }), { maxLength: 3 }),
    (files) => {
      const segments = files.flatMap((file) => [
        ...file.map((length) => record(length)),
        END_OF_FILE,
      ]);
      expect(shapeOf(readBlocked(writeBlocked(segments)))).toEqual(
        files.flatMap((file) => [...file, 'EOF']),
      );
    },
  );
  fc.assert(roundTrip, { seed: 1976, numRuns: 200 });
});

test('the control word that COS-Tools spoils past block 127 still ends its record', () => {
  const bytes = Buffer.from(writeBlocked([record(16)]));
  bytes.writeUInt32BE(0xffff_ff80, 8 * 3);
  expect(salvage(bytes)).toEqual({ shape: [16, 'EOF'], damage: [] });
});

test('damage is placed, and what lies before and after it is read', () => {
  // Each record and its control word take 10 words, so block 1 has one at word 9.
  const bytes = Buffer.from(writeBlocked(new Array(150).fill(record(72))));
  expect(salvage(bytes.subarray(0, 8 * 35))).toEqual({
    shape: [72, 72, 72, 32],
    damage: [[0, 35]],
  });
  bytes[8 * (512 + 9)] = 0x30;
  const { shape, damage } = salvage(bytes);
  expect(damage).toEqual([[1, 9]]);
  expect(shape.filter((length) => length === 72).length).toBeGreaterThanOrEqual(51 + 46);
});

test('lines are the same whether text comes whole or in pieces', () => {
  const text = fc
    .array(fc.constantFrom('ab', 'é', '€', '\n', '\r\n', '\r', ' '), { maxLength: 12 })
    .map((parts) => `xy${parts.join('')}`);
  const ends = fc.constantFrom('', '\x1a', '\x1a\x1a', '\n\x1a\r\n');
  const encodings = fc.constantFrom(
    ['', 'utf8'],
    ['\ufeff', 'utf8'],
    ['\ufeff', 'utf16le'],
    ['', 'utf16le'],
  );
  const agree = fc.property(
    fc.tuple(text, ends).map((parts) => parts.join('')),
    encodings,
    fc.integer({ min: 1, max: 5 }),
    (content, [mark, encoding], size) => {
      const bytes = Buffer.from(mark + content, encoding);
      const splitter = new LineSplitter();
      const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
        bytes.subarray(n * size, (n + 1) * size),
      );
      const lines = [...pieces.flatMap((piece) => splitter.add(piece)), ...splitter.end()];
      expect(lines.map(hostText)).toEqual(splitLines(decodeText(bytes)));
    },
  );
  fc.assert(agree, { seed: 1976, numRuns: 1000 });
});
