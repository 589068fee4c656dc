/** Draws what is in sight. When rows are thinner than a pixel it draws one for each pixel, so a frame costs the same at any scale. */
import { grouped } from '../../src/base/source/wording.js';
import { CAUSE_COLOURS } from '../../src/inspect/analysis/timeline/svg.js';
import { ticksOf } from '../../src/inspect/analysis/timeline/timeline.js';
import { themeValues } from '../theme.js';
import { CAUSE_LETTERS, nameOf } from './causes.js';
import {
  FULL_ROW,
  rowIssuedIn,
  SCALE_HEIGHT,
  shapeAt,
  type Spot,
  type View,
  type Viewport,
} from './viewport.js';

// In pixels.
const LEAST_LETTERED_ROW = 13;
const LEAST_CHAINED_ROW = 5;
const CAPTION_CHARACTER = 6.1;
const PADDING = 8;

export interface Marks {
  spot: Spot | undefined;
  /** The CP at which the machine is paused. */
  playhead: number | undefined;
}

export class Painter {
  private readonly pen: CanvasRenderingContext2D;
  private readonly port: Viewport;
  private readonly view: View;
  private readonly style = themeValues();
  private readonly rowHeight: number;

  constructor(pen: CanvasRenderingContext2D, port: Viewport, view: View) {
    this.pen = pen;
    this.port = port;
    this.view = view;
    this.rowHeight = port.rowHeight(view);
  }

  paint({ spot, playhead }: Marks): void {
    const { pen, port } = this;
    const { width, height } = port.size;
    this.box('surface', 0, 0, width, height);
    pen.textBaseline = 'middle';

    const blamed = spot && this.blamedRow(spot);
    this.within(0, SCALE_HEIGHT, () => {
      this.stripes(spot?.row, blamed);
      this.labels();
    });
    this.within(port.gutter, 0, () => this.scale());
    this.within(port.gutter, SCALE_HEIGHT, () => {
      this.rowsEvery(1).forEach((row) => this.bars(row));
      if (this.rowHeight >= LEAST_CHAINED_ROW) {
        this.rowsEvery(1).forEach((row) => this.chains(row));
      }
      if (spot !== undefined) {
        this.outline(spot, blamed);
      }
      if (playhead !== undefined) {
        this.box('accent', this.x(playhead), 0, 2, height);
      }
    });
    this.box('line', port.gutter, 0, 1, height);
    this.box('line', 0, SCALE_HEIGHT - 1, width, 1);
  }

  private x(clock: number): number {
    return this.port.x(this.view, clock);
  }

  private y(row: number): number {
    return SCALE_HEIGHT + (row - this.view.top) * this.rowHeight;
  }

  /** The rows in sight, at least so many pixels apart. They are the same ones as the view scrolls. */
  private rowsEvery(pixels: number): number[] {
    const { port, view } = this;
    const step = Math.max(1, Math.ceil(pixels / this.rowHeight - 0.001));
    const first = Math.floor(view.top / step) * step;
    const end = Math.min(port.rows, view.top + port.rowsInSight(view));
    return Array.from({ length: Math.ceil((end - first) / step) }, (_, n) => first + n * step);
  }

  private within(left: number, top: number, draw: () => void): void {
    const { pen, port } = this;
    pen.save();
    pen.beginPath();
    pen.rect(left, top, port.size.width, port.size.height);
    pen.clip();
    draw();
    pen.restore();
  }

  private box(colour: string, x: number, y: number, width: number, height: number): void {
    this.pen.fillStyle = colour.startsWith('#') ? colour : this.style(colour);
    this.pen.fillRect(x, y, width, height);
  }

  private text(colour: string, size: number, text: string, x: number, y: number): void {
    const { pen } = this;
    pen.font = `${size}px ${this.style('mono')}`;
    pen.fillStyle = this.style(colour);
    pen.fillText(text, x, y + 1);
  }

  private stripes(pointed: number | undefined, blamed: number | undefined): void {
    const stripe = (colour: string, row: number | undefined): unknown =>
      row !== undefined &&
      this.box(colour, 0, this.y(row), this.port.size.width, Math.max(2, this.rowHeight));
    if (this.rowHeight >= LEAST_LETTERED_ROW) {
      this.rowsEvery(1).forEach((row) => row % 2 === 1 && stripe('stripe', row));
    }
    stripe('pointed', pointed);
    stripe('blamed', blamed);
  }

