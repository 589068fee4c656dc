/** Joins object modules into a program: places their blocks, and fills in their addresses. */
import { WORD_BITS } from '../../base/arithmetic/word.js';
import { readBits, type Words, writeBits } from '../../base/formats/bit-fields.js';
import {
  isCommon,
  type ModuleAddress,
  type ObjectModule,
  type Relocation,
} from '../../base/formats/object-module.js';
import {
  LARGEST_PROGRAM,
  type Program,
  type ProgramModule,
  type ProgramSymbol,
} from '../../base/formats/program.js';
import {
  firstParcelOf,
  type ParcelAddress,
  type WordAddress,
  wordOf,
} from '../../base/isa/address.js';
import { type Diagnostic, hasErrors, type Note, type Span } from '../../base/source/diagnostics.js';
import { type Layout, layOutBlocks } from './layout.js';
import { neededMembers } from './libraries.js';
import { loadMap, type PlacedEntry } from './load-map.js';
import { namesakeWarnings } from './namesakes.js';
import { startOf } from './start.js';

export interface LinkResult {
  /** Undefined if there were errors. */
  program: Program | undefined;
  diagnostics: Diagnostic[];
  /** Makes the text of a load map. */
  loadMap?: () => string;
}

/** All of `modules` are linked, and those of `libraryMembers` that they need. */
export function link(
  modules: readonly ObjectModule[],
  libraryMembers: readonly ObjectModule[] = [],
): LinkResult {
  const all = [...modules, ...neededMembers(modules, libraryMembers)];
  const linker = new Linker(all);
  const program = linker.link();
  const { diagnostics, layout, entries } = linker;
  if (program === undefined || hasErrors(diagnostics)) {
    return { program: undefined, diagnostics };
  }
  diagnostics.push(...namesakeWarnings(all));
  return { program, diagnostics, loadMap: () => loadMap(all, layout, entries, program.start) };
}

function describe({ name, file }: ObjectModule): string {
  return file === undefined ? name : `${name} (${file})`;
}

class Linker {
  readonly diagnostics: Diagnostic[] = [];
  readonly layout: Layout;
  readonly entries = new Map<string, PlacedEntry & { span?: Span }>();

  private readonly modules: readonly ObjectModule[];
  /** By name: the modules that want it, and the first place where one does. */
  private readonly unresolved = new Map<string, { users: Set<ObjectModule>; span?: Span }>();

  constructor(modules: readonly ObjectModule[]) {
    this.modules = modules;
    this.layout = layOutBlocks(modules.flatMap(({ blocks }) => blocks));
  }

  link(): Program | undefined {
    const { origin, end } = this.layout;
    if (end > LARGEST_PROGRAM) {
      this.error({
        message: `the program needs ${end} words, and a CRAY-1 has ${LARGEST_PROGRAM}`,
      });
      return undefined;
    }
    this.collectEntries();

    const words = new BigUint64Array(end - origin);
    const memory: Words = {
      get: (address) => words[address - origin],
      set: (address, word) => (words[address - origin] = word),
    };
    for (const module of this.modules) {
      module.blocks.forEach((block, index) => {
        const base = this.baseOf(module, index);
        block.words.forEach((word, offset) => (words[base + offset - origin] = word));
      });
      for (const relocation of module.relocations) {
        this.relocate(module, relocation, memory);
      }
    }
    this.reportUnresolved();
    const symbols = this.modules.flatMap((module) => this.symbolsOf(module));

    // Most programs are never asked for their lines, and there is one for every instruction.
    let lines: Program['lines'] | undefined;
    const placeLines = (): Program['lines'] => (lines ??= this.placeLines());
    return {
      origin,
      words,
      start: this.findStart(),
      get lines() {
        return placeLines();
      },
      symbols,
      modules: this.modules.map((module) => this.placed(module)),
    };
  }

  private placed(module: ObjectModule): ProgramModule {
    const extents = module.blocks.flatMap(({ type, length }, index) => {
      const start = this.baseOf(module, index);
      return isCommon(type) ? [] : { start, end: start + length };
    });
    return { name: module.name, extents, routine: module.routine };
  }

