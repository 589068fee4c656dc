/** Joins object modules into a program: places their blocks, and fills in their addresses. */
import { readBits, type Words, writeBits } from '../formats/bit-fields.js';
import type { ModuleAddress, ObjectModule, Relocation } from '../formats/object-module.js';
import { LARGEST_PROGRAM, type Program, type ProgramSymbol } from '../formats/program.js';
import { firstParcelOf, type ParcelAddress, type WordAddress, wordOf } from '../isa/address.js';
import { type Diagnostic, hasErrors, type Note, type Span } from '../source/diagnostics.js';
import { type Layout, layOutBlocks } from './layout.js';

export interface LinkResult {
  /** Undefined if there were errors. */
  program: Program | undefined;
  diagnostics: Diagnostic[];
}

export function link(modules: readonly ObjectModule[]): LinkResult {
  const linker = new Linker(modules);
  const program = linker.link();
  const { diagnostics } = linker;
  return { program: hasErrors(diagnostics) ? undefined : program, diagnostics };
}

class Linker {
  readonly diagnostics: Diagnostic[] = [];

  private readonly modules: readonly ObjectModule[];
  private readonly layout: Layout;
  private readonly entries = new Map<string, { address: ParcelAddress; span?: Span }>();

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
    const lines = new Map<ParcelAddress, Span>();
    for (const module of this.modules) {
      module.blocks.forEach((block, index) => {
        const base = this.baseOf(module, index);
        block.words.forEach((word, offset) => (words[base + offset - origin] = word));
        block.lines.forEach((span, parcel) => lines.set(firstParcelOf(base) + parcel, span));
      });
      for (const relocation of module.relocations) {
        const first = this.baseOf(module, relocation.block) - origin;
        this.relocate(module, relocation, {
          get: (index) => words[first + index],
          set: (index, word) => (words[first + index] = word),
        });
      }
    }
    const symbols = this.modules.flatMap((module) => this.symbolsOf(module));
    return { origin, words, start: this.findStart(lines), lines, symbols };
  }

  private symbolsOf(module: ObjectModule): ProgramSymbol[] {
    return module.symbols.map(({ name, unit, block, value }) => {
      const base = this.baseOf(module, block);
      const offset = BigInt(unit === 'parcel' ? firstParcelOf(base) : base);
      return { name, module: module.name, unit, value: value + offset };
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
          this.entries.set(name, { address: this.addressOf(module, entry), span });
        } else {
          const note = { message: 'the other one is here', span: earlier.span };
          this.error({ message: `${name} is an entry point of two modules`, span }, note);
        }
      }
    }
  }

  private relocate(module: ObjectModule, relocation: Relocation, block: Words): void {
    const { target, unit, bit, width, span } = relocation;
    const parcel =
      typeof target === 'number'
        ? firstParcelOf(this.baseOf(module, target))
        : this.entries.get(target)?.address;
    if (parcel === undefined) {
      const advice = `One module must define it and say ENTRY ${target}. Is a file missing?`;
      this.error({ message: `no module has the entry point ${target}`, span }, { message: advice });
      return;
    }

    const address = unit === 'word' ? wordOf(parcel) : parcel;
    if (address >= 2 ** width) {
      this.error({ message: `the address ${address} does not fit in ${width} bits`, span });
    }
    writeBits(block, bit, width, readBits(block, bit, width) + BigInt(address));
  }

  /** Without a START, the program starts at the first instruction of the first module. */
  private findStart(lines: ReadonlyMap<ParcelAddress, Span>): ParcelAddress {
    const starts = this.modules.flatMap((module) =>
      module.start
        ? [{ address: this.addressOf(module, module.start), span: module.start.span }]
        : [],
    );
    for (const { span } of starts.slice(1)) {
      const notes = [{ message: 'the program starts here', span: starts[0].span }];
      this.diagnostics.push({ severity: 'warning', message: 'this START is ignored', span, notes });
    }

    const start = starts.at(0)?.address ?? lines.keys().next().value;
    if (start === undefined) {
      this.error({ message: 'the program has no instructions' });
    }
    return start ?? 0;
  }

  private error(problem: Note, ...notes: Note[]): void {
    this.diagnostics.push({ severity: 'error', ...problem, notes });
  }
}
