/** A sequential file that is a COS blocked dataset, as an unformatted one is. It holds one block at a time. */
import {
  BLOCK_BYTES,
  BLOCK_WORDS,
  BlockWriter,
  type DecodedBlock,
  decodeBlock,
  describeDamage,
} from '../../../base/formats/datasets/blocked.js';
import {
  contentOf,
  END_OF_FILE,
  recordOf,
  type Segment,
} from '../../../base/formats/datasets/segment.js';
import { joinBytes, WORD_BYTES } from '../../../base/formats/words.js';
import { BadCall } from '../job-memory.js';
import { COST, type Meter } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import type { HostFile } from './host-file.js';
import type { FileRecord, Layout, SequentialFile } from './records.js';

/** Where a record or a file ends: the number of its control word in the dataset, and which it is. */
interface Mark {
  word: number;
  end: Segment['end'];
}

/** Block 0's control word stands for the end of a file before the first. */
const START: Mark = { word: 0, end: 'file' };

interface Block extends DecodedBlock {
  number: number;
  /** For each segment: its control word or, if the record goes on, its last word. */
  marks: Mark[];
}

export class BlockedFile implements SequentialFile, Layout {
  readonly heldWords = 0;

  private readonly file: HostFile;
  private readonly meter: Meter;
  /** The end of what has been passed. */
  private mark = START;
  /** Whether an endfile that the data lacks has been passed as well. */
  private isPastEnd = false;
  private cached: Block | undefined;
  /** While records are being added: the block that is not yet full. */
  private writer: BlockWriter | undefined;

  constructor(file: HostFile, meter: Meter) {
    this.file = file;
    this.meter = meter;
  }

  get position(): number {
    return this.mark.word;
  }

  get isAtStart(): boolean {
    return this.mark.word === 0;
  }

  readRecord(): FileRecord | undefined {
    const pieces: Uint8Array[] = [];
    for (const { segment, mark } of this.ahead()) {
      if (segment.end === 'file' && pieces.length > 0) {
        break;
      }
      pieces.push(contentOf(segment));
      if (segment.end !== 'none') {
        this.mark = mark;
        return segment.end === 'file' ? 'endfile' : joinBytes(pieces);
      }
    }
    if (pieces.length > 0) {
      throw this.damaged('damaged: a record has no end');
    }
    const lacksEndfile = this.mark.end !== 'file' && !this.isPastEnd;
    this.isPastEnd ||= lacksEndfile;
    return lacksEndfile ? 'endfile' : undefined;
  }

  writeRecord(record: FileRecord): void {
    const writer = (this.writer ??= this.startWriting());
    const segment = record === 'endfile' ? END_OF_FILE : recordOf(record);
    this.put(writer.number, writer.segment(segment));
    this.mark = { word: writer.number * BLOCK_WORDS + writer.position - 1, end: segment.end };
    this.isPastEnd = false;
  }

  backspace(): void {
    this.flush();
    if (this.isPastEnd) {
      this.isPastEnd = false;
    } else {
      this.mark = this.markBefore(this.mark.word);
    }
  }

  rewind(): void {
    this.flush();
    this.mark = START;
    this.isPastEnd = false;
  }

  /** Only the last block need be read, unless there is filling after the data. */
  skipToEnd(): void {
    this.rewind();
    const last = Math.ceil(this.file.size / BLOCK_BYTES) - 1;
    if (last >= 0 && this.block(last).endsData) {
      this.mark = this.markBefore(Infinity, last);
    }
    while (this.readRecord() !== undefined) {
      // Reading has moved the mark.
    }
    this.backspace();
  }

  /** Ends the data after what has been written. */
  flush(): void {
    const { writer, file } = this;
    if (writer !== undefined) {
      this.writer = undefined;
      const first = writer.number;
      const endfile = this.mark.end === 'file' ? [] : [...writer.segment(END_OF_FILE)];
      file.truncate(this.put(first, [...endfile, ...writer.finish()]));
    }
  }

  save(): Undo {
    const writer = this.writer?.copy();
    const undo = saveFields(this);
    return () => {
      undo();
      this.writer = writer?.copy();
    };
  }

  /** The segments that are still to be read. */
  *segments(): Generator<Segment> {
    for (const { segment } of this.ahead()) {
      yield segment;
    }
  }

  private *ahead(): Generator<{ segment: Segment; mark: Mark }> {
    this.flush();
    const { word } = this.mark;
    for (let number = Math.floor(word / BLOCK_WORDS); this.file.size > 0; number++) {
      const { segments, marks, damage, endsData } = this.block(number);
      for (let n = marks.findIndex((mark) => mark.word > word); n >= 0 && n < marks.length; n++) {
        yield { segment: segments[n], mark: marks[n] };
      }
      if (damage !== undefined) {
        throw this.damaged(describeDamage(damage));
      }
      if (endsData) {
        return;
      }
      if ((number + 1) * BLOCK_BYTES >= this.file.size) {
        throw this.damaged('cut short, with no end-of-data mark');
      }
    }
  }

  private markBefore(word: number, lastBlock = Math.floor(word / BLOCK_WORDS)): Mark {
    for (let number = word > 0 ? lastBlock : -1; number >= 0; number--) {
      const { marks } = this.block(number);
      const mark = marks.findLast((each) => each.word < word && each.end !== 'none');
      if (mark !== undefined) {
        return mark;
      }
    }
    return START;
  }

  /** The block with the mark in it is written again. If no record follows the mark, that loses nothing. */
  private startWriting(): BlockWriter {
    const { file, mark } = this;
    const number = Math.floor(mark.word / BLOCK_WORDS);
    const start = number * BLOCK_BYTES;
    const kept = file.read(start, (mark.word + 1) * WORD_BYTES - start);
    const writer = mark.word === 0 ? new BlockWriter() : BlockWriter.after(kept, number);

    let isAtEnd = true;
    for (const { segment } of this.ahead()) {
      if (segment.end !== 'file') {
        isAtEnd = false;
        break;
      }
    }
    if (isAtEnd) {
      file.allowChangeFrom(start);
    } else {
      file.truncate(start);
    }
    return writer;
  }

  /** Gives the position after the last. */
  private put(first: number, blocks: Iterable<Uint8Array>): number {
    let position = first * BLOCK_BYTES;
    for (const block of blocks) {
      this.file.write(position, block);
      position += block.length;
    }
    this.cached = undefined;
    return position;
  }

  private block(number: number): Block {
    if (this.cached?.number !== number) {
      const decoded = decodeBlock(this.file.read(number * BLOCK_BYTES, BLOCK_BYTES), number);
      let word = number * BLOCK_WORDS;
      const marks = decoded.segments.map(({ bytes, end }) => {
        word += bytes.length / WORD_BYTES + Number(end !== 'none');
        return { word, end };
      });
      this.meter.spend(COST.record * (1 + marks.length));
      this.cached = { ...decoded, number, marks };
    }
    return this.cached;
  }

  private damaged(reason: string): BadCall {
    return new BadCall(`cannot read ${this.file.path}: it is ${reason}`);
  }
}
