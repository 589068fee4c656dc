// Random work on a job's files, beside a plain list of records, in memory and on disk.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { writeBlocked } from '../../../src/base/formats/datasets/blocked.js';
import { recordOf } from '../../../src/base/formats/datasets/segment.js';
import { DatasetFiles } from '../../../src/cli/job/dataset-files.js';
import { JobFile } from '../../../src/system/cos/datasets/job-file.js';
import { MemoryFile, sourceOfBytes } from '../../../src/system/cos/datasets/memory-file.js';
import { Meter } from '../../../src/system/cos/meter.js';
import { Random } from '../../support/random.js';

const folder = mkdtempSync(join(tmpdir(), 'cray1-'));
afterAll(() => rmSync(folder, { recursive: true }));
let filesMade = 0;

/** Each gives a job's file that starts with those bytes, and a way to see what the host then has. */
const HOSTS = {
  'in memory'(bytes) {
    let kept = bytes;
    const keep = (_, written) => (kept = Buffer.from(written));
    const host = new MemoryFile('a', 'a', { source: sourceOfBytes(bytes), keep });
    return { file: new JobFile('A', host, 'kept', new Meter()), saved: () => kept };
  },
  'on disk'(bytes) {
    const name = `file${++filesMade}`;
    writeFileSync(join(folder, name), bytes);
    const host = new DatasetFiles([], { folder }).find(name.toUpperCase(), name);
    const saved = () => readFileSync(join(folder, name));
    return { file: new JobFile('A', host, 'kept', new Meter()), saved };
  },
};

/** Some cross a block, and some the window through which text is read. */
const LENGTHS = [0, 1, 7, 8, 30, 30, 30, 4080, 4088, 9000, 70_000];
const lineOf = (random) => `${random.next()}`.repeat(8000).slice(0, random.pick(LENGTHS));
const textOf = (record) => (record instanceof Uint8Array ? String(Buffer.from(record)) : record);

const FORMS = {
  text: (lines) => Buffer.from(lines.map((line) => `${line}\n`).join('')),
  blocked: (lines) => Buffer.from(writeBlocked(lines.map((line) => recordOf(Buffer.from(line))))),
};

