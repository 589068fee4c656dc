/** The commonest lines of a compiler's data, which need no reading as text. */
import { toWord, WORD_BITS } from '../../../base/arithmetic/word.js';
import type { Assembly } from '../assembly.js';
import { textAlone } from '../reading/line.js';
import type { CompiledWords } from './instruction.js';

/** As BSS does, or as CON does with a DUP. */
export function placeWords(assembly: Assembly, { label, count, value }: CompiledWords): void {
  const { block, symbols, problems } = assembly;
  block.align(WORD_BITS);
  if (label !== '') {
    problems.attempt(() => symbols.define(textAlone(label), '', block.location('word')));
  }
  const first = block.advance(count * WORD_BITS) / WORD_BITS;
  if (value !== undefined) {
    const word = toWord(value);
    for (let offset = first; offset < first + count; offset++) {
      block.words.set(offset, word);
    }
  }
}
