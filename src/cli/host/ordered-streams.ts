/**
 * Standard output and standard error as one sequence. Node keeps a queue for each, so where a slow
 * reader has both, a message would otherwise overtake the output that came before it.
 */

type Stream = NodeJS.WriteStream;

export class OrderedStreams {
  /** The first failure of each stream. Nothing more is sent to it. */
  readonly errors = new Map<Stream, NodeJS.ErrnoException>();

  private readonly streams: Stream[] = [process.stdout, process.stderr];
  /** What must wait until the other stream has taken all of its own. */
  private queue: { stream: Stream; piece: string | Uint8Array }[] = [];
  private sent = 0;
  private readonly waiters: (() => void)[] = [];
  /** Those whose readers are no longer waited for. */
  private readonly forsaken = new Set<Stream>();

  constructor() {
    for (const stream of this.streams) {
      stream.on('error', (error) => this.onWritten(stream, error));
    }
  }

  get isIdle(): boolean {
    return this.sent === this.queue.length && !this.streams.some((each) => this.isBusy(each));
  }

  write(stream: Stream, piece: string | Uint8Array): void {
    this.queue.push({ stream, piece });
    this.send();
  }

  /** Settles when the readers have taken everything, or have gone. */
  drained(): Promise<void> {
    return this.isIdle ? Promise.resolve() : new Promise((resolve) => this.waiters.push(resolve));
  }

  /** Stops waiting for a stream's reader. Returns whether there was anything that it had not taken. */
  forsake(stream: Stream): boolean {
    const isOwed =
      this.isBusy(stream) || this.queue.slice(this.sent).some((each) => each.stream === stream);
    this.forsaken.add(stream);
    this.send();
    return isOwed;
  }

  private isLive(stream: Stream): boolean {
    return !this.errors.has(stream) && !this.forsaken.has(stream);
  }

  private isBusy(stream: Stream): boolean {
    return stream.writableLength > 0 && this.isLive(stream);
  }

  private send(): void {
    for (; this.sent < this.queue.length; this.sent++) {
      const { stream, piece } = this.queue[this.sent];
      if (!this.isLive(stream)) {
        continue;
      }
      if (this.streams.some((other) => other !== stream && this.isBusy(other))) {
        return;
      }
      stream.write(piece, stream === process.stdout ? this.afterOutput : this.afterMessage);
    }
    this.queue = [];
    this.sent = 0;
    if (this.waiters.length > 0 && this.isIdle) {
      this.waiters.splice(0).forEach((resolve) => resolve());
    }
  }

  private readonly afterOutput = (error?: Error | null): void =>
    this.onWritten(process.stdout, error);

  private readonly afterMessage = (error?: Error | null): void =>
    this.onWritten(process.stderr, error);

  private onWritten(stream: Stream, error: Error | null | undefined): void {
    if (error && !this.errors.has(stream)) {
      this.errors.set(stream, error);
    }
    this.send();
  }
}
