/**
 * Which part of a recording is in sight, and at what scale. Instructions go down and time goes
 * across, so the work lies along a diagonal, and scrolling down follows it.
 */
import type { Recording, Shape } from '../../src/workbench/views/recording.js';

// In pixels.
export const SCALE_HEIGHT = 22;
export const FULL_ROW = 20;
const WIDEST_CLOCK = 24;
/** When a CP is narrower than this, rows shrink as well. */
const KNEE = 0.5;
const MARGIN = 12;
/** No more instructions than this are at work at once. */
const ROWS_AT_WORK = 16;

export interface View {
  /** The row at the top, which may have a fraction, and the CP at the left. */
  top: number;
  left: number;
  clockWidth: number;
}

/** An instruction, and perhaps one of its waits. */
export interface Spot {
  row: number;
  wait?: number;
}

export interface Size {
  width: number;
  height: number;
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function shapeAt({ shapes, shapeNumbers }: Recording, row: number): Shape {
  return shapes[shapeNumbers[row]];
}

/** The first row that issues in this CP or later; or the last of all. */
export function rowFrom({ clocks }: Recording, clock: number): number {
  let [low, high] = [0, clocks.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = clocks[middle] < clock ? [middle + 1, high] : [low, middle];
  }
  return low;
}

export function rowIssuedIn(recording: Recording, clock: number): number | undefined {
  const row = rowFrom(recording, clock);
  return recording.clocks[row] === clock ? row : undefined;
}

export class Viewport {
  readonly recording: Recording;
  readonly size: Size;
  /** The width of the labels, after which the chart starts. */
  readonly gutter: number;
  readonly rows: number;

  constructor(recording: Recording, size: Size) {
    this.recording = recording;
    this.size = size;
    this.gutter = Math.round(clamp(0.3 * size.width, 120, 230));
    this.rows = recording.clocks.length;
  }

  private get chartWidth(): number {
    return Math.max(1, this.size.width - this.gutter - 2 * MARGIN);
  }

  private get chartHeight(): number {
    return Math.max(FULL_ROW, this.size.height - SCALE_HEIGHT);
  }

  /** The scale at which all of the recording is in sight. */
  private get narrowestClock(): number {
    return Math.min(KNEE / 2, this.chartWidth / (this.endOf(0, this.rows) - this.clockAt(0)));
  }

  rowHeight({ clockWidth }: View): number {
    const least = Math.min(FULL_ROW, this.chartHeight / this.rows);
    const way = clamp(Math.log(clockWidth / KNEE) / Math.log(this.narrowestClock / KNEE), 0, 1);
    return FULL_ROW * (least / FULL_ROW) ** way;
  }

  rowsInSight(view: View): number {
    return this.chartHeight / this.rowHeight(view);
  }

  x({ left, clockWidth }: View, clock: number): number {
    return this.gutter + MARGIN + (clock - left) * clockWidth;
  }

  clockAtX({ left, clockWidth }: View, x: number): number {
    return left + (x - this.gutter - MARGIN) / clockWidth;
  }

  /** Between two rows, it lies between their CPs. */
  clockAt(row: number): number {
    const { clocks } = this.recording;
    const whole = clamp(Math.floor(row), 0, this.rows - 1);
    const next = clocks[Math.min(whole + 1, this.rows - 1)];
    return clocks[whole] + (row - whole) * (next - clocks[whole]);
  }

  rowAt(clock: number): number {
    const row = rowFrom(this.recording, clock);
    const [before, after] = [this.clockAt(Math.max(0, row - 1)), this.clockAt(row)];
    return after > before ? row - clamp((after - clock) / (after - before), 0, 1) : row;
  }

  opening(): View {
    const { focus } = this.recording;
    const inSight = Math.floor(this.chartHeight / FULL_ROW);
    const top = Math.max(0, Math.min(focus, this.rows - inSight));
    const left = this.clockAt(top);
    const end = this.endOf(top, Math.min(this.rows, top + inSight));
    return { top, left, clockWidth: clamp(this.chartWidth / (end - left), KNEE, WIDEST_CLOCK / 2) };
  }

  whole(): View {
    const clockWidth = this.chartWidth / (this.endOf(0, this.rows) - this.clockAt(0));
    return { top: 0, left: this.clockAt(0), clockWidth: Math.min(WIDEST_CLOCK, clockWidth) };
  }

  at(view: View, clock: number): View {
    const top = this.limitedTop(view, rowFrom(this.recording, clock));
    return { ...view, top, left: this.clockAt(top) };
  }

  scrolled(view: View, rows: number): View {
    const top = this.limitedTop(view, view.top + rows);
    return { ...view, top, left: view.left + this.clockAt(top) - this.clockAt(view.top) };
  }

  panned(view: View, pixels: number): View {
    const [first, last] = [this.clockAt(view.top), this.clockAt(view.top + this.rowsInSight(view))];
    const span = this.chartWidth / view.clockWidth;
    const left = clamp(view.left + pixels / view.clockWidth, first - span, last + span);
    return { ...view, left };
  }

  /** What is at the point stays there. */
  zoomed(view: View, factor: number, x: number, y: number): View {
    const clockWidth = clamp(view.clockWidth * factor, this.narrowestClock, WIDEST_CLOCK);
    const next = { ...view, clockWidth };
    const depth = Math.max(0, y - SCALE_HEIGHT);
    const across = Math.max(x, this.gutter + MARGIN);
    const row = view.top + depth / this.rowHeight(view);
    const top = this.limitedTop(next, row - depth / this.rowHeight(next));
    const left = view.left + this.clockAtX(view, across) - this.clockAtX(next, across);
    // Far from the diagonal there is nothing to see.
    const [first, last] = [this.clockAt(top), this.clockAt(top + this.rowsInSight(next))];
    const earliest = Math.max(this.clockAt(0), first - this.chartWidth / clockWidth / 2);
    return { top, clockWidth, left: clamp(left, earliest, Math.max(earliest, last)) };
  }

  /** Moves as little as will bring a row, and its issue, into sight. */
  revealing(view: View, row: number): View {
    const rows = clamp(view.top, row + 1 - this.rowsInSight(view), row) - view.top;
    const next = this.scrolled(view, rows);
    const clock = this.clockAt(row);
    const span = this.chartWidth / view.clockWidth;
    return { ...next, left: clamp(next.left, clock - 0.9 * span, clock) };
  }

  spotAt(view: View, x: number, y: number): Spot | undefined {
    const row = Math.floor(view.top + (y - SCALE_HEIGHT) / this.rowHeight(view));
    if (y < SCALE_HEIGHT || row >= this.rows) {
      return undefined;
    }
    const offset = this.clockAtX(view, x) - this.clockAt(row);
    const { waits } = shapeAt(this.recording, row);
    const wait = waits.findIndex(({ from, to }) => offset >= from && offset < to);
    return wait < 0 || x < this.gutter ? { row } : { row, wait };
  }

  private limitedTop(view: View, top: number): number {
    return clamp(top, 0, Math.max(0, this.rows - this.rowsInSight(view)));
  }

  /** When the last of these rows has ended. */
  private endOf(first: number, end: number): number {
    let latest = 0;
    for (let row = Math.max(first, end - ROWS_AT_WORK); row < end; row++) {
      latest = Math.max(latest, this.recording.clocks[row] + shapeAt(this.recording, row).end);
    }
    return latest;
  }
}
