/** On hover, or on Ctrl+I: the meaning, encoding and times of the instructions on a line of CAL. */
import type { Extension } from '@codemirror/state';
import {
  activateHover,
  type EditorView,
  hoverTooltip,
  keymap,
  type Tooltip,
} from '@codemirror/view';
import { type JSX, render } from 'preact';
import type { InstructionHelp } from '../../src/workbench/editor/help.js';
import { checker, LONGEST_CHECK_MILLISECONDS, orderToCheck } from './checking.js';

const MOST_SHOWN = 8;

function Help({ items }: { items: InstructionHelp[] }): JSX.Element {
  const [{ meaning, times }] = items;
  // A line within a macro makes the same kind of instruction at every use.
  const areAlike = items.every((item) => item.meaning === meaning);
  return (
    <>
      {items.length > 1 && <p>This line makes {items.length} instructions:</p>}
      {items.slice(0, MOST_SHOWN).map(({ text, encoding }) => (
        <p>
          <code>{text}</code> <span class="faint">{encoding}</span>
        </p>
      ))}
      {areAlike && <p>{meaning}</p>}
      {areAlike && <p>{times}</p>}
    </>
  );
}

async function tooltipAt({ state }: EditorView, pos: number): Promise<Tooltip | null> {
  const line = state.doc.lineAt(pos);
  const order = orderToCheck();
  const work = { ...order.work, language: 'cal', source: state.doc.toString() } as const;
  const items = await checker
    .askWithin(LONGEST_CHECK_MILLISECONDS, (bench) => bench.helpOn({ ...order, work }, line.number))
    .catch(() => []);
  const create = (): { dom: HTMLElement } => {
    const dom = Object.assign(document.createElement('div'), { className: 'instruction-help' });
    dom.role = 'status';
    render(<Help items={items} />, dom);
    return { dom };
  };
  const start = line.from + Math.max(0, line.text.search(/(?<=\s)\S/));
  return items.length > 0 ? { pos: Math.min(pos, start), end: line.to, create } : null;
}

function showAtCursor(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: (change) => change.docChanged || change.selection !== undefined,
  });
  return true;
}

export const instructionHelp: Extension = [
  hoverTooltip(tooltipAt, { hideOnChange: true }),
  keymap.of([{ key: 'Mod-i', run: showAtCursor }]),
];
