/**
 * CAL as a compiler hands it over. There are ten instructions for each line of FORTRAN, but few forms
 * among them, so an instruction comes as a form with gaps, and what goes in the gaps:
 *
 *     {r} {a},{0}    with S2, X-1 and A1      is    S2 X-1,A1
 *     T{n} {0}       with 3 and S4            is    T03 S4
 */
import type { Word } from '../../../base/arithmetic/word.js';
import { registerName } from '../../../base/isa/forms.js';
import type { Span } from '../../../base/source/diagnostics.js';

const FILES = ['A', 'S', 'V'] as const;
type File = (typeof FILES)[number];

export interface Register {
  readonly file: File;
  /** 1 for A, 2 for S and 3 for V. */
  readonly fileNumber: number;
  readonly number: number;
}

function registersOf(file: File): readonly Register[] {
  const fileNumber = FILES.indexOf(file) + 1;
  return Array.from({ length: 8 }, (_, number) => ({ file, fileNumber, number }));
}

export const REGISTERS = { A: registersOf('A'), S: registersOf('S'), V: registersOf('V') };

export interface CompiledInstruction {
  readonly labels: readonly string[];
  /** The result and operand fields, with a blank between them. It names no symbol. */
  readonly form: string;
  /** For {r}, {0} and {1}. A form that has any of these gaps names no A, S or V register but 0. */
  readonly result: Register | undefined;
  readonly first: Register | undefined;
  readonly second: Register | undefined;
  /** For {a}: an expression, if the address is more than a number, and what is added to it. */
  symbol: string | undefined;
  offset: number;
  /** For {n}: the number of a B or T register. */
  jk: number;
  /** A word is spelled out, with what it means, only if the text is wanted. */
  comment: string | Word;
  /** The statement that it comes from. */
  readonly span: Span;
}

/** So many words that have one value, or are only reserved. */
export interface CompiledWords {
  readonly label: string;
  readonly count: number;
  readonly value: Word | undefined;
}

export interface CompiledModule {
  /** Lines of CAL, from IDENT to the start of the section that holds the instructions and nothing else. */
  head: readonly string[];
  instructions: readonly CompiledInstruction[];
  /** The rest, through END. Its lines call no macro, and name no instruction but an entry point. */
  tail: readonly (string | CompiledWords)[];
  /** What those lines come from. */
  span: Span;
}

export function withOffset(symbol: string, offset: number): string {
  return offset === 0 ? symbol : `${symbol}${offset > 0 ? '+' : ''}${offset}`;
}

/** Its result and operand fields, with the gaps filled. */
export function textOf({
  form,
  result,
  first,
  second,
  symbol,
  offset,
  jk,
}: CompiledInstruction): string {
  let text = '';
  let copied = 0;
  for (let brace = form.indexOf('{'); brace >= 0; brace = form.indexOf('{', copied)) {
    const gap = form[brace + 1];
    const register = gap === 'r' ? result : gap === '0' ? first : second;
    text += form.slice(copied, brace);
    if (gap === 'a') {
      text += symbol === undefined ? offset : withOffset(symbol, offset);
    } else if (gap === 'n') {
      text += jk.toString(8).padStart(2, '0');
    } else if (register !== undefined) {
      text += registerName(register.file, register.number);
    }
    copied = brace + 3;
  }
  return text + form.slice(copied);
}
