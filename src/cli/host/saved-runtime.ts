/**
 * Stands in for fortran/runtime-source.ts within the command. The build has assembled the FORTRAN
 * library, which would otherwise add some 50 ms to a large link.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Word } from '../../base/arithmetic/word.js';
import type { ObjectModule } from '../../base/formats/object-module.js';

export const SAVED_RUNTIME = 'runtime.txt';

/** Its text is JSON, in which the words and the symbols' values are strings. */
interface Member {
  text: string;
  externals: string[];
}

/** A line for each module: its entry points, its externals and its text, with tabs between them. */
export function savedText(modules: readonly ObjectModule[]): string {
  const lines = modules.map((module) => {
    const { entries, externals, blocks } = module;
    const plain = {
      ...module,
      blocks: blocks.map(({ name, type, absolute, aligned, length, words }) => ({
        name,
        type,
        absolute,
        aligned,
        length,
        words: [...words],
      })),
    };
    const text = JSON.stringify(plain, (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return [entries.map(({ name }) => name).join(), externals.join(), text].join('\t');
  });
  return lines.join('\n');
}

export function indexLibrary(): Map<string, Member> {
  const index = new Map<string, Member>();
  for (const line of readFileSync(join(__dirname, SAVED_RUNTIME), 'utf8').split('\n')) {
    const [entries, externals, text] = line.split('\t');
    const member = { text, externals: externals.split(',') };
    entries.split(',').forEach((name) => index.set(name, member));
  }
  return index;
}

export function modulesOf(members: readonly Member[]): ObjectModule[] {
  return members.map(({ text }) => {
    const module = JSON.parse(text) as ObjectModule;
    const blocks = module.blocks.map((block) => {
      const words = new Map<number, Word>();
      for (const [offset, word] of block.words) {
        words.set(offset, BigInt(word));
      }
      return { ...block, words, lines: new Map() };
    });
    const symbols = module.symbols.map((symbol) => ({ ...symbol, value: BigInt(symbol.value) }));
    return { ...module, blocks, symbols };
  });
}
