/** The statement that started a job, such as `COPYF,I=A,O=B.`, from which a program takes its arguments. */
import type { Word } from '../../base/arithmetic/word.js';
import { wordsOfText } from '../../base/formats/words.js';
import { describeCharacter } from '../../base/source/text.js';

export const LONGEST_STATEMENT = 88;

/** The arguments cannot be made into a statement. The message says why. */
export class BadStatement extends Error {}

const SEPARATOR_CODES: Readonly<Record<string, number>> = {
  ',': 0o17,
  '(': 0o17,
  '=': 0o7,
  ':': 0o3,
  '.': 0o37,
  ')': 0o37,
};
const TOKEN = /((?:'[^']*'|[^',(=:.)])*)([,(=:.)])/g;

/** As COS would have it: up to seven capitals and digits. */
export function cosName(name: string): string {
  const plain = name.toUpperCase().replace(/^[^A-Z]+|[^A-Z0-9]/g, '');
  return plain.slice(0, 7) || 'MAIN';
}

/** A value is put in quotes if it needs them. Outside quotes, letters become capitals. */
export function controlStatement(verb: string, args: readonly string[]): string {
  const parameters = args.map((argument, n) => {
    // The user may have written the statement's own full stop.
    const text = n === args.length - 1 ? argument.replace(/\.$/, '') : argument;
    const [, keyword, value] = /^([\w$%@#]+=|)(.*)$/s.exec(text) ?? [];
    const isPlain = /^('[^']*'|[^\s'.()])*$/.test(value);
    const quoted = keyword + (isPlain ? value : `'${value.replaceAll("'", "''")}'`);
    return quoted.replace(/'[^']*'|[a-z]/g, (part) =>
      part.length === 1 ? part.toUpperCase() : part,
    );
  });
  const statement = `${[verb, ...parameters].join(',')}.`;

  const stray = /[^ -~]/u.exec(statement)?.[0];
  if (stray !== undefined) {
    throw new BadStatement(
      `a control statement is ASCII, and cannot hold ${describeCharacter(stray)}`,
    );
  }
  if (statement.length > LONGEST_STATEMENT) {
    throw new BadStatement(
      `the control statement ${statement} is longer than ${LONGEST_STATEMENT} characters`,
    );
  }
  return statement;
}

/** Each token's text, and then a word with the code of the separator that follows it. */
export function cracked(statement: string): Word[] {
  return Array.from(statement.matchAll(TOKEN)).flatMap(([, token, separator]) => {
    const text = token.replace(/'((?:[^']|'')*)'/g, (_, inside: string) =>
      inside.replaceAll("''", "'"),
    );
    return [...wordsOfText(text || '\0'), BigInt(SEPARATOR_CODES[separator])];
  });
}
