/**
 * The CAL assembler: source text to object modules, with all of the file's errors at once.
 *
 *     const { modules, diagnostics } = assemble('         A1        5\n         STOP\n');
 */
import linkageMacros from '../../../guest/linkage.cal?raw';
import printingMacros from '../../../guest/macros.cal?raw';
import type { ObjectModule } from '../../base/formats/object-module.js';
import { type Diagnostic, sizeErrors } from '../../base/source/diagnostics.js';
import { checkOptionNames } from '../../base/source/option-names.js';
import type { SourceFile } from '../../base/source/text.js';
import { Assembly } from './assembly.js';
import { CompiledCode } from './compiled/code.js';
import { placeWords } from './compiled/data.js';
import type { CompiledModule } from './compiled/instruction.js';
import { Patterns } from './compiled/patterns.js';
import { ForwardReferences } from './module/forward-references.js';
import type { SourceLine } from './reading/line.js';
import { listingText } from './listing/pages.js';
import { assembleLine } from './operations.js';
import type { AssemblyOptions, Syntax } from './options.js';
import { type FileLines, linesOf } from './reading/input.js';

export interface AssemblyResult {
  /** Fit to link only if no diagnostic is an error. */
  modules: ObjectModule[];
  diagnostics: Diagnostic[];
  /** If one was asked for. */
  listing?: string;
}

/** A line that the old format may read differently: column 2 is used, or column 35 or beyond. */
const TELLS_FORMATS_APART = /^ \S|^[^*\r\n][^;\r\n]{33,}[^;\s]|\t\t/m;

/** `fileName` is for messages, and is where INCLUDE starts from. */
export function assemble(
  source: string,
  fileName = 'source.cal',
  options: AssemblyOptions = {},
): AssemblyResult {
  checkOptionNames<AssemblyOptions>(options);
  const file = { name: fileName, text: source };
  const tooLong = [file, ...(options.texts ?? [])].flatMap(sizeErrors);
  if (tooLong.length > 0) {
    return { modules: [], diagnostics: tooLong };
  }
  let assembly = assembleAs(options.syntax ?? 'new', file, options);

  const errors = errorsOf(assembly);
  if (errors.size > 0 && options.syntax === undefined && TELLS_FORMATS_APART.test(source)) {
    // The old format is right if it only takes errors away.
    const old = assembleAs('old', file, options);
    const remaining = errorsOf(old);
    const isCutShort = assembly.problems.isFull;
    if (
      remaining.size < errors.size &&
      (isCutShort || [...remaining].every((error) => errors.has(error)))
    ) {
      assembly = old;
    }
  }

  const { modules, problems } = assembly;
  const listing = options.listing ? listingText(assembly, fileName) : undefined;
  return { modules, diagnostics: problems.diagnostics, listing };
}

/** Takes a compiler's modules, one at a time. They point at the compiler's source, and not at the CAL. */
export class CompiledAssembler {
  private readonly name: string;
  private readonly assembly: Assembly;
  private readonly patterns: Patterns;

  /** `name` is for messages. */
  constructor(name: string) {
    this.name = name;
    this.assembly = new Assembly(name, {}, new ForwardReferences());
    this.patterns = new Patterns(this.assembly);
  }

  get diagnostics(): Diagnostic[] {
    return this.assembly.problems.diagnostics;
  }

  /** Undefined if there have been too many errors to go on. */
  assemble({ head, instructions, tail, span }: CompiledModule): ObjectModule | undefined {
    const { assembly } = this;
    assembly.origin = span;
    this.read(head);
    const code = new CompiledCode(assembly, instructions);
    code.place(this.patterns);

    const lines: string[] = [];
    for (const item of tail) {
      if (typeof item === 'string') {
        lines.push(item);
      } else {
        this.read(lines.splice(0));
        placeWords(assembly, item);
      }
    }
    this.read(lines);
    const module = assembly.modules.pop();
    return module && { ...module, blocks: module.blocks.map((block) => code.plain(block)) };
  }

  private read(lines: readonly string[]): void {
    if (lines.length > 0) {
      readFile(this.assembly, { name: this.name, lines }, 'new', 'source');
    }
  }
}

function errorsOf({ problems }: Assembly): Set<string> {
  const errors = problems.diagnostics.filter(({ severity }) => severity === 'error');
  return new Set(errors.map(({ span, message }) => `${span?.file}:${span?.line}: ${message}`));
}

function assembleAs(syntax: Syntax, file: SourceFile, options: AssemblyOptions): Assembly {
  const forwardReferences = new ForwardReferences();
  const first = makePass(new Assembly(file.name, options, forwardReferences), syntax, file);
  return forwardReferences.truths.size === 0
    ? first
    : makePass(
        new Assembly(file.name, options, new ForwardReferences(forwardReferences.truths)),
        syntax,
        file,
      );
}

function makePass(assembly: Assembly, syntax: Syntax, file: SourceFile): Assembly {
  const { texts = [], syntax: chosen } = assembly.options;
  readFile(
    assembly,
    linesOf({ name: 'macros.cal', text: printingMacros + linkageMacros }),
    'new',
    'built in',
  );
  texts.forEach((text) =>
    readFile(assembly, linesOf(text), chosen === 'old' ? 'old' : 'new', 'system text'),
  );
  readFile(assembly, linesOf(file), syntax, 'source');

  const unfinished = assembly.openModule;
  if (unfinished?.ident !== undefined && !assembly.problems.isFull) {
    assembly.problems.warn(
      unfinished.ident,
      `module ${unfinished.name} has no END`,
      'Is the file cut short?',
    );
  }
  assembly.endModule();
  return assembly;
}

function readFile(
  assembly: Assembly,
  file: FileLines,
  syntax: Syntax,
  origin: SourceLine['origin'],
): void {
  const { input, problems } = assembly;
  input.open(file, syntax, origin);
  let hasEnded = false;
  // An error ends the attempt, and the next one starts at the line after it.
  const assembleLines = (): void => {
    while (!hasEnded && !problems.isFull) {
      const line = input.next();
      hasEnded = line === undefined;
      if (line !== undefined) {
        assembleLine(assembly, line);
      }
    }
  };
  while (!hasEnded && !problems.isFull) {
    problems.attempt(assembleLines);
  }
}
