/** Tab and Enter, for two languages that go by columns. After Escape, Tab leaves the editor. */
import { countColumn, type Extension } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import type { Language } from '../../src/workbench/storage/work.js';

/** Counted from 0. Past the last, there is one every three columns. */
const STOPS: Record<Language, readonly number[]> = { cal: [9, 19, 35], fortran: [6] };

function insert(view: EditorView, text: string): boolean {
  view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: 'input' });
  return true;
}

function beforeCursor({ state }: EditorView): string {
  const { from } = state.selection.main;
  return state.sliceDoc(state.doc.lineAt(from).from, from);
}

export function fieldKeys(language: Language): Extension {
  const stops = STOPS[language];
  const tab = (view: EditorView): boolean => {
    const column = countColumn(beforeCursor(view), view.state.tabSize);
    const stop = stops.find((other) => other > column) ?? column + 3 - (column % 3);
    return !view.state.selection.main.empty || insert(view, ' '.repeat(stop - column));
  };
  // A new line starts under the statement above, and not under its label.
  const enter = (view: EditorView): boolean => {
    const before = beforeCursor(view);
    const indent = /^[ \d]* (?=\S)/.exec(before)?.[0].length ?? 0;
    const isAtStart = before.trim() === '';
    return insert(view, `\n${' '.repeat(isAtStart ? before.length : Math.max(stops[0], indent))}`);
  };
  return keymap.of([
    { key: 'Tab', run: tab },
    { key: 'Enter', run: enter },
  ]);
}
