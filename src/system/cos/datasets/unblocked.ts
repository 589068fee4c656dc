/**
 * A dataset with no control words, which a program reads and writes by whole blocks and in any
 * order. TEDI keeps a long text in one. It is scratch space, and never goes to the host.
 */
import { BLOCK_BYTES, blocksOf } from '../../../base/formats/datasets/blocked.js';
import { joinBytes } from '../../../base/formats/words.js';
import type { Undo } from '../undo.js';

export class UnblockedDataset {
  /** By number. One that was passed over reads as zeros. */
  private blocks = new Map<number, Uint8Array>();
  private end = 0;

  /** In blocks. */
  get length(): number {
    return this.end;
  }

  /** Fewer come if the dataset ends first. */
  read(first: number, count: number): Uint8Array {
    const length = Math.max(0, Math.min(count, this.end - first));
    return joinBytes(
      Array.from({ length }, (_, n) => this.blocks.get(first + n) ?? new Uint8Array(BLOCK_BYTES)),
    );
  }

  write(first: number, bytes: Uint8Array): void {
    [...blocksOf(bytes)].forEach((block, n) => this.blocks.set(first + n, block));
    this.end = Math.max(this.end, first + bytes.length / BLOCK_BYTES);
  }

  save(): Undo {
    const { end } = this;
    const blocks = new Map(this.blocks);
    return () => Object.assign(this, { end, blocks: new Map(blocks) });
  }
}
