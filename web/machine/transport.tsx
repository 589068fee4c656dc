/** Stepping either way, by instruction or by CP, and animation. */
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Move } from '../../src/workbench/running/session.js';
import { enqueue, moveNow, resume, stop } from '../running.js';
import { activity, hasEnded, isAtRest, pause } from '../state.js';

/** In CPs a second. */
const SPEEDS = [1, 3, 10, 30, 100, 1000];
/** After a hitch, an animation goes on from where it was, and does not leap. */
const LONGEST_FRAME_SECONDS = 0.1;

const speed = signal(10);
let stepsWaiting = 0;

/** A key that is held down repeats faster than the machine steps, and the excess is dropped. */
function step(moveFrom: (clock: number) => Move): void {
  if (activity.value === 'animating') {
    stop();
  }
  if (isAtRest.value && stepsWaiting < 8) {
    stepsWaiting++;
    const move = async (): Promise<void> =>
      void (await moveNow(moveFrom(pause.value?.scene.clock ?? 0)));
    void enqueue('stepping', move).finally(() => stepsWaiting--);
  }
}

async function animate(isStopped: () => boolean): Promise<void> {
  if (hasEnded.value) {
    await moveNow({ to: 'start' });
  }
  let owed = 1;
  let before = performance.now();
  while (!isStopped()) {
    const clocks = Math.floor(owed);
    if (clocks > 0) {
      const { reason } = await moveNow({ to: 'later clock', clocks, obeysBreakpoints: true });
      if (reason !== 'moved') {
        return;
      }
    }
    // Not animation frames: a hidden tab gets none, and Stop would have to wait for one.
    await new Promise((resolve) => setTimeout(resolve, 16));
    const now = performance.now();
    owed += speed.value * Math.min(LONGEST_FRAME_SECONDS, (now - before) / 1000) - clocks;
    before = now;
  }
}

function Stepper(props: { unit: string; back: (clock: number) => Move; on: Move }): JSX.Element {
  const { unit, back, on } = props;
  return (
    <span class="joined" role="group" aria-label={`Step by ${unit}`}>
      <button
        aria-label={`Back one ${unit}`}
        aria-disabled={pause.value?.isAtStart}
        onClick={() => step(back)}
      >
        ‹
      </button>
      <span>{unit}</span>
      <button
        aria-label={`Forward one ${unit}`}
        aria-disabled={hasEnded.value}
        onClick={() => step(() => on)}
      >
        ›
      </button>
    </span>
  );
}

export function Transport(): JSX.Element {
  const isAnimating = activity.value === 'animating';
  return (
    <div class="toolbar">
      <span class="joined">
        <button onClick={() => step(() => ({ to: 'start' }))}>Start</button>
        <button
          aria-label="Back to a breakpoint"
          title="Back to a breakpoint"
          onClick={() => isAtRest.value && void resume('previous stop')}
        >
          «
        </button>
      </span>
      <Stepper
        unit="instruction"
        back={() => ({ to: 'previous instruction' })}
        on={{ to: 'next instruction' }}
      />
      <Stepper
        unit="CP"
        back={(clock) => ({ to: 'clock', clock: Math.max(0, clock - 1) })}
        on={{ to: 'later clock', clocks: 1 }}
      />
      <span class="joined">
        <button
          class="animate"
          onClick={() => (isAnimating ? stop() : void enqueue('animating', animate))}
        >
          {isAnimating ? 'Pause' : 'Animate'}
        </button>
        <select
          aria-label="Speed"
          onChange={(event) => (speed.value = Number(event.currentTarget.value))}
        >
          {SPEEDS.map((value) => (
            <option value={value} selected={value === speed.value}>
              {value} CP/s
            </option>
          ))}
        </select>
      </span>
    </div>
  );
}
