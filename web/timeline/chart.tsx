/** One recording on a canvas. Its owner keeps the view and the selection, so that two charts can share them. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Recording } from '../../src/workbench/views/recording.js';
import { isDark } from '../theme.js';
import { afterWheel, Drag, type Point, spotAfterKey, ZOOM_STEP, zoomedAbout } from './gestures.js';
import { type Marks, Painter } from './painter.js';
import { type Spot, type View, Viewport } from './viewport.js';

export interface ChartProps extends Marks {
  name: string;
  recording: Recording;
  selected: Spot | undefined;
  /** The view is asked for once the chart knows its size. */
  viewIn: (port: Viewport) => View;
  onView: (view: View, port: Viewport) => void;
  onPoint: (spot: Spot | undefined) => void;
  onSelect: (spot: Spot | undefined) => void;
}

export function Chart(props: ChartProps): JSX.Element {
  const { recording, selected, viewIn, onPoint, onSelect } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSignal({ width: 0, height: 0 });
  const drag = useMemo(() => new Drag(), []);
  const port = new Viewport(recording, size.value);
  const view = viewIn(port);
  const setView = (next: View): void => props.onView(next, port);

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const measure = (): unknown =>
      (size.value = { width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const pen = element.getContext('2d', { alpha: false });
    if (pen !== null && port.size.width > 0) {
      const [width, height] = [port.size.width, port.size.height].map((n) =>
        Math.round(n * devicePixelRatio),
      );
      if (element.width !== width || element.height !== height) {
        Object.assign(element, { width, height });
      }
      pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      new Painter(pen, port, view).paint(props);
    }
  }, [props, view, size.value, isDark.value]);

  const pointOf = ({ offsetX, offsetY }: PointerEvent): Point => ({ x: offsetX, y: offsetY });
  const spotOf = (event: PointerEvent): Spot | undefined =>
    port.spotAt(view, event.offsetX, event.offsetY);

  const onKeyDown = (event: KeyboardEvent): void => {
    const spot = spotAfterKey(port, view, selected, event.key);
    const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || (spot ?? factor) === undefined) {
      return;
    }
    event.preventDefault();
    onPoint(undefined);
    onSelect(spot ?? selected);
    setView(spot ? port.revealing(view, spot.row) : zoomedAbout(port, view, factor ?? 1, selected));
  };

  return (
    <div class="chart">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label={`${props.name}. Up and down choose an instruction, left and right its waits, plus and minus zoom.`}
        onKeyDown={onKeyDown}
        onWheel={(event) => {
          const next = afterWheel(port, view, event);
          // At either end, the page scrolls.
          if (event.ctrlKey || next.top !== view.top || next.left !== view.left) {
            event.preventDefault();
          }
          onPoint(undefined);
          setView(next);
        }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          drag.press(event.pointerId, pointOf(event));
        }}
        onPointerMove={(event) =>
          drag.isHeld
            ? setView(drag.move(port, view, event.pointerId, pointOf(event)))
            : onPoint(spotOf(event))
        }
        onPointerUp={(event) => {
          drag.release(event.pointerId);
          if (drag.axis === undefined) {
            onSelect(spotOf(event));
          }
        }}
        onPointerCancel={(event) => drag.release(event.pointerId)}
        onPointerLeave={() => onPoint(undefined)}
      />
    </div>
  );
}
