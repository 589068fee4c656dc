/** FORTRAN to object modules, by way of CAL, with lines and symbols that speak of the FORTRAN. */
import type { ModuleSymbol, ObjectModule } from '../../base/formats/object-module.js';
import type { Bound } from '../../base/formats/program.js';
import type { Span } from '../../base/source/diagnostics.js';
import { checkOptionNames } from '../../base/source/option-names.js';
import { type AssemblyResult, CompiledAssembler } from '../cal/assemble.js';
import { linesOf } from '../fortran/code/lines.js';
import type { BoundPlace, VariablePlace } from '../fortran/code/symbols.js';
import { type Compilation, type CompiledUnit, compileToCal } from '../fortran/compile.js';
import { calName } from '../fortran/names.js';
import type { FortranOptions } from '../fortran/options.js';
import type { Outline } from '../fortran/program.js';
import type { LoopVerdict } from '../fortran/vector/verdicts.js';
import { buildWarnings } from './warnings.js';

interface Compiled extends Omit<AssemblyResult, 'listing'> {
  /** What the vectorizer did with each loop. */
  loops: LoopVerdict[];
  /** @internal For comparing its units with those of other files. */
  outlines: Outline[];
}

export interface CompileResult extends Compiled {
  /** What the FORTRAN became. Empty if it had errors. */
  cal: string;
  /** @internal For each of its lines that is an instruction, the statement that it comes from. */
  origins: readonly (Span | undefined)[];
}

/** `fileName` is for messages, and is where INCLUDE starts from. */
export function compile(
  source: string,
  fileName = 'source.f',
  options: FortranOptions = {},
): CompileResult {
  checkOptionNames<FortranOptions>(options);
  const result = compileToText(source, fileName, options);
  const warnings = buildWarnings(result.outlines, result.modules, options);
  return { ...result, diagnostics: [...result.diagnostics, ...warnings] };
}

/** For one file of several, whose units are compared once all have been compiled. */
export function compileToText(
  source: string,
  fileName: string,
  options: FortranOptions,
): CompileResult {
  const compilation = compileToCal({ name: fileName, text: source }, options);
  const units = [...compilation.units];
  const { lines, origins } = linesOf(units.map(({ cal }) => cal));
  return { ...assembled({ ...compilation, units }, fileName), cal: lines.join('\n'), origins };
}

/** The same, without the work of spelling out the CAL. */
export function compileToModules(
  source: string,
  fileName: string,
  options: FortranOptions,
): Compiled {
  return assembled(compileToCal({ name: fileName, text: source }, options), fileName);
}

function assembled({ units, outlines, diagnostics }: Compilation, fileName: string): Compiled {
  const assembler = new CompiledAssembler(`${fileName}, as CAL`);
  const modules: ObjectModule[] = [];
  const loops: LoopVerdict[][] = [];
  for (const unit of units) {
    const module = assembler.assemble(unit.cal);
    if (module !== undefined) {
      modules.push(inSourceTerms(module, fileName, unit));
    }
    loops.push(unit.loops);
  }
  const errors = assembler.diagnostics.filter(({ severity }) => severity === 'error');
  return { modules, diagnostics: [...diagnostics, ...errors], loops: loops.flat(), outlines };
}

function inSourceTerms(module: ObjectModule, file: string, unit: CompiledUnit): ObjectModule {
  const entrySpan = (name: string): Span | undefined =>
    unit.entries.find((entry) => calName(entry.name) === name)?.span;
  return {
    ...module,
    file,
    entries: module.entries.map((entry) => ({ ...entry, span: entrySpan(entry.name) })),
    start: module.start && { ...module.start, span: unit.span },
    symbols: symbolsOf(module, unit),
    routine: unit.routine,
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
  { name, label, dimensions, ...shape }: VariablePlace,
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
  return { name, unit, block, value, variable: { ...shape, dimensions: bounds } };
}
