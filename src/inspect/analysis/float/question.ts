/** `cray1 float`: from the words of a question to the lines of its answer. */
import type { Word } from '../../../base/arithmetic/word.js';
import { RequestError } from '../../../base/source/request-error.js';
import { counted, table } from '../../../base/source/wording.js';
import { conversionsOf, errorOf, type Fact, parseNumber } from './numbers.js';
import { type Operation, OPERATIONS, shown, verdictOn } from './operations.js';

/** `0.1 0.2` converts both. `add 0.1 0.2` and `0.1 + 0.2` add them. */
export function answerFloat(question: readonly string[], allDigits: boolean): string[] {
  const words = question.flatMap((word) => word.trim().split(/\s+/));
  const named = (word: string): Operation | undefined =>
    OPERATIONS.find(({ names }) => names.includes(word.toLowerCase()));
  const place = words.findIndex(named);
  const operation = place < 0 ? undefined : named(words[place]);
  const numbers = words.filter((_, n) => n !== place).map(parseNumber);

  if (operation === undefined) {
    return numbers
      .flatMap((number) => ['', ...table('ll', conversionsOf(number, allDigits))])
      .slice(1);
  }
  if (numbers.length !== operation.operands) {
    throw new RequestError(`${operation.names[0]} takes ${counted(operation.operands, 'number')}`);
  }
  const operands = numbers.map(({ word, value, text }, n): Fact => {
    const remark = errorOf(word, value) === 'none' ? '' : `  the nearest to ${text}`;
    return ['ab'[n], shown(word) + remark];
  });
  const [a, b] = [numbers[0].word, numbers[numbers.length - 1].word];
  const working = operation.work(a, b);
  return table('ll', [
    ...operands,
    ['', ''],
    ...working.steps,
    ['', ''],
    ...verdictOn(working),
    ...differenceInFortran(operation, a, b, working.result.word),
  ]);
}

function differenceInFortran({ inFortran }: Operation, a: Word, b: Word, result: Word): Fact[] {
  const word = inFortran?.work(a, b).result.word;
  return inFortran === undefined || word === undefined || word === result
    ? []
    : [['In FORTRAN', `${shown(word)}  by ${inFortran.names[0]}`]];
}
