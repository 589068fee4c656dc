/**
 * A line on its way through the assembler. Macro arguments and micros change its text, so it keeps
 * track of where in the source each character came from, and of the calls that led to it.
 */
import type { Span } from '../../../base/source/diagnostics.js';
import type { Syntax } from '../options.js';

export interface SourceLine {
  file: string;
  number: number;
  /** Its place among all the lines read, whatever their files. */
  order: number;
  /** With any continuation lines, each after a newline. */
  text: string;
  syntax: Syntax;
  /** Messages pass over a built-in line, in favour of the user's call. */
  origin: 'source' | 'system text' | 'built in';
  /** Whether it was read while warnings were off. */
  isQuiet?: boolean;
}

export interface MacroCall {
  name: string;
  at: Text;
}

export class Line {
  readonly source: SourceLine;
  readonly text: string;
  readonly call: MacroCall | undefined;
  /** Whether an argument or a micro has been put in. */
  readonly isChanged: boolean;
  /** For each character, its index in the source line. Undefined while the text is unchanged. */
  private readonly origins: readonly number[] | undefined;

  constructor(
    source: SourceLine,
    call?: MacroCall,
    text = source.text,
    origins?: readonly number[],
    isChanged = false,
  ) {
    this.source = source;
    this.call = call;
    this.text = text;
    this.origins = origins;
    this.isChanged = isChanged;
  }

  originOf(index: number): number {
    return this.origins === undefined ? index : (this.origins[index] ?? this.source.text.length);
  }

  /** A character's column on the card that it came from. The first column is 1. */
  columnOf(index: number): number {
    const origin = this.originOf(index);
    const { text } = this.source;
    return text.includes('\n') ? origin - text.lastIndexOf('\n', origin - 1) : origin + 1;
  }

  calledFrom(call: MacroCall): Line {
    return new Line(this.source, call, this.text, this.origins, this.isChanged);
  }

  /** Replaces one stretch, for a change that leaves the meaning as it was. */
  spliced(start: number, end: number, inserted: string): Line {
    const { text } = this;
    const old = this.origins ?? text.split('').map((_, index) => index);
    const origins = old
      .slice(0, start)
      .concat(new Array<number>(inserted.length).fill(this.originOf(start)), old.slice(end));
    return new Line(
      this.source,
      this.call,
      text.slice(0, start) + inserted + text.slice(end),
      origins,
      this.isChanged,
    );
  }

  /** Replaces each match of a global pattern for which `replacement` gives a text. */
  replace(pattern: RegExp, replacement: (match: string) => string | undefined): Line {
    let text = '';
    const origins: number[] = [];
    let copied = 0;
    const copyUpTo = (end: number): void => {
      text += this.text.slice(copied, end);
      for (; copied < end; copied++) {
        origins.push(this.originOf(copied));
      }
    };

    for (const { 0: match, index } of this.text.matchAll(pattern)) {
      const inserted = replacement(match);
      if (inserted !== undefined) {
        copyUpTo(index);
        text += inserted;
        for (let n = 0; n < inserted.length; n++) {
          origins.push(this.originOf(index + Math.min(n, match.length - 1)));
        }
        copied += match.length;
      }
    }
    if (copied === 0) {
      return this;
    }
    copyUpTo(this.text.length);
    return new Line(this.source, this.call, text, origins, true);
  }
}

/** A line that is in no file. */
export function lineAlone(text: string): Line {
  return new Line({ file: '', number: 0, order: 0, text, syntax: 'new', origin: 'source' });
}

/** The whole of such a line. */
export function textAlone(text: string): Text {
  return new Text(lineAlone(text), 0, text.length);
}

/** A stretch of a line: a field, an argument, a name. */
export class Text {
  readonly line: Line;
  readonly start: number;
  readonly end: number;
  readonly value: string;
  readonly isEmpty: boolean;

  private capitals: string | undefined = undefined;

  constructor(line: Line, start: number, end: number) {
    this.line = line;
    this.start = start;
    this.value = line.text.slice(start, end);
    this.end = start + this.value.length;
    this.isEmpty = this.end === start;
  }

  /** Names and operations are the same in either case. */
  get upper(): string {
    if (this.capitals === undefined) {
      const upper = this.value.toUpperCase();
      // Some letters beyond ASCII would grow, and put every column after them out.
      this.capitals = upper.length === this.value.length ? upper : this.value;
    }
    return this.capitals;
  }

  slice(from: number, to = this.value.length): Text {
    return new Text(this.line, this.start + from, this.start + to);
  }

  through(last: Text): Text {
    return new Text(this.line, this.start, last.end);
  }

  /** This text or, within a built-in macro, the user's call of the macro. */
  get inUserSource(): Text {
    const { source, call } = this.line;
    return source.origin === 'built in' && call ? call.at.inUserSource : this;
  }

  /** This text or, within any macro, the call that started it all. */
  get outermost(): Text {
    return this.line.call?.at.outermost ?? this;
  }

  get span(): Span {
    const { line, start, end } = this.inUserSource;
    const first = line.originOf(start);
    const length = end > start ? line.originOf(end - 1) - first + 1 : 1;
    const { file, number, text } = line.source;
    if (!text.includes('\n')) {
      return { file, line: number, column: first + 1, length, text };
    }
    const card = text.slice(0, first).split('\n').length - 1;
    return {
      file,
      line: number + card,
      column: line.columnOf(start),
      length,
      text: text.split('\n')[card],
    };
  }
}
