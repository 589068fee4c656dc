/** The wheel, dragging, pinching and the keys, as changes to a view. */
import { SCALE_HEIGHT, shapeAt, type Spot, type View, type Viewport } from './viewport.js';

export const ZOOM_STEP = 1.6;
/** In pixels: a press that moves less is a click. */
const SLACK = 5;
const WHEEL_LINE = 20;

export interface Point {
  x: number;
  y: number;
}

export function afterWheel(port: Viewport, view: View, event: WheelEvent): View {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
  const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
  if (event.ctrlKey || event.metaKey) {
    const factor = Math.exp(-Math.max(-50, Math.min(50, dy)) / 100);
    return port.zoomed(view, factor, event.offsetX, event.offsetY);
  }
  return event.shiftKey || Math.abs(dx) > Math.abs(dy)
    ? port.panned(view, dx || dy)
    : port.scrolled(view, dy / port.rowHeight(view));
}

/** One pointer drags, along one axis; two pinch. */
export class Drag {
  /** Undefined until it has moved too far to be a click. */
  axis: keyof Point | undefined;

  private readonly pointers = new Map<number, Point>();

  get isHeld(): boolean {
    return this.pointers.size > 0;
  }

  press(id: number, point: Point): void {
    this.axis = this.isHeld ? 'y' : undefined;
    this.pointers.set(id, point);
  }

  release(id: number): void {
    this.pointers.delete(id);
  }

  move(port: Viewport, view: View, id: number, to: Point): View {
    const from = this.pointers.get(id) ?? to;
    const other = [...this.pointers].find(([otherId]) => otherId !== id)?.[1];
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    if (this.axis === undefined && Math.hypot(dx, dy) < SLACK) {
      return view;
    }
    this.axis ??= Math.abs(dx) > Math.abs(dy) ? 'x' : 'y';
    this.pointers.set(id, to);

    if (other !== undefined) {
      const distance = ({ x, y }: Point): number => Math.hypot(x - other.x, y - other.y) + 1;
      const factor = distance(to) / distance(from);
      return port.zoomed(view, factor, (to.x + other.x) / 2, (to.y + other.y) / 2);
    }
    return this.axis === 'x'
      ? port.panned(view, -dx)
      : port.scrolled(view, -dy / port.rowHeight(view));
  }
}

/** About the selected instruction, or else the top one. */
export function zoomedAbout(port: Viewport, view: View, factor: number, spot?: Spot): View {
  const depth = (spot?.row ?? Infinity) - view.top;
  const row = spot && depth >= 0 && depth < port.rowsInSight(view) ? spot.row : view.top;
  const y = SCALE_HEIGHT + (row - view.top) * port.rowHeight(view);
  return port.zoomed(view, factor, port.x(view, port.clockAt(row)), y);
}

/** Up and down go through the instructions, and left and right through the waits of one. */
export function spotAfterKey(
  port: Viewport,
  view: View,
  spot: Spot | undefined,
  key: string,
): Spot | undefined {
  const page = Math.floor(port.rowsInSight(view));
  const rows = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -page,
    PageDown: page,
    Home: -Infinity,
    End: Infinity,
  }[key];
  const waits = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (rows === undefined && waits === undefined) {
    return undefined;
  }
  if (spot === undefined && !['Home', 'End'].includes(key)) {
    return { row: Math.min(port.rows - 1, Math.ceil(view.top)) };
  }
  const row = Math.max(0, Math.min(port.rows - 1, (spot?.row ?? 0) + (rows ?? 0)));
  const count = shapeAt(port.recording, row).waits.length;
  const wait = waits === undefined ? count : Math.max(0, (spot?.wait ?? count) + waits);
  return wait < count ? { row, wait } : { row };
}
