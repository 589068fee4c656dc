/** The console, and the files that a job can use. */
import type { Terminal } from '@xterm/xterm';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { download } from '../held-files.js';
import { machine, run } from '../running.js';
import { isConversing, notice, progress } from '../state.js';
import { FileList, FilePicker } from './file-list.js';
import { send } from './keyboard.js';

async function saveOutput(): Promise<void> {
  download('output.txt', await machine.ask((bench) => bench.transcript()));
}

function EndInput(): JSX.Element | null {
  return progress.value.awaitsInput ? (
    <button title="Ctrl+D" onClick={() => send()}>
      End input
    </button>
  ) : null;
}

export function ConsolePane(): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const terminal = useRef<Terminal>(null);
  useEffect(() => {
    import('./terminal.js').then(
      ({ openTerminal }) => (terminal.current = openTerminal(parent.current as HTMLElement)),
      () => (notice.value = 'The console could not be loaded. Reload the page.'),
    );
  }, []);
  const deadStart = (): void => {
    terminal.current?.focus();
    void run('monitor');
  };

  return (
    <section
      class="pane console"
      aria-labelledby="console-title"
      data-conversing={isConversing.value}
    >
      <div class="pane-bar">
        <h2 id="console-title">Console</h2>
        <EndInput />
        <FilePicker />
        <button onClick={() => void saveOutput()}>Save output</button>
        <button
          title="Start the monitor. Your CAL program is on its disk, as MINE."
          onClick={deadStart}
        >
          Dead start
        </button>
      </div>
      <FileList />
      <div class="terminal-frame">
        <div ref={parent} />
      </div>
    </section>
  );
}
