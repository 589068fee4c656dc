/** Guesses, for the plot of speed against length: which lines are a loop, and which number its length. */
import type { Program } from '../../base/formats/program.js';
import { decode, type Fetched, targetOf } from '../../base/isa/decode.js';
import { CRAY_1 } from '../../base/model/model.js';
import { splitLines } from '../../base/source/text.js';
import { parcelsIn } from '../parcels.js';
import { fileNameOf, type Language, type Work } from '../storage/work.js';

const LEAST_VALUE = 8;

/** Each captures a name, and then a number. */
const QUANTITIES: Record<Language, RegExp> = {
  cal: /^(?:([A-Z$%@][\w$%@]*)\s+=|(?!\*)\S*\s+(A[0-7]))\s+(\d+)(?=[\s;]|$)/dgi,
  fortran:
    /(?<=^[^C*!][^!]*)(?:\b([A-Z]\w*) *=|\b(DO\b[ \d,]*\w+ *= *\w+ *,)) *(\d+)(?= *(?:[)!]|, *[A-Z]\w* *=|$))/dgi,
};

export interface LineRange {
  first: number;
  last: number;
}

/** A whole number in the source. `start` and `end` count the characters of its line. */
export interface Quantity {
  line: number;
  start: number;
  end: number;
  value: number;
  text: string;
}

export function quantitiesOf({ source, language }: Work): Quantity[] {
  return splitLines(source).flatMap((text, n) =>
    Array.from(text.slice(0, 200).matchAll(QUANTITIES[language]), (match) => {
      const [start, end] = match.indices?.[3] ?? [0, 0];
      const shown = match[0].trim().replace(/\s+/g, ' ');
      return { line: n + 1, start, end, value: Number(match[3]), text: shown };
    }).filter(({ value }) => value >= LEAST_VALUE),
  );
}

/** The lines around each floating-point vector instruction, in order of address. */
export function vectorLoopsOf(program: Program, work: Work): LineRange[] {
  const read = parcelsIn((word) => program.words[word - program.origin]);
  const code = [...program.lines]
    .filter(([, { file }]) => file === fileNameOf(work))
    .map(([p, { line }]) => ({
      p,
      line,
      instruction: decode(read(p), CRAY_1),
      m: read(p + 1),
    }))
    .sort((a, b) => a.p - b.p);

  const ranges = new Map<string, LineRange>();
  code.forEach(({ instruction }, index) => {
    if (instruction.floating && instruction.kind === 'vector') {
      const lines = stretchAround(code, index).map(({ line }) => line);
      const range = { first: Math.min(...lines), last: Math.max(...lines) };
      ranges.set(JSON.stringify(range), range);
    }
  });
  return [...ranges.values()];
}

/** The loop that the next branch closes or, if it closes none, the vector code between two branches. */
function stretchAround<Step extends Fetched>(code: readonly Step[], index: number): Step[] {
  const isBranch = ({ instruction }: Fetched): boolean => /jump|branch|exit/.test(instruction.kind);
  let [start, end] = [index, index];
  while (end + 1 < code.length && !isBranch(code[end])) {
    end++;
  }
  const { instruction, m } = code[end];
  const target = instruction.kind === 'conditional branch' ? targetOf(instruction, m) : Infinity;
  const isLoop = target <= code[index].p;
  while (start > 0 && (isLoop ? code[start - 1].p >= target : !isBranch(code[start - 1]))) {
    start--;
  }
  const stretch = code.slice(start, end + 1);
  return isLoop ? stretch : stretch.filter((step) => step.instruction.kind.startsWith('vector'));
}
