/** A timeline as a picture that needs no other file. Pointing at a bar explains it. */
import { counted } from '../../../base/source/wording.js';
import type { HoldCause } from '../../../hardware/cpu/timing/holds.js';
import { chainsOf, extentOf, type Interval, type Row, ticksOf } from './timeline.js';

/** Pale, so that waiting looks unlike working even in grey. */
export const CAUSE_COLOURS: Readonly<Record<HoldCause, string>> = {
  register: '#f6c96b',
  unit: '#cdb2ee',
  'result-path': '#e8e070',
  'chain-slot': '#b5e3b0',
  'missed-chain-slot': '#f58f8a',
  bank: '#d9b08c',
  memory: '#f7b8d8',
  branch: '#a6dede',
  fetch: '#b9c6f5',
  'second-parcel': '#dcdfe4',
  'block-transfer': '#c9cf9c',
  exchange: '#b8bcc4',
};

const COLOURS = {
  ink: '#1d232b',
  faint: '#667080',
  grid: '#e1e5ea',
  stripe: '#f6f7f9',
  executing: '#1f4e8c',
  streaming: '#5b9be0',
  chain: '#12813a',
};

// In pixels.
const CHARACTER = 7.3;
const ROW = 20;
const BAR = 14;
const PADDING = 14;
const TOP = PADDING + ROW;
const CHART_WIDTH = 660;
const CLOCK_WIDTH = { least: 1, most: 16 };

type Attributes = Record<string, string | number>;

