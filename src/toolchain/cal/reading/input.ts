/** Where lines come from: a file, and above it a stack of INCLUDEs, macro calls and repetitions. */
import { type SourceFile, splitLines } from '../../../base/source/text.js';
import type { ListedLine, Listing } from '../listing/listing.js';
import type { Syntax } from '../options.js';
import { CalError } from '../problems.js';
import { linesInStatement, readStatement } from './formats.js';
import { Line, type SourceLine, type Text } from './line.js';
import { parseStatement, type Statement } from './statement.js';

/** Limits that turn a runaway macro or repetition into an error. */
const DEEPEST_NESTING = 200;
export const MOST_GENERATED_LINES = 1_000_000;

/** A repetition that STOPDUP can end. */
export interface Repetition {
  name: string;
  stopped: boolean;
}

export interface FileLines {
  name: string;
  lines: readonly string[];
}

export function linesOf({ name, text }: SourceFile): FileLines {
  return { name, lines: splitLines(text) };
}

interface Source {
  /** Undefined after the last. */
  nextLine: () => Line | undefined;
  /** The statement that started it. */
  at?: Text;
  generator?: ListedLine['generator'];
  repetition?: Repetition;
}

export class Input {
  /** The last is in force. */
  syntaxes: Syntax[] = [];

  private readonly listing: Listing;
  private readonly mostGenerated: number;
  private sources: Source[] = [];
  private generated = 0;
  private linesRead = 0;

  constructor(listing: Listing, mostGenerated = MOST_GENERATED_LINES) {
    this.listing = listing;
    this.mostGenerated = mostGenerated;
  }

  open(file: FileLines, syntax: Syntax, origin: SourceLine['origin']): void {
    this.syntaxes = [syntax];
    this.sources = [this.sourceOf(file, origin)];
  }

  include(at: Text, file: SourceFile): void {
    this.nest(at, this.sourceOf(linesOf(file), at.line.source.origin));
  }

  push(at: Text, lines: Iterable<Line>, repetition?: Repetition): void {
    const iterator: Iterator<Line, undefined> = lines[Symbol.iterator]();
    this.nest(at, {
      nextLine: () => iterator.next().value,
      generator: repetition ? 'DUP' : 'MAC',
      repetition,
    });
  }

  /** Undefined at the end of the file. */
  next(): Line | undefined {
    for (let source = this.sources.at(-1); source; source = this.sources.at(-1)) {
      const line = source.nextLine();
      if (line === undefined) {
        this.sources.pop();
      } else if (source.at && ++this.generated > this.mostGenerated) {
        this.abandonExpansions(source.at, `this expands to more than ${this.mostGenerated} lines`);
      } else {
        this.listing.add(line, source.generator);
        return line;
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

  /** A line is read only when it is wanted, because the one before may change the format. */
  private sourceOf({ name, lines }: FileLines, origin: SourceLine['origin']): Source {
    let next = 0;
    const nextLine = (): Line | undefined => {
      const first = next;
      if (first === lines.length) {
        return undefined;
      }
      const syntax = this.syntaxes[this.syntaxes.length - 1];
      const count = linesInStatement(lines, first, syntax);
      next += count;
      const source = {
        file: name,
        number: first + 1,
        order: this.linesRead++,
        text: count === 1 ? lines[first] : lines.slice(first, first + count).join('\n'),
        syntax,
        origin,
        isQuiet: !this.listing.options.has('WEM'),
      };
      return count === 1 && syntax === 'new' ? new Line(source) : readStatement(source);
    };
    return { nextLine };
  }

  private nest(at: Text, source: Source): void {
    if (this.sources.length > DEEPEST_NESTING) {
      this.abandonExpansions(at, `macros or INCLUDEs are nested more than ${DEEPEST_NESTING} deep`);
    }
    this.sources.push({ ...source, at });
  }

  private abandonExpansions(at: Text, message: string): never {
    this.sources.length = 1;
    throw new CalError(
      at,
      message,
      'Does a macro call itself, or a file include itself, without end?',
    );
  }
}
