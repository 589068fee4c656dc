/** Between a program's addresses and the names that its author knows: labels, files and lines. */
import { closest } from 'fastest-levenshtein';
import type { Program, ProgramModule, ProgramSymbol } from '../../base/formats/program.js';
import {
  firstParcelOf,
  formatParcelAddress,
  type ParcelAddress,
  parseParcelAddress,
  wordOf,
} from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';
import { disassemble } from '../../base/isa/disassemble.js';
import type { Span } from '../../base/source/diagnostics.js';
import { RequestError } from '../../base/source/request-error.js';
import { isFortran } from '../../base/source/text.js';
import { printable } from '../../base/source/wording.js';

const MOST_OWNERS = 4;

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
    this.hasVariables = program.modules?.some(({ routine }) => routine !== undefined) ?? false;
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

  moduleAt(p: ParcelAddress): ProgramModule | undefined {
    const word = wordOf(p);
    return this.program.modules?.find(({ extents }) =>
      extents.some(({ start, end }) => start <= word && word < end),
    );
  }

  /** In every module. A name needs its qualifier only if it is not unique. */
  symbolsNamed(name: string): ProgramSymbol[] {
    const { symbols } = this.program;
    const upper = name.toUpperCase();
    const exact = symbols.filter((symbol) => symbol.name === upper);
    return exact.length > 0 ? exact : symbols.filter(({ name }) => name.endsWith(`/${upper}`));
  }

  /** The module's own comes first, and then any other's but a FORTRAN variable, which is private. */
  symbol(name: string, module?: ProgramModule): ProgramSymbol | undefined {
    const symbols = this.symbolsNamed(name);
    return (
      symbols.find((symbol) => symbol.module === module?.name) ??
      symbols.find(({ variable }) => variable === undefined)
    );
  }

  /** Those of the FORTRAN routines that have a variable or a PARAMETER of that name. */
  ownersOf(name: string): string[] {
    const modules = new Set(this.symbolsNamed(name).map(({ module }) => module));
    return (this.program.modules ?? []).flatMap(({ name: module, routine }) => {
      const isConstant = routine?.constants.some((each) => each.name === name.toUpperCase());
      return routine && (isConstant || modules.has(module)) ? routine.name : [];
    });
  }

  noSuchSymbol(name: string): RequestError {
    const owners = this.ownersOf(name);
    if (owners.length > 0) {
      const more = owners.length > MOST_OWNERS ? ', and others' : '';
      const list = owners.slice(0, MOST_OWNERS).join(', ') + more;
      return new RequestError(`${name.toUpperCase()} is not in this routine; it is in ${list}`);
    }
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
    const symbol = this.symbol(location) ?? this.symbolsNamed(location).at(0);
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

export function isSameLine(a: Span, b: Span | undefined): boolean {
  return a.line === b?.line && a.file === b.file;
}

function keyOf({ file, line }: Span): string {
  return `${line} ${file}`;
}

function baseName(path: string): string {
  return printable(path.replace(/.*[/\\]/, ''));
}
