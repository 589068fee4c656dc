// The assembler takes the compiler's instructions as forms with gaps. Their text must give the same modules.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble, compile } from '../../../src/index.js';
import { fortran } from '../../support/fortran.js';

const FILES = ['test/toolchain/fortran/programs', 'examples/fortran'].flatMap((folder) =>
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

test.each([1, 2, 8, 9, 40])('DATA with runs of %i equal words, and gaps between them', (count) => {
  const source = fortran(
    'COMMON /C/ K(99)',
    'REAL X(99)',
    'CHARACTER*3 S',
    `DATA (X(I), I = 3, ${count + 3}) /${count}*-1.1, 2./, S /'ABC'/`,
    `DATA (K(I), I = 1, ${count}), K(99) /${count}*-7, -7/`,
    "CALL USE(X, 'odd', 1.5D0, S, -3)",
    'END',
  );
  expectBothWaysToAgree(source, {});
});

test('a module keeps its lines when it is cloned, as on its way to a worker', () => {
  const { modules } = compile(fortran('COMMON I', 'I = 1', 'END'), 'a.f');
  const spans = structuredClone(modules[0]).blocks.flatMap(({ lines }) => [...lines.values()]);
  expect(spans.map(({ line }) => line)).toEqual(expect.arrayContaining([2, 3]));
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
