/** What is defined before IDENT lasts for the whole file; what is defined after it, until END. */
import type { Macro } from './macros/macro.js';
import type { Opdef } from './macros/opdef.js';
import { SymbolTable } from './module/symbols.js';
import type { Problems } from './problems.js';

/** M, for mixed, is octal except in counts and widths. */
export type NumberBase = 'D' | 'O' | 'M';

const PREDEFINED_MICROS = Object.entries({
  $CPU: 'CRAY-1',
  $MIC: '"',
  $CNC: '_',
  $APP: '^',
  $CMNT: ';',
});

export class Definitions {
  readonly symbols: SymbolTable;
  readonly macros: Map<string, Macro>;
  readonly opdefs: Opdef[];
  /** Other names for instructions and pseudo-instructions. */
  readonly synonyms: Map<string, string>;
  readonly micros: Map<string, string>;
  // Each of these is a stack, whose last item is in force.
  readonly qualifiers: string[];
  readonly bases: NumberBase[];
  readonly editing: boolean[];

  constructor(problems: Problems, outer?: Definitions) {
    this.symbols = new SymbolTable(problems, outer?.symbols);
    this.macros = new Map(outer?.macros);
    this.opdefs = [...(outer?.opdefs ?? [])];
    this.synonyms = new Map(outer?.synonyms);
    this.micros = new Map(outer?.micros ?? PREDEFINED_MICROS);
    this.qualifiers = [...(outer?.qualifiers ?? [''])];
    this.bases = [...(outer?.bases ?? ['D'])];
    this.editing = [...(outer?.editing ?? [true])];
  }
}
