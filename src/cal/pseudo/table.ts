/** Every pseudo-instruction, by name. */
import type { Pseudo } from '../assembly.js';
import { CalError } from '../problems.js';
import { CONDITIONAL_PSEUDOS } from './conditionals.js';
import { DATA_PSEUDOS } from './data.js';
import { DEFINITION_PSEUDOS } from './definitions.js';
import { MODULE_PSEUDOS } from './modules.js';
import { REPETITION_PSEUDOS } from './repetition.js';

function each(names: string, pseudo: Pseudo): [string, Pseudo][] {
  return names.split(' ').map((name) => [name, pseudo]);
}

function refusal(reason: string): Pseudo {
  return (_, { result }) => {
    throw new CalError(result, `${result.upper} ${reason}`);
  };
}

export const PSEUDOS: ReadonlyMap<string, Pseudo> = new Map([
  ...Object.entries({
    ...MODULE_PSEUDOS,
    ...DATA_PSEUDOS,
    ...DEFINITION_PSEUDOS,
    ...CONDITIONAL_PSEUDOS,
    ...REPETITION_PSEUDOS,
  }),
  // These change only a listing, or the remarks in an object file.
  ...each('TITLE SUBTITLE LIST EJECT SPACE TEXT ENDTEXT COMMENT', () => undefined),
  ...each('ENDM', refusal('has no MACRO before it')),
  ...each('ENDDUP', refusal('has no DUP or ECHO of that name before it')),
  ...each('LOCAL', refusal("must come straight after a macro's prototype")),
  ...each(
    'ALIGN FORMAT IFM INCLUDE MODULE OPDEF OPSYN REP STACK',
    refusal('is a part of CAL that this assembler does not take'),
  ),
]);

const WITHOUT_LABEL = 'IDENT END ABS ENTRY EXT START BLOCK COMMON ORG LOC BITW BITP QUAL BASE EDIT';

export function takesLabel(name: string): boolean {
  return !WITHOUT_LABEL.split(' ').includes(name);
}
