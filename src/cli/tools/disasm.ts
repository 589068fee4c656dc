/** `cray1 disasm`: an executable, an object, a library or an image of memory, as CAL. */
import { moduleOfImage } from '../../base/formats/binaries/executable.js';
import { readBinary } from '../../base/formats/binaries/read.js';
import { isBinary } from '../../base/formats/binaries/tables.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import { LARGEST_PROGRAM } from '../../base/formats/program.js';
import { WORD_BYTES, wordsOfBytes } from '../../base/formats/words.js';
import { firstParcelOf } from '../../base/isa/address.js';
import { sourceOfModule } from '../../toolchain/disassembly/source.js';
import { UsageError } from '../exit.js';
import { guard, STANDARD_STREAM } from '../files/file-guard.js';
import { readFile } from '../files/files.js';
import { readingFormat } from '../files/inputs.js';
import type { Terminal } from '../host/terminal.js';
import { nameFromPath } from '../job/start.js';
import { emit } from './output.js';

export interface DisasmFlags {
  output?: string;
  origin?: number;
  all?: boolean;
}

export async function disasm(path: string, flags: DisasmFlags, terminal: Terminal): Promise<void> {
  const { output = STANDARD_STREAM, origin } = flags;
  guard.reserve(output, 'the output', /\.abs$/i);
  const bytes = readFile(path);
  const isImage = origin !== undefined || !isBinary(bytes);
  const modules = isImage
    ? [imageModule(path, bytes, origin ?? 0)]
    : readingFormat(path, () => readBinary(bytes, path).modules);

  // An image does not say where it starts, so there is no flow of control to follow.
  const isAllCode = isImage || flags.all === true;
  const lines = readingFormat(
    path,
    () => modules.flatMap((module) => sourceOfModule(module, isAllCode)),
    'disassemble',
  );
  await emit(
    output,
    lines.map((line) => `${line}\n`),
    terminal,
  );
}

function imageModule(path: string, bytes: Uint8Array, origin: number): ObjectModule {
  const words = bytes.length / WORD_BYTES;
  if (!Number.isInteger(words) || words === 0) {
    const reason = `it is no COS executable, object or library, and its ${bytes.length} bytes are not a whole number of words`;
    throw new UsageError(`cannot disassemble ${path}: ${words === 0 ? 'it is empty' : reason}`);
  }
  if (origin + words > LARGEST_PROGRAM) {
    throw new UsageError(`cannot disassemble ${path}: it goes past the end of a CRAY-1's memory`);
  }
  const image = {
    origin,
    words: BigUint64Array.from(wordsOfBytes(bytes)),
    start: firstParcelOf(origin),
  };
  return moduleOfImage(image, nameFromPath(path));
}
