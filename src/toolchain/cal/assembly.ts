/** The state of one file's assembly, which the instructions and pseudo-instructions act on. */
import { WORD_BITS } from '../../base/arithmetic/word.js';
import type { ObjectModule } from '../../base/formats/object-module.js';
import { PARCEL_BITS } from '../../base/isa/address.js';
import { datesOf, DEFAULT_CALENDAR } from '../../base/source/calendar.js';
import type { Span } from '../../base/source/diagnostics.js';
import { Definitions } from './definitions.js';
import type { Radix } from './expressions/constants.js';
import { requireAbsolute } from './expressions/evaluate.js';
import {
  type Expression,
  type ExpressionContext,
  ExpressionParser,
  symbolAt,
} from './expressions/parser.js';
import { absolute, type Attribute, type Value } from './expressions/value.js';
import { KnownLines } from './instructions/known.js';
import { Listing } from './listing/listing.js';
import type { Block } from './module/block.js';
import type { ForwardReferences } from './module/forward-references.js';
import { ModuleBuilder } from './module/module.js';
import { objectOf } from './module/object.js';
import type { SymbolTable } from './module/symbols.js';
import type { AssemblyOptions } from './options.js';
import { CalError, Problems } from './problems.js';
import { FlexibleNames } from './reading/flexible-names.js';
import { Input } from './reading/input.js';
import type { Line, Text } from './reading/line.js';
import { isSymbolName } from './reading/names.js';
import { Scanner } from './reading/scanner.js';
import type { Statement } from './reading/statement.js';

export type Pseudo = (assembly: Assembly, statement: Statement) => void;

/** A micro's name in double quotes, or the underscore that joins two names. */
const EDIT = /"[A-Za-z0-9$%@]{1,8}"|_/g;

/** An integer, or a short string. */
const CONSTANT = /^((O')?\d+|'\w+'[LR])$/;

interface ExpressionOptions {
  /** In the mixed base, a count is decimal. */
  isCount?: boolean;
  /** The width of the field that a string would fill. */
  width?: number;
}

/** A constant's value, and what it depends on beside its text. */
interface KnownConstant {
  value: Value;
  radix: Radix;
  width: number | undefined;
}

export class Assembly {
  readonly problems = new Problems();
  readonly modules: ObjectModule[] = [];
  readonly options: AssemblyOptions;
  readonly forwardReferences: ForwardReferences;
  readonly listing: Listing;
  readonly input: Input;
  readonly flexibleNames = new FlexibleNames();
  readonly knownLines = new KnownLines(this);
  definitions = new Definitions(this.problems);
  /** The module between its IDENT and its END. */
  openModule: ModuleBuilder | undefined;
  /** Checked at the next END, so that a faulty one is reported even if it is never used. */
  readonly forwardEquates: Expression[] = [];
  /** How many names LOCAL has made. */
  localNames = 0;
  /** Of a compiler's module: what it comes from, at which it is to point in place of the CAL. */
  origin: Span | undefined;

  private readonly fileDefinitions = this.definitions;
  private readonly file: string;
  /** By text. Tables of data have the same few constants many times over. */
  private readonly constants = new Map<string, KnownConstant[]>();

  private readonly context: ExpressionContext = {
    problems: this.problems,
    countRadix: () => this.countRadix,
    qualifier: () => this.qualifier,
    counter: (letter) => this.counter(letter),
    valueOfVariable: (reference) => this.symbols.valueOfVariable(reference),
    refer: (reference, at) => this.listing.refer(reference, at),
    literal: (item) => this.module.literal(item),
  };

  constructor(file: string, options: AssemblyOptions, forwardReferences: ForwardReferences) {
    this.file = file;
    this.options = options;
    this.forwardReferences = forwardReferences;
    this.listing = new Listing(options.listing ?? false);
    this.input = new Input(this.listing, options.mostGeneratedLines);

    const { date, julianDate, time } = datesOf(options.calendar ?? DEFAULT_CALENDAR);
    this.definitions.micros.set('$DATE', date).set('$JDATE', julianDate).set('$TIME', time);
  }

  /** A short program needs no IDENT: its first code or data opens a module. */
  get module(): ModuleBuilder {
    return this.openModule ?? this.beginModule(this.options.moduleName ?? 'MAIN', undefined);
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
    this.openModule = new ModuleBuilder(name, ident, this.symbols, this.spanOf);
    return this.openModule;
  }

  /** What the object module is to give as the source of a text. */
  readonly spanOf = (text: Text): Span => this.origin ?? text.span;

  /** The block being filled, if a statement may put values in it. */
  blockForValues({ result }: Statement): Block {
    const { block } = this;
    if (!block.takesValues) {
      const what =
        block.type === 'common' ? 'blank common' : `a ${block.type.toUpperCase()} section`;
      throw new CalError(result, `${what} can only be reserved, with BSS`).lettered('I');
    }
    return block;
  }

  endModule(): void {
    const { openModule: module, problems, symbols } = this;
    problems.attempt(() => this.forwardReferences.learn());
    symbols.makesExternals = module !== undefined && this.options.implicitExternals === true;
    for (const expression of this.forwardEquates.splice(0)) {
      problems.attempt(() => symbols.valueNow(expression));
    }
    if (module !== undefined) {
      module.finish(problems);
      this.modules.push(objectOf(module, this.file, problems));
      this.listing.endModule(module);
      this.openModule = undefined;
      this.definitions = this.fileDefinitions;
    }
  }

  /** Puts in the micros and takes out the underscores. Quotes around anything else are kept. */
  edit(line: Line): Line {
    const { micros, editing } = this.definitions;
    if (!editing.at(-1) || !/["_]/.test(line.text)) {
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

  parser(scanner: Scanner, options: ExpressionOptions = {}): ExpressionParser {
    return new ExpressionParser(scanner, this.context, this.radixFor(options), options.width);
  }

  /** The whole of a text as one expression. */
  expression(text: Text, options: ExpressionOptions = {}): Expression {
    const { width } = options;
    const radix = this.radixFor(options);
    const known = this.constants
      .get(text.value)
      ?.find((c) => c.radix === radix && c.width === width);
    if (known !== undefined) {
      return { kind: 'constant', at: text, value: known.value };
    }
    if (isSymbolName(text.upper)) {
      return symbolAt(text, text.upper, undefined, this.context);
    }
    const scanner = new Scanner(text);
    const expression = this.parser(scanner, options).expression();
    scanner.expectEnd();
    if (expression.kind === 'constant' && CONSTANT.test(text.value)) {
      const others = this.constants.get(text.value) ?? [];
      this.constants.set(text.value, [...others, { value: expression.value, radix, width }]);
    }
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

  private radixFor({ isCount }: ExpressionOptions): Radix {
    if (isCount) {
      return this.countRadix;
    }
    return this.definitions.bases.at(-1) === 'D' ? 10 : 8;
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
