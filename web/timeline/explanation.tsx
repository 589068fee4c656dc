/** What is being pointed at, in words; or, when nothing is, the key to the picture. */
import type { JSX } from 'preact';
import { counted, grouped } from '../../src/base/source/wording.js';
import { HOLD_CAUSES } from '../../src/hardware/cpu/timing/holds.js';
import type { Recording } from '../../src/workbench/views/recording.js';
import { Swatch } from './swatch.js';
import { rowIssuedIn, shapeAt, type Spot } from './viewport.js';

function storyOf(recording: Recording, { row, wait }: Spot): string {
  const { waits, firstResult, end, chainedTo } = shapeAt(recording, row);
  const clock = recording.clocks[row];
  if (wait !== undefined) {
    return `waits ${waits[wait].explanation}.`;
  }
  const producers = chainedTo.map((offset) => {
    const producer = rowIssuedIn(recording, clock + offset);
    return producer === undefined ? 'an earlier instruction' : shapeAt(recording, producer).place;
  });
  const waited = waits.length > 0 ? `, after ${counted(-waits[0].from, 'CP')} of waiting` : '';
  const chained = producers.length > 0 ? `, chained to ${producers.join(' and ')}` : '';
  const [first, last] = [firstResult, end - 1].map((offset) => grouped(clock + offset));
  const result = firstResult > 1 ? ` Its result is ready in CP ${first}.` : '';
  const results = end > firstResult ? ` Its elements stream from CP ${first} to ${last}.` : result;
  return `issues in CP ${grouped(clock)}${waited}${chained}.${results}`;
}

export function Story({ recording, spot }: { recording: Recording; spot: Spot }): JSX.Element {
  const { place, text } = shapeAt(recording, spot.row);
  return (
    <>
      <code>{text}</code> ({place}) {storyOf(recording, spot)}
    </>
  );
}

export function Legend({ recordings }: { recordings: readonly Recording[] }): JSX.Element {
  const seen = new Set(
    recordings.flatMap(({ shapes }) =>
      shapes.flatMap(({ waits }) => waits.map(({ cause }) => cause)),
    ),
  );
  return (
    <p class="legend">
      <span class="key">
        <span class="swatch executing" />
        executing
      </span>
      <span class="key">
        <span class="swatch streaming" />
        streaming
      </span>
      <span class="key">
        <span class="chain-mark" aria-hidden="true">
          ↓
        </span>
        chain
      </span>
      <span class="faint">Waiting for:</span>
      {HOLD_CAUSES.filter((cause) => seen.has(cause)).map((cause) => (
        <Swatch cause={cause} />
      ))}
    </p>
  );
}
