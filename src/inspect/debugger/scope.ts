/** What a name means in one routine: its own variable or PARAMETER, or else a label. */
import type {
  ConstantShape,
  ProgramModule,
  ProgramSymbol,
  VariableShape,
} from '../../base/formats/program.js';
import { RequestError } from '../../base/source/request-error.js';
import { isSameLine } from '../analysis/source-map.js';
import type { View } from './view.js';

export type VariableSymbol = ProgramSymbol & { variable: VariableShape };

export class Scope {
  private readonly view: View;
  private readonly module: ProgramModule | undefined;
  /** The routine whose line this is, if its statements were put in the module in place of a call. */
  private readonly inlined: string | undefined;

  /** That of the routine in hand. It stays that routine's, wherever the program goes next. */
  constructor(view: View) {
    const line = view.map.lineAt(view.sourceAddress);
    this.view = view;
    this.module = view.module;
    this.inlined = this.module?.routine?.inlined.find(({ spans }) =>
      spans.some((span) => isSameLine(span, line)),
    )?.name;
  }

  get variables(): VariableSymbol[] {
    this.refuseIfInlined();
    return this.view.map.program.symbols.filter((symbol) => this.owns(symbol));
  }

  variable(name: string): VariableSymbol | undefined {
    return this.isFortranName(name)
      ? this.view.map.symbolsNamed(name).find((symbol) => this.owns(symbol))
      : undefined;
  }

  constant(name: string): ConstantShape | undefined {
    return this.isFortranName(name)
      ? this.module?.routine?.constants.find((each) => each.name === name.toUpperCase())
      : undefined;
  }

  /** Throws a RequestError if there is none. */
  symbol(name: string): ProgramSymbol {
    return this.view.symbol(name, this.module);
  }

  private owns(symbol: ProgramSymbol): symbol is VariableSymbol {
    return symbol.variable !== undefined && symbol.module === this.module?.name;
  }

  private isFortranName(name: string): boolean {
    if (this.module?.routine === undefined || name === '' || name.startsWith('$')) {
      return false;
    }
    if (this.inlined !== undefined && this.view.map.ownersOf(name).length > 0) {
      this.refuseIfInlined();
    }
    return true;
  }

  private refuseIfInlined(): void {
    if (this.inlined !== undefined) {
      throw new RequestError(
        `${this.inlined} is inlined here; to see its variables, debug without --optimize`,
      );
    }
  }
}
