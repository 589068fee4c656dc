/** The host's standard input, which is not touched until a program asks for a line of it. */
import { LineSplitter } from '../../base/source/line-splitter.js';
import type { StandardInput } from '../../system/cos/datasets/standard-streams.js';

export class InputReader {
  private readonly splitter = new LineSplitter();
  private pieces: AsyncIterator<Uint8Array> | undefined;

  /** Waits for more to come, and passes on the whole lines. */
  async supply(input: StandardInput): Promise<void> {
    this.pieces ??= process.stdin[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
    // Input that cannot be read, such as a closed one, has ended.
    const piece = await this.pieces.next().catch(() => undefined);
    if (piece === undefined || piece.done) {
      this.splitter.end().forEach((line) => input.addCharacters(line));
      input.end();
    } else {
      this.splitter.add(piece.value).forEach((line) => input.addCharacters(line));
    }
  }

  close(): void {
    if (this.pieces !== undefined) {
      process.stdin.destroy();
    }
  }
}
