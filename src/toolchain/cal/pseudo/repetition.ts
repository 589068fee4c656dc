/** DUP and ECHO. Each copy of the lines is edited and evaluated afresh. */
import type { Assembly, Pseudo } from '../assembly.js';
import { keywordOf, substitute } from '../macros/macro.js';
import { CalError } from '../problems.js';
import { MOST_GENERATED_LINES, type Repetition } from '../reading/input.js';
import type { Line, Text } from '../reading/line.js';
import { requireName } from '../reading/names.js';
import { splitList, type Statement, withoutParentheses } from '../reading/statement.js';
import { itemsOf } from './operands.js';

/** The next `count` statements, or those up to the ENDDUP with the statement's name. */
function takeBody(assembly: Assembly, { location, result }: Statement, count?: Text): Line[] {
  const { input } = assembly;
  if (count !== undefined) {
    let remaining = assembly.count(count, MOST_GENERATED_LINES);
    const lines = remaining === 0 ? [] : input.takeThrough(() => --remaining === 0);
    if (lines === undefined) {
      throw new CalError(count, 'the file ends before this many statements');
    }
    return lines;
  }

  const lines = input.takeThrough(
    (line) => line.result.upper === 'ENDDUP' && line.location.upper === location.upper,
  );
  if (lines === undefined) {
    const end = `${location.upper} ENDDUP`.trim();
    throw new CalError(result, `there is no "${end}" to end this`);
  }
  return lines.slice(0, -1);
}

function repeat(
  assembly: Assembly,
  { location, result }: Statement,
  times: number,
  copy: (index: number) => Line[],
): void {
  const repetition: Repetition = { name: location.upper, stopped: false };
  function* lines(): Generator<Line> {
    for (let index = 0; index < times && !repetition.stopped; index++) {
      yield* copy(index);
    }
  }
  assembly.input.push(result, lines(), repetition);
}

export const REPETITION_PSEUDOS: Record<string, Pseudo> = {
  DUP(assembly, statement) {
    const [times, count] = itemsOf(statement, 'times[,count]');
    const body = takeBody(assembly, statement, count);
    const copies = assembly.count(times, MOST_GENERATED_LINES);
    repeat(assembly, statement, body.length > 0 ? copies : 0, () => body);
  },

  ECHO(assembly, statement) {
    const body = takeBody(assembly, statement);
    const lists = itemsOf(statement, 'name=(list)[,name=(list)...]').map((item) => {
      const keyword = keywordOf(item);
      if (keyword === undefined) {
        throw new CalError(item, 'a list is written name=(first,second,...)');
      }
      const values = splitList(keyword.value).map((value) => withoutParentheses(value).value);
      return { name: requireName(keyword.key, 'parameter'), values };
    });

    repeat(assembly, statement, Math.max(...lists.map(({ values }) => values.length)), (index) => {
      const current = new Map(lists.map(({ name, values }) => [name, values.at(index) ?? '']));
      return body.map((line) => substitute(line, current));
    });
  },

  STOPDUP({ input }, { location, result }) {
    const repetition = input.repetition(location.upper);
    if (repetition === undefined) {
      throw new CalError(result, 'there is no DUP or ECHO for this to stop');
    }
    repetition.stopped = true;
  },
};
