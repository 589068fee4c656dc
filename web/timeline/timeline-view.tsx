/** The timeline: instructions against CPs. A pinned run is drawn under it, at the same scale. */
import { computed, effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { grouped } from '../../src/base/source/wording.js';
import { LONGEST_TEXT_SETTING } from '../../src/workbench/storage/work.js';
import type { Recording } from '../../src/workbench/views/recording.js';
import { editSettings, shelfId } from '../keeping.js';
import { Comparison, PinButton } from '../results/pinning.js';
import { enqueue, moveNow, record } from '../running.js';
import * as page from '../state.js';
import { Chart } from './chart.js';
import { Legend, Story } from './explanation.js';
import { ZOOM_STEP, zoomedAbout } from './gestures.js';
import { shapeAt, type Spot, type View, type Viewport } from './viewport.js';

interface Pick {
  recording: Recording;
  spot: Spot;
}

/** Undefined until the user has moved the view of this recording. */
const chosenView = signal<View | undefined>();
const pointed = signal<Pick | undefined>();
const selected = signal<Pick | undefined>();
const explained = computed(() => pointed.value ?? selected.value);
/** The main chart's, as it was last drawn. */
let mainPort: Viewport | undefined;

page.recording.subscribe(() => {
  chosenView.value = undefined;
  pointed.value = undefined;
  selected.value = undefined;
});

effect(() => {
  const pick = page.tab.value === 'Timeline' ? explained.value : undefined;
  // A pinned run's lines are those of an earlier text.
  if (pick === undefined || pick.recording !== page.recording.value) {
    page.litLines.value = {};
  } else {
    const { line, waits } = shapeAt(pick.recording, pick.spot.row);
    page.litLines.value = { own: line, blamed: waits[pick.spot.wait ?? -1]?.blamedLine };
  }
});

function mainView(port: Viewport): View {
  mainPort = port;
  return chosenView.value ?? port.opening();
}

/** The view of one chart that is as far from where it opened as another's is. */
function matching(view: View, from: Viewport, to: Viewport): View {
  const shift = to.clockAt(to.recording.focus) - from.clockAt(from.recording.focus);
  return { ...view, top: to.rowAt(from.clockAt(view.top) + shift), left: view.left + shift };
}

function changeView(change: (port: Viewport, view: View) => View): void {
  if (mainPort !== undefined) {
    chosenView.value = change(mainPort, mainView(mainPort));
  }
}

function Pane({ recording, isMain }: { recording: Recording; isMain: boolean }): JSX.Element {
  const spotOf = (pick: Pick | undefined): Spot | undefined =>
    pick?.recording === recording ? pick.spot : undefined;
  const main = (port: Viewport): Viewport => mainPort ?? port;
  return (
    <Chart
      name={isMain ? 'Timeline' : 'Timeline of the pinned run'}
      recording={recording}
      spot={spotOf(explained.value)}
      selected={spotOf(selected.value)}
      playhead={isMain && !page.hasEnded.value ? page.pause.value?.scene.clock : undefined}
      viewIn={(port) =>
        isMain ? mainView(port) : matching(mainView(main(port)), main(port), port)
      }
      onView={(view, port) => (chosenView.value = isMain ? view : matching(view, port, main(port)))}
      onPoint={(spot) => (pointed.value = spot && { recording, spot })}
      onSelect={(spot) => (selected.value = spot && { recording, spot })}
    />
  );
}

/** A slider over the whole run. Only part of a long one is in hand, and the rest is fetched on release. */
function RunSlider({ recording }: { recording: Recording }): JSX.Element {
  const { clocks, runClocks, focus } = recording;
  const first = recording.isFromStart ? 0 : clocks[0];
  const last = recording.isToEnd ? runClocks : clocks[clocks.length - 1];
  const isInHand = (clock: number): boolean => clock >= first && clock <= last;
  const clock = Math.round(
    chosenView.value ? (mainPort?.clockAt(chosenView.value.top) ?? 0) : clocks[focus],
  );
  return (
    <input
      type="range"
      class="run-slider"
      aria-label="Place in the run"
      aria-valuetext={`CP ${grouped(clock)} of ${grouped(runClocks)}`}
      max={runClocks}
      value={clock}
      style={{ '--from': `${(100 * first) / runClocks}%`, '--to': `${(100 * last) / runClocks}%` }}
      onInput={({ currentTarget: { valueAsNumber: to } }) =>
        isInHand(to) && changeView((port, view) => ({ ...view, top: port.rowAt(to), left: to }))
      }
      onChange={({ currentTarget: { valueAsNumber: to } }) =>
        isInHand(to) || void record(String(to))
      }
    />
  );
}

function goTo(event: SubmitEvent): void {
  event.preventDefault();
  const from = String(new FormData(event.target as HTMLFormElement).get('from'));
  // Looking about in an example is no reason to copy it to the shelf.
  if (shelfId.value === undefined) {
    page.work.value = { ...page.work.value, settings: { ...page.work.value.settings, from } };
  } else {
    editSettings({ from });
  }
  void record(from);
}

function showMachine({ recording, spot }: Pick): void {
  const { waits } = shapeAt(recording, spot.row);
  const clock = recording.clocks[spot.row] + (waits[spot.wait ?? -1]?.from ?? 0);
  page.tab.value = 'Machine';
  void enqueue('stepping', async () => void (await moveNow({ to: 'clock', clock })));
}

function Toolbar(): JSX.Element {
  const zoom = (factor: number) => () =>
    changeView((port, view) => zoomedAbout(port, view, factor, selected.value?.spot));
  return (
    <div class="toolbar">
      <form class="row" onSubmit={goTo}>
        <label>
          From{' '}
          <input
            name="from"
            size={15}
            placeholder="CP, LABEL, :line"
            title="A CP, a label or :14 for a line. LOOP#3 is the third time at LOOP."
            maxLength={LONGEST_TEXT_SETTING}
            key={page.opened.value}
            defaultValue={page.work.peek().settings.from}
          />
        </label>
        <button>Go</button>
      </form>
      <span class="joined">
        <button aria-label="Zoom out" onClick={zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={zoom(ZOOM_STEP)}>
          +
        </button>
        <button onClick={() => changeView((port) => port.whole())}>Fit</button>
      </span>
      <PinButton />
    </div>
  );
}

function Explanation(): JSX.Element {
  const [pick, chosen] = [explained.value, selected.value];
  return (
    <div class="explanation">
      <p role="status">
        {pick ? (
          <Story {...pick} />
        ) : (
          <span class="faint">
            Point at a wait to see its cause. Scroll or drag to move; Ctrl and the wheel zoom.
          </span>
        )}
      </p>
      {chosen && chosen.recording === page.recording.value && (
        <button onClick={() => showMachine(chosen)}>Show the machine here</button>
      )}
    </div>
  );
}

export function TimelineView(): JSX.Element {
  const recording = page.recording.value;
  const pinned = page.pinned.value?.recording;
  if (recording === undefined || recording.clocks.length === 0) {
    const isComing = page.activity.value !== undefined;
    return <p class="empty">{isComing ? 'Drawing the timeline.' : 'No instruction has issued.'}</p>;
  }
  const other = pinned === recording ? undefined : pinned;
  return (
    <div class="timeline" aria-busy={page.activity.value === 'recording'}>
      <Toolbar />
      <RunSlider recording={recording} />
      <Pane recording={recording} isMain />
      {other && <Comparison />}
      {other && <Pane recording={other} isMain={false} />}
      <Explanation />
      <Legend recordings={other ? [recording, other] : [recording]} />
    </div>
  );
}
