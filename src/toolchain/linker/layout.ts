/**
 * Where each block goes, as the loader of COS-Tools has it: from word 200 with no gaps, by type,
 * then by name in order of first appearance, then by module. Common blocks of one name overlay.
 */
import { BLOCK_TYPES, isCommon, type ObjectBlock } from '../../base/formats/object-module.js';
import { PROGRAM_ORIGIN } from '../../base/formats/program.js';
import type { WordAddress } from '../../base/isa/address.js';
import { BLOCK_WORDS } from '../../base/model/sizes.js';

export interface Layout {
  addresses: Map<ObjectBlock, WordAddress>;
  /** The first word that is used, and the one after the last. */
  origin: WordAddress;
  end: WordAddress;
}

export function layOutBlocks(blocks: readonly ObjectBlock[]): Layout {
  const layout: Layout = { addresses: new Map(), origin: PROGRAM_ORIGIN, end: PROGRAM_ORIGIN };

  for (const block of blocks.filter(({ absolute }) => absolute)) {
    layout.addresses.set(block, 0);
    layout.end = Math.max(layout.end, block.length);
    for (const offset of block.words.keys()) {
      layout.origin = Math.min(layout.origin, offset);
    }
  }

  for (const type of BLOCK_TYPES) {
    const ofType = blocks.filter((block) => !block.absolute && block.type === type);
    for (const group of byName(ofType)) {
      const groupStart = alignedFor(group, layout.end);
      for (const block of group) {
        const address = isCommon(type) ? groupStart : alignedFor([block], layout.end);
        layout.addresses.set(block, address);
        layout.end = Math.max(layout.end, address + block.length);
      }
    }
  }

  // An absolute program may end below word 200.
  const ends = blocks.map((block) =>
    block.length > 0 ? (layout.addresses.get(block) ?? 0) + block.length : 0,
  );
  return { ...layout, end: ends.reduce((most, end) => Math.max(most, end), layout.origin) };
}

function byName(blocks: readonly ObjectBlock[]): Iterable<ObjectBlock[]> {
  const groups = new Map(blocks.map(({ name }): [string, ObjectBlock[]] => [name, []]));
  blocks.forEach((block) => groups.get(block.name)?.push(block));
  return groups.values();
}

function alignedFor(blocks: readonly ObjectBlock[], address: WordAddress): WordAddress {
  const unit = blocks.some(({ aligned }) => aligned) ? BLOCK_WORDS : 1;
  return Math.ceil(address / unit) * unit;
}
