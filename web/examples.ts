/** The programs of examples/. Each opens with a comment, which the menu shows as its explanation. */
import { DEFAULT_SETTINGS, type Work } from '../src/workbench/storage/work.js';

export interface Example {
  work: Work;
  explanation: string;
}

const SOURCES = import.meta.glob<string>(
  ['../examples/{lessons,fortran}/*', '../examples/{matmul,sum}.cal'],
  { query: '?raw', import: 'default', eager: true },
);

/** `from` is where its timeline opens. */
function example(path: string, title: string, from = ''): Example {
  const source = SOURCES[`../examples/${path}`];
  const language = path.endsWith('.f') ? 'fortran' : 'cal';
  const comment = /^(?:[*C].*\n)+/.exec(source)?.[0] ?? '';
  const explanation = comment.replace(/^[*C]/gm, '').replace(/\s+/g, ' ').trim();
  return {
    work: { title, language, source, settings: { ...DEFAULT_SETTINGS, from }, breakpoints: [] },
    explanation: explanation
      .replace(`${title}: `, '')
      .replace(/^./, (first) => first.toUpperCase()),
  };
}

export const LESSONS: readonly Example[] = [
  example('lessons/1-vector.cal', 'Scalar against vector', 'SLOW'),
  example('lessons/2-strips.cal', 'Strip mining', 'SLOW'),
  example('lessons/3-chaining.cal', 'Chaining', 'SLOW'),
  example('lessons/4-strides.cal', 'Strides and banks', 'SLOW'),
  example('lessons/5-masks.cal', 'Masks', 'SLOW'),
  example('lessons/6-reduction.cal', 'Reduction by recursion', 'SLOW'),
  example('lessons/7-division.cal', 'Division', 'SLOW'),
  example('lessons/8-buffers.cal', 'Instruction buffers', 'SLOW'),
];

export const FORTRAN_EXAMPLES: readonly Example[] = [
  example('fortran/triad.f', 'A vector loop', ':8'),
  example('fortran/solve.f', 'Linear equations', ':44#20'),
  example('fortran/heat.f', 'Heat in a plate', ':35#20'),
  example('fortran/mandel.f', 'The Mandelbrot set', ':20#20'),
  example('fortran/hello.f', 'The smallest step', ':7'),
];

export const CAL_EXAMPLES: readonly Example[] = [
  example('sum.cal', 'A sum'),
  example('matmul.cal', 'Matrix multiply', 'PAIR#10'),
];

export const EXAMPLES = [...LESSONS, ...FORTRAN_EXAMPLES, ...CAL_EXAMPLES];
export const FIRST_EXAMPLE = LESSONS[2];

const BLANK = { title: 'Untitled', settings: DEFAULT_SETTINGS, breakpoints: [] };

export const NEW_CAL: Work = {
  ...BLANK,
  language: 'cal',
  source: "* Column 1 is for labels.\n         PRINT     'Hello'\n         STOP\n",
};

export const NEW_FORTRAN: Work = {
  ...BLANK,
  language: 'fortran',
  source: "C     Statements start in column 7.\n      PRINT *, 'Hello'\n      END\n",
};
