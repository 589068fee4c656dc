/** The computation section in one CP, for the page's diagram. */
import { octal } from '../../base/arithmetic/word.js';
import { SCALAR_REGISTER_NAMES, V_REGISTER_NAMES } from '../../base/isa/decode.js';
import { type Unit, UNITS } from '../../base/isa/spec.js';
import { INSTRUCTIONS } from '../../base/isa/table.js';
import { timeOf } from '../../base/isa/times.js';
import type { Model } from '../../base/model/model.js';
import { BLOCK_PARCELS, BLOCK_WORDS } from '../../base/model/sizes.js';
import { isTransfer } from '../../hardware/cpu/timing/witness.js';
import type { Machine } from '../../hardware/machine/machine.js';
import type { Places } from '../running/places.js';
import type { Playhead, Sighting } from '../running/playhead.js';
import { type Shape, shapeOf } from './recording.js';

export interface UnitState {
  name: Unit;
  /** The number of the element in each stage. A scalar operation is 'scalar'. */
  stages: (number | 'scalar' | undefined)[];
  /** The latest instruction to have anything in it, and the registers that that reads and writes. */
  work?: { text: string; reads: string[]; result: string | undefined };
  /** By a vector instruction, up to this CP. */
  reservedUntil?: number;
}

export interface Scene {
  clock: number;
  /** The instruction that issues in this CP, and the one after it. */
  issuing?: Shape;
  next?: Shape & { clock: number };
  /** By register; or `V1 operand`. */
  reservations: Record<string, { until: number; by: string } | undefined>;
  /** Of each V register that is being written or read: how many elements have passed so far. */
  vectors: Record<'written' | 'read', { done: number; count: number } | undefined>[];
  units: UnitState[];
  /** `words` is the range that it holds, in octal. */
  buffers: { words: string | undefined; isCurrent: boolean; isFilling: boolean }[];
  busyBanks: boolean[];
  /** The instruction that has the memory port, and the register, or file, at its other end. */
  port?: { text: string; register: string; isStore: boolean };
}

/** A unit has a stage for each CP of its longest operation. */
function stagesOf(name: Unit, model: Model): number {
  const specs = Object.values(INSTRUCTIONS).filter(({ unit }) => unit === name);
  return Math.max(...specs.map((spec) => timeOf(spec, model)));
}

export function sceneOf(
  { clock, past, future }: Playhead,
  machine: Machine,
  places: Places,
): Scene {
  const [last, next] = [past.at(-1), future.at(0)];
  const nextShape = next && { ...shapeOf(next, places, next.map), clock: next.clock };
  const live = past.filter(
    ({ end, reserved }) => end > clock || reserved.some(({ until }) => until > clock),
  );
  const isFetching = next !== undefined && isWaitingForFetch(next, clock);
  return {
    clock,
    issuing: last?.clock === clock ? shapeOf(last, places, last.map) : undefined,
    next: nextShape,
    reservations: reservationsOf(live, clock),
    vectors: V_REGISTER_NAMES.map((_, number) => vectorOf(number, live, clock)),
    units: UNITS.map((name) => unitOf(name, stagesOf(name, machine.probe.model), live, clock)),
    buffers: buffersOf(machine, isFetching),
    busyBanks: busyBanksOf(machine, live, clock).map((isBusy) => isBusy || isFetching),
    port: portOf(live, clock),
  };
}

function isWaitingForFetch({ clock: issue, held }: Sighting, clock: number): boolean {
  let end = issue;
  const hold = held.findLast(({ clocks }) => (end -= clocks) <= clock);
  return hold?.cause === 'fetch' && hold.resource === undefined;
}

function reservationsOf(live: readonly Sighting[], clock: number): Scene['reservations'] {
  return Object.fromEntries(
    live.flatMap(({ reserved, map, p }) =>
      reserved
        .filter(({ until }) => until > clock)
        .map(({ resource, until }) => [resource, { until, by: map.place(p) }]),
    ),
  );
}

/** How many elements have passed a point that the first passes in the CP `first`. */
function progressOf(
  { count, pace }: Sighting,
  first: number,
  clock: number,
): { done: number; count: number } {
  return { done: Math.min(count, Math.max(0, Math.floor((clock - first) / pace) + 1)), count };
}

