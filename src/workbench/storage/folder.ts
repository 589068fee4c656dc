/** The files that were dropped on the page. A job sees them as it would the folder of --dir. */
import type { DatasetStore, HostFile } from '../../system/cos/datasets/host-file.js';
import { MemoryFile, sourceOfBytes } from '../../system/cos/datasets/memory-file.js';

export interface HeldFile {
  name: string;
  bytes: Uint8Array;
}

/** With no bytes, the job has deleted it. */
export type FileChange = Pick<HeldFile, 'name'> & Partial<HeldFile>;

export function withoutExtension(name: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, '');
}

/** In either case. Failing that, `data.txt` stands for DATA, since a COS name has no extension. */
export function findFile(files: readonly HeldFile[], name: string): HeldFile | undefined {
  const wanted = name.toUpperCase();
  return (
    files.find((file) => file.name.toUpperCase() === wanted) ??
    files.find((file) => withoutExtension(file.name).toUpperCase() === wanted)
  );
}

/** `input` names the file that is $IN, if the keyboard is not. */
export function datasetStoreOf(
  files: readonly HeldFile[],
  input: string | undefined,
  onChange: (change: FileChange) => void,
): DatasetStore {
  const hostFile = (name: string, bytes?: Uint8Array): HostFile =>
    new MemoryFile(name.toUpperCase(), name, {
      source: bytes && sourceOfBytes(bytes),
      keep: (path, written) => onChange({ name: path, bytes: written }),
    });
  return {
    find(name, spelling) {
      if (name === '$IN' || name === '$OUT') {
        const file = files.find((other) => name === '$IN' && other.name === input);
        return file && hostFile(file.name, file.bytes);
      }
      const file = findFile(files, name);
      return hostFile(file?.name ?? spelling, file?.bytes);
    },
  };
}
