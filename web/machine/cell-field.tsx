/** One register or word, which can be typed over. */
import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Cell } from '../../src/workbench/views/contents.js';
import { formatIn, parseIn, type Radix } from '../../src/workbench/views/radix.js';
import { enqueue, machine, show } from '../running.js';

export const radix = signal<Radix>('octal');

export interface CellProps {
  name: string;
  cell: Cell;
  bits: number;
  value: bigint;
  /** Before the latest move. */
  was: bigint | undefined;
  /** An instruction's effect is known at issue, though its result takes time to arrive. */
  isOnItsWay?: boolean;
}

export function CellField({ name, cell, bits, value, was, isOnItsWay }: CellProps): JSX.Element {
  const draft = useSignal<string | undefined>();
  const hasChanged = was !== undefined && was !== value;
  const commit = (): void => {
    const [text, chosenRadix] = [draft.value, radix.value];
    draft.value = undefined;
    if (text !== undefined) {
      void enqueue('stepping', async () => {
        const typed = parseIn(chosenRadix, text, bits);
        show(await machine.ask((bench) => bench.change(cell, typed)));
      });
    }
  };
  const notes = [hasChanged && 'changed', isOnItsWay && 'on its way'].filter(Boolean).join(', ');

  return (
    <label class="cell" data-changed={hasChanged} data-coming={isOnItsWay} title={notes}>
      <span>{name}</span>
      <input
        spellcheck={false}
        aria-description={notes}
        value={draft.value ?? formatIn(radix.value, value, bits)}
        onInput={(event) => (draft.value = event.currentTarget.value)}
        onBlur={commit}
        onKeyDown={({ key }) => {
          if (key === 'Enter') {
            commit();
          } else if (key === 'Escape') {
            draft.value = undefined;
          }
        }}
      />
    </label>
  );
}
