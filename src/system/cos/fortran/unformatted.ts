/** READ and WRITE with no format. A record is the bytes of its items, with nothing between them. */
import { WORD_BYTES } from '../../../base/formats/words.js';
import { MOST_WORDS_HELD } from '../datasets/memory-file.js';
import { saveFields, type Undo } from '../undo.js';
import { Condition } from './conditions.js';
import type { Connection } from './connection.js';
import { checkLineLength, type Transfer } from './transfer.js';
import type { Variable } from './variable.js';

const LONGEST_RECORD = MOST_WORDS_HELD * WORD_BYTES;

export class UnformattedWrite implements Transfer {
  private readonly connection: Connection;
  /** Bytes are only added, so a saved length is enough to go back by. */
  private buffer = new Uint8Array(0);
  private length = 0;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  move(item: Variable): void {
    const bytes = item.bytes();
    const length = this.length + bytes.length;
    checkLineLength(length, LONGEST_RECORD);
    if (length > this.buffer.length) {
      const larger = new Uint8Array(Math.min(LONGEST_RECORD, this.length + length));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length = length;
  }

  finish(): void {
    this.connection.writeBytes(this.buffer.subarray(0, this.length));
  }

  save(): Undo {
    return saveFields(this);
  }
}

export class UnformattedRead implements Transfer {
  private readonly record: Uint8Array;
  private position = 0;

  constructor(connection: Connection) {
    this.record = connection.readBytes();
  }

  move(item: Variable): void {
    const { record } = this;
    const end = this.position + item.count * item.length;
    if (end > record.length) {
      const cause = `the list needs at least ${end} bytes, and the record has ${record.length}`;
      throw new Condition('recordTooShort', cause);
    }
    item.setBytes(record.subarray(this.position, end));
    this.position = end;
  }

  finish(): void {
    // The rest of the record is passed over.
  }

  save(): Undo {
    return saveFields(this);
  }
}
