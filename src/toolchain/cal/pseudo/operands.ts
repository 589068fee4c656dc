/** Reading the operands of pseudo-instructions. */
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import { splitList, type Statement } from '../reading/statement.js';

const countsByUsage = new Map<string, { least: number; most: number }>();

/** How many items a usage allows. */
function countsOf(usage: string): { least: number; most: number } {
  let counts = countsByUsage.get(usage);
  if (counts === undefined) {
    const countOf = (text: string): number => (text === '' ? 0 : text.split(',').length);
    const most = usage.includes('...') ? Infinity : countOf(usage);
    counts = { least: countOf(usage.split('[')[0]), most };
    countsByUsage.set(usage, counts);
  }
  return counts;
}

/** The operand's items. `usage` spells them out, with the optional ones in brackets. */
export function itemsOf({ result, operand }: Statement, usage: string): Text[] {
  const items = splitList(operand);
  const { least, most } = countsOf(usage);
  if (items.length < least || items.length > most) {
    throw new CalError(
      operand.isEmpty ? result : operand,
      `the form is ${result.upper} ${usage}`.trimEnd(),
    );
  }
  return items;
}

export function oneOf<Choice extends string>(text: Text, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text.upper);
  if (choice === undefined) {
    throw new CalError(text, `expected one of ${choices.join(' ')}`);
  }
  return choice;
}

/** Pushes a setting or, for the operand `*`, goes back to the one before. */
export function pushOrPop<Item>(stack: Item[], operand: Text, item: () => Item): void {
  if (operand.value !== '*') {
    stack.push(item());
  } else if (stack.length > 1) {
    stack.pop();
  }
}

/** A string between two of any one character, which may be doubled inside it; and what follows. */
export function delimitedString(text: Text): { string: string; after: Text } {
  const { value } = text;
  if (/^($|[,\s])/.test(value)) {
    return { string: '', after: text };
  }
  const delimiter = value[0];
  let end = value.indexOf(delimiter, 1);
  while (end > 0 && value[end + 1] === delimiter) {
    end = value.indexOf(delimiter, end + 2);
  }
  if (end < 0) {
    throw new CalError(text, `this string has no closing ${delimiter}`);
  }
  const string = value
    .slice(1, end)
    .split(delimiter + delimiter)
    .join(delimiter);
  return { string, after: text.slice(end + 1) };
}

/** The items that follow a string, each after a comma, up to the first blank. */
export function itemsAfterString(after: Text, most: number): Text[] {
  const list = after.slice(0, after.value.search(/[\s;]|$/));
  const [stray, ...items] = splitList(list);
  if ((stray && !stray.isEmpty) || items.length > most) {
    throw new CalError(list, 'expected the end of the operand');
  }
  return items;
}

/** The text of TITLE and its kin, which needs no quotes if it has no blanks. */
export function textOperand({ operand }: Statement): string {
  return operand.value.startsWith("'") ? delimitedString(operand).string : operand.value;
}