function escaped(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, content = ''): string {
  const spelt = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${spelt.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

/** `top` is that of the row in which it stands. */
function label(x: number, top: number, text: string, attributes: Attributes = {}): string {
  return element('text', { x, y: top + ROW - 6, ...attributes }, escaped(text));
}

export function timelineSvg(rows: readonly Row[]): string {
  return new Picture(rows).draw();
}

class Picture {
  private readonly rows: readonly Row[];
  private readonly extent: Interval;
  /** Where the columns of CP, place and instruction end. */
  private readonly columns: number[];
  private readonly clockWidth: number;
  private readonly width: number;

  constructor(rows: readonly Row[]) {
    this.rows = rows;
    this.extent = extentOf(rows);

    let x = PADDING;
    this.columns = (['clock', 'place', 'text'] as const).map((name) => {
      const least = name === 'text' ? 'Instruction'.length : 'Place'.length;
      const widest = rows.reduce((most, row) => Math.max(most, String(row[name]).length), least);
      return (x += CHARACTER * (widest + 2));
    });
    const clocks = this.extent.to - this.extent.from;
    this.clockWidth = Math.min(CLOCK_WIDTH.most, Math.max(CLOCK_WIDTH.least, CHART_WIDTH / clocks));
    this.width = Math.ceil(x + Math.max(CHART_WIDTH, clocks * this.clockWidth) + 2 * PADDING);
  }

  draw(): string {
    const { rows, width, extent } = this;
    const bottom = TOP + ROW * rows.length;
    const legend = this.legend(bottom + PADDING);
    const height = legend.bottom + PADDING;
    const title = `${counted(rows.length, 'instruction')} on a CRAY-1, from CP ${extent.from}`;
    const parts = [
      element('title', {}, title),
      element('rect', { width, height, fill: '#fff' }),
      ...rows.map((_, n) => (n % 2 === 0 ? this.stripe(n) : '')),
      ...this.scale(bottom),
      ...this.labels(PADDING, ['CP', 'Place', 'Instruction'], { 'font-weight': 'bold' }),
      ...rows.flatMap((row, n) => this.row(row, TOP + ROW * n)),
      ...chainsOf(rows).map(({ producer, consumer }) =>
        arrow(this.x(rows[consumer].clock), TOP + ROW * (producer + 0.5), TOP + ROW * consumer + 4),
      ),
      ...legend.parts,
    ];
    const attributes = {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-family': "'DejaVu Sans Mono', Menlo, Consolas, monospace",
      'font-size': 12,
      fill: COLOURS.ink,
    };
    return `${element('svg', attributes, `\n${parts.filter(Boolean).join('\n')}\n`)}\n`;
  }

  private x(clock: number): number {
    return (
      this.columns[2] + (Math.max(clock, this.extent.from) - this.extent.from) * this.clockWidth
    );
  }

  private stripe(row: number): string {
    const { width } = this;
    return element('rect', { y: TOP + ROW * row, width, height: ROW, fill: COLOURS.stripe });
  }

  private scale(bottom: number): string[] {
    const spacing = (CHARACTER * (String(this.extent.to).length + 3)) / this.clockWidth;
    return ticksOf(this.extent, spacing).flatMap((tick) => {
      const x = this.x(tick);
      return [
        element('line', { x1: x, x2: x, y1: TOP, y2: bottom, stroke: COLOURS.grid }),
        label(x, PADDING, String(tick), { fill: COLOURS.faint, 'text-anchor': 'middle' }),
      ];
    });
  }

  private labels(top: number, [clock, place, text]: string[], style: Attributes = {}): string[] {
    const [first, second] = this.columns;
    const faint = { ...style, fill: COLOURS.faint };
    return [
      label(first - 2 * CHARACTER, top, clock, { ...faint, 'text-anchor': 'end' }),
      label(first, top, place, faint),
      label(second, top, text, style),
    ];
  }

  private row({ clock, place, text, waits, executing, streaming }: Row, top: number): string[] {
    const results = `results stream from CP ${streaming.from} to ${streaming.to - 1}`;
    return [
      ...this.labels(top, [String(clock), place, text]),
      ...waits.flatMap((wait) => [
        this.bar(wait, top, CAUSE_COLOURS[wait.cause], `${place} waits ${wait.explanation}`),
        this.caption(wait, top, wait.cause.replaceAll('-', ' ')),
      ]),
      this.bar(executing, top, COLOURS.executing, `${text} issues in CP ${clock}`),
      this.bar(streaming, top, COLOURS.streaming, results),
    ];
  }

  private bar({ from, to }: Interval, top: number, fill: string, tip: string): string {
    const [x, width] = [this.x(from), this.x(to) - this.x(from)];
    const shape = { x, y: top + (ROW - BAR) / 2, width, height: BAR, fill };
    return width > 0 ? element('rect', shape, element('title', {}, escaped(tip))) : '';
  }

  /** Within a bar: as much as fits, of the name or its first word. */
  private caption({ from, to }: Interval, top: number, name: string): string {
    const room = (this.x(to) - this.x(from)) / (0.85 * CHARACTER) - 1;
    const text = [name, name.split(' ')[0]].find(({ length }) => length < room);
    const style = { 'font-size': 10, 'pointer-events': 'none' };
    return text ? label(this.x(from) + 3, top - 0.5, text, style) : '';
  }

  /** The key to the colours. It lists only the causes that are in the picture. */
  private legend(top: number): { parts: string[]; bottom: number } {
    const causes = new Set(
      this.rows.slice(1).flatMap(({ waits }) => waits.map(({ cause }) => cause)),
    );
    const parts: string[] = [];
    let [x, y] = [PADDING, top];
    const add = (text: string, sample?: (left: number) => string): void => {
      const indent = sample ? BAR + 5 : 0;
      const room = indent + CHARACTER * (text.length + 2);
      if (x + room > this.width) {
        [x, y] = [PADDING, y + ROW];
      }
      parts.push(sample?.(x) ?? '', label(x + indent, y, text));
      x += room;
    };
    const swatch = (fill: string) => (left: number) =>
      element('rect', { x: left, y: y + (ROW - BAR) / 2, width: BAR, height: BAR, fill });

    add('issued and executing', swatch(COLOURS.executing));
    add('results streaming', swatch(COLOURS.streaming));
    add('chain', (left) => arrow(left + BAR / 2, y + 3, y + ROW - 2));
    if (causes.size > 0) {
      [x, y] = [PADDING, y + ROW];
      add('Waiting for:');
      causes.forEach((cause) => add(cause.replaceAll('-', ' '), swatch(CAUSE_COLOURS[cause])));
    }
    return { parts, bottom: y + ROW };
  }
}

function arrow(x: number, from: number, to: number): string {
  const d = `M${x.toFixed(2)} ${from}V${to - 6}m-3 0h6l-3 5z`;
  const { chain } = COLOURS;
  return element('path', { class: 'chain', d, stroke: chain, 'stroke-width': 1.6, fill: chain });
}
