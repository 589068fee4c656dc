// The assembler takes the compiler's instructions as forms with gaps. Their text must give the same modules.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble, compile } from '../../src/index.js';
import { fortran } from '../support/fortran.js';

const FILES = ['test/fortran/programs', 'examples/fortran'].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.f'))
    .map((name) => `${folder}/${name}`),
);

const bitsOf = ({ name, blocks, entries, externals, relocations }) => ({
  name,
  blocks: blocks.map(({ length, words, lines }) => ({ length, words, starts: [...lines.keys()] })),
  entries: entries.map(({ name, block, parcel }) => [name, block, parcel]),
  externals,
  relocations: relocations.map(({ block, bit, width, target, unit }) => [
    block,
    bit,
    width,
    target,
    unit,
  ]),
});

function expectBothWaysToAgree(source, options) {
  const { cal, modules } = compile(source, 'a.f', options);
  expect(modules.length).toBeGreaterThan(0);
  expect(modules.map(bitsOf)).toEqual(assemble(cal).modules.map(bitsOf));
}

test.each(FILES)('%s', (file) => {
  expectBothWaysToAgree(readFileSync(file, 'utf8'), {});
});

test('constants that go in the pool of literals, of either sign', () => {
  const constants = ['21044762843546', '-21044762843546', '1.1', '-1.1'];
  const statements = constants.map((constant) => `I = I + ${constant} + J`);
  expectBothWaysToAgree(fortran('COMMON I, J', statements, 'END'), {});
});

test.each([{}, { optimize: false }])('names that mean something in CAL, with %j', (options) => {
  const names = ['J', 'R', 'EX', 'CON', 'BSS', 'A1', 'S0', 'VL', 'SB', 'FS2', 'B7', 'A12', 'Z'];
  const source = fortran(
    `COMMON ${names.map((name) => `${name}(9)`).join()}, K`,
    names.map((name) => `${name}(K) = ${name}(1) + ${name}(K - 3)`),
    names.map((name) => `IF (${name}(2) .GT. 0) CALL JAZ(${name}(4))`),
    'END',
  );
  expectBothWaysToAgree(source, options);
});
