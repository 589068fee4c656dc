/** Every pseudo-instruction, by name. */
import type { Pseudo } from '../assembly.js';
import { CalError } from '../problems.js';
import { CONDITIONAL_PSEUDOS } from './conditionals.js';
import { DATA_PSEUDOS } from './data.js';
import { DEFINITION_PSEUDOS } from './definitions.js';
import { LISTING_PSEUDOS } from './listing.js';
import { macroPseudos } from './macros.js';
import { MODULE_PSEUDOS } from './modules.js';
import { READING_PSEUDOS } from './reading.js';
import { REPETITION_PSEUDOS } from './repetition.js';

function refusal(reason: string): Pseudo {
  return (_, { result }) => {
    throw new CalError(result, `${result.upper} ${reason}`).lettered('E');
  };
}

export const PSEUDOS: ReadonlyMap<string, Pseudo> = new Map(
  Object.entries({
    ...MODULE_PSEUDOS,
    ...DATA_PSEUDOS,
    ...DEFINITION_PSEUDOS,
    ...CONDITIONAL_PSEUDOS,
    ...REPETITION_PSEUDOS,
    ...READING_PSEUDOS,
    ...LISTING_PSEUDOS,
    ...macroPseudos((name): boolean => PSEUDOS.has(name)),
    ENDM: refusal('has no MACRO or OPDEF before it'),
    ENDDUP: refusal('has no DUP or ECHO of that name before it'),
    LOCAL: refusal("must come straight after a macro's prototype"),
  }),
);

const WITHOUT_LABEL = new Set(
  'IDENT END ABS ENTRY EXT START BLOCK COMMON ORG LOC BITW BITP QUAL BASE EDIT FORMAT INCLUDE REP STACK'.split(
    ' ',
  ),
);

export function takesLabel(name: string): boolean {
  return !WITHOUT_LABEL.has(name);
}
