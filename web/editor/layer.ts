/** Marks on a text that are replaced all at once, and that follow edits in between. */
import { type Range, RangeSet, type RangeValue, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

export class Layer<Mark extends RangeValue> {
  readonly field: StateField<RangeSet<Mark>>;

  private readonly replace = StateEffect.define<RangeSet<Mark>>();

  constructor() {
    this.field = StateField.define<RangeSet<Mark>>({
      create: () => RangeSet.empty,
      update: (marks, { effects, changes }) =>
        effects.findLast((effect) => effect.is(this.replace))?.value ?? marks.map(changes),
    });
  }

  set(view: EditorView, marks: readonly Range<Mark>[]): void {
    view.dispatch({ effects: this.replace.of(RangeSet.of(marks, true)) });
  }
}

export class DecorationLayer extends Layer<Decoration> {
  readonly extension = [this.field, EditorView.decorations.from(this.field)];

  /** Gives each line, by its start, a class. */
  setLines(view: EditorView, lines: readonly [start: number | undefined, name: string][]): void {
    this.set(
      view,
      lines.flatMap(([start, name]) =>
        start === undefined ? [] : Decoration.line({ class: name }).range(start),
      ),
    );
  }
}

/** Scrolls the editor alone, and only if it must. CodeMirror's own way would scroll the page too. */
export function reveal(view: EditorView, position: number | undefined): void {
  if (position !== undefined) {
    const { top, bottom } = view.lineBlockAt(position);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight - 10) {
      view.scrollDOM.scrollTop = top - clientHeight / 3;
    }
  }
}
