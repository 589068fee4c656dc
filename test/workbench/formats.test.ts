import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import crc from 'crc-32';
import { expect, test } from 'vitest';
import { FormatError } from '../../src/index.js';
import { readLink, writeLink } from '../../src/workbench/storage/link.js';
import { readWork } from '../../src/workbench/storage/work.js';
import { orderOf } from './support.js';

const sample = (kind) => readFileSync(`test/data/formats/version-1.${kind}`, 'utf8').trim();

/** Made as the docs say, with none of the product's code. */
function linkOf(json, length = json.length) {
  const body = deflateRawSync(json);
  const header = Buffer.alloc(8);
  header.writeUInt32BE(length);
  header.writeInt32BE(crc.buf(body), 4);
  return `w1.${Buffer.concat([header, body]).toString('base64url')}`;
}

test('the samples of version 1 open whole', () => {
  const work = {
    title: 'A sample',
    language: 'fortran',
    source: 'C     π\n      PRINT *, 4 * ATAN(1.)\n      END\n',
    settings: expect.objectContaining({ banks: 8, vector: false, args: 'I=A', from: ':2' }),
    breakpoints: [3],
  };
  expect(readWork(sample('work'))).toEqual(work);
  expect(readLink(sample('link'))).toEqual(work);
});

test('a link comes back as it went, and every cut or changed one is refused', () => {
  const { work } = orderOf('* \u0000 “odd” \ud83d\ude00\r\n', { banks: 8, breakpoints: [1] });
  const link = writeLink(work);
  expect(readLink(link)).toEqual(work);
  // The length, in the first nine characters, may be overstated without harm to what is read.
  for (let n = 9; n < link.length - 1; n++) {
    const changed = link.slice(0, n) + (link[n] === 'A' ? 'B' : 'A') + link.slice(n + 1);
    expect(() => readLink(changed)).toThrow(FormatError);
    expect(() => readLink(link.slice(0, n))).toThrow(FormatError);
  }
});

test.each([
  ['from a later release', 'w2.AAAA', /version 2, which needs a later cray1/],
  ['that swells', linkOf(' '.repeat(2e7)), /too long: it holds 20,000,000 bytes/],
  ['that understates its size', linkOf(' '.repeat(2e7), 100), /damaged/],
  [
    'with a wrong setting',
    linkOf(sample('work').replace('"banks":8', '"banks":3').replace('π', '')),
    /setting of banks/,
  ],
])('a link %s is refused', (_, link, message) => {
  expect(() => readLink(link)).toThrow(message);
});

test('no link is made that would be too long to open', () => {
  expect(() => writeLink(orderOf(randomBytes(60_000).toString('hex')).work)).toThrow(/too long/);
});
