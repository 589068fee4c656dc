/** The paths that are in use, and no others, so that a chain shows as one line through registers and units. */
import type { JSX } from 'preact';
import type { Scene, UnitState } from '../../src/workbench/views/scene.js';
import {
  BUFFERS,
  MEMORY,
  MIDDLE,
  registerY,
  SCALARS,
  scalarX,
  UNIT_COLUMN,
  UNIT_Y,
} from './diagram-layout.js';

const MEMORY_END = MEMORY.x + MEMORY.width + 3;
const [MIDDLE_START, MIDDLE_END] = [MIDDLE.x - 4, MIDDLE.x + MIDDLE.width + 3];
const UNIT_START = UNIT_COLUMN.x - 4;

/** From a register out to a unit. A scalar's runs under its neighbours, and a result's beside the operands'. */
function route(register: string, unitY: number, isResult: boolean): string {
  const side = isResult ? 1 : -1;
  let y = registerY(register) + 2 * side;
  let start = `M${MIDDLE_END} ${y}`;
  if (!register.startsWith('V')) {
    const x = MIDDLE.x + scalarX(Number(register[1])) + SCALARS.cellWidth / 2 + 4 * side;
    const bottom = registerY(register) + SCALARS.height / 2 + 1;
    y = bottom + 9 + 2 * side;
    start = `M${x} ${bottom}V${y}H${MIDDLE_END}`;
  }
  const [middle, end] = [(MIDDLE_END + UNIT_START) / 2, unitY + 4 * side];
  return `${start}C${middle} ${y} ${middle} ${end} ${UNIT_START} ${end}`;
}

/** Every wire is drawn from left to right. */
function wire(path: string, flowsLeft: boolean): JSX.Element {
  return <path class={flowsLeft ? 'wire leftward' : 'wire rightward'} d={path} />;
}

function wiresOf({ name, work }: UnitState): JSX.Element[] {
  const y = (UNIT_Y.get(name) ?? 0) + UNIT_COLUMN.height / 2;
  return [
    ...(work?.reads ?? []).map((register) => wire(route(register, y, false), false)),
    ...(work?.result ? [wire(route(work.result, y, true), true)] : []),
  ];
}

export function Wires({ scene: { units, port, buffers } }: { scene: Scene }): JSX.Element {
  const fromMemory = (y: number): string => `M${MEMORY_END} ${y}H${MIDDLE_START}`;
  const filling = buffers.findIndex(({ isFilling }) => isFilling);
  return (
    <g>
      <marker
        id="arrow"
        viewBox="0 0 6 6"
        refX={5}
        refY={3}
        markerWidth={4}
        markerHeight={4}
        orient="auto-start-reverse"
      >
        <path d="M0 0L6 3L0 6z" />
      </marker>
      {units.map(wiresOf)}
      {port && wire(fromMemory(registerY(port.register)), port.isStore)}
      {filling >= 0 &&
        wire(fromMemory(BUFFERS.y + filling * BUFFERS.pitch + BUFFERS.height / 2), false)}
    </g>
  );
}
