/** Where the linker put each block and each entry point. Addresses and lengths are octal. */
import { octal } from '../../base/arithmetic/word.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import { formatParcelAddress, type ParcelAddress } from '../../base/isa/address.js';
import { table } from '../../base/source/wording.js';
import type { Layout } from './layout.js';

export interface PlacedEntry {
  module: ObjectModule;
  address: ParcelAddress;
}

export function loadMap(
  modules: readonly ObjectModule[],
  { addresses, end }: Layout,
  entries: ReadonlyMap<string, PlacedEntry>,
  start: ParcelAddress,
): string {
  const blocks = modules
    .flatMap((module) =>
      module.blocks.map((block) => ({ module, block, address: addresses.get(block) ?? 0 })),
    )
    .filter(({ block }) => block.length > 0)
    .sort((a, b) => a.address - b.address)
    .map(({ module, block, address }) => [
      octal(address),
      octal(block.length),
      block.absolute ? 'absolute' : block.type,
      block.name,
      module.name,
      module.file ?? '',
    ]);

  const users = new Map<string, string[]>();
  for (const { name, externals } of modules) {
    externals.forEach((external) => users.set(external, [...(users.get(external) ?? []), name]));
  }
  const points = [...entries]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { module, address }]) => [
      name,
      formatParcelAddress(address),
      module.name,
      users.get(name)?.join(' ') ?? '',
    ]);

  return [
    `The program starts at ${formatParcelAddress(start)}, and ends before word ${octal(end)}.`,
    '',
    ...table('rrllll', [['Address', 'Length', 'Type', 'Block', 'Module', 'File'], ...blocks]),
    '',
    ...table('lrll', [['Entry', 'Address', 'Module', 'Used by'], ...points]),
    '',
  ].join('\n');
}
