/** The user's own programs, the lessons and the examples. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  CAL_EXAMPLES,
  type Example,
  FORTRAN_EXAMPLES,
  LESSONS,
  NEW_CAL,
  NEW_FORTRAN,
} from '../examples.js';
import { deleteSaved, openAsNew, openExample, openSaved, shelfEntries } from '../keeping.js';

export function ProgramMenu({ close }: { close: () => void }): JSX.Element {
  const entries = useSignal(shelfEntries());
  const choosing = (open: () => unknown) => () => {
    close();
    open();
  };
  const remove = (id: number, title: string): void => {
    if (confirm(`Delete "${title}"? It cannot be brought back.`)) {
      deleteSaved(id);
      entries.value = shelfEntries();
    }
  };
  const cards = (examples: readonly Example[], isNumbered = false): JSX.Element => (
    <ul class="cards">
      {examples.map((example, n) => (
        <li>
          <button onClick={choosing(() => openExample(example))}>
            <strong>
              {isNumbered && `${n + 1}. `}
              {example.work.title}
            </strong>{' '}
            {example.explanation}
          </button>
        </li>
      ))}
    </ul>
  );

  return (
    <div class="program-menu">
      <h3>Your programs</h3>
      <ul class="shelf">
        {entries.value.map(({ id, title }) => (
          <li class="joined">
            <button onClick={choosing(() => openSaved(id))}>{title || 'Untitled'}</button>
            <button aria-label={`Delete ${title}`} onClick={() => remove(id, title)}>
              ×
            </button>
          </li>
        ))}
        <li>
          <button onClick={choosing(() => openAsNew(NEW_CAL))}>New CAL</button>
        </li>
        <li>
          <button onClick={choosing(() => openAsNew(NEW_FORTRAN))}>New FORTRAN</button>
        </li>
      </ul>
      <h3>Lessons</h3>
      <p>Each does the same work twice, at the labels SLOW and FAST.</p>
      {cards(LESSONS, true)}
      <h3>FORTRAN</h3>
      {cards(FORTRAN_EXAMPLES)}
      <h3>More CAL</h3>
      {cards(CAL_EXAMPLES)}
    </div>
  );
}
