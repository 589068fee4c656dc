/** The commands that work on files and run nothing, with their options. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { isName, LONGEST_NAME } from '../../toolchain/cal/reading/names.js';
import { withFortranOptions, withIncludeOption, withSourceOptions } from '../files/inputs.js';
import type { Terminal } from '../host/terminal.js';
import { parseCount } from '../options.js';
import { compileCommand, type CompileFlags } from './compile.js';
import { type DatasetFlags, listDataset, RECORD_FORMS, unpackDataset } from './dataset.js';
import { disasm, type DisasmFlags } from './disasm.js';
import { asm, IMAGE_FORMATS, lib, linkCommand, type ObjectFlags } from './objects.js';
import { packDataset } from './pack.js';

export function addObjectCommands(cray1: Command, terminal: Terminal): void {
  withSourceOptions(cray1.command('asm'))
    .summary('assemble CAL to COS object files')
    .description('Assemble each source to NAME.obj in this folder, or all of them to one file.')
    .argument('<file...>', 'CAL sources')
    .option('-o, --output <file>', 'the object file')
    .option('-l, --listing <file>', 'write a listing with a cross-reference; - is standard output')
    .option('--name <name>', "for a module that has no IDENT, in place of its file's", parseName)
    .action((paths: string[], flags: ObjectFlags) => asm(paths, flags, terminal));

  withFortranOptions(withIncludeOption(cray1.command('compile')))
    .summary('compile FORTRAN to COS object files, or to CAL')
    .description('Compile each source to NAME.obj in this folder, or all of them to one file.')
    .argument('<file...>', 'FORTRAN sources')
    .option('-o, --output <file>', 'the file to write; - is standard output')
    .option('-S, --assembly', 'write the CAL, to NAME.s')
    .action((paths: string[], flags: CompileFlags) => compileCommand(paths, flags, terminal));

  withFortranOptions(withSourceOptions(cray1.command('link')))
    .summary('link a COS executable, or an image of memory')
    .description('Link a program, and write it to NAME.abs, NAME.bin or NAME.hex in this folder.')
    .argument('<file...>', 'sources, objects and libraries')
    .option('-o, --output <file>', 'the file to write')
    .option('-m, --map <file>', 'write a load map; - is standard output')
    .addOption(
      new Option('--format <name>', 'a COS executable, big-endian words, or $readmemh').choices(
        IMAGE_FORMATS,
      ),
    )
    .option('--bootable', 'give an image an exchange package at word 0, if it has none')
    .action((paths: string[], flags: ObjectFlags) => linkCommand(paths, flags, terminal));

  withFortranOptions(withSourceOptions(cray1.command('lib')))
    .summary('make a COS library, or list what is in one')
    .description(
      'With -o, make a library, which may be one of the files. Without, list their modules.',
    )
    .argument('<file...>', 'sources, objects and libraries')
    .option('-o, --output <file>', 'the library to write')
    .action((paths: string[], flags: ObjectFlags) => lib(paths, flags, terminal));

  cray1
    .command('disasm')
    .summary('turn a program back into CAL')
    .description('Write CAL that assembles back to the same bits.')
    .argument('<file>', 'an executable, an object, a library, or a raw image of memory')
    .option('-o, --output <file>', 'in place of standard output')
    .option('--all', 'take every word for instructions, not only those that can be reached')
    .option(
      '--origin <word>',
      'the file is a raw image that starts at this octal address',
      parseOctal,
    )
    .action((path: string, flags: DisasmFlags) => disasm(path, flags, terminal));
}

export function addDatasetCommand(
  cray1: Command,
  terminal: Terminal,
  setStatus: (status: number) => void,
): void {
  const dataset = cray1
    .command('dataset')
    .description('list, unpack and pack COS blocked datasets');
  const form = (): Option =>
    new Option('--as <form>', 'of the records').choices(RECORD_FORMS).default('text');

  dataset
    .command('list')
    .description('say what files and records a dataset has')
    .argument('<dataset>')
    .option('--records', 'a line for every record')
    .action(async (path: string, flags: DatasetFlags) =>
      setStatus(await listDataset(path, flags, terminal)),
    );

  dataset
    .command('unpack')
    .description('write out its records')
    .argument('<dataset>')
    .option('-o, --output <file>', 'in place of standard output')
    .addOption(form())
    .option('--file <n>', 'only this file; the first is 1', parseCount)
    .option('--record <n>', 'only this record of a file; the first is 1', parseCount)
    .action(async (path: string, flags: DatasetFlags) =>
      setStatus(await unpackDataset(path, flags, terminal)),
    );

  dataset
    .command('pack')
    .description('make a dataset, with a file for each of these')
    .argument('<file...>', '- is standard input')
    .requiredOption('-o, --output <dataset>', 'the dataset to write')
    .addOption(form())
    .option(
      '--record-words <n>',
      'cut bytes or doubles into records of this many words',
      parseCount,
    )
    .action((paths: string[], flags: DatasetFlags & { output: string }) =>
      packDataset(paths, flags, terminal),
    );
}

function parseName(text: string): string {
  if (!isName(text) || text.length > LONGEST_NAME) {
    throw new InvalidArgumentError(
      `It must be a name of up to ${LONGEST_NAME} letters and digits.`,
    );
  }
  return text.toUpperCase();
}

function parseOctal(text: string): number {
  const digits = /^(?:0o|O')?([0-7]{1,8})$/i.exec(text)?.[1];
  if (digits === undefined) {
    throw new InvalidArgumentError('It must be an octal word address, such as 200.');
  }
  return parseInt(digits, 8);
}
