import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { moduleOfImage, writeExecutable } from '../../../src/base/formats/binaries/executable.js';
import { readBinary } from '../../../src/base/formats/binaries/read.js';
import { writeLibrary, writeObjects } from '../../../src/base/formats/binaries/write.js';
import { readBlocked } from '../../../src/base/formats/datasets/blocked.js';
import { wholeRecords } from '../../../src/base/formats/datasets/segment.js';
import { bytesOfWords } from '../../../src/base/formats/words.js';
import { assemble, link } from '../../../src/index.js';
import { sourceOfModule } from '../../../src/toolchain/disassembly/source.js';
import { cal, programOf, wordOfText } from '../../support/cal.js';
import { dataPath } from '../../support/data.js';
import { Random } from '../../support/random.js';

const CASES = ['control', 'data', 'literals', 'macros', 'modules'];
const caseFile = (name, extension) => readFileSync(dataPath(`cal-cases/${name}.${extension}`));
const modulesOf = (source) => assemble(source, 'a.cal').modules;
const read = (bytes) => readBinary(bytes, 'file').modules;
const imageOf = (modules, members = []) => {
  const { program, diagnostics } = link(modules, members);
  expect(diagnostics).toEqual([]);
  return { origin: program.origin, start: program.start, words: program.words };
};

function reassembled(modules, isAllCode) {
  const { diagnostics, modules: again } = assemble(
    modules.flatMap((module) => sourceOfModule(module, isAllCode)).join('\n'),
  );
  expect(diagnostics).toEqual([]);
  return again;
}

describe.each(CASES)('%s', (name) => {
  const modules = modulesOf(caseFile(name, 'cal').toString());
  const expected = () => imageOf(read(caseFile(name, 'abs')));

  test("through an object file gives COS-Tools' image", () => {
    expect(imageOf(read(writeObjects(modules)))).toEqual(expected());
  });

  test('through our executable gives the same', () => {
    expect(imageOf(read(writeExecutable(link(modules).program, 'X')))).toEqual(expected());
  });

  test('disassembles, as objects or as an executable, to the same', () => {
    expect(imageOf(reassembled(read(writeObjects(modules)), false))).toEqual(expected());
    expect(imageOf(reassembled(read(caseFile(name, 'abs')), false))).toEqual(expected());
  });
});

test('a standard relocation table, which we never write, adds word and parcel addresses', () => {
  const header = (type, length, rest = 0n) => (type << 60n) | (BigInt(length) << 36n) | rest;
  const description = [
    header(15n, 7, (3n << 8n) | 2n),
    1n,
    0n,
    (1n << 54n) | 2n,
    wordOfText('GO'),
    0x101n,
    0n,
  ];
  const text = [header(14n, 3), 0x0c00_0001_2040_0001n, 0n];
  const relocation = [header(13n, 3), (1n << 56n) | 2n, 0xffff_ffff_ffff_ffffn];
  const { words } = imageOf(read(bytesOfWords([...description, ...text, ...relocation])));
  expect(words[0]).toBe(0x0c00_0201_2040_0081n);
});

describe('a library', () => {
  const member = (name, ...needs) => [
    `IDENT ${name}`,
    `ENTRY ${name}`,
    ...needs.map((other) => `EXT ${other}`),
    `${name}: DATA '${name}'L`,
    'END',
  ];
  const library = writeLibrary(
    modulesOf(cal(member('C'), member('UNUSED'), member('B', 'C'), member('OWN'))),
  );
  const main = modulesOf(
    cal('IDENT MAIN', 'EXT B,OWN', 'EX', 'END', ['IDENT MINE', 'ENTRY OWN', 'OWN: CON 1', 'END']),
  );

  test('gives only what is needed, in whatever order, and nothing that the program has', () => {
    expect([...imageOf(main, read(library)).words.slice(1)]).toEqual([
      1n,
      wordOfText('C'),
      wordOfText('B'),
    ]);
  });

  test("is one record, as COS-Tools' loader needs", () => {
    expect([...wholeRecords(readBlocked(library))].map(({ end }) => end)).toEqual([
      'record',
      'file',
    ]);
  });

  test('may have two members of one name', () => {
    const twins = modulesOf(cal(member('B', 'C'), member('C'))).map((module) => ({
      ...module,
      name: 'SAME',
    }));
    expect(imageOf(main, read(writeLibrary(twins))).words).toHaveLength(4);
  });
});

