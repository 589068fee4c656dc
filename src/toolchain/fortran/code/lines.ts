/** A module's CAL as it is written, and as text: label, result, operand and comment, each in its column. */
import { formatFloat } from '../../../base/arithmetic/decimal.js';
import { looksFloating } from '../../../base/arithmetic/float-format.js';
import { octalWord, signedWord, toWord, type Word } from '../../../base/arithmetic/word.js';
import type { Span } from '../../../base/source/diagnostics.js';
import { printable } from '../../../base/source/wording.js';
import {
  type CompiledInstruction,
  type CompiledModule,
  type CompiledWords,
  type Register,
  textOf,
} from '../../cal/compiled/instruction.js';

export interface CalModule extends CompiledModule {
  /** The source lines that stand as comments, and the place of the instruction after each. */
  quotations: readonly { span: Span; place: number }[];
}

export interface CalLines {
  lines: string[];
  /** For each line that is an instruction, the statement that it comes from. */
  origins: (Span | undefined)[];
}

const NO_LABELS: readonly string[] = [];
/** A word must be repeated so many times for a DUP to be worth writing. */
const FEWEST_REPEATS = 8;

export class CodeWriter {
  readonly instructions: CompiledInstruction[] = [];
  readonly quotations: { span: Span; place: number }[] = [];
  /** For the next instruction. */
  readonly labels: string[] = [];
  private lastQuoted: Span | undefined = undefined;

  /** The caller may go on to give it an address or a comment. */
  write(
    form: string,
    span: Span,
    result?: Register,
    first?: Register,
    second?: Register,
  ): CompiledInstruction {
    const labels = this.labels.length === 0 ? NO_LABELS : this.labels.splice(0);
    const instruction = {
      labels,
      form,
      result,
      first,
      second,
      symbol: undefined,
      offset: 0,
      jk: 0,
      comment: '',
      span,
    };
    this.instructions.push(instruction);
    return instruction;
  }

  quote(span: Span): void {
    if (span.line !== this.lastQuoted?.line || span.file !== this.lastQuoted.file) {
      this.quotations.push({ span, place: this.instructions.length });
    }
    this.lastQuoted = span;
  }
}

export function calLine(label: string, result: string, operand = '', comment = ''): string {
  const start = `${label.padEnd(8)} `;
  const statement = operand === '' ? start + result : `${start}${result.padEnd(9)} ${operand}`;
  return comment === '' ? statement : `${statement.padEnd(34)} ; ${comment}`;
}

/** A word as an operand. */
export function spellWord(word: Word): string {
  const value = signedWord(word);
  return value > -(2 ** 46) && value < 2 ** 46 ? String(value) : `O'${octalWord(toWord(word))}`;
}

/** Empty unless it looks like a floating-point number. */
function meaningOf(word: Word): string {
  const unsigned = toWord(word);
  return spellWord(word).startsWith('O') && looksFloating(unsigned) ? formatFloat(unsigned) : '';
}

export function linesOf(modules: readonly CalModule[]): CalLines {
  const text: CalLines = { lines: [], origins: [] };
  const add = (line: string, origin?: Span): void => {
    text.lines.push(line);
    text.origins.push(origin);
  };
  for (const { head, instructions, quotations, tail } of modules) {
    head.forEach((line) => add(line));
    let quoted = 0;
    instructions.forEach((instruction, place) => {
      for (; quotations.at(quoted)?.place === place; quoted++) {
        add(quotation(quotations[quoted].span));
      }
      const { labels, span } = instruction;
      labels.slice(1).forEach((other) => add(calLine(other, '=', '*')));
      add(lineOf(instruction), span);
    });
    tail
      .flatMap((item) => (typeof item === 'string' ? item : linesOfWords(item)))
      .forEach((line) => add(line));
    add('');
  }
  return text;
}

function lineOf(instruction: CompiledInstruction): string {
  const [result, operand] = textOf(instruction).split(' ');
  const { labels, comment } = instruction;
  const remark = typeof comment === 'string' ? comment : meaningOf(comment) || spellWord(comment);
  return calLine(labels.at(0) ?? '', result, operand, remark);
}

function linesOfWords({ label, count, value }: CompiledWords): string[] {
  if (value === undefined) {
    return [calLine(label, 'BSS', String(count))];
  }
  const [operand, meaning] = [spellWord(value), meaningOf(value)];
  const repeats = count - 1;
  const rest =
    repeats >= FEWEST_REPEATS
      ? [calLine('', 'DUP', `${repeats},1`), calLine('', 'CON', operand)]
      : new Array<string>(repeats).fill(calLine('', 'CON', operand, meaning));
  return [calLine(label, 'CON', operand, meaning), ...rest];
}

function quotation({ line, text }: Span): string {
  const shown = /[^ -~]/.test(text) ? printable(text.replaceAll('\t', '      ')) : text;
  return `*${String(line).padStart(6)}  ${shown.trimEnd()}`;
}
