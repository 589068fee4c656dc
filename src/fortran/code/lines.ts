/** Lays out the lines of CAL: label, result, operand and comment, each in its column. */
import type { Span } from '../../source/diagnostics.js';
import { printable } from '../../source/wording.js';

export interface CalLines {
  lines: string[];
  /** For each line that is an instruction, the statement that it comes from. */
  origins: (Span | undefined)[];
}

export function calLine(label: string, result: string, operand = '', comment = ''): string {
  const start = `${label.padEnd(8)} `;
  const statement = operand === '' ? start + result : `${start}${result.padEnd(9)} ${operand}`;
  return comment === '' ? statement : `${statement.padEnd(34)} ; ${comment}`;
}

export function quotation({ line, text }: Span): string {
  const shown = /[^ -~]/.test(text) ? printable(text.replaceAll('\t', '      ')) : text;
  return `*${String(line).padStart(6)}  ${shown.trimEnd()}`;
}

/**
 * Most instructions come many times in a program. Each is laid out once, and the assembler, which
 * looks up lines that it has seen, is then quicker too, since equal lines are one string.
 */
export class InstructionLines {
  /** By comment, and then by instruction. */
  private readonly known = new Map<string, Map<string, string>>();

  /** `text` is the result and operand fields, with a blank between them. */
  lineOf(label: string, text: string, comment: string): string {
    if (label !== '') {
      return laidOut(label, text, comment);
    }
    let lines = this.known.get(comment);
    if (lines === undefined) {
      lines = new Map();
      this.known.set(comment, lines);
    }
    let line = lines.get(text);
    if (line === undefined) {
      line = laidOut('', text, comment);
      lines.set(text, line);
    }
    return line;
  }
}

function laidOut(label: string, text: string, comment: string): string {
  const blank = text.indexOf(' ');
  return blank < 0
    ? calLine(label, text, '', comment)
    : calLine(label, text.slice(0, blank), text.slice(blank + 1), comment);
}