  private placeLines(): Program['lines'] {
    const lines = new Map<ParcelAddress, Span>();
    for (const module of this.modules) {
      module.blocks.forEach((block, index) => {
        const first = firstParcelOf(this.baseOf(module, index));
        block.lines.forEach((span, parcel) => lines.set(first + parcel, span));
      });
    }
    return lines;
  }

  private symbolsOf(module: ObjectModule): ProgramSymbol[] {
    return module.symbols.map(({ name, unit, block, value, variable }) => {
      const base = this.baseOf(module, block);
      const offset = BigInt(unit === 'parcel' ? firstParcelOf(base) : base);
      return { name, module: module.name, unit, value: value + offset, variable };
    });
  }

  private baseOf(module: ObjectModule, block: number | undefined): WordAddress {
    return block === undefined ? 0 : (this.layout.addresses.get(module.blocks[block]) ?? 0);
  }

  private addressOf(module: ObjectModule, { block, parcel }: ModuleAddress): ParcelAddress {
    return firstParcelOf(this.baseOf(module, block)) + parcel;
  }

  private collectEntries(): void {
    for (const module of this.modules) {
      for (const entry of module.entries) {
        const { name, span } = entry;
        const earlier = this.entries.get(name);
        if (earlier === undefined) {
          this.entries.set(name, { module, address: this.addressOf(module, entry), span });
        } else {
          const both = `${describe(earlier.module)} and ${describe(module)}`;
          const notes = earlier.span
            ? [{ message: 'the other one is here', span: earlier.span }]
            : [];
          this.error(
            { message: `${name} is an entry point of two modules, ${both}`, span },
            ...notes,
          );
        }
      }
    }
  }

  private relocate(module: ObjectModule, relocation: Relocation, memory: Words): void {
    const { block, target, unit, width, span } = relocation;
    const parcel =
      typeof target === 'number'
        ? firstParcelOf(this.baseOf(module, target))
        : this.entries.get(target)?.address;
    if (parcel === undefined) {
      const wanted = this.unresolved.get(String(target)) ?? { users: new Set(), span };
      this.unresolved.set(String(target), wanted);
      wanted.users.add(module);
      return;
    }

    const address = unit === 'word' ? wordOf(parcel) : parcel;
    if (address >= 2 ** width) {
      this.error({
        message: `the address ${address} does not fit in ${width} bits, in ${describe(module)}`,
        span,
      });
    }
    const bit = this.baseOf(module, block) * WORD_BITS + relocation.bit;
    writeBits(memory, bit, width, readBits(memory, bit, width) + BigInt(address));
  }

  private reportUnresolved(): void {
    for (const [name, { users, span }] of this.unresolved) {
      const message = `no module has the entry point ${name}, which is wanted by ${[...users].map(describe).join(', ')}`;
      const advice = `One module must define it and say ENTRY ${name}. Is a file or a library missing?`;
      this.error({ message, span }, { message: advice });
    }
  }

  /** Without a START, the program starts in the first module that has code. */
  private findStart(): ParcelAddress {
    const starts = this.modules.flatMap((module) =>
      module.start
        ? [{ module, address: this.addressOf(module, module.start), span: module.start.span }]
        : [],
    );
    for (const { module, span } of starts.slice(1)) {
      const notes = [
        { message: `the program starts in ${describe(starts[0].module)}`, span: starts[0].span },
      ];
      const message = span
        ? 'this START is ignored'
        : `the start of ${describe(module)} is ignored`;
      this.diagnostics.push({ severity: 'warning', message, span, notes });
    }

    const start = starts.at(0)?.address ?? this.firstInstruction();
    if (start === undefined) {
      this.error({ message: 'the program has no instructions, or no module with a START' });
    }
    return start ?? 0;
  }

  private firstInstruction(): ParcelAddress | undefined {
    for (const module of this.modules) {
      const first = startOf(module);
      if (first !== undefined) {
        return this.addressOf(module, first);
      }
    }
    return undefined;
  }

  private error(problem: Note, ...notes: Note[]): void {
    this.diagnostics.push({ severity: 'error', ...problem, notes });
  }
}
