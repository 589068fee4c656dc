// Each target makes one input from a seed and gives it to a reader. The reader may take it or refuse
// it, and the target says which. Anything else that is thrown is a fault.
import { readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import crc from 'crc-32';
import { readBinary } from '../../src/base/formats/binaries/read.js';
import { writeBlocked } from '../../src/base/formats/datasets/blocked.js';
import { END_OF_FILE } from '../../src/base/formats/datasets/segment.js';
import { recordOfLine } from '../../src/base/formats/datasets/text.js';
import { readSnapshot, writeSnapshot } from '../../src/base/formats/snapshot.js';
import { formatDiagnostic, FormatError, Machine } from '../../src/index.js';
import { JobFile } from '../../src/system/cos/datasets/job-file.js';
import { MemoryFile, sourceOfBytes } from '../../src/system/cos/datasets/memory-file.js';
import { Job } from '../../src/system/cos/job.js';
import { BadCall } from '../../src/system/cos/job-memory.js';
import { Meter } from '../../src/system/cos/meter.js';
import { sourceOfModule } from '../../src/toolchain/disassembly/source.js';
import { build, buildOrThrow } from '../../src/toolchain/driver/build.js';
import { readLink } from '../../src/workbench/storage/link.js';
import { fortran } from '../support/fortran.js';
import { exchangePackage, firstDifference, memoryOf } from '../support/machine.js';
import { booted } from '../support/system.js';
import { mutateBytes, mutateText, mutateTree } from './mutate.js';

const SILENCE = { print() {}, log() {} };
const SMALL_MACHINE = { memoryWords: 1 << 18 };

function filesIn(folder, ending) {
  const names = readdirSync(folder).filter((name) => ending.test(name));
  return names.map((name) => readFileSync(`${folder}/${name}`));
}

function lazy(make) {
  let value;
  return () => (value ??= make());
}

/** Returns false if the reader refuses it in the proper way. */
function unlessRefused(read) {
  try {
    return read() ?? true;
  } catch (error) {
    if (error instanceof FormatError || error instanceof BadCall) {
      return false;
    }
    throw error;
  }
}

/** Some of what builds is run a little, so that the system calls see it too. */
function buildAndRun(random, inputs, options = {}) {
  const { program, diagnostics } = build(inputs, options);
  diagnostics.forEach(formatDiagnostic);
  if (program !== undefined && random.chance(0.2)) {
    const job = new Job(program, SILENCE);
    job.catalog.input.end();
    job.run({ maxClocks: 5000 });
  }
  return program !== undefined;
}

const CAL = [
  ...filesIn('test/data/cal-cases', /\.cal$/),
  ...filesIn('examples/lessons', /\.cal$/),
].map(String);
const [CHECK, ...FORTRAN] = [
  ...filesIn('test/toolchain/fortran/programs', /\.f$/),
  ...filesIn('examples/fortran', /\.f$/),
].map(String);
const BINARIES = [
  ...filesIn('test/data/formats', /\.(obj|lib)$/),
  ...filesIn('test/data/cal-cases', /\.abs$/),
];
const DATASETS = [
  ...BINARIES,
  writeBlocked([
    ...['one', '', 'a\x1b\x28run'].map(recordOfLine),
    END_OF_FILE,
    recordOfLine('x'.repeat(4200)),
  ]),
  Buffer.from('\uFEFFplain\r\ntext\x1a', 'utf16le'),
];
const [LINK, WORK] = filesIn('test/data/formats', /\.(link|work)$/).map((bytes) =>
  String(bytes).trim(),
);

const FORMATS = [
  '(I5, F10.3, E12.4E3, L2, A)',
  "(1X, 'it''s', I3.2, 2(1P, G14.6, :), /, L7, 3HABC, A2)",
  '(SP, T9, I4, TL3, BZ, -2P, 2D20.10, TR2, SS, BN, (L1, A8), $)',
  '(O22, Z16, 2(1X, 3(A4)), R8)',
];

/** Takes a format and a record from its input, again and again, and writes and reads by them. */
const formatter = lazy(() => {
  const text = fortran(
    ['CHARACTER F*100, IN*60, OUT(4)*200, C*5', 'LOGICAL L', 'DOUBLE PRECISION D'],
    ["1 READ (5, '(A)') F, IN", "WRITE (OUT, F, IOSTAT=J) -12, 3.5E7, 1D-300, .TRUE., 'word'"],
    [
      'READ (IN, F, IOSTAT=K) I, X, D, L, C',
      'READ (IN, *, IOSTAT=K) I, X, D, L, C',
      'PRINT *, J',
      'GO TO 1',
      'END',
    ],
  );
  const lines = [];
  const { program } = buildOrThrow([{ name: 'formats.f', text }]);
  return { lines, job: new Job(program, { print: (line) => lines.push(line), log() {} }) };
});

const snapshot = lazy(() => {
  const bytes = readFileSync('test/data/formats/version-1.snapshot');
  return { bytes, ...readSnapshot(bytes) };
});

const engines = lazy(() =>
  ['interpreter', 'translator'].map((engine) => new Machine({ ...SMALL_MACHINE, engine })),
);

/** Mutation alone would never get past the checksum. */
function sealedLink(json) {
  const body = deflateRawSync(json);
  const header = Buffer.alloc(8);
  header.writeUInt32BE(Buffer.byteLength(json));
  header.writeInt32BE(crc.buf(body), 4);
  return `w1.${Buffer.concat([header, body]).toString('base64url')}`;
}

export const TARGETS = {
  cal(random) {
    const text = mutateText(random, random.pick(CAL));
    return buildAndRun(random, [{ name: 'a.cal', text }], { listing: random.chance(0.1) });
  },

  fortran(random) {
    const text = mutateText(random, random.pick(FORTRAN)) + CHECK;
    const options = { optimize: random.chance(0.8), checkBounds: random.chance(0.2) };
    return buildAndRun(random, [{ name: 'a.f', text }], options);
  },

  format(random) {
    const { job, lines } = formatter();
    job.catalog.input.add(mutateText(random, random.pick(FORMATS)));
    job.catalog.input.add(mutateText(random, "  12, 2*3.5E+2, .TRUE. 'it''s' (1,2) /"));
    const { awaitsInput, problem } = job.run();
    if (!awaitsInput) {
      throw new Error(problem?.message);
    }
    return Number(lines.pop()) === 0;
  },

  object: (random) =>
    unlessRefused(() => {
      const binary = readBinary(mutateBytes(random, random.pick(BINARIES)), 'a.obj');
      if (random.chance(0.1)) {
        binary.modules.forEach((module) => sourceOfModule(module, false));
        buildAndRun(random, [binary]);
      }
    }),

  dataset: (random) =>
    unlessRefused(() => {
      const source = sourceOfBytes(mutateBytes(random, random.pick(DATASETS)));
      const file = new JobFile('A', new MemoryFile('A', 'a', { source }), 'kept', new Meter());
      const records = file.sequential();
      while (records.readRecord() !== undefined) {
        // Any damage shows on the way.
      }
      records.backspace();
      records.skipToEnd();
      file.write(Uint8Array.of(65), true);
      file.close();
      file.forCos().readBlock(0);
    }),

  snapshot: (random) =>
    unlessRefused(() => {
      const { bytes, state, memory } = snapshot();
      const isDeep = random.chance(0.5);
      const mutated = isDeep
        ? writeSnapshot({ state: mutateTree(random, state), memory })
        : mutateBytes(random, bytes);
      const { system } = booted({}, mutated);
      const { clocks } = system.run({ maxClocks: 0 });
      system.machine.run({ maxClocks: clocks + 2000, maxSteps: system.machine.probe.steps + 2000 });
    }),

  link: (random) =>
    unlessRefused(
      () =>
        void readLink(
          random.chance(0.5) ? mutateText(random, LINK) : sealedLink(mutateText(random, WORK)),
        ),
    ),

  /** Random words, as a program and as the packages that it exchanges to. */
  words(random) {
    const image = Array.from({ length: 512 }, () => random.word());
    // Left to chance, nearly every jump and every package would lead out of memory at once.
    image.forEach((word, n) => (image[n] = n % 2 ? word : word & 0xfe00_03ff_ffff_ffffn));
    for (const at of [0, 16]) {
      image.splice(
        at,
        16,
        ...exchangePackage({
          p: random.between(128, 2047),
          la: 1 << 14,
          xa: at / 16,
          monitor: random.chance(0.7),
        }),
      );
    }
    const ends = engines().map((machine) => {
      machine.deadStart(image);
      const result = machine.run({ maxClocks: 5000 });
      return { result, ...machine.registers, vl: machine.registers.vl, vm: machine.registers.vm };
    });
    if (!isDeepStrictEqual(ends[0], ends[1]) || firstDifference(...engines().map(memoryOf)) >= 0) {
      throw new Error('the engines disagree');
    }
    return ends[0].result.instructions > 50;
  },
};
