/** From addresses to the editor's lines. Under the monitor, that depends on whose turn it is. */
import type { ParcelAddress } from '../../base/isa/address.js';
import type { SourceMap } from '../../inspect/analysis/source-map.js';
import type { View } from '../../inspect/debugger/view.js';

export class Places {
  private readonly view: View;
  private readonly file: string;
  private known: { base: number; map: SourceMap } | undefined;

  /** `file` is the name of the editor's text. */
  constructor(view: View, file: string) {
    this.view = view;
    this.file = file;
  }

  /** The source map of the running program. Finding it is too slow to do for every instruction. */
  get map(): SourceMap {
    const base = this.view.machine.registers.baseAddress;
    if (this.known?.base !== base) {
      this.known = { base, map: this.view.map };
    }
    return this.known.map;
  }

  lineOf(p: ParcelAddress | undefined, map = this.map): number | undefined {
    const span = p === undefined ? undefined : map.lineAt(p);
    return span?.file === this.file ? span.line : undefined;
  }
}
