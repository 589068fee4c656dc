import { setImmediate as nextTurn } from 'node:timers/promises';
import { DEFAULT_SETTINGS } from '../../src/workbench/storage/work.js';
import { Workbench } from '../../src/workbench/workbench.js';

export function orderOf(source, { language = 'cal', breakpoints = [], ...settings } = {}) {
  const work = { title: 'Test', language, source, breakpoints };
  return { work: { ...work, settings: { ...DEFAULT_SETTINGS, ...settings } }, files: [] };
}

/** A workbench with the source loaded. `lines` gathers what it prints. */
export async function benchWith(source, options) {
  const lines = [];
  const bench = new Workbench({
    milliseconds: () => performance.now(),
    takeTurn: nextTurn,
    tell: async (news) => void lines.push(...news.lines),
  });
  const order = orderOf(source, options);
  return { bench, lines, order, loaded: await bench.load(order) };
}
