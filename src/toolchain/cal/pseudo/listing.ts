/** Pseudo-instructions that shape the listing. */
import type { Pseudo } from '../assembly.js';
import { LIST_OPTIONS, type ListOption } from '../listing/listing.js';
import { splitList } from '../reading/statement.js';
import { oneOf, pushOrPop, textOperand } from './operands.js';

const MOST_BLANK_LINES = 1000;

const CHOICES = [
  ...LIST_OPTIONS,
  ...LIST_OPTIONS.map((option) => (option === 'ON' ? 'OFF' : `N${option}`)),
];

export const LISTING_PSEUDOS: Record<string, Pseudo> = {
  LIST: ({ listing }, { operand }) =>
    pushOrPop(listing.optionStack, operand, () => {
      const options = new Set<ListOption>(listing.options);
      // LIST alone turns the listing off.
      const choices = operand.isEmpty
        ? ['OFF']
        : splitList(operand).map((item) => oneOf(item, CHOICES));
      for (const index of choices.map((choice) => CHOICES.indexOf(choice))) {
        options[index < LIST_OPTIONS.length ? 'add' : 'delete'](
          LIST_OPTIONS[index % LIST_OPTIONS.length],
        );
      }
      return options;
    }),

  TITLE: ({ listing }, statement) => listing.control({ title: textOperand(statement) }),
  SUBTITLE: ({ listing }, statement) =>
    listing.control({ subtitle: textOperand(statement), newPage: true }),
  EJECT: ({ listing }) => listing.control({ newPage: true }),

  SPACE(assembly, { operand }) {
    assembly.listing.control({
      blankLines: operand.isEmpty ? 1 : assembly.count(operand, MOST_BLANK_LINES),
    });
  },

  TEXT({ listing }) {
    listing.isInText = true;
  },

  ENDTEXT({ listing }) {
    listing.isInText = false;
  },
};
