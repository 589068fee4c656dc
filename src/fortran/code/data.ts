/** A unit's data, as lines of CAL: variables, constants, argument lists and I/O requests. */
import { formatFloat } from '../../arithmetic/decimal.js';
import { looksFloating } from '../../arithmetic/float-format.js';
import { octalWord, signedWord, type Word } from '../../arithmetic/word.js';
import { withOffset } from '../../cal/compiled/instruction.js';
import type { LabelMaker } from '../names.js';
import type { Area } from '../program.js';
import { calLine } from './lines.js';

const CHARACTERS_PER_LINE = 40;

/** Of one word, for a DUP to be worth writing. */
const FEWEST_REPEATS = 8;

/** A word as an operand, with what it means if that is not plain. */
export function spellWord(word: Word): { text: string; comment: string } {
  const value = signedWord(word);
  if (value > -(2 ** 46) && value < 2 ** 46) {
    return { text: String(value), comment: '' };
  }
  const unsigned = BigInt.asUintN(64, word);
  return {
    text: `O'${octalWord(unsigned)}`,
    comment: looksFloating(unsigned) ? formatFloat(unsigned) : '',
  };
}

export class DataSection {
  /** The unit's own data, and then its COMMON blocks. */
  readonly lines: string[] = [];
  readonly commonLines: string[] = [];

  private readonly labels: LabelMaker;
  private readonly pool = new Map<string, string>();

  constructor(labels: LabelMaker) {
    this.labels = labels;
  }

  reserve(words: number, label = this.labels.next('D')): string {
    this.lines.push(calLine(label, 'BSS', String(words)));
    return label;
  }

  /** Each row is a result and an operand. Returns the label of the first. */
  table(rows: readonly (readonly [string, string])[], label = this.labels.next('D')): string {
    rows.forEach(([result, operand], n) =>
      this.lines.push(calLine(n === 0 ? label : '', result, operand)),
    );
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
    const add = (result: string, operand: string, comment = ''): void => {
      lines.push(calLine(next === 0 ? label : '', result, operand, comment));
    };
    for (const offset of initial.size === 0 ? [] : Uint32Array.from(initial.keys()).sort()) {
      const word = initial.get(offset) ?? 0n;
      if (offset < next) {
        continue;
      }
      if (offset > next) {
        add('BSS', String(offset - next));
        next = offset;
      }
      const { text, comment } = spellWord(word);
      add('CON', text, comment);
      next++;

      let repeats = 0;
      while (initial.get(next + repeats) === word) {
        repeats++;
      }
      if (repeats >= FEWEST_REPEATS) {
        add('DUP', `${repeats},1`);
        add('CON', text);
        next += repeats;
      }
    }
    if (words > next || next === 0) {
      add('BSS', String(words - next));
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
