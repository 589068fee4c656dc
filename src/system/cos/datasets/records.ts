/** The two ways in which FORTRAN reaches a file's records, whatever form the file has. */
import type { Undo } from '../undo.js';

/** A record's bytes, or the mark at the end of a file. */
export type FileRecord = Uint8Array | 'endfile';

export interface SequentialFile {
  /** The last record is always followed by an endfile. After that, this gives undefined. */
  readRecord: () => FileRecord | undefined;
  /** Discards whatever lay beyond. */
  writeRecord: (record: FileRecord) => void;
  /** Goes back over a record, or an endfile. */
  backspace: () => void;
  rewind: () => void;
  /** Goes to just after the last record. */
  skipToEnd: () => void;
}

/** Records are counted from zero. */
export interface DirectFile {
  /** Undefined or empty for one that was never written. */
  readAt: (index: number) => Uint8Array | undefined;
  writeAt: (index: number, record: Uint8Array) => void;
}

/** A way of reading and writing a host file's bytes as records. */
export interface Layout {
  /** What it keeps in the host's memory. */
  readonly heldWords: number;
  /** Brings the host file up to date. */
  flush: () => void;
  save: () => Undo;
}
