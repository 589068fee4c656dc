/** Keeping one run, to compare the next ones with. */
import type { JSX } from 'preact';
import { counted, grouped, percent } from '../../src/base/source/wording.js';
import { order, pause, pinned, profile, recording } from '../state.js';

function pin(): void {
  if (pause.value !== undefined && recording.value !== undefined) {
    pinned.value = {
      title: order.value?.executable ?? order.value?.work.title ?? '',
      totals: pause.value.totals,
      profile: profile.value,
      recording: recording.value,
    };
  }
}

export function PinButton(): JSX.Element {
  const isThisOne = pinned.value !== undefined && pinned.value.totals === pause.value?.totals;
  return (
    <span class="joined pin">
      <button aria-disabled={isThisOne} onClick={pin}>
        {isThisOne ? 'Pinned: now change it, and run' : 'Pin this run'}
      </button>
      {pinned.value && <button onClick={() => (pinned.value = undefined)}>Unpin</button>}
    </span>
  );
}

export function Comparison(): JSX.Element | null {
  if (pinned.value === undefined || pause.value === undefined) {
    return null;
  }
  const before = pinned.value.totals.clocks;
  const gain = before - pause.value.totals.clocks;
  const change = `${counted(Math.abs(gain), 'CP')} ${gain > 0 ? 'fewer' : 'more'} (${percent(Math.abs(gain), before)})`;
  return (
    <p class="comparison">
      Pinned: {pinned.value.title}, {grouped(before)} CPs. This run took{' '}
      <strong>{gain === 0 ? 'the same' : change}</strong>.
    </p>
  );
}
