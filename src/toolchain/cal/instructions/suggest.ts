/** The error for a statement that is no instruction, with the nearest ones that there are. */
import { distance } from 'fastest-levenshtein';
import { type Designator, type Form, FORMS, partsOf, spellForm } from '../../../base/isa/forms.js';
import { INSTRUCTIONS } from '../../../base/isa/table.js';
import type { Assembly } from '../assembly.js';
import { CalError } from '../problems.js';
import { PSEUDOS } from '../pseudo/table.js';
import { didYouMean, isName, isRegister } from '../reading/names.js';
import type { Statement } from '../reading/statement.js';
import { MNEMONICS } from './mnemonics.js';

const MOST_SUGGESTIONS = 4;

/** A register, with the letter that may stand before it, as in FS2 or PV1. */
const REGISTER = /(?<![A-Z0-9$%@])[FHRIPQZ]?[ABSTV](\d{1,2})(?![A-Z0-9$%@])/g;
const VALUE = /[A-Z0-9$%@='][A-Z0-9$%@.']*/g;

/** What other assemblers call things. */
const FOREIGN_NAMES: Readonly<Record<string, string | undefined>> = {
  JMP: 'J',
  JUMP: 'J',
  CALL: 'R',
  RET: 'J B00',
  NOP: 'PASS',
  HALT: 'STOP',
  EQU: '=',
};

const NO_DIVIDE =
  'There is no divide instruction: multiply by a reciprocal, as in the lesson 7-division.cal.';

/** The names that can stand in a result field. */
export function operationNames({ definitions }: Assembly): string[] {
  return [
    ...MNEMONICS,
    ...PSEUDOS.keys(),
    ...definitions.macros.keys(),
    ...definitions.synonyms.keys(),
  ];
}

export function noSuchInstruction(assembly: Assembly, statement: Statement): CalError {
  const { location, result, operand } = statement;
  const names = operationNames(assembly);
  if (names.includes(location.upper) || isRegister(location.upper)) {
    return misplacedOperation(statement);
  }

  const word = result.upper;
  if (isName(word) && !names.includes(word) && !isRegister(word) && !/^[ABSTV]\d+$/.test(word)) {
    const mayBeLabel =
      location.isEmpty && (names.includes(operand.upper) || isRegister(operand.upper));
    const advice = mayBeLabel ? 'If it is a label, it must start in column 1.' : undefined;
    const message = `${word} is not an instruction, a pseudo-instruction or a macro`;
    const spelling = FOREIGN_NAMES[word] && `CAL writes that as ${FOREIGN_NAMES[word]}`;
    return new CalError(result, message, spelling ?? didYouMean(word, names), advice);
  }

  const written = `${word} ${operand.upper}`.trimEnd();
  const advice = ['The nearest forms are:', ...nearestForms(written, operand.upper)].join('\n');
  const division = /^[SV]\d\/F?[SV]\d$/.test(operand.upper) ? NO_DIVIDE : undefined;
  const message = `the CRAY-1 has no instruction ${written}`;
  return new CalError(result.through(operand), message, division, advice);
}

/** The same error as the label's own, where it has one, so that the two are reported as one. */
export function misplacedOperation({ location }: Statement): CalError {
  const name = location.upper;
  const message = isRegister(name)
    ? `${name} is a register, and cannot be a symbol`
    : `${name} starts in column 1, so it is taken as a label`;
  return new CalError(location, message, 'Column 1 is for labels: indent an instruction.');
}

/** Spells every form with the writer's own registers and value, and keeps the most alike. */
function nearestForms(written: string, operand: string): string[] {
  const numbers = Array.from(written.matchAll(REGISTER), ([, digits]) => parseInt(digits, 8));
  const values = operand.replace(REGISTER, '').match(VALUE) ?? [];
  const value = values.find((text) => !isRegister(text)) ?? 'exp';
  const operators = (text: string): string => text.replace(/[A-Za-z0-9$%@.'= ]/g, '');
  const resultField = (text: string): string => text.split(' ')[0].replace(/\d+/g, '');

  const scored = FORMS.map((form) => {
    const text = spellWith(form, numbers, value);
    // People mean the operator and the result that they wrote, more than the rest.
    const score =
      distance(written, text) +
      distance(operators(written), operators(text)) +
      distance(resultField(written), resultField(text)) * 3;
    // A row's help is for its general form, and would puzzle beside a special one.
    const isGeneral = FORMS.find(({ code }) => code === form.code) === form;
    return { text, score, help: isGeneral ? INSTRUCTIONS[form.code].help : '' };
  })
    .filter(({ text }) => text !== written)
    .sort((a, b) => a.score - b.score)
    .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index);

  const nearest = scored
    .filter(({ score }) => score <= scored[0].score + 1.5)
    .slice(0, MOST_SUGGESTIONS);
  const width = Math.max(...nearest.map(({ text }) => text.length));
  return nearest.map(({ text, help }) => `  ${text.padEnd(width)}   ${help}`.trimEnd());
}

/** The form's registers take the given numbers in order, or unused ones if those will not do. */
function spellWith(form: Form, numbers: readonly number[], value: string): string {
  const chosen = new Map<Designator | undefined, number>();
  const unused = [1, 2, 3, 4, 5, 6, 7].filter((number) => !numbers.includes(number));

  partsOf(form)
    .filter((part) => part.kind === 'register')
    .forEach(({ designator }, position) => {
      const number = numbers.at(position) ?? NaN;
      const fits = number < (designator === 'jk' ? 64 : 8);
      if (!chosen.has(designator)) {
        chosen.set(designator, fits ? number : (unused.shift() ?? 1));
      }
    });
  return spellForm(
    form,
    (_, designator) => chosen.get(designator) ?? 0,
    () => value,
  );
}
