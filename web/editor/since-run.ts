/** The edits since the last run, by which a line of the text that ran is found in the text as it is. */
import {
  type ChangeDesc,
  type EditorState,
  StateEffect,
  StateField,
  type Text,
} from '@codemirror/state';

export const markRun = StateEffect.define<undefined>();

export const sinceRun = StateField.define<{ doc: Text; changes: ChangeDesc }>({
  create: (state) => ({ doc: state.doc, changes: state.changes().desc }),
  update({ doc, changes }, transaction) {
    const { state, effects } = transaction;
    return effects.some((effect) => effect.is(markRun))
      ? { doc: state.doc, changes: state.changes().desc }
      : { doc, changes: changes.composeDesc(transaction.changes.desc) };
  },
});

/** Where a line of the text that ran now starts. */
export function startOfRunLine(state: EditorState, line: number | undefined): number | undefined {
  const { doc, changes } = state.field(sinceRun);
  if (line === undefined || line > doc.lines) {
    return undefined;
  }
  const { from, to } = doc.line(line);
  const isGone = changes.touchesRange(from + 1, Math.max(from + 1, to - 1)) === 'cover';
  return isGone ? undefined : state.doc.lineAt(changes.mapPos(from, 1)).from;
}

/** The number that a line of the present text had when it ran. */
export function runLineOf(state: EditorState, line: number): number {
  const { doc, changes } = state.field(sinceRun);
  return doc.lineAt(changes.invertedDesc.mapPos(state.doc.line(line).from, 1)).number;
}
