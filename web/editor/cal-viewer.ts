/** The CAL that the FORTRAN became. The lines of the statement under either cursor are marked in both. */
import { standardKeymap } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, type ViewUpdate } from '@codemirror/view';
import { effect } from '@preact/signals';
import { findings, linkedLine, litLines } from '../state.js';
import { HIGHLIGHTING } from './highlighting.js';
import { instructionHelp } from './instruction-help.js';
import { DecorationLayer, reveal } from './layer.js';

const linked = new DecorationLayer();

/** Returns the way to close it. */
export function openCalViewer(parent: HTMLElement): () => void {
  let origins: readonly number[] = [];
  const onUpdate = ({ state, selectionSet }: ViewUpdate): void => {
    const origin = origins[state.doc.lineAt(state.selection.main.head).number - 1];
    if (selectionSet && origin > 0) {
      queueMicrotask(() => (linkedLine.value = origin));
    }
  };
  const view = new EditorView({
    parent,
    extensions: [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ tabindex: '0', 'aria-label': 'The CAL that it became' }),
      EditorView.updateListener.of(onUpdate),
      HIGHLIGHTING.cal,
      instructionHelp,
      linked.extension,
      keymap.of(standardKeymap),
    ],
  });

  const stop = effect(() => {
    // While the source has errors, the last good CAL stays.
    const cal = findings.value?.cal;
    if (cal !== undefined && cal.origins !== origins) {
      const { scrollTop } = view.scrollDOM;
      origins = cal.origins;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: cal.text } });
      view.scrollDOM.scrollTop = scrollTop;
    }
    parent.classList.toggle('is-stale', cal === undefined);

    const line = litLines.value.own ?? linkedLine.value;
    const { doc } = view.state;
    const starts = origins.flatMap((origin, n) => (origin === line ? doc.line(n + 1).from : []));
    linked.setLines(
      view,
      starts.map((start) => [start, 'line-linked']),
    );
    reveal(view, view.hasFocus ? undefined : starts.at(0));
  });
  return () => {
    stop();
    view.destroy();
  };
}
