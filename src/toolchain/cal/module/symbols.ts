/** The symbols of a module. An equate may name symbols that are defined after it. */
import { evaluate, type Scope, type SymbolExpression } from '../expressions/evaluate.js';
import type { Expression, SymbolReference } from '../expressions/parser.js';
import { isAbsolute, relative, type Value } from '../expressions/value.js';
import { CalError, type Problems } from '../problems.js';
import type { Text } from '../reading/line.js';
import { didYouMean, GENERATED_NAME, requireSymbolName } from '../reading/names.js';

interface Definition {
  name: string;
  /** `/Q/NAME` if it has a qualifier. */
  fullName: string;
  at: Text;
  /** A value, or the way to one. */
  value: Value | ((scope: Scope) => Value);
  /** Made by SET, and so free to change. */
  variable: boolean;
}

export interface KnownSymbol {
  name: string;
  value: Value;
  at: Text;
}

/** Keeps a chain of forward equates well within the host's stack. */
const LONGEST_CHAIN = 100;

export class UndefinedSymbol extends CalError {}

export class SymbolTable implements Scope {
  readonly problems: Problems;
  /** While this is set, a name that is not defined becomes external. */
  makesExternals = false;

  private readonly definitions: Map<string, Definition>;
  private readonly beingEvaluated = new Set<Definition>();

  /** A module starts with a copy of the symbols that were defined outside any module. */
  constructor(problems: Problems, outer?: SymbolTable) {
    this.problems = problems;
    this.definitions = new Map(
      Array.from(outer?.definitions ?? [], ([key, definition]) => [key, { ...definition }]),
    );
  }

  define(at: Text, qualifier: string, value: Definition['value'], variable = false): void {
    const name = requireSymbolName(at);
    const key = keyOf(qualifier, name);
    const earlier = this.definitions.get(key);
    if (earlier !== undefined && !variable && isRepeated(earlier, at, value)) {
      return;
    }
    if (earlier !== undefined && !(earlier.variable && variable)) {
      const note = { message: 'it was first defined here', span: earlier.at.span };
      throw new CalError(at, `${name} is already defined`, note).lettered('D');
    }
    const fullName = qualifier ? `/${qualifier}/${name}` : name;
    this.definitions.set(key, { name, fullName, at, value, variable });
  }

  /** A name may be declared external more than once. */
  declareExternal(at: Text): void {
    const earlier = this.definitions.get(keyOf('', at.upper))?.value;
    if (typeof earlier !== 'object' || !earlier.bases.has(at.upper)) {
      this.define(at, '', relative(at.upper, 0, 'value'));
    }
  }

  isDefined(reference: SymbolReference): boolean {
    return this.find(reference) !== undefined;
  }

  valueOfVariable(reference: SymbolReference): Value | undefined {
    const definition = this.find(reference);
    return definition?.variable && typeof definition.value === 'object'
      ? definition.value
      : undefined;
  }

  valueOf(symbol: SymbolExpression): Value {
    const { name, at } = symbol;
    const definition = this.find(symbol);
    if (definition === undefined && GENERATED_NAME.test(name)) {
      const { text, column, length } = at.span;
      throw new UndefinedSymbol(
        at,
        `${text.slice(column - 1, column - 1 + length)} is not defined`,
      );
    }
    if (definition === undefined && this.makesExternals && at.upper === name) {
      this.declareExternal(at);
      return this.valueOf(symbol);
    }
    if (definition === undefined) {
      throw new UndefinedSymbol(at, `${name} is not defined`);
    }
    if (typeof definition.value === 'object') {
      return definition.value;
    }
    if (this.beingEvaluated.has(definition) || this.beingEvaluated.size > LONGEST_CHAIN) {
      const fault = this.beingEvaluated.has(definition) ? 'itself' : 'too many later symbols';
      throw new CalError(definition.at, `${definition.name} is defined in terms of ${fault}`);
    }

    this.beingEvaluated.add(definition);
    try {
      definition.value = definition.value(this);
      return definition.value;
    } finally {
      this.beingEvaluated.delete(definition);
    }
  }

  /** The value, or undefined if it needs a symbol that has not been defined yet. */
  valueSoFar(expression: Expression): Value | undefined {
    // The common case is worth the saving of an exception.
    if (expression.kind === 'symbol' && !this.makesExternals && !this.isDefined(expression)) {
      return undefined;
    }
    try {
      return evaluate(expression, this);
    } catch (error) {
      if (error instanceof UndefinedSymbol) {
        return undefined;
      }
      throw error;
    }
  }

  /** The value. `advice` goes with the error for an undefined symbol. */
  valueNow(expression: Expression, advice?: string): Value {
    try {
      return evaluate(expression, this);
    } catch (error) {
      if (error instanceof UndefinedSymbol) {
        throw new CalError(
          error.at,
          error.message,
          advice ?? this.adviceFor(error.at.upper),
        ).lettered('U');
      }
      throw error;
    }
  }

  /** The symbols whose values have been worked out, but for those of the assembler's own. */
  known(): KnownSymbol[] {
    const known: KnownSymbol[] = [];
    this.definitions.forEach(({ name, fullName, value, at }) => {
      if (typeof value === 'object' && !isAssemblersOwn(name, at)) {
        known.push({ name: fullName, value, at });
      }
    });
    return known;
  }

  knownValue(reference: SymbolReference): Value | undefined {
    const value = this.find(reference)?.value;
    return typeof value === 'object' ? value : undefined;
  }

  fullNameOf(reference: SymbolReference): string | undefined {
    return this.find(reference)?.fullName;
  }

  private adviceFor(name: string): string | undefined {
    if (/^([ASV]\d+|[BT]\d\d?)$/.test(name)) {
      return 'Registers are numbered in octal: A, S and V from 0 to 7, B and T from 00 to 77.';
    }
    return didYouMean(
      name,
      Array.from(this.definitions.values(), (definition) => definition.name),
    );
  }

  private find({ name, qualifiers }: SymbolReference): Definition | undefined {
    const found = this.definitions.get(keyOf(qualifiers[0], name));
    return found !== undefined || qualifiers.length === 1
      ? found
      : this.definitions.get(keyOf(qualifiers[1], name));
  }
}

/** A file of constants may be included twice. */
function isRepeated(
  earlier: Definition,
  { line: { source } }: Text,
  value: Definition['value'],
): boolean {
  const first = earlier.at.line.source;
  const [a, b] = [earlier.value, value].map((v) =>
    typeof v === 'object' && isAbsolute(v) ? v.number : undefined,
  );
  return (
    first !== source &&
    first.file === source.file &&
    first.number === source.number &&
    a !== undefined &&
    a === b
  );
}

function isAssemblersOwn(name: string, { line }: Text): boolean {
  return GENERATED_NAME.test(name) || (line.source.origin === 'built in' && name.startsWith('%'));
}

function keyOf(qualifier: string, name: string): string {
  return qualifier === '' ? name : `${qualifier} ${name}`;
}
