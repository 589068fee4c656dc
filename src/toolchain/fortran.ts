/** FORTRAN to object modules, by way of CAL, with lines and symbols that speak of the FORTRAN. */
import { assemble, type AssemblyResult } from '../cal/assemble.js';
import type { ModuleSymbol, ObjectModule } from '../formats/object-module.js';
import type { Bound } from '../formats/program.js';
import type { CalLine } from '../fortran/code/module.js';
import { compileToCal } from '../fortran/compile.js';
import type { Node } from '../fortran/ir/nodes.js';
import type { Lowering } from '../fortran/lower/lowering.js';
import { calName } from '../fortran/names.js';
import type { FortranOptions } from '../fortran/options.js';
import { hasErrors, type Span } from '../source/diagnostics.js';
import type { SourceFile } from '../source/text.js';

export interface CompileResult extends Omit<AssemblyResult, 'listing'> {
  /** What the FORTRAN became. Empty if it had errors. */
  cal: string;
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
  const { lines, units, diagnostics } = compileToCal(file, options);
  if (hasErrors(diagnostics)) {
    return { modules: [], diagnostics, cal: '' };
  }
  const cal = lines.map(({ text }) => text).join('\n');
  const assembled = assemble(cal, `${fileName}, as CAL`, { syntax: 'new' });
  const modules = assembled.modules.map((module, n) =>
    inSourceTerms({ ...module, file: fileName }, lines, units[n]),
  );
  return {
    modules,
    diagnostics: [
      ...diagnostics,
      ...assembled.diagnostics.filter(({ severity }) => severity === 'error'),
    ],
    cal,
  };
}

function inSourceTerms(
  module: ObjectModule,
  lines: readonly CalLine[],
  unit: Lowering,
): ObjectModule {
  const origin = (span: Span | undefined): Span =>
    (span && lines[span.line - 1].span) ?? unit.unit.span;
  const entrySpan = (name: string): Span | undefined =>
    unit.unit.entries.find((entry) => calName(entry.name) === name)?.span;
  return {
    ...module,
    blocks: module.blocks.map(({ name, type, absolute, aligned, length, words, lines: spans }) => {
      const mapped = new Map(Array.from(spans, ([parcel, span]) => [parcel, origin(span)]));
      return { name, type, absolute, aligned, length, words, lines: mapped };
    }),
    entries: module.entries.map((entry) => ({ ...entry, span: entrySpan(entry.name) })),
    start: module.start && { ...module.start, span: unit.unit.span },
    relocations: module.relocations.map((relocation) => ({
      ...relocation,
      span: origin(relocation.span),
    })),
    symbols: symbolsOf(module, unit),
  };
}

/** The entry points and the variables, by their FORTRAN names. */
function symbolsOf({ symbols }: ObjectModule, { unit, places }: Lowering): ModuleSymbol[] {
  const byLabel = new Map<string | undefined, ModuleSymbol>(
    symbols.map((symbol) => [symbol.name, symbol]),
  );
  const entries = unit.entries.flatMap(({ name }) => {
    const symbol = byLabel.get(calName(name));
    return symbol ? { ...symbol, name } : [];
  });

  const variables = Array.from(places).flatMap(
    ([{ name, type, length }, place]): ModuleSymbol[] => {
      const symbol = byLabel.get(place.pointer ? place.pointer.label : place.label);
      if (symbol === undefined || name.startsWith('%')) {
        return [];
      }
      const boundOf = (node: Node | undefined): Bound | undefined => {
        const word = node?.kind === 'temp' ? byLabel.get(node.temp.label) : undefined;
        return node?.kind === 'constant'
          ? Number(node.value)
          : word && { wordsOn: Number(word.value - symbol.value) };
      };
      const dimensions = place.dimensions.map(({ lower, upper }) => ({
        lower: boundOf(lower) ?? 1,
        upper: boundOf(upper),
      }));
      const isInRegister = place.temps !== undefined || place.pointer?.staysInMemory === false;
      return [
        {
          ...symbol,
          name,
          variable: {
            type,
            length,
            byte: place.byte,
            dimensions,
            isDummy: place.pointer !== undefined,
            isInRegister,
          },
        },
      ];
    },
  );
  return [...entries, ...variables];
}
