/** Errors and warnings. An error ends its own statement, and the assembler goes on to the next. */
import type { Diagnostic, Note } from '../source/diagnostics.js';
import type { Text } from './line.js';

/** Deeper calls than this are left out of a message, apart from the outermost. */
const MOST_CALLS_SHOWN = 4;

export class CalError extends Error {
  readonly at: Text;
  readonly notes: Note[];

  constructor(at: Text, message: string, ...notes: (Note | string | undefined)[]) {
    super(message);
    this.at = at;
    this.notes = notes.flatMap((note) =>
      typeof note === 'string' ? { message: note } : (note ?? []),
    );
  }
}

export class Problems {
  private readonly found = new Map<string, { diagnostic: Diagnostic; order: number }>();

  /** In the order of the source, though some are found only at the end of a module. */
  get diagnostics(): Diagnostic[] {
    const problems = [...this.found.values()].sort((a, b) => a.order - b.order);
    return problems.map(({ diagnostic }) => diagnostic);
  }

  /** Does the work, and records the error if it fails. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CalError)) {
        throw error;
      }
      this.add('error', error);
      return undefined;
    }
  }

  error(at: Text, message: string, advice?: string): void {
    this.add('error', new CalError(at, message, advice));
  }

  warn(at: Text, message: string, advice?: string): void {
    this.add('warning', new CalError(at, message, advice));
  }

  private add(severity: Diagnostic['severity'], { at, message, notes }: CalError): void {
    const { span } = at;
    const calls = callsLeadingTo(at);
    const order = calls.at(-1)?.span?.line ?? span.line;
    const shown = calls.filter(
      (_, depth) => depth < MOST_CALLS_SHOWN || depth === calls.length - 1,
    );

    const { line } = at.inUserSource;
    const expansion = line.isChanged ? [{ message: `The line became: ${line.text.trim()}` }] : [];
    const diagnostic = { severity, message, span, notes: [...expansion, ...notes, ...shown] };

    // A line that DUP repeats is reported once.
    const key = [order, span.line, span.column, message].join();
    if (!this.found.has(key)) {
      this.found.set(key, { diagnostic, order });
    }
  }
}

function callsLeadingTo(at: Text): Note[] {
  const notes: Note[] = [];
  for (let call = at.inUserSource.line.call; call; call = call.at.inUserSource.line.call) {
    notes.push({ message: `in this call of ${call.name}`, span: call.at.span });
  }
  return notes;
}
