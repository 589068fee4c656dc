/**
 * Where each temp lives between blocks. Those that are used most, counting loops, get B and T
 * registers, and temps that are never needed at the same time share one. The rest live in memory.
 * A vector gets a V register, unless it must outlast a call.
 */
import type { ScalarFile, Temp } from '../ir/nodes.js';
import type { Routine } from '../ir/routine.js';
import { forEachTemp, nodesOf, tempsSetBy } from '../ir/steps.js';
import type { Block } from './blocks.js';

/** B00 is the return address, and from 70 up are scratch. So are V0 to V3. */
const REGISTERS = {
  A: { first: 1, end: 0o70 },
  S: { first: 0, end: 0o70 },
  V: { first: 4, end: 8 },
};
export const VECTOR_WORDS = 64;
/** How many times a loop is taken to go round, and the depth beyond which that is not counted. */
const LOOP_WEIGHT = 8;
const DEEPEST = 8;

export interface Homes {
  /** The number of its B, T or V register. Any other temp is at its label. */
  registers: Map<Temp, number>;
  /** How many B and T registers are in use, from 00 up. */
  counts: Record<ScalarFile, number>;
}

interface Usage {
  temp: Temp;
  weight: number;
  /** The blocks that read it before they set it, and those that set it. */
  readers: Block[];
  setters: Set<Block>;
  /** The stretch of blocks in which it is ever needed. */
  first: number;
  last: number;
}

export function findHomes(routine: Routine, blocks: readonly Block[]): Homes {
  let usages = usagesIn(blocks);
  const kept = usages.filter((usage) => traceBack(usage) && usage.temp.file !== 'V');
  if (kept.length > 0) {
    keepBetweenCalls(routine, blocks, kept);
    blocks.forEach(({ liveOut }) => liveOut.clear());
    usages = usagesIn(blocks);
    usages.forEach(traceBack);
  }

  // The debugger may ask for a dummy argument that the unit itself never reads.
  for (const { temp, setters } of usages.filter((usage) => usage.temp.staysInMemory)) {
    temp.label ??= routine.data.reserve(1);
    setters.forEach(({ liveOut }) => liveOut.add(temp));
  }

  const homes: Homes = { registers: new Map(), counts: { A: 1, S: 0 } };
  const taken = { A: [] as Uint8Array[], S: [] as Uint8Array[], V: [] as Uint8Array[] };
  for (const { temp, first, last } of usages
    .filter(({ readers }) => readers.length > 0)
    .sort((a, b) => b.weight - a.weight)) {
    const { first: least, end } = REGISTERS[temp.file];
    const busy = (register: number): Uint8Array =>
      (taken[temp.file][register] ??= new Uint8Array(blocks.length));
    const outlastsCall =
      temp.file === 'V' &&
      blocks.slice(first, last + 1).some((b) => b.ending?.kind === 'call' && b.liveOut.has(temp));
    let register = temp.staysInMemory || outlastsCall ? end : least;
    while (register < end && isBusy(busy(register), first, last)) {
      register++;
    }
    if (register < end) {
      busy(register).fill(1, first, last + 1);
      homes.registers.set(temp, register);
      if (temp.file !== 'V') {
        homes.counts[temp.file] = Math.max(homes.counts[temp.file], register + 1);
      }
    } else {
      temp.label ??= routine.data.reserve(temp.file === 'V' ? VECTOR_WORDS : 1);
    }
  }
  return homes;
}

function isBusy(blocks: Uint8Array, first: number, last: number): boolean {
  for (let n = first; n <= last; n++) {
    if (blocks[n] === 1) {
      return true;
    }
  }
  return false;
}

function usagesIn(blocks: readonly Block[]): Usage[] {
  const usages = new Map<Temp, Usage>();
  for (const block of blocks) {
    const { index, arrival, length, steps, ending } = block;
    const weight = LOOP_WEIGHT ** Math.min(DEEPEST, block.depth);
    const usageOf = (temp: Temp): Usage => {
      const usage = usages.get(temp) ?? {
        temp,
        weight: 0,
        readers: [],
        setters: new Set(),
        first: index,
        last: index,
      };
      usages.set(temp, usage);
      usage.weight += weight;
      usage.last = index;
      return usage;
    };
    const read = (temp: Temp): void => {
      const { readers, setters } = usageOf(temp);
      if (!setters.has(block) && readers.at(-1) !== block) {
        readers.push(block);
      }
    };

    (arrival ? tempsSetBy(arrival) : []).forEach((temp) => usageOf(temp).setters.add(block));
    forEachTemp(length ? nodesOf(length) : [], read);
    for (const step of steps) {
      forEachTemp(nodesOf(step), read);
      tempsSetBy(step).forEach((temp) => usageOf(temp).setters.add(block));
    }
    forEachTemp(ending ? nodesOf(ending) : [], read);
  }
  return [...usages.values()];
}

/** Marks it live back from each read to the sets. Returns whether a way leads back to an entry. */
function traceBack(usage: Usage): boolean {
  const { temp, readers, setters } = usage;
  const waiting = [...readers];
  let reachesEntry = false;
  for (let block = waiting.pop(); block !== undefined; block = waiting.pop()) {
    reachesEntry ||= block.arrival?.kind === 'enter';
    for (const earlier of block.predecessors) {
      if (!earlier.liveOut.has(temp)) {
        earlier.liveOut.add(temp);
        usage.first = Math.min(usage.first, earlier.index);
        usage.last = Math.max(usage.last, earlier.index);
        if (!setters.has(earlier)) {
          waiting.push(earlier);
        }
      }
    }
  }
  return reachesEntry;
}

/** Old programs count on every variable keeping its value, so one that may be read before it is set does. */
function keepBetweenCalls(
  routine: Routine,
  blocks: readonly Block[],
  kept: readonly Usage[],
): void {
  const { nodes: n, data } = routine;
  const words = kept.map(({ temp, setters }) => {
    temp.label ??= data.reserve(1);
    return {
      temp,
      isSet: setters.size > 0,
      address: n.address(0, temp.label),
      alias: temp.alias ?? {},
    };
  });
  for (const block of blocks) {
    const { arrival, ending } = block;
    if (arrival?.kind === 'enter') {
      const { span } = arrival;
      const loads = words.map(
        ({ temp, address, alias }) =>
          ({ kind: 'set', temp, value: n.load(temp.file, address, alias), span }) as const,
      );
      block.steps = [...loads, ...block.steps];
    }
    if (ending?.kind === 'return') {
      const { span } = ending;
      const changed = words.filter(({ isSet }) => isSet);
      block.steps.push(
        ...changed.map(
          ({ temp, address, alias }) =>
            ({ kind: 'store', address, value: n.temp(temp), alias, span }) as const,
        ),
      );
    }
  }
}
