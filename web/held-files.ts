/** The page's folder: files that the user has added, and those that jobs have written. */
import { batch } from '@preact/signals';
import type { FileChange } from '../src/workbench/storage/folder.js';
import { executable, files, inputFile } from './state.js';

export function putFile(name: string, bytes: Uint8Array, isWritten: boolean): void {
  const others = files.value.filter((file) => file.name.toUpperCase() !== name.toUpperCase());
  files.value = [...others, { name, bytes, isWritten }];
}

export function removeFile(name: string): void {
  batch(() => {
    files.value = files.value.filter((file) => file.name !== name);
    for (const role of [executable, inputFile].filter(({ value }) => value === name)) {
      role.value = undefined;
    }
  });
}

export function takeChanges(changes: readonly FileChange[]): void {
  batch(() => {
    for (const { name, bytes } of changes) {
      if (bytes === undefined) {
        removeFile(name);
      } else {
        putFile(name, bytes, true);
      }
    }
  });
}

export function download(name: string, content: Uint8Array | string): void {
  // With this type a browser saves it, and never shows it as a page.
  const blob = new Blob([content as BlobPart], { type: 'application/octet-stream' });
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
