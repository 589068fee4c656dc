import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ENGINES = ['interpreter', 'translator'] as const;

export function dataPath(name) {
  return fileURLToPath(new URL(`../data/${name}`, import.meta.url));
}

export function readLines(path) {
  const lines = readFileSync(path, 'utf8').split('\n');
  return lines.filter((line) => line !== '' && !line.startsWith('#'));
}

export function readCases(name) {
  return readLines(dataPath(`vectors/${name}`)).map((line) => JSON.parse(line));
}

export const hex = (text) => BigInt(`0x${text}`);

/** Turns { 'M:7': '1 2', A0: '5' } into [['M:7', 1n], ['M:8', 2n], ['A0', 5n]]. */
export function expandState(state) {
  return Object.entries<string>(state).flatMap(([key, values]) => {
    const [name, first] = key.split(':');
    return values
      .split(' ')
      .map((value, n) => [first ? `${name}:${Number(first) + n}` : name, hex(value)] as const);
  });
}

/** A source of `cases/`, as the compiler takes one. */
export function caseFile(path) {
  return { name: path.replace(/.*\//, ''), text: readFileSync(dataPath(`cases/${path}`), 'utf8') };
}
