/** The system call behind the built-in PRINT macros. guest/macros.cal lays out its request. */
import { formatFloat } from '../../base/arithmetic/decimal.js';
import {
  octal,
  octalAddress,
  octalWord,
  signedAddress,
  signedWord,
  type Word,
} from '../../base/arithmetic/word.js';
import { WORD_BYTES } from '../../base/formats/words.js';
import { elementCount, type Registers } from '../../hardware/cpu/registers.js';
import { BadCall, type JobMemory } from './job-memory.js';

/** Word offsets in the request. */
const REQUEST = { savedS: 0, style: 2, register: 3, text: 4 };
const TEXT_ALONE = 'T';
const LONGEST_TEXT = 1024;
const LINE_WIDTH = 80;

/** A 24-bit register is a number, and a 64-bit one a bigint. */
type Content = number | Word;

const STYLES: Readonly<Record<string, ((content: Content) => string) | undefined>> = {
  D: (content) =>
    String(typeof content === 'number' ? signedAddress(content) : signedWord(content)),
  O: (content) => (typeof content === 'number' ? octalAddress(content) : octalWord(content)),
  F: (content) =>
    typeof content === 'number' ? `${signedAddress(content)}.0` : formatFloat(content),
};

/** The lines to print. */
export function printRequest(memory: JobMemory, registers: Registers): string[] {
  const request = memory.addressIn(1);
  const text = memory.text(request + REQUEST.text, LONGEST_TEXT).trimEnd();
  const style = memory.text(request + REQUEST.style, WORD_BYTES);
  if (style === TEXT_ALONE) {
    return [text];
  }
  const format = style.length === 1 ? STYLES[style] : undefined;
  if (format === undefined) {
    throw new BadCall(
      `its own data, at O'${octal(request)}, has been overwritten. Did a store run past the end of an array, or a vector store have too large a VL?`,
    );
  }

  // The call itself has taken S0 and S1.
  const saved = [0, 1].map((number) => memory.read(request + REQUEST.savedS + number));
  const s = [...saved, ...registers.s.slice(saved.length)];

  const name = memory.text(request + REQUEST.register, 8).toUpperCase();
  const label = /[:=]$/.test(text) ? text : `${text || name} =`;
  return wrap(label, contentsOf(name, registers, s).map(format));
}

function contentsOf(name: string, registers: Registers, s: readonly Word[]): Content[] {
  const [, file = name, digits] = /^([ABSTV])([0-7]+)$/.exec(name) ?? [];
  const number = parseInt(digits, 8);
  const elements = elementCount(registers.vl);
  const contents: Record<string, Content[] | undefined> = {
    A: [registers.a[number]],
    B: [registers.b[number]],
    S: [s[number]],
    T: [registers.t[number]],
    V: [...(registers.v[number] ?? [])].slice(0, elements),
    VL: [elements],
    VM: [registers.vm],
  };
  const found = contents[file];
  if (found?.[0] === undefined) {
    throw new BadCall(`PRINT takes A, B, S, T and V registers, VL and VM, and not ${name}`);
  }
  return found;
}

/** Values that need more than a line are set in columns under the label. */
function wrap(label: string, values: readonly string[]): string[] {
  const oneLine = [label, ...values].join(' ');
  if (values.length === 1 || oneLine.length <= LINE_WIDTH) {
    return [oneLine];
  }
  const width = 1 + Math.max(...values.map((value) => value.length));
  const columns = 2 ** Math.floor(Math.log2(LINE_WIDTH / width));
  const lines = [label];
  for (let first = 0; first < values.length; first += columns) {
    const row = values.slice(first, first + columns);
    lines.push(row.map((value) => value.padStart(width)).join(''));
  }
  return lines;
}
