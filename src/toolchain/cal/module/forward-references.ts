/**
 * Answers to questions about symbols that are not defined yet. The first time, the answer is no. If
 * that turns out to be wrong, the file is assembled again with what has been learnt.
 */
export class ForwardReferences {
  /** The questions whose answer has turned out to be yes. */
  readonly truths: Set<string>;

  private readonly pending = new Map<string, () => boolean | undefined>();

  constructor(truths: Iterable<string> = []) {
    this.truths = new Set(truths);
  }

  /** `answer` is called at the end of the module. */
  ask(question: string, answer: () => boolean | undefined): boolean {
    this.pending.set(question, answer);
    return this.truths.has(question);
  }

  learn(): void {
    for (const [question, answer] of this.pending) {
      this.pending.delete(question);
      if (answer()) {
        this.truths.add(question);
      }
    }
  }
}
