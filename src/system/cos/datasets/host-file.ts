/** What a job needs of its host's files: their bytes, a piece at a time. */
import type { HostForm } from '../../../base/formats/datasets/text.js';
import type { Undo } from '../undo.js';

/** The files that a job was given. Any method, here or of a file, may throw a BadCall. */
export interface DatasetStore {
  /**
   * Undefined if that dataset was not given, and so lasts only as long as the job. The name is in
   * capitals, and `spelling` is how the program wrote it.
   */
  find: (name: string, spelling: string) => HostFile | undefined;
}

export interface ByteSource {
  readonly size: number;
  /** Fewer come at the end of the file. They must not be changed. */
  read: (position: number, length: number) => Uint8Array;
}

/**
 * Bytes that are added go straight to the file. Once the job changes a byte that was there, it works
 * on a draft, which takes the file's place only when it is closed.
 */
export interface HostFile extends ByteSource {
  /** Two names with one key are one file. */
  readonly key: string;
  /** For messages. */
  readonly path: string;
  /** The form that it is to be written in, if the user said. */
  readonly form?: HostForm;
  /** Whether it was there before the job. */
  readonly isOld: boolean;
  /** How much of it is in the host's memory. */
  readonly heldBytes: number;

  write: (position: number, bytes: Uint8Array) => void;
  /** Makes the file, if there is none. */
  truncate: (size: number) => void;
  /** Says that the bytes from here on can be written again with nothing lost, and so with no draft. */
  allowChangeFrom: (position: number) => void;
  close: () => void;
  /** Closes it for a job that was cut short. Gives the path that holds what was written, if anything was. */
  salvage: () => string | undefined;
  /** Drops any draft, and then seems empty. The file itself goes only if the job made it. */
  remove: () => void;
  /** Only a file in memory can be put back. */
  save?: () => Undo;
}

/** Where a draft is left, if its job does not end normally. */
export function partialPath(path: string): string {
  return `${path}.partial`;
}
