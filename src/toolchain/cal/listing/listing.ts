/** What the listing will show, noted as the lines go by. `pages.ts` lays it out afterwards. */
import type { SymbolReference } from '../expressions/parser.js';
import type { Value } from '../expressions/value.js';
import type { Block } from '../module/block.js';
import type { ModuleBuilder } from '../module/module.js';
import type { Line, Text } from '../reading/line.js';

/** docs/cal.md says what each is for. */
export const LIST_OPTIONS = [
  'ON',
  'XRF',
  'XNS',
  'DUP',
  'MAC',
  'MIF',
  'MIC',
  'LIS',
  'WEM',
  'TXT',
  'WRP',
  'WMR',
] as const;
export type ListOption = (typeof LIST_OPTIONS)[number];

export interface PageControl {
  title?: string;
  subtitle?: string;
  newPage?: boolean;
  blankLines?: number;
}

export interface ListedLine {
  line: Line;
  /** What made it, if it is not simply the next line of a file. */
  generator: 'MAC' | 'DUP' | undefined;
  options: ReadonlySet<ListOption>;
  isInText: boolean;
  /** The rest is absent from a line that was passed over. */
  edited?: Line;
  operation?: string;
  heading?: { section: string; qualifier: string };
  control?: PageControl;
  /** The bits that it took, and the location counter at the first. */
  taken?: {
    block: Block;
    bit: number;
    location: number;
    bits: number;
    kind: 'instruction' | 'data' | 'space';
  };
  /** What it gave to a symbol or, if that was not known yet, the symbol. */
  value?: Value | SymbolReference;
}

export interface ListedModule {
  module: ModuleBuilder | undefined;
  lines: ListedLine[];
  references: { symbol: SymbolReference; at: Text }[];
}

export class Listing {
  /** The last is in force. */
  readonly optionStack: ReadonlySet<ListOption>[] = [
    new Set<ListOption>(['ON', 'XRF', 'XNS', 'WEM']),
  ];
  readonly modules: ListedModule[] = [{ module: undefined, lines: [], references: [] }];
  /** Between TEXT and ENDTEXT. */
  isInText = false;
  /** The line that is being assembled. Undefined if no listing is wanted. */
  current: ListedLine | undefined;
  readonly isWanted: boolean;

  constructor(isWanted: boolean) {
    this.isWanted = isWanted;
  }

  get options(): ReadonlySet<ListOption> {
    return this.optionStack[this.optionStack.length - 1];
  }

  /** For every line that is read, whether or not it will be assembled. */
  add(line: Line, generator: ListedLine['generator']): void {
    if (this.isWanted) {
      const isInText =
        this.isInText || (line.source.origin !== 'source' && generator === undefined);
      this.latest.lines.push({ line, generator, options: this.options, isInText });
    }
  }

  /** The line that was added last is to be assembled. */
  begin(details: Pick<ListedLine, 'edited' | 'operation' | 'heading'>): void {
    this.current = this.latest.lines.at(-1);
    this.note(details);
  }

  note(details: Partial<ListedLine>): void {
    if (this.current !== undefined) {
      Object.assign(this.current, details);
    }
  }

  control(control: PageControl): void {
    this.note({ control });
  }

  /** Does the work, and notes the bits of the block that it takes. */
  measure(block: Block, kind: NonNullable<ListedLine['taken']>['kind'], work: () => void): void {
    if (!this.isWanted) {
      work();
      return;
    }
    const { bit, locationBit: location } = block;
    work();
    this.note({ taken: { block, bit, location, bits: block.bit - bit, kind } });
  }

  refer(symbol: SymbolReference, at: Text): void {
    if (this.isWanted) {
      this.latest.references.push({ symbol, at });
    }
  }

  endModule(module: ModuleBuilder): void {
    if (this.isWanted) {
      this.latest.module = module;
      this.modules.push({ module: undefined, lines: [], references: [] });
    }
  }

  private get latest(): ListedModule {
    return this.modules[this.modules.length - 1];
  }
}
