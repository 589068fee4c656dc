/** A link that carries the program and its settings. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { FormatError } from '../../src/base/formats/words.js';
import { writeLink } from '../../src/workbench/storage/link.js';
import { fileNameOf } from '../../src/workbench/storage/work.js';
import { download } from '../held-files.js';
import { work } from '../state.js';

function addressOfWork(): string | FormatError {
  try {
    return new URL(`#${writeLink(work.value)}`, location.href).href;
  } catch (error) {
    if (error instanceof FormatError) {
      return error;
    }
    throw error;
  }
}

export function ShareForm(): JSX.Element {
  const address = addressOfWork();
  const outcome = useSignal('');
  const copy = async (text: string): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      outcome.value = 'Copied.';
    } catch {
      outcome.value = 'This browser would not copy it. Select it, and copy it yourself.';
    }
  };
  const isLocal = ['localhost', '127.0.0.1'].includes(location.hostname);

  return (
    <div class="share">
      {typeof address === 'string' ? (
        <>
          <p>
            The link holds the source, the settings and the breakpoints, but no added files.
            {isLocal && ' This page is on your own computer, so it will open only there.'}
          </p>
          <div class="row">
            <input
              aria-label="Link"
              readOnly
              value={address}
              onFocus={(event) => event.currentTarget.select()}
            />
            <button class="primary" onClick={() => void copy(address)}>
              Copy
            </button>
          </div>
        </>
      ) : (
        <p>No link can be made, because {address.message}. Send the source as a file.</p>
      )}
      <div class="row">
        <button onClick={() => download(fileNameOf(work.value), work.value.source)}>
          Download the source
        </button>
        <span role="status">{outcome.value}</span>
      </div>
    </div>
  );
}
