/** After a run: each line's share of the CPs, in the margin. */
import type { Extension } from '@codemirror/state';
import { type EditorView, gutter, GutterMarker } from '@codemirror/view';
import { counted, percent } from '../../src/base/source/wording.js';
import type { Profile } from '../../src/inspect/analysis/profile/profile.js';
import { Layer } from './layer.js';
import { startOfRunLine } from './since-run.js';

class Share extends GutterMarker {
  private readonly clocks: number;
  private readonly profile: Profile;

  constructor(clocks: number, profile: Profile) {
    super();
    this.clocks = clocks;
    this.profile = profile;
  }

  override toDOM(): HTMLElement {
    const { clocks, profile } = this;
    const element = document.createElement('div');
    element.className = 'share-of-clocks';
    element.textContent = percent(clocks, profile.clocks);
    element.title = counted(clocks, 'CP');
    // The costliest line has the whole width.
    element.style.setProperty('--share', percent(clocks, profile.lines[0].clocks));
    return element;
  }
}

const shares = new Layer<Share>();

export const shareMargin: Extension = [
  shares.field,
  gutter({ class: 'share-margin', markers: ({ state }) => state.field(shares.field) }),
];

/** `file` is the profile's name for the editor's text. */
export function showShares(view: EditorView, profile: Profile | undefined, file: string): void {
  const marks = profile?.lines.flatMap((cost) => {
    const start = cost.file === file ? startOfRunLine(view.state, cost.line) : undefined;
    return start === undefined ? [] : new Share(cost.clocks, profile).range(start);
  });
  shares.set(view, marks ?? []);
}
