/** The editor of the user's source, and its ties to the page's state. */
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Transaction } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLineGutter,
  keymap,
  tooltips,
  type ViewUpdate,
} from '@codemirror/view';
import { computed, effect, untracked } from '@preact/signals';
import { grouped } from '../../src/base/source/wording.js';
import { fileNameOf, LONGEST_SOURCE, type Work } from '../../src/workbench/storage/work.js';
import { edit } from '../keeping.js';
import { machine } from '../running.js';
import * as page from '../state.js';
import { breakpointMargin, breakpointsOf } from './breakpoints.js';
import { checkSoon } from './checking.js';
import { completion } from './completion.js';
import { fieldKeys } from './fields.js';
import { showFindings, verdicts } from './findings.js';
import { HIGHLIGHTING } from './highlighting.js';
import { instructionHelp } from './instruction-help.js';
import { DecorationLayer, reveal } from './layer.js';
import { shareMargin, showShares } from './share-margin.js';
import { markRun, runLineOf, sinceRun, startOfRunLine } from './since-run.js';

const lit = new DecorationLayer();
const linked = new DecorationLayer();

function fits({ newDoc }: Transaction): boolean {
  if (newDoc.length > LONGEST_SOURCE) {
    page.notice.value = `A source may have at most ${grouped(LONGEST_SOURCE)} characters.`;
  }
  return newDoc.length <= LONGEST_SOURCE;
}

function onUpdate({ state, startState, docChanged, selectionSet }: ViewUpdate): void {
  const breakpoints = breakpointsOf(state);
  if (docChanged) {
    edit({ source: state.doc.toString(), breakpoints });
    checkSoon();
  } else if (breakpoints !== breakpointsOf(startState)) {
    edit({ breakpoints });
    if (page.loaded.value?.isReady) {
      const lines = breakpoints.map((line) => runLineOf(state, line));
      machine.ask((bench) => bench.setBreakpoints(lines)).catch(() => undefined);
    }
  }
  if (selectionSet) {
    page.linkedLine.value = state.doc.lineAt(state.selection.main.head).number;
  }
}

function stateOf({ source, language, breakpoints }: Work): EditorState {
  return EditorState.create({
    doc: source,
    extensions: [
      EditorState.tabSize.of(8),
      EditorState.changeFilter.of(fits),
      EditorView.contentAttributes.of({
        tabindex: '0',
        'aria-label': 'Source',
        'aria-describedby': 'editor-keys',
      }),
      EditorView.updateListener.of(onUpdate),
      tooltips({ tooltipSpace: () => document.documentElement.getBoundingClientRect() }),
      history(),
      sinceRun,
      shareMargin,
      breakpointMargin(breakpoints),
      lintGutter(),
      highlightActiveLineGutter(),
      HIGHLIGHTING[language],
      completion(language),
      language === 'cal' ? instructionHelp : [verdicts.extension, linked.extension],
      lit.extension,
      fieldKeys(language),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
    ],
  });
}

/** The line of the instruction that is to issue next, while a run is paused. */
const nextLine = computed(() =>
  page.isAtRest.value ? page.pause.value?.scene.next?.line : undefined,
);

const settings = computed(() => page.work.value.settings);

export function openSourceEditor(parent: HTMLElement): void {
  const view = new EditorView({ parent });
  const file = (): string => fileNameOf(page.work.peek());
  // A signal may change in the midst of an update, when the view can take no other.
  const whenever = <Value>(read: () => Value, act: (value: Value) => void): void => {
    effect(() => {
      const value = read();
      queueMicrotask(() => untracked(() => act(value)));
    });
  };

  page.opened.subscribe((work) => {
    view.setState(stateOf(work));
    view.scrollDOM.scrollTo(0, 0);
  });
  page.order.subscribe(() => view.dispatch({ effects: markRun.of(undefined) }));
  whenever(
    () => page.findings.value,
    (found) => found?.source === page.work.value.source && showFindings(view, found, file()),
  );
  whenever(
    () => page.profile.value,
    (profile) => showShares(view, profile, file()),
  );
  whenever(
    () => [page.litLines.value.own, page.litLines.value.blamed, nextLine.value],
    (lines) => {
      const [own, blamed, next] = lines.map((line) => startOfRunLine(view.state, line));
      lit.setLines(view, [
        [own, 'line-pointed'],
        [blamed, 'line-blamed'],
        [next, 'line-next'],
      ]);
      reveal(view, blamed ?? own ?? next);
    },
  );
  whenever(
    () => page.linkedLine.value,
    (line) => {
      const { doc } = view.state;
      const start = line !== undefined && line <= doc.lines ? doc.line(line).from : undefined;
      linked.setLines(view, [[start, 'line-linked']]);
      reveal(view, view.hasFocus ? undefined : start);
    },
  );
  whenever(
    () => [settings.value, page.files.value],
    () => page.activity.value === undefined && checkSoon(),
  );
}
