/**
 * Whether translated code is paying its way. Results never depend on this, only speed.
 *
 * To enter translated code and come back costs as much as some 30 interpreted instructions. So a
 * tight loop with one instruction that only the interpreter can do is quicker left to it whole.
 * And to translate costs thousands, so a program that keeps making new code must run it for longer
 * before it is translated.
 */

/** An entry that covers fewer CPs than this was not worth making. */
const LEAST_USEFUL_CLOCKS = 80;
/** In CPs: how far the entries may fall short of that, in all, before a rest. */
const PATIENCE = 100 * LEAST_USEFUL_CLOCKS;
/** In instructions. */
const REST = 20_000;

/** In instructions: a cache of code that fills sooner than this has cost more than it saved. */
const USEFUL_CACHE_LIFE = 20_000_000;
const MOST_WARINESS = 64;

export class Pacing {
  /** How many times the usual number of visits an instruction needs, to be translated. */
  wariness = 1;

  private shortfall = 0;
  private rest = 0;
  private lastFull = 0;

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

  /** `instructions` is the machine's count. */
  noteFullCache(instructions: number): void {
    const wasWasted = instructions - this.lastFull < USEFUL_CACHE_LIFE;
    const wariness = wasWasted ? 4 * this.wariness : this.wariness / 2;
    this.wariness = Math.max(1, Math.min(MOST_WARINESS, wariness));
    this.lastFull = instructions;
  }
}
