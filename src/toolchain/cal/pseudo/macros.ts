/** Pseudo-instructions that define operations. */
import type { Assembly, Pseudo } from '../assembly.js';
import { MNEMONICS } from '../instructions/mnemonics.js';
import { bodyOf, makeMacro } from '../macros/macro.js';
import { shapeOf } from '../macros/opdef.js';
import { CalError } from '../problems.js';
import { Line, type Text } from '../reading/line.js';
import { requireName } from '../reading/names.js';
import { parseStatement, type Statement } from '../reading/statement.js';
import { itemsOf } from './operands.js';

/** These are looked for in lines that are being passed over, where a synonym would be missed. */
const ENDINGS = ['ENDM', 'ENDDUP', 'ELSE', 'ENDIF', 'LOCAL'];

/** The prototype and the body. Without a `name`, the prototype's own ends it. */
function takeDefinition({ input }: Assembly, result: Text, name?: string): [Statement, Line[]] {
  const [first] = input.takeThrough(() => true) ?? [];
  // Even in the flexible syntax, column 1 of a prototype is for the location parameter.
  const isAsWritten =
    first?.source.syntax === 'flexible' &&
    !first.isChanged &&
    /^[\w$%@]+\s/.test(first.source.text);
  const prototype =
    first && parseStatement(isAsWritten ? new Line(first.source, first.call) : first);
  if (prototype === undefined) {
    throw new CalError(result, `${result.upper} must be followed by a prototype`);
  }
  const last = name ?? prototype.result.upper;
  const lines = input.takeThrough(
    (line) => line.result.upper === 'ENDM' && [last, ''].includes(line.location.upper),
  );
  if (lines === undefined) {
    throw new CalError(prototype.result, `this macro has no line "${last} ENDM" to end it`);
  }
  return [prototype, lines.slice(0, -1)];
}

export function macroPseudos(isPseudo: (name: string) => boolean): Record<string, Pseudo> {
  return {
    MACRO(assembly, { result }) {
      const { macros } = assembly.definitions;
      const [prototype, lines] = takeDefinition(assembly, result);
      const macro = makeMacro(prototype, lines);
      if (macros.has(macro.name) && assembly.listing.options.has('WMR')) {
        assembly.problems.warn(prototype.result, `this replaces an earlier macro ${macro.name}`);
      }
      macros.set(macro.name, macro);
    },

    OPDEF(assembly, { location, result }) {
      const name = requireName(location.isEmpty ? result.slice(0, 0) : location, 'OPDEF');
      const [prototype, lines] = takeDefinition(assembly, result, name);
      assembly.definitions.opdefs.push({
        ...bodyOf(name, prototype, lines),
        shape: shapeOf(prototype),
      });
    },

    OPSYN({ definitions: { macros, synonyms } }, statement) {
      const name = requireName(statement.location, 'synonym');
      const [old] = itemsOf(statement, 'operation');
      const macro = macros.get(old.upper);
      const original = synonyms.get(old.upper) ?? old.upper;
      if (macro !== undefined) {
        macros.set(name, macro);
      } else if (ENDINGS.includes(original)) {
        throw new CalError(old, `${original} can have no synonym`);
      } else if (isPseudo(original) || MNEMONICS.includes(original)) {
        macros.delete(name);
        synonyms.set(name, original);
      } else {
        throw new CalError(
          old,
          `${original} is not an instruction, a pseudo-instruction or a macro`,
        );
      }
    },
  };
}
