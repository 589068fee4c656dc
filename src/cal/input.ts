/** Where lines come from: the file, and above it a stack of macro expansions and repetitions. */
import type { Line, Text } from './line.js';
import { CalError } from './problems.js';
import { parseStatement, type Statement } from './statement.js';

/** Limits that turn a runaway macro or repetition into an error. */
const DEEPEST_NESTING = 200;
export const MOST_GENERATED_LINES = 1_000_000;

/** A repetition that STOPDUP can end. */
export interface Repetition {
  name: string;
  stopped: boolean;
}

interface Source {
  lines: Iterator<Line>;
  /** The statement that started it. */
  at?: Text;
  repetition?: Repetition;
}

export class Input {
  private readonly sources: Source[];
  private readonly mostGenerated: number;
  private generated = 0;

  constructor(lines: readonly Line[], mostGenerated = MOST_GENERATED_LINES) {
    this.mostGenerated = mostGenerated;
    this.sources = [{ lines: lines.values() }];
  }

  push(at: Text, lines: Iterable<Line>, repetition?: Repetition): void {
    if (this.sources.length > DEEPEST_NESTING) {
      this.abandonExpansions(at, `macros are nested more than ${DEEPEST_NESTING} deep`);
    }
    this.sources.push({ lines: lines[Symbol.iterator](), at, repetition });
  }

  /** Undefined at the end of the file. */
  next(): Line | undefined {
    for (let source = this.sources.at(-1); source; source = this.sources.at(-1)) {
      const { done, value } = source.lines.next();
      if (done) {
        this.sources.pop();
      } else if (source.at && ++this.generated > this.mostGenerated) {
        this.abandonExpansions(source.at, `this expands to more than ${this.mostGenerated} lines`);
      } else {
        return value;
      }
    }
    return undefined;
  }

  /** The lines, as yet unedited, up to a statement that `isLast` accepts. It is the last of them. */
  takeThrough(isLast: (statement: Statement) => boolean): Line[] | undefined {
    const lines: Line[] = [];
    for (let line = this.next(); line; line = this.next()) {
      const statement = parseStatement(line);
      if (statement !== undefined) {
        lines.push(line);
        if (isLast(statement)) {
          return lines;
        }
      }
    }
    return undefined;
  }

  /** The innermost repetition, or the innermost of that name. */
  repetition(name: string): Repetition | undefined {
    const matches = ({ repetition }: Source): boolean =>
      repetition !== undefined && (name === '' || repetition.name === name);
    return this.sources.findLast(matches)?.repetition;
  }

  private abandonExpansions(at: Text, message: string): never {
    this.sources.length = 1;
    throw new CalError(at, message, 'Does a macro call itself without end?');
  }
}
