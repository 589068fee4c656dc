/** Breakpoints in the margin. Each stays with its line as the text is edited. */
import {
  type EditorState,
  type Extension,
  RangeSet,
  StateEffect,
  StateField,
} from '@codemirror/state';
import { EditorView, gutter, GutterMarker, keymap, lineNumbers } from '@codemirror/view';

const toggle = StateEffect.define<number>();

const lines = StateField.define<readonly number[]>({
  create: () => [],
  update(old, { startState, newDoc, changes, docChanged, effects }) {
    const follow = (number: number): number => {
      const { from, text } = startState.doc.line(number);
      // It goes with the first character, even when Enter is pressed in front of that.
      const anchor = from + Math.max(0, text.search(/\S/));
      return newDoc.lineAt(changes.mapPos(anchor, 1)).number;
    };
    const toggled = effects.flatMap((effect) => (effect.is(toggle) ? effect.value : []));
    if (!docChanged && toggled.length === 0) {
      return old;
    }
    const numbers = new Set(old.map(follow));
    toggled.forEach((number) => numbers.delete(number) || numbers.add(number));
    return [...numbers].sort((a, b) => a - b);
  },
});

class Dot extends GutterMarker {
  override elementClass = 'breakpoint';
}

const DOT = new Dot();

function toggleAt(view: EditorView, position: number): boolean {
  const { number } = view.state.doc.lineAt(position);
  const verb = breakpointsOf(view.state).includes(number) ? 'removed from' : 'set on';
  const announcement = EditorView.announce.of(`Breakpoint ${verb} line ${number}`);
  view.dispatch({ effects: [toggle.of(number), announcement] });
  return true;
}

export function breakpointsOf(state: EditorState): readonly number[] {
  return state.field(lines);
}

/** A click on a line's number sets or removes one, and so does F9. */
export function breakpointMargin(first: readonly number[]): Extension {
  const domEventHandlers = {
    mousedown: (view: EditorView, { from }: { from: number }) => toggleAt(view, from),
  };
  return [
    lines.init(({ doc }) =>
      [...new Set(first)]
        .filter((number) => number >= 1 && number <= doc.lines)
        .sort((a, b) => a - b),
    ),
    gutter({
      class: 'breakpoint-margin',
      markers: ({ state }) =>
        RangeSet.of(breakpointsOf(state).map((number) => DOT.range(state.doc.line(number).from))),
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: 'F9', run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  ];
}
