/** The three views of a run, as tabs. */
import type { JSX } from 'preact';
import { MachineView } from './machine/machine-view.js';
import { ResultsView } from './results/results-view.js';
import { catchUp } from './running.js';
import { activity, pause, type Tab, tab, TABS } from './state.js';
import { TimelineView } from './timeline/timeline-view.js';

const VIEWS: Record<Tab, () => JSX.Element | null> = {
  Timeline: TimelineView,
  Machine: MachineView,
  Results: ResultsView,
};

function choose(name: Tab): void {
  tab.value = name;
  if (name !== 'Machine' && activity.value === undefined) {
    catchUp();
  }
}

function onKey({ key }: KeyboardEvent): void {
  const step = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[key];
  if (step !== undefined) {
    choose(TABS[(TABS.indexOf(tab.value) + step) % TABS.length]);
    document.getElementById(`tab-${tab.value}`)?.focus();
  }
}

export function Views(): JSX.Element {
  const View = VIEWS[tab.value];
  const wait =
    activity.value === 'running' ? 'Running. Stop shows how far it has come.' : undefined;
  return (
    <section class="pane views" aria-label="The run">
      <div class="pane-bar" role="tablist" aria-label="Views of the run" onKeyDown={onKey}>
        {TABS.map((name) => (
          <button
            role="tab"
            id={`tab-${name}`}
            aria-selected={name === tab.value}
            aria-controls="view"
            tabIndex={name === tab.value ? 0 : -1}
            onClick={() => choose(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div id="view" role="tabpanel" aria-labelledby={`tab-${tab.value}`}>
        {pause.value ? <View /> : <p class="empty">{wait ?? 'Nothing has run yet.'}</p>}
      </div>
    </section>
  );
}
