/** FORTRAN to object modules, by way of CAL, with lines and symbols that speak of the FORTRAN. */
import { assembleCompiled, type AssemblyResult } from '../cal/assemble.js';
import type { ModuleSymbol, ObjectModule } from '../formats/object-module.js';
import type { Bound } from '../formats/program.js';
import type { BoundPlace, VariablePlace } from '../fortran/code/symbols.js';
import { type CompiledUnit, compileToCal } from '../fortran/compile.js';
import { calName } from '../fortran/names.js';
import type { FortranOptions } from '../fortran/options.js';
import type { LoopVerdict } from '../fortran/vector/verdicts.js';
import { hasErrors, type Span } from '../source/diagnostics.js';
import type { SourceFile } from '../source/text.js';

export interface CompileResult extends Omit<AssemblyResult, 'listing'> {
  /** What the FORTRAN became. Empty if it had errors. */
  cal: string;
  /** @internal For each of its lines that is an instruction, the statement that it comes from. */
  origins: readonly (Span | undefined)[];
  /** What the vectorizer did with each loop. */
  loops: LoopVerdict[];
}

export function isFortran(fileName: string): boolean {
  return /\.(f|for|f77|ftn)$/i.test(fileName);
}

/** `fileName` is for messages, and is where INCLUDE starts from. */
export function compile(
  source: string,
  fileName = 'source.f',
  options: FortranOptions = {},
): CompileResult {
  const file: SourceFile = { name: fileName, text: source };
  const { lines, origins, units, diagnostics } = compileToCal(file, options);
  if (hasErrors(diagnostics)) {
    return { modules: [], diagnostics, cal: '', origins: [], loops: [] };
  }
  const assembled = assembleCompiled(
    { name: `${fileName}, as CAL`, lines },
    (line, module) => origins[line - 1] ?? units[module].span,
  );
  const modules = assembled.modules.map((module, n) => inSourceTerms(module, fileName, units[n]));
  return {
    modules,
    diagnostics: [
      ...diagnostics,
      ...assembled.diagnostics.filter(({ severity }) => severity === 'error'),
    ],
    cal: lines.join('\n'),
    origins,
    loops: units.flatMap(({ loops }) => loops),
  };
}

function inSourceTerms(module: ObjectModule, file: string, unit: CompiledUnit): ObjectModule {
  const entrySpan = (name: string): Span | undefined =>
    unit.entries.find((entry) => calName(entry.name) === name)?.span;
  return {
    ...module,
    file,
    blocks: module.blocks.map(({ name, type, absolute, aligned, length, words, lines }) => ({
      name,
      type,
      absolute,
      aligned,
      length,
      words,
      lines,
    })),
    entries: module.entries.map((entry) => ({ ...entry, span: entrySpan(entry.name) })),
    start: module.start && { ...module.start, span: unit.span },
    symbols: symbolsOf(module, unit),
  };
}

/** The entry points and the variables, by their FORTRAN names. */
function symbolsOf({ symbols }: ObjectModule, unit: CompiledUnit): ModuleSymbol[] {
  const byLabel = new Map<string, ModuleSymbol>();
  symbols.forEach((symbol) => byLabel.set(symbol.name, symbol));
  const entries = unit.entries.map(({ name }) => {
    const symbol = byLabel.get(calName(name));
    return symbol && { ...symbol, name };
  });
  const variables = unit.variables.map((variable) => variableSymbol(variable, byLabel));
  return [...entries, ...variables].filter((symbol) => symbol !== undefined);
}

function variableSymbol(
  { name, label, type, length, byte, dimensions, isDummy, isInRegister }: VariablePlace,
  byLabel: ReadonlyMap<string, ModuleSymbol>,
): ModuleSymbol | undefined {
  const symbol = byLabel.get(label);
  if (symbol === undefined) {
    return undefined;
  }
  const { unit, block, value } = symbol;
  const boundOf = (place: BoundPlace): Bound | undefined => {
    if (typeof place !== 'string') {
      return place;
    }
    const word = byLabel.get(place);
    return word && { wordsOn: Number(word.value - value) };
  };
  const bounds = dimensions.map(({ lower, upper }) => ({
    lower: boundOf(lower) ?? 1,
    upper: boundOf(upper),
  }));
  const variable = { type, length, byte, isDummy, isInRegister, dimensions: bounds };
  return { name, unit, block, value, variable };
}
