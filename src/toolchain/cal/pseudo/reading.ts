/** Pseudo-instructions that change where lines come from, or how they are read. */
import type { Pseudo } from '../assembly.js';
import { CalError } from '../problems.js';
import { requireName } from '../reading/names.js';
import { delimitedString, oneOf, pushOrPop } from './operands.js';

export const READING_PSEUDOS: Record<string, Pseudo> = {
  INCLUDE({ input, options }, { result, operand }) {
    // The name is taken as it was written, since editing would drop its underscores.
    const { column, length, text, file } = operand.span;
    const written = text.slice(column - 1, column - 1 + length);
    const isEdited = written.replaceAll('_', '') !== operand.value;
    const quoted = isEdited ? operand.value : written;
    const name = /^['"]/.test(quoted) ? quoted.slice(1, -1) : quoted;
    if (/^['"]/.test(quoted)) {
      delimitedString(operand);
    }
    if (operand.isEmpty || name === '') {
      throw new CalError(result, "the form is INCLUDE 'file'");
    }
    const found = options.include?.(name, file) ?? {
      problem: `there are no files here, so ${name} cannot be included`,
    };
    if ('problem' in found) {
      throw new CalError(operand, found.problem);
    }
    input.include(operand, found);
  },

  FORMAT: ({ input }, { operand }) =>
    pushOrPop(input.syntaxes, operand, () =>
      oneOf(operand, ['OLD', 'NEW']) === 'OLD' ? 'old' : 'new',
    ),

  QUAL: ({ definitions }, { operand }) =>
    pushOrPop(definitions.qualifiers, operand, () =>
      operand.isEmpty ? '' : requireName(operand, 'qualifier'),
    ),

  BASE: ({ definitions }, { operand }) =>
    pushOrPop(definitions.bases, operand, () => oneOf(operand, ['D', 'O', 'M'])),

  EDIT: ({ definitions }, { operand }) =>
    pushOrPop(definitions.editing, operand, () => oneOf(operand, ['ON', 'OFF']) === 'ON'),
};
