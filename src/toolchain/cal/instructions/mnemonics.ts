import { FORMS } from '../../../base/isa/forms.js';

/** The instructions whose result field is a word: J, JAN, EX, VL and so on. */
export const MNEMONICS: readonly string[] = FORMS.flatMap(({ result }) => {
  const letters = result.flatMap((part) => (part.kind === 'text' ? part.text : []));
  return letters.length === result.length ? letters.join('') : [];
});
