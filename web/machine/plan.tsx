/**
 * The mainframe from above: twelve columns in an arc of 270 degrees, each of two chassis. The middle
 * four hold the computation and I/O sections, and each chassis of the rest holds a memory bank
 * (HR-0004 section 2). Which bank is in which chassis is our choice.
 */
import type { JSX } from 'preact';
import type { Scene } from '../../src/workbench/views/scene.js';

const COLUMNS = 12;
const COLUMN_DEGREES = 270 / COLUMNS;
const [FIRST_LOGIC_COLUMN, LOGIC_COLUMNS] = [4, 4];
/** The lower chassis is drawn outside the upper one, and the seat outside that. */
const RADII = { inner: 17, middle: 30, outer: 43, seat: 46, rim: 52 };

/** Columns are counted anticlockwise from the opening, which is at the bottom. */
function sector(column: number, inner: number, outer: number): string {
  const point = (radius: number, edge: number): string => {
    const angle = ((45 + edge * COLUMN_DEGREES) * Math.PI) / 180;
    return `${radius * Math.sin(angle)} ${radius * Math.cos(angle)}`;
  };
  const [start, end] = [column, column + 1];
  const outside = `M${point(outer, start)}A${outer} ${outer} 0 0 0 ${point(outer, end)}`;
  return `${outside}L${point(inner, end)}A${inner} ${inner} 0 0 1 ${point(inner, start)}z`;
}

export function Plan({ scene }: { scene: Scene }): JSX.Element {
  const { busyBanks, units, issuing } = scene;
  const isComputing = issuing !== undefined || units.some(({ work }) => work !== undefined);

  const chassis = (column: number, level: number): JSX.Element => {
    const isLogic = column >= FIRST_LOGIC_COLUMN && column < FIRST_LOGIC_COLUMN + LOGIC_COLUMNS;
    const place = 2 * (column < FIRST_LOGIC_COLUMN ? column : column - LOGIC_COLUMNS) + level;
    // With eight banks, each has a whole column.
    const bank = Math.floor((place * busyBanks.length) / 16);
    const isBusy = isLogic ? isComputing : busyBanks[bank];
    const [inner, outer] = level === 0 ? [RADII.inner, RADII.middle] : [RADII.middle, RADII.outer];
    return (
      <path
        class={`${isLogic ? 'logic' : 'bank'} ${isBusy ? 'is-busy' : ''}`}
        d={sector(column, inner, outer)}
      >
        <title>{isLogic ? 'Computation and I/O' : `Bank ${bank.toString(8)}`}</title>
      </path>
    );
  };

  const activity = `${busyBanks.filter(Boolean).length} banks busy, logic ${isComputing ? 'busy' : 'idle'}`;
  return (
    <figure class="plan">
      <svg
        viewBox="-54 -54 108 94"
        role="img"
        aria-label={`The twelve columns, from above: ${activity}`}
      >
        {Array.from({ length: COLUMNS }, (_, column) => (
          <g>
            <path class="seat" d={sector(column, RADII.seat, RADII.rim)} />
            {chassis(column, 0)}
            {chassis(column, 1)}
          </g>
        ))}
      </svg>
      <figcaption class="faint">
        The twelve columns: logic in the middle four, and memory on either side
      </figcaption>
    </figure>
  );
}
