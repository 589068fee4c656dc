/** Draws Cray's figures beside ours: a row for each, on a logarithmic scale. */
export interface Comparison {
  label: string;
  cray: number;
  ours: number;
}

export interface Panel {
  title: string;
  ticks: readonly number[];
  rows: readonly Comparison[];
}

const PANEL_WIDTH = 440;
const LABEL_WIDTH = 130;
const SCALE_WIDTH = 280;
const TOP = 66;
const ROW_HEIGHT = 20;

const text = (x: number, y: number, anchor: string, words: string): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
const ring = (x: number, y: number): string =>
  `<circle cx="${x}" cy="${y}" r="6" fill="none" stroke="#b3430f" stroke-width="2"/>`;
const dot = (x: number, y: number): string =>
  `<circle cx="${x}" cy="${y}" r="3.5" fill="#0b5cad"/>`;

function drawPanel({ title, ticks, rows }: Panel, left: number): string[] {
  const [least, most] = [ticks[0], ticks[ticks.length - 1]];
  const xOf = (value: number): number =>
    Math.round(
      left + LABEL_WIDTH + (SCALE_WIDTH * Math.log(value / least)) / Math.log(most / least),
    );
  const bottom = TOP + rows.length * ROW_HEIGHT;
  return [
    `<g font-weight="bold">${text(left + LABEL_WIDTH + SCALE_WIDTH, TOP - 16, 'end', title)}</g>`,
    ...ticks.flatMap((tick) => [
      `<path d="M${xOf(tick)} ${TOP - 6}V${bottom}" stroke="#ddd"/>`,
      text(xOf(tick), bottom + 14, 'middle', String(tick)),
    ]),
    ...rows.flatMap(({ label, cray, ours }, n) => {
      const y = TOP + (n + 0.5) * ROW_HEIGHT;
      return [
        text(left + LABEL_WIDTH - 12, y + 4, 'end', label),
        `<path d="M${xOf(cray)} ${y}H${xOf(ours)}" stroke="#888"/>`,
        ring(xOf(cray), y),
        dot(xOf(ours), y),
      ];
    }),
  ];
}

export function plot(panels: readonly Panel[]): string {
  const width = panels.length * PANEL_WIDTH;
  const height = TOP + Math.max(...panels.map(({ rows }) => rows.length)) * ROW_HEIGHT + 28;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ring(24, 18),
    text(36, 22, 'start', 'Published, for a real CRAY-1'),
    dot(230, 18),
    text(240, 22, 'start', 'cray1'),
    ...panels.flatMap((panel, n) => drawPanel(panel, n * PANEL_WIDTH)),
    '</svg>\n',
  ].join('\n');
}
