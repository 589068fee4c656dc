/** The source, with its name; and beside FORTRAN, its CAL. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { LONGEST_TITLE } from '../../src/workbench/storage/work.js';
import { edit, isUnsaved, shelfId } from '../keeping.js';
import { executable, opened, work } from '../state.js';
import { openCalViewer } from './cal-viewer.js';
import { openSourceEditor } from './source-editor.js';

/** Gives an element to code that does its own drawing. */
function Mount(props: { open: (parent: HTMLElement) => void; class: string }): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => props.open(parent.current as HTMLElement), []);
  return <div ref={parent} class={props.class} />;
}

function keeping(): string {
  if (isUnsaved.value) {
    return 'not saved';
  }
  return shelfId.value === undefined ? 'edit it to keep a copy' : 'saved in this browser';
}

export function SourcePane(): JSX.Element {
  const { title, language } = work.value;
  const showsCal = useSignal(true);
  return (
    <section class="pane source" aria-label="The program">
      <div class="pane-bar">
        <input
          class="title"
          aria-label="Name of the program"
          maxLength={LONGEST_TITLE}
          value={title}
          onInput={(event) => edit({ title: event.currentTarget.value })}
        />
        <span class="faint keeping">
          {language.toUpperCase()} · {keeping()}
        </span>
        {language === 'fortran' && (
          <label class="switch">
            <input
              type="checkbox"
              checked={showsCal.value}
              onChange={() => (showsCal.value = !showsCal.value)}
            />
            Show CAL
          </label>
        )}
      </div>
      {executable.value !== undefined && (
        <p class="notice">
          <span>Run runs {executable.value}, and not this source.</span>
          <button onClick={() => (executable.value = undefined)}>Use the source</button>
        </p>
      )}
      <div class="editors">
        <Mount open={openSourceEditor} class="editor" />
        {language === 'fortran' && showsCal.value && (
          <Mount key={opened.value} open={openCalViewer} class="editor compiled" />
        )}
      </div>
      <p id="editor-keys" class="keys">
        F9 breakpoint · Ctrl+Space complete · {language === 'cal' && 'Ctrl+I explain · '}Escape,
        then Tab, to leave
      </p>
    </section>
  );
}
