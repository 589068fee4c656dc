/** Where a module starts if it has no START. */
import type { EntryPoint, ObjectModule } from '../../base/formats/object-module.js';

/** Its first instruction. An object file does not say where that is, so its first entry point in code serves. */
export function startOf({ name, blocks, entries }: ObjectModule): EntryPoint | undefined {
  const block = blocks.findIndex(({ lines }) => lines.size > 0);
  if (block >= 0) {
    const [parcel] = blocks[block].lines.keys();
    return { name, block, parcel };
  }
  const isFromSource = entries.some(({ span }) => span !== undefined);
  const isInCode = (entry: EntryPoint): boolean =>
    ['code', 'mixed'].includes(blocks[entry.block ?? -1]?.type);
  return isFromSource ? undefined : entries.find(isInCode);
}
