/** What a build found, put on the text: its errors, and the vectorizer's verdict under each loop. */
import { type Diagnostic as Lint, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { Decoration, type EditorView, WidgetType } from '@codemirror/view';
import type { Diagnostic, Note, Span } from '../../src/base/source/diagnostics.js';
import type { LoopVerdict } from '../../src/toolchain/fortran/vector/verdicts.js';
import type { Findings } from '../../src/workbench/editor/building.js';
import { DecorationLayer } from './layer.js';

const SIGNS: Record<LoopVerdict['kind'], string> = {
  vector: '✓',
  split: '½',
  scalar: '✗',
  outer: '↳',
};

export const verdicts = new DecorationLayer();

function textOf(message: string, notes: readonly Note[]): string {
  const place = ({ span }: Note): string => (span ? `Line ${span.line}: ` : '');
  return [message, ...notes.map((note) => place(note) + note.message)].join('\n');
}

class Verdict extends WidgetType {
  private readonly verdict: LoopVerdict;

  constructor(verdict: LoopVerdict) {
    super();
    this.verdict = verdict;
  }

  override toDOM(): HTMLElement {
    const { kind, message, notes } = this.verdict;
    const element = document.createElement('div');
    element.className = `verdict verdict-${kind}`;
    element.textContent = `${SIGNS[kind]} ${textOf(message, notes)}`;
    return element;
  }
}

/** An error in a macro or an included file is put where the editor's text leads to it, if anywhere. */
function lintOf({ severity, message, span, notes }: Diagnostic, doc: Text, file: string): Lint {
  const isHere = (place: Span | undefined): boolean =>
    place?.file === file && place.line <= doc.lines;
  const here = [span, ...notes.map((note) => note.span)].find(isHere);
  const line = doc.line(here?.line ?? 1);
  const from = Math.min(line.to, line.from + (here?.column ?? 1) - 1);
  const elsewhere = span && span !== here ? `${span.file}:${span.line}: ` : '';
  return {
    from,
    to: Math.min(line.to, from + (here?.length ?? 0)),
    severity,
    message: textOf(elsewhere + message, notes),
  };
}

export function showFindings(
  view: EditorView,
  { diagnostics, loops }: Findings,
  file: string,
): void {
  const { doc } = view.state;
  view.dispatch(
    setDiagnostics(
      view.state,
      diagnostics.map((diagnostic) => lintOf(diagnostic, doc, file)),
    ),
  );
  const marks = loops
    .filter(({ span }) => span.file === file && span.line <= doc.lines)
    .map((verdict) =>
      Decoration.widget({ widget: new Verdict(verdict), block: true, side: 1 }).range(
        doc.line(verdict.span.line).to,
      ),
    );
  verdicts.set(view, marks);
}
