/** The computation section, with whatever is moving through it. */
import type { JSX } from 'preact';
import { octal } from '../../src/base/arithmetic/word.js';
import type { Scene, UnitState } from '../../src/workbench/views/scene.js';
import {
  BUFFERS,
  MEMORY,
  MIDDLE,
  SCALARS,
  scalarX,
  SIZE,
  UNIT_COLUMN,
  UNIT_HEADINGS,
  UNIT_Y,
  VECTORS,
} from './diagram-layout.js';
import { Wires } from './wires.js';

interface Props {
  scene: Scene;
}

const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];

function Heading({ x, y, text }: { x: number; y: number; text: string }): JSX.Element {
  return (
    <text class="heading" x={x} y={y - 6}>
      {text}
    </text>
  );
}

function classOf(isOn: unknown, name = 'is-busy'): string {
  return isOn ? `part ${name}` : 'part';
}

function Banks({ scene: { busyBanks } }: Props): JSX.Element {
  const pitch = (MEMORY.height + 4) / busyBanks.length;
  return (
    <g>
      <Heading {...MEMORY} text="Memory" />
      {busyBanks.map((isBusy, bank) => (
        <g class={classOf(isBusy)} transform={`translate(${MEMORY.x} ${MEMORY.y + bank * pitch})`}>
          <rect width={MEMORY.width} height={pitch - 4} rx={3} />
          <text x={7} y={pitch / 2 + 2}>
            bank {octal(bank, 2)} {isBusy && '•'}
          </text>
        </g>
      ))}
    </g>
  );
}

/** A bar of 64 elements: filled as far as results have arrived, with a mark where it is being read. */
function Vectors({ scene: { vectors, reservations } }: Props): JSX.Element {
  const { barStart, height } = VECTORS;
  const element = (MIDDLE.width - barStart) / 64;
  return (
    <g>
      <Heading x={MIDDLE.x} y={VECTORS.y} text="Vector registers" />
      {vectors.map(({ written, read }, n) => {
        const claim = reservations[`V${n}`] ?? reservations[`V${n} operand`];
        return (
          <g
            class={classOf(claim, 'is-reserved')}
            transform={`translate(${MIDDLE.x} ${VECTORS.y + n * VECTORS.pitch})`}
          >
            {claim && <title>{`Reserved by ${claim.by} until CP ${claim.until}`}</title>}
            <text y={11}>V{n}</text>
            <rect x={barStart} width={64 * element} height={height} rx={2} />
            {written && (
              <rect class="arrived" x={barStart} width={written.done * element} height={height} />
            )}
            {read && (
              <path class="reading" d={`M${barStart + read.done * element} -2v${height + 4}`} />
            )}
          </g>
        );
      })}
    </g>
  );
}

/** A reserved register counts down the CPs to its result. */
function Scalars({ scene, file }: Props & { file: 'A' | 'S' }): JSX.Element {
  const { height, cellWidth, intermediateWidth } = SCALARS;
  return (
    <g transform={`translate(${MIDDLE.x} ${SCALARS.y[file]})`}>
      <Heading x={0} y={0} text={file === 'S' ? 'Scalar registers' : 'Address registers'} />
      <g class="part">
        <rect width={intermediateWidth} height={height} rx={3} />
        <text x={intermediateWidth / 2} y={24} text-anchor="middle">
          {file === 'S' ? 'T' : 'B'}
        </text>
      </g>
      {EIGHT.map((n) => {
        const claim = scene.reservations[`${file}${n}`];
        return (
          <g
            class={classOf(claim, 'is-reserved')}
            transform={`translate(${scalarX(n)})`}
            text-anchor="middle"
          >
            {claim && <title>{`Reserved by ${claim.by} until CP ${claim.until}`}</title>}
            <rect width={cellWidth - 2} height={height} rx={3} />
            <text x={cellWidth / 2 - 1} y={16}>
              {file}
              {n}
            </text>
            <text class="countdown" x={cellWidth / 2 - 1} y={32}>
              {claim && claim.until - scene.clock}
            </text>
          </g>
        );
      })}
    </g>
  );
}

function Buffers({ scene: { buffers } }: Props): JSX.Element {
  return (
    <g>
      <Heading x={MIDDLE.x} y={BUFFERS.y} text="Instruction buffers" />
      {buffers.map(({ words, isCurrent, isFilling }, n) => (
        <g
          class={classOf(isFilling)}
          transform={`translate(${MIDDLE.x} ${BUFFERS.y + n * BUFFERS.pitch})`}
        >
          <rect width={MIDDLE.width} height={BUFFERS.height} rx={2} />
          <text x={7} y={11.5}>
            {isFilling ? 'filling from memory' : words ? `words ${words}` : 'void'}
          </text>
          <text x={MIDDLE.width - 7} y={11.5} text-anchor="end">
            {isCurrent && 'P is here'}
          </text>
        </g>
      ))}
    </g>
  );
}

/** A cell for each stage, which shows the number of the element that is in it. */
function Pipeline({ name, stages, work, reservedUntil }: UnitState): JSX.Element {
  const { x, pipeStart, stage, height } = UNIT_COLUMN;
  const after = pipeStart + stages.length * stage + 6;
  return (
    <g transform={`translate(0 ${UNIT_Y.get(name)})`}>
      {reservedUntil && <title>{`Reserved until CP ${reservedUntil}`}</title>}
      <text class={work ? 'unit-name is-busy' : 'unit-name'} x={x} y={12}>
        {name.replace(/^\w+ /, '')} {reservedUntil && '◆'}
      </text>
      {stages.map((element, n) => (
        <g class={classOf(element !== undefined)} transform={`translate(${pipeStart + n * stage})`}>
          <rect width={stage - 1} height={height} rx={2} />
          <text class="element" x={stage / 2 - 0.5} y={11} text-anchor="middle">
            {element === 'scalar' ? '•' : element}
          </text>
        </g>
      ))}
      <text class="work" x={after} y={12}>
        {after < SIZE.width - 80 && work?.text}
      </text>
    </g>
  );
}

function summaryOf({ units, reservations, port, busyBanks }: Scene): string {
  const reserved = Object.keys(reservations).filter((name) => /^[ASV][0-7M]/.test(name));
  const working = units.flatMap(({ name, work }) => (work ? `${name} has ${work.text}` : []));
  return [
    'The computation section',
    `Reserved: ${reserved.join(', ') || 'nothing'}`,
    `Units: ${working.join(', ') || 'idle'}`,
    `Memory: ${port?.text ?? 'no transfer'}, with ${busyBanks.filter(Boolean).length} banks busy`,
  ].join('. ');
}

export function Diagram({ scene }: Props): JSX.Element {
  return (
    <figure class="diagram">
      <svg viewBox={`0 0 ${SIZE.width} ${SIZE.height}`} role="img" aria-label={summaryOf(scene)}>
        <Banks scene={scene} />
        <Vectors scene={scene} />
        <Scalars scene={scene} file="S" />
        <Scalars scene={scene} file="A" />
        <Buffers scene={scene} />
        {UNIT_HEADINGS.map(({ name, y }) => (
          <Heading x={UNIT_COLUMN.x} y={y} text={`${name} units`} />
        ))}
        {scene.units.map((unit) => (
          <Pipeline {...unit} />
        ))}
        <Wires scene={scene} />
      </svg>
      <figcaption class="faint">
        A heavy outline is a reserved register, and ◆ a reserved unit. A V register fills as its
        elements arrive; the upright line is where it is being read.
      </figcaption>
    </figure>
  );
}
