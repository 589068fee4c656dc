/** The whole page: source and console on one side, and what the run showed on the other. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { ConsolePane } from './console/console-pane.js';
import { addFiles } from './dropping.js';
import { SourcePane } from './editor/source-pane.js';
import { Header } from './header.js';
import { run, stop } from './running.js';
import { Splitter, useSplit } from './splitter.js';
import { notice, work } from './state.js';
import { Views } from './views.js';

function onKey(event: KeyboardEvent): void {
  if ((event.ctrlKey || event.metaKey) && ['Enter', '.'].includes(event.key)) {
    event.preventDefault();
    event.stopPropagation();
    void (event.key === 'Enter' ? run() : stop());
  }
}

export function Page(): JSX.Element {
  const isDragging = useSignal(false);
  const split = useSplit(work.value.language);

  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (event.dataTransfer?.types.includes('Files')) {
        event.preventDefault();
        event.stopPropagation();
        isDragging.value = event.type === 'dragover';
        if (event.type === 'drop') {
          void addFiles([...event.dataTransfer.files]);
        }
      }
    };
    // These come before the editor's own, which would take a file as text to insert.
    addEventListener('keydown', onKey, true);
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, onDrag, true);
    }
  }, []);

  return (
    <>
      <Header />
      <div role="alert">
        {notice.value && (
          <p class="notice">
            <span>{notice.value}</span>
            <button onClick={() => (notice.value = undefined)}>Dismiss</button>
          </p>
        )}
      </div>
      <main style={{ '--split': `${split.percent}%` }}>
        <SourcePane />
        <Splitter {...split} />
        <Views />
        <ConsolePane />
      </main>
      {isDragging.value && (
        <p class="drop-target">Drop a source, or a COS executable and its datasets</p>
      )}
    </>
  );
}
