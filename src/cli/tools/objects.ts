/** `cray1 asm`, `link` and `lib`: the steps from source to program, one at a time. */
import { writeExecutable, writeHexImage } from '../../base/formats/binaries/executable.js';
import { writeLibrary, writeObjects } from '../../base/formats/binaries/write.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import { bytesOfWords } from '../../base/formats/words.js';
import { isFortran } from '../../base/source/text.js';
import { table } from '../../base/source/wording.js';
import { bootImageOf, wordsFromZero } from '../../system/installation/images.js';
import { translate, type Translation } from '../../toolchain/driver/build.js';
import { startOf } from '../../toolchain/linker/start.js';
import { UsageError } from '../exit.js';
import { guard, SOURCE_FILES } from '../files/file-guard.js';
import { readFile } from '../files/files.js';
import {
  buildOptions,
  inputOf,
  linkFiles,
  readingFormat,
  readInputs,
  showDiagnostics,
  showVerdicts,
  type SourceFlags,
} from '../files/inputs.js';
import type { Terminal } from '../host/terminal.js';
import { building } from '../host/v8-flags.js';
import { nameFromPath } from '../job/start.js';
import { emit, pathLike } from './output.js';

export const IMAGE_FORMATS = ['cos', 'raw', 'hex'] as const;
const LIBRARY = 'a library';
const EXTENSIONS = { cos: '.abs', raw: '.bin', hex: '.hex' };

export interface ObjectFlags extends SourceFlags {
  output?: string;
  listing?: string;
  name?: string;
  map?: string;
  format?: (typeof IMAGE_FORMATS)[number];
  bootable?: boolean;
}

export async function asm(paths: string[], flags: ObjectFlags, terminal: Terminal): Promise<void> {
  const outputs =
    flags.output === undefined ? paths.map((path) => pathLike(path, '.obj')) : [flags.output];
  outputs.forEach((path, n) => guard.reserve(path, `the object of ${paths[n]}`, SOURCE_FILES));
  guard.reserve(flags.listing, 'the listing', SOURCE_FILES);
  const inputs = readInputs(paths);
  const binary = inputs.findIndex((input) => 'modules' in input);
  if (binary >= 0) {
    throw new UsageError(`${paths[binary]} is not a source: it has been assembled already`);
  }

  const fortran = paths.find(isFortran);
  if (fortran !== undefined) {
    throw new UsageError(`${fortran} is FORTRAN: use cray1 compile`);
  }

  const options = { ...buildOptions(paths, flags), listing: flags.listing !== undefined };
  const translations = inputs.map((input, n) =>
    building(() =>
      translate([input], { ...options, moduleName: flags.name ?? nameFromPath(paths[n]) }),
    ),
  );
  const units = translations.flatMap((translation) => translation.units);
  if (flags.listing !== undefined) {
    await emit(
      flags.listing,
      units.map(({ listing = '' }) => listing),
      terminal,
    );
  }
  showDiagnostics(
    translations.flatMap(({ diagnostics }) => diagnostics),
    terminal,
    'no object was written',
  );

  const modules = units.map((unit) => withStart(unit.modules));
  for (const [n, path] of outputs.entries()) {
    await emit(
      path,
      [
        readingFormat(
          path,
          () => writeObjects(outputs.length === 1 ? modules.flat() : modules[n]),
          'write',
        ),
      ],
      terminal,
    );
  }
}

/** An object does not say where its instructions are. With no entry point, nothing could reach them. */
function withStart(modules: ObjectModule[]): ObjectModule[] {
  const [first, ...rest] = modules;
  const needsOne = first?.entries.length === 0 && modules.every(({ start }) => start === undefined);
  return needsOne ? [{ ...first, start: startOf(first) }, ...rest] : modules;
}

export async function linkCommand(
  paths: string[],
  flags: ObjectFlags,
  terminal: Terminal,
): Promise<void> {
  const { format = 'cos', output = pathLike(paths[0], EXTENSIONS[format]), map, bootable } = flags;
  if (bootable && format === 'cos') {
    throw new UsageError('--bootable is for an image of memory: add --format raw or --format hex');
  }
  guard.reserve(output, 'the output', SOURCE_FILES);
  guard.reserve(map, 'the load map', SOURCE_FILES);
  const { program, loadMap } = building(() =>
    linkFiles(paths, flags, terminal, 'nothing was written'),
  );

  const image = bootable ? bootImageOf : wordsFromZero;
  const writers = {
    cos: () => writeExecutable(program, nameFromPath(output)),
    raw: () => bytesOfWords(image(program)),
    hex: () => writeHexImage(image(program)),
  };
  await emit(output, [writers[format]()], terminal);
  if (map !== undefined) {
    await emit(map, [loadMap?.() ?? ''], terminal);
  }
}

export async function lib(paths: string[], flags: ObjectFlags, terminal: Terminal): Promise<void> {
  const { output } = flags;
  // A library can be made from itself and more.
  const inputs = paths.map((path) => inputOf(path, readFile(path, LIBRARY)));
  inputs.forEach((input, n) => {
    if (!('kind' in input && input.kind === 'library')) {
      guard.noteInput(paths[n], 'an input');
    }
  });
  guard.reserve(output, LIBRARY, SOURCE_FILES);

  const translation = building(() => translate(inputs, buildOptions(paths, flags)));
  showDiagnostics(translation.diagnostics, terminal, 'no library was written');
  showVerdicts(translation.loops, flags, terminal);
  if (output === undefined) {
    contents(translation).forEach((line) => terminal.print(line));
  } else {
    const members = membersOf(translation, terminal);
    await emit(output, [readingFormat(output, () => writeLibrary(members), 'write')], terminal);
  }
}

function contents({ units }: Translation): string[] {
  const rows = units
    .flatMap(({ modules }) => modules)
    .map(({ name, blocks, entries, externals }) => [
      name,
      String(blocks.reduce((sum, { length }) => sum + length, 0)),
      entries.map((entry) => entry.name).join(' ') +
        (externals.length > 0 ? `; needs ${externals.join(' ')}` : ''),
    ]);
  return table('lrl', [['Module', 'Words', 'Entry points'], ...rows]);
}

/** A module replaces an earlier one that has any of the same entry points. */
function membersOf({ units }: Translation, terminal: Terminal): ObjectModule[] {
  const members = new Set<ObjectModule>();
  const owners = new Map<string, ObjectModule>();
  for (const module of units.flatMap(({ modules }) => modules)) {
    for (const { name } of module.entries) {
      const earlier = owners.get(name);
      if (earlier !== undefined && members.delete(earlier)) {
        terminal.message(
          `note: ${module.name} (${module.file}) replaces ${earlier.name} (${earlier.file}): both have ${name}`,
        );
      }
      owners.set(name, module);
    }
    members.add(module);
  }

  // COS-Tools' loader takes two members of one name for the same.
  const names = new Set<string>();
  return [...members].map((module) => {
    const name = names.has(module.name) ? (module.entries.at(0)?.name ?? module.name) : module.name;
    names.add(name);
    return { ...module, name };
  });
}
