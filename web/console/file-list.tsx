/** The files that were added or written, and what can be done with each. */
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { counted } from '../../src/base/source/wording.js';
import { addFiles } from '../dropping.js';
import { download, removeFile } from '../held-files.js';
import { executable, files, inputFile } from '../state.js';

/** A job can write thousands. */
const MOST_SHOWN = 200;

export function FilePicker(): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const onPick = async (input: HTMLInputElement): Promise<void> => {
    await addFiles([...(input.files ?? [])]);
    // Or picking the same file again would be no change.
    input.value = '';
  };
  return (
    <>
      <button onClick={() => picker.current?.click()}>Add files</button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={(event) => void onPick(event.currentTarget)}
      />
    </>
  );
}

export function FileList(): JSX.Element | null {
  if (files.value.length === 0) {
    return null;
  }
  return (
    <ul class="files" aria-label="Files">
      {files.value.slice(-MOST_SHOWN).map(({ name, bytes, isWritten }) => (
        <li key={name}>
          <span class="file-name">{name}</span>
          <span class="faint">
            {counted(bytes.length, 'byte')}
            {isWritten && ', written by a job'}
            {name === executable.value && ', the program'}
          </span>
          {name !== executable.value && (
            <label class="switch">
              <input
                type="checkbox"
                aria-label={`Input from ${name}`}
                checked={name === inputFile.value}
                onChange={(event) =>
                  (inputFile.value = event.currentTarget.checked ? name : undefined)
                }
              />
              Input
            </label>
          )}
          <button aria-label={`Download ${name}`} onClick={() => download(name, bytes)}>
            Download
          </button>
          <button aria-label={`Remove ${name}`} onClick={() => removeFile(name)}>
            ×
          </button>
        </li>
      ))}
    </ul>
  );
}
