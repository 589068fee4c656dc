/** A unit's data, as lines of CAL: variables, constants, argument lists and I/O requests. */
import type { Word } from '../../../base/arithmetic/word.js';
import { type CompiledWords, withOffset } from '../../cal/compiled/instruction.js';
import type { LabelMaker } from '../names.js';
import type { Area } from '../program.js';
import { calLine } from './lines.js';

const CHARACTERS_PER_LINE = 40;

export class DataSection {
  /** The unit's own data, and then its COMMON blocks. */
  readonly lines: (string | CompiledWords)[] = [];
  readonly commonLines: (string | CompiledWords)[] = [];

  private readonly labels: LabelMaker;
  private readonly pool = new Map<string, string>();

  constructor(labels: LabelMaker) {
    this.labels = labels;
  }

  reserve(words: number, label = this.labels.next('D')): string {
    this.lines.push({ label, count: words, value: undefined });
    return label;
  }

  /** Each row is a result and an operand. Returns the label of the first. */
  table(rows: readonly (readonly [string, string])[], label = this.labels.next('D')): string {
    rows.forEach(([result, operand], n) =>
      this.lines.push(calLine(n === 0 ? label : '', result, operand)),
    );
    return label;
  }

  /** Returns the label of the first. */
  constants(values: readonly Word[]): string {
    const label = this.labels.next('D');
    values.forEach((value, n) => this.lines.push({ label: n === 0 ? label : '', count: 1, value }));
    return label;
  }

  /** For reading only: equal strings share their words. Each character is a byte. */
  string(text: string): string {
    let label = this.pool.get(text);
    if (label === undefined) {
      const rows: [string, string][] = text === '' ? [['BSS', '1']] : [];
      for (let start = 0; start < text.length; start += CHARACTERS_PER_LINE) {
        rows.push(rowOfText(text.slice(start, start + CHARACTERS_PER_LINE)));
      }
      label = this.table(rows);
      this.pool.set(text, label);
    }
    return label;
  }

  area({ commonName, words, initial }: Area, label: string, blockName: string): void {
    const lines = commonName === undefined ? this.lines : this.commonLines;
    if (commonName !== undefined) {
      lines.push(calLine('', 'COMMON', blockName));
    }
    let next = 0;
    const add = (count: number, value: Word | undefined): void => {
      lines.push({ label: next === 0 ? label : '', count, value });
      next += count;
    };
    for (const offset of initial.size === 0 ? [] : Uint32Array.from(initial.keys()).sort()) {
      if (offset > next) {
        add(offset - next, undefined);
      }
      if (offset === next) {
        const word = initial.get(offset);
        let count = 1;
        while (initial.get(offset + count) === word) {
          count++;
        }
        add(count, word);
      }
    }
    if (words > next || next === 0) {
      add(words - next, undefined);
    }
  }

  equate(label: string, base: string, offset: number): void {
    this.commonLines.push(calLine(label, '=', withOffset(base, offset)));
  }
}

function rowOfText(text: string): [string, string] {
  if (/^[ -~]*$/.test(text)) {
    return ['DATA', `'${text.replaceAll("'", "''")}'`];
  }
  const padded = text.padEnd(8 * Math.ceil(text.length / 8));
  const digits = Array.from(padded, (character) =>
    character.charCodeAt(0).toString(16).padStart(2, '0'),
  ).join('');
  return ['CON', (digits.match(/.{16}/g) ?? []).map((word) => `X'${word}`).join()];
}
