/** A timeline in characters. Colour may be added, but the characters alone tell everything. */
import { counted, table, wrapped } from '../../../base/source/wording.js';
import { chainsOf, extentOf, type Interval, type Row, ticksOf } from './timeline.js';

const MARKS = {
  waiting: '.',
  missed: 'x',
  issue: 'I',
  chained: 'C',
  executing: '=',
  streaming: '#',
  chain: '|',
} as const;

export type Mark = keyof typeof MARKS;

export interface TextStyle {
  /** In characters. */
  width: number;
  paint?: (mark: Mark, text: string) => string;
}

const LEGEND: readonly [Mark, string][] = [
  ['waiting', 'waiting'],
  ['missed', 'waiting after a missed chain slot'],
  ['issue', 'issue'],
  ['executing', 'executing'],
  ['streaming', 'results streaming'],
  ['chained', 'issue in a chain slot'],
  ['chain', 'chain'],
];

const LONGEST_TEXT = 20;
const LEAST_COLUMNS = 20;

export function timelineText(rows: readonly Row[], style: TextStyle): string {
  const { width, paint = (_, text) => text } = style;
  const labels = table('rll', [
    ['CP', 'Place', 'Instruction'],
    ...rows.map(({ clock, place, text }) => [String(clock), place, text.slice(0, LONGEST_TEXT)]),
  ]);
  const margin = 2 + Math.max(...labels.map((label) => label.length));
  const extent = extentOf(rows);
  const scale = Math.ceil((extent.to - extent.from) / Math.max(LEAST_COLUMNS, width - margin));
  const columnOf = (clock: number): number => Math.floor((clock - extent.from) / scale);

  const spell = (cells: readonly (Mark | undefined)[]): string =>
    Array.from(cells, (mark) => (mark ? paint(mark, MARKS[mark]) : ' ')).join('');
  const chart = [scaleLine(extent, scale, columnOf), ...cellsOf(rows, columnOf).map(spell)];
  const key = LEGEND.map(([mark, meaning]) => `${paint(mark, MARKS[mark])} ${meaning}`);
  return [
    ...labels.map((label, n) => (label.padEnd(margin) + chart[n]).trimEnd()),
    '',
    key.slice(0, 4).join('   '),
    [...key.slice(4), `(${counted(scale, 'CP')} a column)`].join('   '),
    ...waitList(rows, width),
  ].join('\n');
}

function scaleLine(extent: Interval, scale: number, columnOf: (clock: number) => number): string {
  const room = String(extent.to).length + 3;
  return ticksOf(extent, room * scale)
    .filter((tick) => columnOf(tick) + room - 3 <= columnOf(extent.to - 1))
    .reduce((line, tick) => `${line.padEnd(columnOf(tick))}|${tick}`, '');
}

/** Where several things share a column, the later drawn shows. */
function cellsOf(rows: readonly Row[], columnOf: (clock: number) => number): Mark[][] {
  const cells = rows.map((): Mark[] => []);
  const draw = (row: number, { from, to }: Interval, mark: Mark): void => {
    for (
      let column = Math.max(0, columnOf(from));
      from < to && column <= columnOf(to - 1);
      column++
    ) {
      cells[row][column] = mark;
    }
  };

  rows.forEach(({ waits, executing, streaming }, row) => {
    waits.forEach((wait) =>
      draw(row, wait, wait.cause === 'missed-chain-slot' ? 'missed' : 'waiting'),
    );
    draw(row, executing, 'executing');
    draw(row, streaming, 'streaming');
  });
  for (const { producer, consumer } of chainsOf(rows)) {
    for (let row = producer; row < consumer; row++) {
      cells[row][columnOf(rows[consumer].clock)] = 'chain';
    }
  }
  rows.forEach(({ clock, chainedTo }, row) => {
    cells[row][columnOf(clock)] = chainedTo.length > 0 ? 'chained' : 'issue';
  });
  return cells;
}

/** A second parcel is too ordinary to list. */
function waitList(rows: readonly Row[], width: number): string[] {
  const digits = String(rows[rows.length - 1].clock).length;
  const lines = rows.slice(1).flatMap(({ clock, place, waits }) => {
    const reasons = waits.filter(({ cause }) => cause !== 'second-parcel');
    const text = `${place} waited ${reasons.map(({ explanation }) => explanation).join('; then ')}`;
    return reasons.length === 0 ? [] : wrapped(`${String(clock).padStart(digits)}  `, text, width);
  });
  return lines.length === 0 ? [] : ['', ...lines];
}