describe.each(Object.keys(HOSTS))('%s', (where) => {
  test.each(Object.keys(FORMS))('a sequential file of %s is its list of records', (form) => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      let lines = Array.from({ length: random.between(1, 5) }, () => lineOf(random));
      let place = 0;
      let goBack;
      const { file, saved } = HOSTS[where](FORMS[form](lines));
      const steps = {
        read() {
          const expected = place === lines.length ? 'endfile' : (lines[place] ?? 'no record');
          expect(textOf(file.sequential().readRecord()) ?? 'no record', `seed ${seed}`).toBe(
            expected,
          );
          place = Math.min(place + 1, lines.length + 1);
        },
        backspace() {
          file.sequential().backspace();
          place = Math.max(0, place - 1);
        },
        write() {
          if (place > lines.length) {
            steps.backspace();
          }
          lines = [...lines.slice(0, place++), lineOf(random)];
          file.write(Buffer.from(lines.at(-1)), form === 'text');
        },
        skipToEnd() {
          file.sequential().skipToEnd();
          place = lines.length;
        },
        close() {
          file.close();
          place = 0;
          expect(saved().equals(FORMS[form](lines)), `seed ${seed}`).toBe(true);
          goBack = undefined;
        },
        checkpoint() {
          const [undo, before] = [file.save(), { lines, place }];
          goBack = () => {
            undo();
            ({ lines, place } = before);
          };
        },
        rewindToCheckpoint: () => where === 'in memory' && goBack?.(),
      };
      const choices = [...Object.keys(steps), 'read', 'read', 'write', 'write', 'backspace'];
      for (let n = 0; n < 60; n++) {
        steps[random.pick(choices)]();
      }
      steps.close();
    }
  });

  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const latin1 = (text) => Buffer.from(text, 'latin1');

  test.each([
    ['with CRLF and Latin-1', latin1('a\r\n\xe9\r\n'), latin1('new\n'), ['a', '\xe9']],
    ['with no last line end', latin1('a\nb'), latin1('\nnew\n'), ['a', 'b']],
    ['with a final Ctrl-Z', latin1('a\r\nb\r\n\x1a'), latin1('new\n'), ['a', 'b']],
    ['with a Ctrl-Z within it', latin1('a\x1ab\nc\n'), latin1('new\n'), ['a\x1ab', 'c']],
    [
      'with escapes and zeros',
      latin1('\x1b[1m\nab\0\0c\n'),
      latin1('new\n'),
      ['\x1b[1m', 'ab\0\0c'],
    ],
    ['with carriage returns', latin1('a\rb\r'), latin1('new\r'), ['a', 'b']],
    ['with a byte-order mark', Buffer.from('\ufeffa\n'), latin1('new\n'), ['a']],
    ['as UTF-16', utf16('\ufeffa\r\n\u010a\r\n'), utf16('new\n'), ['a', '\xc4\x8a']],
    ['as big-endian UTF-16', utf16('\ufeffa').swap16(), utf16('\nnew\n').swap16(), ['a']],
  ])('a text saved %s is read, and is only added to', (_, old, added, lines) => {
    const { file, saved } = HOSTS[where](old);
    const readAll = () => {
      const records = Array.from({ length: 5 }, () => file.sequential().readRecord());
      const found = records.slice(0, records.indexOf('endfile'));
      return found.map((record) => Buffer.from(record).toString('latin1'));
    };
    expect(readAll()).toEqual(lines);
    file.sequential().backspace();
    file.write(Buffer.from('new'), true);
    file.close();
    expect(saved()).toEqual(Buffer.concat([old, added]));
    expect(readAll()).toEqual([...lines, 'new']);
  });

  test.each([
    ['end to end', 'AAAABBBBCCCC', 'XXXX', 'AAAAXXXXCCCC'],
    ['with line feeds of their own', 'AAA\nBBB\nCCC\n', 'XXX\n', 'AAA\nXXX\nCCC\n'],
    ['as lines', 'AAAA\r\nBBBB\r\nCCCC', 'XXXX', 'AAAA\r\nXXXX\r\nCCCC'],
    ['as lines, with one never written', 'AAAA\n\nCC\n', 'XXXX', 'AAAA\nXXXX\nCC\n'],
  ])('direct access to records that lie %s changes only the one', (_, old, record, changed) => {
    const { file, saved } = HOSTS[where](Buffer.from(old));
    file.writeAt(1, Buffer.from(record), 4, true);
    expect([1, 2].map((n) => textOf(file.direct(4, true).readAt(n))[0])).toEqual(['X', 'C']);
    file.close();
    expect(String(saved())).toBe(changed);
  });

  test("a text of the user's is not turned into blocks", () => {
    const { file, saved } = HOSTS[where](Buffer.from('old\n'));
    file.sequential().skipToEnd();
    expect(() => file.write(Uint8Array.of(1), false)).toThrow('is not a blocked dataset');
    file.close();
    expect(String(saved())).toBe('old\n');
  });
});

test.each(Object.keys(FORMS))(
  'to read the first record of %s, or add one, reads little',
  (form) => {
    const bytes = FORMS[form](new Array(100_000).fill('a line of some thirty characters'));
    let bytesRead = 0;
    const read = (position, length) => {
      bytesRead += length;
      return bytes.subarray(position, position + length);
    };
    const host = new MemoryFile('a', 'a', { source: { size: bytes.length, read } });
    const file = new JobFile('A', host, 'kept', new Meter());
    file.sequential().readRecord();
    file.sequential().skipToEnd();
    file.write(Buffer.from('new'), true);
    file.close();
    expect(bytesRead).toBeLessThan(bytes.length / 10);
  },
);