test('an unresolved name and a duplicate one are reported with their modules and files', () => {
  const object = (file, ...lines) =>
    readBinary(writeObjects(modulesOf(cal(...lines))), file).modules;
  const modules = [
    ...object('a.obj', 'ENTRY A,TWICE', 'EXT LOST', 'A: J LOST', 'TWICE: EX'),
    ...object('b.obj', 'ENTRY B,TWICE', 'EXT LOST', 'B: J LOST', 'TWICE: EX'),
  ];
  expect(link(modules).diagnostics.map(({ message }) => message)).toEqual([
    'TWICE is an entry point of two modules, A (a.obj) and B (b.obj)',
    'no module has the entry point LOST, which is wanted by A (a.obj), B (b.obj)',
  ]);
});

test('the stored samples link to the program that they were made from', () => {
  const [object, library] = ['obj', 'lib'].map((extension) =>
    read(readFileSync(dataPath(`formats/version-1.${extension}`))),
  );
  const { words, start } = programOf(readFileSync(dataPath('formats/version-1.cal'), 'utf8'));
  expect(imageOf(object, library)).toMatchObject({ words, start });
});

test('an object with any byte spoilt is refused, or links without a crash', () => {
  const bytes = readFileSync(dataPath('formats/version-1.obj'));
  const crashes = [...bytes.keys()].filter((index) => {
    try {
      link(read(bytes.map((byte, n) => (n === index ? byte ^ 0x11 : byte))));
      return false;
    } catch (error) {
      return error.name !== 'FormatError';
    }
  });
  expect(crashes).toEqual([]);
});

describe('disassembly assembles back to the same bits', () => {
  const roundTrip = (words, origin, start, isAllCode) => {
    const image = { origin, start, words: BigUint64Array.from(words) };
    const { program } = link(reassembled([moduleOfImage(image, 'X')], isAllCode));
    const fromOrigin = Array.from(
      words,
      (_, n) => program.words[origin + n - program.origin] ?? 0n,
    );
    expect([program.start, fromOrigin]).toEqual([start, [...words]]);
  };

  test('for every parcel', () => {
    // The second parcel of each pair is 0, 1, 63 or 64: around where a shorter form would do.
    const pair = (parcel) => (BigInt(parcel) << 16n) | [0n, 1n, 63n, 64n][(parcel >> 6) & 3];
    const twoParcels = (parcel) =>
      /^(00[67]|01.|02[01]|04[01]|1[0-3].)/.test(parcel.toString(8).padStart(6, '0'));
    const bits = Array.from({ length: 65536 }, (_, parcel) =>
      twoParcels(parcel)
        ? pair(parcel).toString(16).padStart(8, '0')
        : parcel.toString(16).padStart(4, '0'),
    ).join('');
    roundTrip(
      bits.match(/.{16}/g).map((digits) => BigInt(`0x${digits}`)),
      0o200,
      0o1000,
      true,
    );
  });

  test('for any words at all, from any start', () => {
    const property = fc.property(
      fc.nat(),
      fc.constantFrom(0, 0o200, 0o7777),
      fc.boolean(),
      (seed, origin, isAllCode) => {
        const random = new Random(seed);
        const length = random.between(1, 12);
        const place = () => 4 * origin + random.below(4 * length);
        // Branches into the words themselves make labels, some in the middle of an instruction.
        const half = () =>
          random.chance(0.3)
            ? (random.between(6, 15) << 25) | place()
            : random.chance(0.2)
              ? random.below(3)
              : random.next();
        const words = Array.from({ length }, () => (BigInt(half()) << 32n) | BigInt(half()));
        roundTrip(words, origin, place(), isAllCode);
      },
    );
    fc.assert(property, { seed: 1976, numRuns: 400 });
  });
});

test('disassembly tells code from data by following branches', () => {
  const source = cal('J ON', "DATA 'some text'", 'ON: = *', 'S1 =1.5,0', 'STOP');
  const lines = sourceOfModule(moduleOfImage(programOf(source), 'X'), false).map((line) =>
    line.replace(/ +/g, ' '),
  );
  expect(lines).toContain('X J L1 ; 200a 006000 001012');
  expect(lines).toContainEqual(expect.stringMatching(/^L1 S1 O'204,0 /));
  expect(lines).toContainEqual(expect.stringMatching(/^ CON O'0400016000000000000000 ; 204a 1.5$/));
});

test('disassembly passes over a vast space, and an entry point before its block', () => {
  const [module] = modulesOf(cal('IDENT X', 'ENTRY X', 'X: EX', 'END'));
  const blocks = module.blocks.map((block) => ({ ...block, length: 2 ** 24 - 1 }));
  const entries = [{ ...module.entries[0], parcel: -1 }];
  const lines = sourceOfModule({ ...module, blocks, entries, start: undefined }, false);
  expect(lines).toContainEqual(expect.stringMatching(/^ +BSS +16777214 /));
});
