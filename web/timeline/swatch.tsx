import type { JSX } from 'preact';
import type { HoldCause } from '../../src/hardware/cpu/timing/holds.js';
import { CAUSE_COLOURS } from '../../src/inspect/analysis/timeline/svg.js';
import { CAUSE_LETTERS, nameOf } from './causes.js';

/** A cause of waiting: its colour, its letter and its name. */
export function Swatch({ cause }: { cause: HoldCause }): JSX.Element {
  return (
    <span class="key">
      <span class="swatch" aria-hidden="true" style={{ background: CAUSE_COLOURS[cause] }}>
        {CAUSE_LETTERS[cause]}
      </span>
      {nameOf(cause)}
    </span>
  );
}
