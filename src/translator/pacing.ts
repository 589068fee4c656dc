/**
 * Whether translated code is paying its way. To enter it and come back costs as much as some 30
 * interpreted instructions. So a tight loop with one instruction that only the interpreter can do
 * runs ten times faster if the interpreter does it all.
 */

/** An entry that covers fewer CPs than this was not worth making. */
const LEAST_USEFUL_CLOCKS = 80;
/** In CPs: how far the entries may fall short of that, in all, before a rest. */
const PATIENCE = 100 * LEAST_USEFUL_CLOCKS;
/** In instructions. */
const REST = 20_000;

export class Pacing {
  private shortfall = 0;
  private rest = 0;

  /** Asked once for each instruction that the interpreter is about to do. */
  isResting(): boolean {
    return this.rest > 0 && this.rest-- > 0;
  }

  noteEntry(clocks: number): void {
    this.shortfall = Math.max(0, this.shortfall + LEAST_USEFUL_CLOCKS - clocks);
    if (this.shortfall > PATIENCE) {
      this.shortfall = 0;
      this.rest = REST;
    }
  }

  /** New code may join up what was in pieces. */
  noteTranslation(): void {
    this.shortfall = 0;
    this.rest = 0;
  }
}
