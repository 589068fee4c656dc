/** Where the parts of the diagram are. As in the manual's figure, memory is on the left and the units on the right. */
import { type Unit, UNITS } from '../../src/base/isa/spec.js';

export const SIZE = { width: 760, height: 412 };
export const MEMORY = { x: 4, y: 20, width: 76, height: 388 };
/** The column of registers and buffers. */
export const MIDDLE = { x: 122, width: 262 };
export const VECTORS = { y: 20, pitch: 19, height: 14, barStart: 24 };
export const SCALARS = { y: { S: 194, A: 266 }, height: 38, intermediateWidth: 30, cellWidth: 28 };
export const BUFFERS = { y: 336, pitch: 19, height: 15 };
export const UNIT_COLUMN = { x: 450, pipeStart: 562, stage: 13.8, height: 16 };

const GROUPS = ['vector', 'floating', 'scalar', 'address'] as const;
const UNIT_PITCH = 25;
const HEADING = 22;

function groupOf(unit: Unit): string {
  return unit === 'reciprocal' ? 'floating' : unit.split(' ')[0];
}

function placeUnits(): { headings: { name: string; y: number }[]; unitY: Map<Unit, number> } {
  const unitY = new Map<Unit, number>();
  let y = VECTORS.y;
  const headings = GROUPS.map((name) => {
    const heading = { name, y };
    for (const unit of UNITS.filter((other) => groupOf(other) === name)) {
      unitY.set(unit, y);
      y += UNIT_PITCH;
    }
    y += HEADING;
    return heading;
  });
  return { headings, unitY };
}

export const { headings: UNIT_HEADINGS, unitY: UNIT_Y } = placeUnits();

/** The height of the middle of a register, such as `V3` or `S1`, or of a file, such as `T`. */
export function registerY(name: string): number {
  if (name.startsWith('V')) {
    return VECTORS.y + VECTORS.pitch * Number(name[1]) + VECTORS.height / 2;
  }
  return SCALARS.y['ST'.includes(name[0]) ? 'S' : 'A'] + SCALARS.height / 2;
}

/** The left of an A or S register, within the middle column. */
export function scalarX(number: number): number {
  return MIDDLE.width - (8 - number) * SCALARS.cellWidth + 2;
}
