/** The state of one file's assembly, which the instructions and pseudo-instructions act on. */
import { WORD_BITS } from '../arithmetic/word.js';
import type { ObjectModule } from '../formats/object-module.js';
import { PARCEL_BITS } from '../isa/address.js';
import type { Block } from './block.js';
import type { Radix } from './expressions/constants.js';
import { requireAbsolute } from './expressions/evaluate.js';
import { type Expression, ExpressionParser, type Surroundings } from './expressions/parser.js';
import { absolute, type Attribute, type Value } from './expressions/value.js';
import type { Input } from './input.js';
import type { Line, Text } from './line.js';
import type { Macro } from './macro.js';
import { ModuleBuilder } from './module.js';
import { CalError, Problems } from './problems.js';
import { Scanner } from './scanner.js';
import type { Statement } from './statement.js';
import { SymbolTable } from './symbols.js';

export type Pseudo = (assembly: Assembly, statement: Statement) => void;

/** M, for mixed, is octal except in counts and widths. */
export type NumberBase = 'D' | 'O' | 'M';

/** What is defined before IDENT lasts for the whole file; what is defined after it, until END. */
class Definitions {
  readonly symbols: SymbolTable;
  readonly macros: Map<string, Macro>;
  readonly micros: Map<string, string>;
  // Each of these is a stack, whose last item is in force.
  readonly qualifiers = [''];
  readonly bases: NumberBase[];
  readonly editing: boolean[];

  constructor(problems: Problems, outer?: Definitions) {
    this.symbols = new SymbolTable(problems, outer?.symbols);
    this.macros = new Map(outer?.macros);
    this.micros = new Map(outer?.micros ?? PREDEFINED_MICROS);
    this.bases = outer?.bases.slice(-1) ?? ['D'];
    this.editing = outer?.editing.slice(-1) ?? [true];
  }
}

const PREDEFINED_MICROS = Object.entries({
  $CPU: 'CRAY-1',
  $MIC: '"',
  $CNC: '_',
  $APP: '^',
  $CMNT: ';',
});

/** A micro's name in double quotes, or the underscore that joins two names. */
const EDIT = /"[A-Za-z0-9$%@]{1,8}"|_/g;

export class Assembly {
  readonly problems = new Problems();
  readonly modules: ObjectModule[] = [];
  readonly input: Input;
  definitions = new Definitions(this.problems);
  /** The module between its IDENT and its END. */
  openModule: ModuleBuilder | undefined;
  /** Checked at the next END, so that a faulty one is reported even if it is never used. */
  readonly forwardEquates: Expression[] = [];
  /** How many names LOCAL has made. */
  localNames = 0;

  private readonly fileDefinitions = this.definitions;

  constructor(input: Input) {
    this.input = input;
  }

  /** A short program needs no IDENT: its first code or data opens a module. */
  get module(): ModuleBuilder {
    return this.openModule ?? this.beginModule('MAIN', undefined);
  }

  get block(): Block {
    return this.module.block;
  }

  get symbols(): SymbolTable {
    return this.definitions.symbols;
  }

  get qualifier(): string {
    return this.definitions.qualifiers.at(-1) ?? '';
  }

  get countRadix(): Radix {
    return this.definitions.bases.at(-1) === 'O' ? 8 : 10;
  }

  beginModule(name: string, ident: Text | undefined): ModuleBuilder {
    this.definitions = new Definitions(this.problems, this.fileDefinitions);
    this.openModule = new ModuleBuilder(name, ident, this.symbols);
    return this.openModule;
  }

  endModule(): void {
    for (const expression of this.forwardEquates.splice(0)) {
      this.problems.attempt(() => this.symbols.valueNow(expression));
    }
    if (this.openModule !== undefined) {
      this.modules.push(this.openModule.finish(this.problems));
      this.openModule = undefined;
      this.definitions = this.fileDefinitions;
    }
  }

  /** Puts in the micros and takes out the underscores. Quotes around anything else are kept. */
  edit(line: Line): Line {
    const { micros, editing } = this.definitions;
    if (!editing.at(-1)) {
      return line;
    }
    const micro = (name: string): string | undefined =>
      name === '$QUAL' ? this.qualifier : micros.get(name);
    return line.replace(EDIT, (match) =>
      match === '_' ? '' : micro(match.slice(1, -1).toUpperCase()),
    );
  }

  /** Gives the statement's label, if it has one, the location counter's value. */
  defineLabel({ location }: Statement, attribute: Attribute): void {
    if (!location.isEmpty) {
      const address = this.block.location(attribute);
      this.problems.attempt(() => this.symbols.define(location, this.qualifier, address));
    }
  }

  parser(scanner: Scanner, options: { isCount?: boolean; width?: number } = {}): ExpressionParser {
    const isOctal = options.isCount ? this.countRadix === 8 : this.definitions.bases.at(-1) !== 'D';
    const surroundings: Surroundings = {
      radix: isOctal ? 8 : 10,
      countRadix: this.countRadix,
      qualifier: this.qualifier,
      counter: (letter) => this.counter(letter),
      valueOfVariable: (reference) => this.symbols.valueOfVariable(reference),
      literal: (item) => this.module.literal(item),
    };
    return new ExpressionParser(scanner, surroundings, options.width);
  }

  /** The whole of a text as one expression. */
  expression(text: Text, options?: { isCount?: boolean; width?: number }): Expression {
    const scanner = new Scanner(text);
    const expression = this.parser(scanner, options).expression();
    scanner.expectEnd();
    return expression;
  }

  /** The value of an expression that decides what is assembled next, and so cannot wait. */
  valueNow(expression: Expression): Value {
    return this.symbols.valueNow(expression, 'A symbol that is used here must be defined earlier.');
  }

  /** A whole number from 0 to `most`. */
  count(text: Text, most: number, isCount = true): number {
    const expression = this.expression(text, { isCount });
    const count = requireAbsolute(this.valueNow(expression), expression);
    if (count < 0 || count > most) {
      throw new CalError(text, `this must be from 0 to ${most}, not ${count}`);
    }
    return Number(count);
  }

  private counter(letter: string): Value {
    const { block } = this;
    switch (letter) {
      case 'O':
        return block.originAddress('parcel');
      case 'A':
        return absolute(block.location('parcel').number, 'parcel');
      case 'B':
        return absolute(block.originAddress('parcel').number, 'parcel');
      case 'W':
        return absolute(block.bit % WORD_BITS);
      case 'P':
        return absolute(block.bit % PARCEL_BITS);
      default:
        return block.location('parcel');
    }
  }
}
