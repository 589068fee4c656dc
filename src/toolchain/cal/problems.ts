/** Errors and warnings. An error ends its own statement, and the assembler goes on to the next. */
import type { Diagnostic, Note } from '../../base/source/diagnostics.js';
import type { SourceLine, Text } from './reading/line.js';
import { parseStatement } from './reading/statement.js';

/** Deeper calls than this are left out of a message, apart from the outermost. */
const MOST_CALLS_SHOWN = 4;
/** A file with more is most likely no CAL at all, or is being read in the wrong way. */
const MOST_ERRORS = 100;

export class CalError extends Error {
  readonly at: Text;
  readonly notes: Note[];
  /** Cray's letter for this kind of error. Without one, the listing shows that of the field. */
  letter: string | undefined;

  constructor(at: Text, message: string, ...notes: (Note | string | undefined)[]) {
    super(message);
    this.at = at;
    this.notes = notes.flatMap((note) =>
      typeof note === 'string' ? { message: note } : (note ?? []),
    );
  }

  lettered(letter: string): this {
    this.letter = letter;
    return this;
  }
}

export interface Problem {
  diagnostic: Diagnostic;
  /** The line of a file that led to it. */
  source: SourceLine;
  letter: string;
}

export class Problems {
  private readonly found = new Map<string, Problem>();
  private errors = 0;

  /** Once it is, no more work is attempted. */
  get isFull(): boolean {
    return this.errors >= MOST_ERRORS;
  }

  /** In the order of the source, though some are found only at the end of a module. */
  get all(): Problem[] {
    return [...this.found.values()].sort((a, b) => a.source.order - b.source.order);
  }

  get diagnostics(): Diagnostic[] {
    const message = `the assembler stops after ${MOST_ERRORS} errors`;
    const last: Diagnostic[] = this.isFull ? [{ severity: 'warning', message, notes: [] }] : [];
    return [...this.all.map(({ diagnostic }) => diagnostic), ...last];
  }

  /** Does the work, and records the error if it fails. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return this.isFull ? undefined : work();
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
    if (!at.outermost.line.source.isQuiet) {
      this.add('warning', new CalError(at, message, advice).lettered('W'));
    }
  }

  private add(severity: Diagnostic['severity'], { at, message, notes, letter }: CalError): void {
    const { span } = at;
    const calls = callsLeadingTo(at);
    const { source } = at.outermost.line;
    const shown = calls.filter(
      (_, depth) => depth < MOST_CALLS_SHOWN || depth === calls.length - 1,
    );

    const { line } = at.inUserSource;
    const expansion = line.isChanged ? [{ message: `The line became: ${line.text.trim()}` }] : [];
    const diagnostic = { severity, message, span, notes: [...expansion, ...notes, ...shown] };

    // A line that DUP repeats is reported once.
    const key = [source.file, source.number, span.line, span.column, message].join();
    if (!this.found.has(key)) {
      this.found.set(key, { diagnostic, source, letter: letter ?? fieldLetter(at) });
      this.errors += Number(severity === 'error');
    }
  }
}

/** L, R or O, for the location, the result or the operand. */
function fieldLetter({ line, start }: Text): string {
  const { location, result } = parseStatement(line) ?? {};
  return start < (location?.end ?? 0) ? 'L' : start < (result?.end ?? 0) ? 'R' : 'O';
}

function callsLeadingTo(at: Text): Note[] {
  const notes: Note[] = [];
  for (let call = at.inUserSource.line.call; call; call = call.at.inUserSource.line.call) {
    notes.push({ message: `in this call of ${call.name}`, span: call.at.span });
  }
  return notes;
}