function vectorOf(number: number, live: readonly Sighting[], clock: number): Scene['vectors'][0] {
  const holder = (resource: string): Sighting | undefined =>
    live.findLast(({ reserved }) =>
      reserved.some((claim) => claim.resource === resource && claim.until > clock),
    );
  const writer = holder(`V${number}`);
  const reader = holder(`V${number} operand`);
  return {
    written: writer && progressOf(writer, writer.firstResult, clock),
    read: reader && progressOf(reader, reader.clock, clock),
  };
}

function unitOf(name: Unit, stages: number, live: readonly Sighting[], clock: number): UnitState {
  const state: UnitState = { name, stages: Array.from({ length: stages }) };
  for (const sighting of live.filter(({ instruction }) => instruction.unit === name)) {
    const { instruction, count, reserved } = sighting;
    const isVector = instruction.kind === 'vector' || instruction.kind === 'mask test';
    // An element takes a CP to come from its V register.
    const age = clock - sighting.clock - Number(isVector);
    state.stages.forEach((_, stage) => {
      const element = age - stage;
      if (element >= 0 && element < count) {
        state.stages[stage] = isVector ? element : 'scalar';
        state.work = workOf(sighting);
      }
    });
    const until = reserved.find(({ resource }) => resource === name)?.until ?? 0;
    state.reservedUntil = until > clock ? until : state.reservedUntil;
  }
  return state;
}

function workOf(sighting: Sighting): UnitState['work'] {
  const { scalarReads, vectorReads, scalarResult, spec, i } = sighting.instruction;
  const vectorResult = spec.result === 'Vi' ? V_REGISTER_NAMES[i] : undefined;
  return {
    text: sighting.map.text(sighting),
    reads: [
      ...scalarReads.map((register) => SCALAR_REGISTER_NAMES[register]),
      ...vectorReads.map((register) => V_REGISTER_NAMES[register]),
    ],
    result: scalarResult === undefined ? vectorResult : SCALAR_REGISTER_NAMES[scalarResult],
  };
}

function buffersOf({ probe, registers }: Machine, isFetching: boolean): Scene['buffers'] {
  const { buffers, field } = probe;
  const current = Math.floor(field.absoluteParcel(registers.p) / BLOCK_PARCELS);
  return buffers.blocks.map((block, number) => {
    const first = (block ?? 0) * BLOCK_WORDS;
    return {
      words: block === undefined ? undefined : `${octal(first)}–${octal(first + BLOCK_WORDS - 1)}`,
      isCurrent: block === current,
      isFilling: isFetching && number === buffers.nextToFill,
    };
  });
}

/** The issue logic knows the banks of scalar references. Those of a transfer follow from its addresses. */
function busyBanksOf({ probe }: Machine, live: readonly Sighting[], clock: number): boolean[] {
  const busy = probe.busyBanks(clock);
  for (const transfer of live.filter(({ instruction }) => isTransfer(instruction))) {
    const { address, stride, pace } = transfer;
    const { done } = progressOf(transfer, transfer.clock + 1, clock);
    for (let word = 0; word < done; word++) {
      if (transfer.clock + 1 + word * pace + probe.model.bankCycle > clock) {
        busy[(address + word * stride) % busy.length] = true;
      }
    }
  }
  return busy;
}

function portOf(live: readonly Sighting[], clock: number): Scene['port'] {
  const user = live.findLast(({ reserved }) =>
    reserved.some(({ resource, until }) => ['memory', 'bank'].includes(resource) && until > clock),
  );
  if (user === undefined) {
    return undefined;
  }
  const { kind, spec, scalarResult, i, j } = user.instruction;
  const file = /([ABSTV])[ij]/.exec(spec.forms[0])?.[1] ?? '';
  return {
    text: user.map.text(user),
    register: file === 'V' ? V_REGISTER_NAMES[kind === 'vector store' ? j : i] : file,
    isStore: kind.endsWith('store') || (kind === 'scalar reference' && scalarResult === undefined),
  };
}
