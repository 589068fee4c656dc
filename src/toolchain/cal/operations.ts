/** Finds what a line's result field names: a macro, a pseudo-instruction, an OPDEF or an instruction. */
import { PARCEL_BITS } from '../../base/isa/address.js';
import type { Assembly } from './assembly.js';
import { assembleInstruction } from './instructions/instruction.js';
import { misplacedOperation, operationNames } from './instructions/suggest.js';
import { callMacro, expand } from './macros/macro.js';
import { matchOpdef } from './macros/opdef.js';
import { CalError } from './problems.js';
import { PSEUDOS, takesLabel } from './pseudo/table.js';
import { type Line, Text } from './reading/line.js';
import { requireAscii } from './reading/names.js';
import { parseStatement, type Statement } from './reading/statement.js';

/** Stops an argument that a macro passes on to itself from doubling without end. */
const LONGEST_LINE = 1 << 16;

export function assembleLine(assembly: Assembly, line: Line): void {
  if (line.text.length > LONGEST_LINE) {
    throw new CalError(new Text(line, 0, 1), `this line has more than ${LONGEST_LINE} characters`);
  }
  if (line.text[0] === '*') {
    return;
  }
  if (line.text[0] === '#' && /^#\s*[a-z]/.test(line.text)) {
    assembly.problems.warn(
      new Text(line, 0, line.text.length),
      'this line is for the C preprocessor, and is passed over',
    );
    return;
  }
  const edited = assembly.edit(line);
  const renamed =
    line.source.syntax === 'flexible' ? assembly.flexibleNames.rename(edited) : edited;
  const statement = assembly.knownLines.recall(renamed) ? undefined : parseStatement(renamed);
  if (statement === undefined) {
    return;
  }
  const { location, result, operand } = statement;
  const { definitions, listing, openModule } = assembly;
  const operation = result.upper;
  if (listing.isWanted) {
    const heading = { section: openModule?.block.name ?? '', qualifier: assembly.qualifier };
    listing.begin({ edited, operation, heading });
  }
  requireAscii(location.through(operand));

  // A macro may take the name of a pseudo-instruction or an instruction.
  const macro = definitions.macros.get(operation);
  const original = definitions.synonyms.get(operation);
  if (macro !== undefined) {
    callMacro(assembly, macro, statement);
  } else if (original !== undefined) {
    assembleBuiltIn(
      assembly,
      parseStatement(result.line.spliced(result.start, result.end, original)) ?? statement,
    );
  } else {
    assembleBuiltIn(assembly, statement);
  }
}

function assembleBuiltIn(assembly: Assembly, statement: Statement): void {
  const { location, result } = statement;
  const pseudo = PSEUDOS.get(result.upper);
  if (pseudo !== undefined) {
    if (!location.isEmpty && !takesLabel(result.upper)) {
      assembly.problems.warn(location, `this label is ignored: ${result.upper} takes none`);
    }
    pseudo(assembly, statement);
    return;
  }

  const call = matchOpdef(assembly.definitions.opdefs, statement);
  if (call !== undefined) {
    expand(assembly, call.opdef, statement, call.values);
  } else if (result.isEmpty) {
    defineLoneLabel(assembly, statement);
  } else {
    assembleInstruction(assembly, statement);
  }
}

/** A label on a line of its own belongs to the next instruction. */
function defineLoneLabel(assembly: Assembly, statement: Statement): void {
  const { location } = statement;
  const { source, call } = location.line;
  if (source.syntax === 'old' && location.span.column === 2) {
    throw new CalError(location, 'in the old format this is a label, and it has no operation');
  }
  if (
    source.syntax !== 'flexible' &&
    call === undefined &&
    operationNames(assembly).includes(location.upper)
  ) {
    const { message, notes } = misplacedOperation(statement);
    assembly.problems.warn(location, message, notes[0].message);
  }
  assembly.block.align(PARCEL_BITS);
  assembly.listing.measure(assembly.block, 'space', () =>
    assembly.defineLabel(statement, 'parcel'),
  );
}
