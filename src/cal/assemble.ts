/**
 * The CAL assembler: source text to object modules, with all of the file's errors at once.
 *
 *     const { modules, diagnostics } = assemble('         A1        5\n         STOP\n');
 */
import builtInMacros from '../../guest/macros.cal?raw';
import type { ObjectModule } from '../formats/object-module.js';
import { PARCEL_BITS } from '../isa/address.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { splitLines } from '../source/text.js';
import { Assembly } from './assembly.js';
import { Input } from './input.js';
import { assembleInstruction } from './instructions/instruction.js';
import { misplacedOperation, operationNames } from './instructions/suggest.js';
import { Line, Text } from './line.js';
import { callMacro } from './macro.js';
import { requireAscii } from './names.js';
import { CalError } from './problems.js';
import { PSEUDOS, takesLabel } from './pseudo/table.js';
import { parseStatement, type Statement } from './statement.js';

export interface AssemblyResult {
  /** Fit to link only if no diagnostic is an error. */
  modules: ObjectModule[];
  diagnostics: Diagnostic[];
}

export interface AssemblyOptions {
  /** How many lines macros and repetitions may generate. A million when absent. */
  mostGeneratedLines?: number;
}

/** Stops an argument that a macro passes on to itself from doubling without end. */
const LONGEST_LINE = 1 << 16;

/** `fileName` is for messages only. */
export function assemble(
  source: string,
  fileName = 'source.cal',
  options: AssemblyOptions = {},
): AssemblyResult {
  const lines = [
    ...linesOf(builtInMacros, 'macros.cal', true),
    ...linesOf(source, fileName, false),
  ];
  const input = new Input(lines, options.mostGeneratedLines);
  const assembly = new Assembly(input);
  const { problems, modules } = assembly;

  for (let more = true; more;) {
    problems.attempt(() => {
      const line = input.next();
      more = line !== undefined;
      if (line !== undefined) {
        assembleLine(assembly, line);
      }
    });
  }

  const unfinished = assembly.openModule;
  if (unfinished?.ident !== undefined) {
    problems.warn(
      unfinished.ident,
      `module ${unfinished.name} has no END`,
      'Is the file cut short?',
    );
  }
  assembly.endModule();
  return { modules, diagnostics: problems.diagnostics };
}

function linesOf(source: string, file: string, builtIn: boolean): Line[] {
  return splitLines(source).map(
    (text, index) => new Line({ file, number: index + 1, text, builtIn }),
  );
}

function assembleLine(assembly: Assembly, line: Line): void {
  if (line.text.length > LONGEST_LINE) {
    throw new CalError(new Text(line, 0, 1), `this line has more than ${LONGEST_LINE} characters`);
  }
  const statement = parseStatement(assembly.edit(line));
  if (statement === undefined) {
    return;
  }
  const { location, result, operand } = statement;
  requireAscii(location.through(operand));

  // A macro may take the name of a pseudo-instruction or an instruction.
  const macro = assembly.definitions.macros.get(result.upper);
  const pseudo = PSEUDOS.get(result.upper);
  if (macro !== undefined) {
    callMacro(assembly, macro, statement);
  } else if (pseudo !== undefined) {
    if (!location.isEmpty && !takesLabel(result.upper)) {
      assembly.problems.warn(location, `this label is ignored: ${result.upper} takes none`);
    }
    pseudo(assembly, statement);
  } else if (result.isEmpty) {
    defineLoneLabel(assembly, statement);
  } else {
    assembleInstruction(assembly, statement);
  }
}

/** A label on a line of its own belongs to the next instruction. */
function defineLoneLabel(assembly: Assembly, statement: Statement): void {
  const { location } = statement;
  if (location.line.call === undefined && operationNames(assembly).includes(location.upper)) {
    const { message, notes } = misplacedOperation(statement);
    assembly.problems.warn(location, message, notes[0].message);
  }
  assembly.block.align(PARCEL_BITS);
  assembly.defineLabel(statement, 'parcel');
}
