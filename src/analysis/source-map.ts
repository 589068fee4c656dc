/** Between a program's addresses and the names that its author knows: labels, files and lines. */
import { closest } from 'fastest-levenshtein';
import type { Program, ProgramSymbol } from '../formats/program.js';
import {
  firstParcelOf,
  formatParcelAddress,
  type ParcelAddress,
  parseParcelAddress,
} from '../isa/address.js';
import type { Fetched } from '../isa/decode.js';
import { disassemble } from '../isa/disassemble.js';
import type { Span } from '../source/diagnostics.js';
import { printable } from '../source/wording.js';
import { isFortran } from '../toolchain/fortran.js';
import { RequestError } from './request-error.js';

export class SourceMap {
  readonly program: Program;
  /** In order of appearance. */
  readonly files: readonly string[];
  /** Whether any of it is FORTRAN. */
  readonly hasVariables: boolean;

  private readonly labels = new Map<ParcelAddress, string>();
  private readonly instructionsOfLine = new Map<string, ParcelAddress[]>();

  constructor(program: Program) {
    this.program = program;
    this.hasVariables = program.symbols.some(({ variable }) => variable !== undefined);
    this.files = [...new Set(Array.from(program.lines.values(), ({ file }) => file))];
    for (const [p, span] of program.lines) {
      const addresses = this.instructionsOfLine.get(keyOf(span)) ?? [];
      addresses.push(p);
      this.instructionsOfLine.set(keyOf(span), addresses);
    }
    for (const symbol of program.symbols) {
      const p = this.codeAddressOf(symbol);
      if (p !== undefined && !this.labels.has(p)) {
        this.labels.set(p, symbol.name);
      }
    }
  }

  lineAt(p: ParcelAddress): Span | undefined {
    return this.program.lines.get(p);
  }

  labelAt(p: ParcelAddress): string | undefined {
    return this.labels.get(p);
  }

  /** `line 14`; `sub.cal:14` where there are several files; or, with no source, `203c`. */
  place(p: ParcelAddress): string {
    const span = this.lineAt(p);
    if (span === undefined) {
      return formatParcelAddress(p);
    }
    return this.files.length > 1 ? `${baseName(span.file)}:${span.line}` : `line ${span.line}`;
  }

  /** As the source has it, unless its line made several instructions. */
  text({ p, instruction, m }: Fetched): string {
    const span = this.lineAt(p);
    if (
      span === undefined ||
      this.instructionsOfLine.get(keyOf(span))?.length !== 1 ||
      isFortran(span.file)
    ) {
      return disassemble(instruction, m);
    }
    return squeezed(span.text.slice(span.column - 1, span.column - 1 + span.length));
  }

  /** False only for the later instructions of a line that made several in a row. */
  startsLine(p: ParcelAddress): boolean {
    const span = this.lineAt(p);
    const before = this.lineAt(p - 1) ?? this.lineAt(p - 2);
    return span === undefined || before === undefined || keyOf(before) !== keyOf(span);
  }

  /** A name needs its qualifier only if it is not unique. The first module's wins. */
  symbol(name: string): ProgramSymbol | undefined {
    const { symbols } = this.program;
    const upper = name.toUpperCase();
    return (
      symbols.find((symbol) => symbol.name === upper) ??
      symbols.find((symbol) => symbol.name.endsWith(`/${upper}`))
    );
  }

  noSuchSymbol(name: string): RequestError {
    const names = this.program.symbols.map((symbol) => symbol.name);
    const advice =
      names.length === 0 ? 'it has none' : `the nearest is ${closest(name.toUpperCase(), names)}`;
    return new RequestError(`the program has no symbol ${name}; ${advice}`);
  }

  /** Where a label, `203c`, `14`, `:14` or `sub.cal:14` is. A line of a macro is in many places. */
  locate(location: string): ParcelAddress[] {
    const [, file = '', line] = /^(?:(.*):)?(\d+)$/.exec(location) ?? [];
    if (line !== undefined) {
      return this.locateLine(this.fileNamed(file), Number(line));
    }
    const symbol = this.symbol(location);
    const p = symbol === undefined ? parseParcelAddress(location) : this.codeAddressOf(symbol);
    if (p === undefined) {
      throw symbol === undefined
        ? this.noSuchSymbol(location)
        : new RequestError(`${symbol.name} is not the label of an instruction`);
    }
    return [p];
  }

  /** An empty name stands for the file in which the program starts. */
  fileNamed(name: string): string {
    const file =
      name === ''
        ? this.lineAt(this.program.start)?.file
        : this.files.find((path) => path === name || baseName(path) === baseName(name));
    if (file === undefined) {
      throw new RequestError(`the program has no source ${name || 'lines'}`);
    }
    return file;
  }

  /** `LOOP BSS 0` makes a word address, and is a label all the same. */
  codeAddressOf({ unit, value }: ProgramSymbol): ParcelAddress | undefined {
    if (unit === 'parcel') {
      return Number(value);
    }
    const p = firstParcelOf(Number(value));
    return unit === 'word' && this.program.lines.has(p) ? p : undefined;
  }

  /** A line with no instruction stands for the next that has one. */
  private locateLine(file: string, line: number): ParcelAddress[] {
    let next: Span | undefined;
    for (const span of this.program.lines.values()) {
      if (span.file === file && span.line >= line && span.line < (next?.line ?? Infinity)) {
        next = span;
      }
    }
    if (next === undefined) {
      throw new RequestError(`${file} has no instruction at or after line ${line}`);
    }
    return (this.instructionsOfLine.get(keyOf(next)) ?? []).filter((p) => this.startsLine(p));
  }
}

export function squeezed(text: string): string {
  return printable(text.trim().replace(/\s+/g, ' '));
}

function keyOf({ file, line }: Span): string {
  return `${line} ${file}`;
}

function baseName(path: string): string {
  return printable(path.replace(/.*[/\\]/, ''));
}