  private labels(): void {
    const { pen, port } = this;
    const textStart = Math.min(68, 0.36 * port.gutter);
    pen.beginPath();
    pen.rect(0, 0, port.gutter - 2, port.size.height);
    pen.clip();
    for (const row of this.rowsEvery(LEAST_LETTERED_ROW + 1)) {
      const { place, text } = shapeAt(port.recording, row);
      const y = this.y(row) + Math.max(this.rowHeight, LEAST_LETTERED_ROW) / 2;
      const room = Math.floor((textStart - PADDING) / 6.6);
      const short = place.length > room ? (/\w*$/.exec(place)?.[0] ?? '') : place;
      this.text('faint', 11, short, PADDING, y);
      this.text('ink', 12, text, textStart + 4, y);
    }
  }

  private scale(): void {
    const { port, view } = this;
    const from = Math.max(0, port.clockAtX(view, port.gutter - 100));
    const to = Math.max(from, port.clockAtX(view, port.size.width));
    const spacing = (7 * (grouped(Math.round(to)).length + 5)) / view.clockWidth;
    for (const tick of ticksOf({ from, to }, spacing)) {
      const x = Math.round(this.x(tick));
      this.box('grid', x, 6, 1, port.size.height);
      this.text('faint', 11, grouped(tick), x + 4, SCALE_HEIGHT / 2);
    }
  }

  /** Where a stretch of a row is. It is cut off near the edges, and never too small to see. */
  private rectangle(row: number, from: number, to: number): [number, number, number, number] {
    const { port, rowHeight } = this;
    const clock = port.recording.clocks[row];
    const left = Math.max(port.gutter - 2, this.x(clock + from));
    const right = Math.min(port.size.width + 2, this.x(clock + to));
    const inset = rowHeight >= LEAST_CHAINED_ROW ? (3 * rowHeight) / FULL_ROW : 0;
    const width = right > left ? Math.max(rowHeight < 2 ? 3 : 1, right - left) : 0;
    return [left, this.y(row) + inset, width, Math.max(2, rowHeight - 2 * inset)];
  }

  private bars(row: number): void {
    const { waits, firstResult, end } = shapeAt(this.port.recording, row);
    for (const { from, to, cause } of waits) {
      const [x, y, width, height] = this.rectangle(row, from, to);
      this.box(CAUSE_COLOURS[cause], x, y, width, height);
      const caption = [nameOf(cause), cause.split('-')[0], CAUSE_LETTERS[cause]].find(
        ({ length }) => length * CAPTION_CHARACTER + (length > 1 ? 6 : 1) < width,
      );
      if (caption !== undefined && this.rowHeight >= LEAST_LETTERED_ROW) {
        const indent = Math.min(3, (width - CAPTION_CHARACTER) / 2);
        this.text('on-wait', 10, caption, x + indent, y + height / 2);
      }
    }
    // Streaming is drawn thinner than executing, so the two differ in more than colour.
    const [x, y, width, height] = this.rectangle(row, firstResult, end);
    this.box('streaming', x, y + 0.2 * height, width, Math.max(1.5, 0.6 * height));
    this.box('executing', ...this.rectangle(row, 0, firstResult));
  }

  private chains(row: number): void {
    const { pen, port, rowHeight } = this;
    const clock = port.recording.clocks[row];
    for (const offset of shapeAt(port.recording, row).chainedTo) {
      const producer = rowIssuedIn(port.recording, clock + offset) ?? -1;
      const [x, top, tip] = [this.x(clock), this.y(producer + 0.5), this.y(row + 0.3)];
      const head = 0.25 * rowHeight;
      this.box('chain', x - 1, top, 2, tip - top - head);
      pen.beginPath();
      pen.arc(x, top, 0.6 * head, 0, 2 * Math.PI);
      pen.moveTo(x - head, tip - 1.3 * head);
      pen.lineTo(x + head, tip - 1.3 * head);
      pen.lineTo(x, tip);
      pen.fill();
    }
  }

  private blamedRow({ row, wait }: Spot): number | undefined {
    const { recording } = this.port;
    const offset = wait === undefined ? undefined : shapeAt(recording, row).waits[wait].blamed;
    return offset === undefined
      ? undefined
      : rowIssuedIn(recording, recording.clocks[row] + offset);
  }

  private outline({ row, wait }: Spot, blamed: number | undefined): void {
    const { pen, port } = this;
    const shape = shapeAt(port.recording, row);
    const { from, to } = wait === undefined ? { from: 0, to: shape.end } : shape.waits[wait];
    pen.strokeStyle = this.style('ink');
    pen.lineWidth = 1.5;
    pen.strokeRect(...this.rectangle(row, from, to));
    if (blamed !== undefined) {
      pen.setLineDash([4, 3]);
      pen.strokeRect(...this.rectangle(blamed, 0, shapeAt(port.recording, blamed).end));
    }
  }
}
