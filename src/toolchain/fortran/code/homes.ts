/**
 * Where each temp lives between blocks. Those that are used most, counting loops, get B and T
 * registers, and temps that are never needed at the same time share one. The rest live in memory.
 * A vector gets a V register, unless it must outlast a call.
 */
import type { File, ScalarFile, Temp } from '../ir/nodes.js';
import type { Routine } from '../ir/routine.js';
import { forEachRead, type Step, tempsSetBy } from '../ir/steps.js';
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
  /** By temp: the number of its B, T or V register. Any other temp is at its label. */
  registers: (number | undefined)[];
  /** How many B and T registers are in use, from 00 up. */
  counts: Record<ScalarFile, number>;
}

interface Usage {
  temp: Temp;
  weight: number;
  /** The blocks that read it before they set it, and those that set it. */
  readers: Block[];
  setters: Block[];
  /** The stretch of blocks in which it is ever needed. */
  first: number;
  last: number;
  /** The last block that was found to use it at all, and the last to set it. */
  seenIn: number;
  setIn: number;
}

export function findHomes(routine: Routine, blocks: readonly Block[]): Homes {
  let usages = usagesIn(blocks, routine.tempCount);
  const kept = traceLives(usages, blocks).filter(({ temp }) => temp.file !== 'V');
  if (kept.length > 0) {
    keepBetweenCalls(routine, blocks, kept);
    traceLives(kept, blocks);
    // Among equals, the first to be set is the first to get a register.
    usages = [...new Set([...kept, ...usages])];
  }

  // The debugger may ask for a dummy argument that the unit itself never reads.
  for (const { temp, setters } of usages.filter((usage) => usage.temp.staysInMemory)) {
    temp.label ??= routine.data.reserve(1);
    setters.forEach(({ liveOut }) => liveOut.push(temp));
  }

  const registers = new Array<number | undefined>(routine.tempCount).fill(undefined);
  const homes: Homes = { registers, counts: { A: 1, S: 0 } };
  const taken: Record<File, Uint8Array[]> = { A: [], S: [], V: [] };
  for (const usage of usages
    .filter(({ readers }) => readers.length > 0)
    .sort((a, b) => b.weight - a.weight)) {
    const { temp } = usage;
    const needsMemory = temp.staysInMemory || (temp.file === 'V' && outlastsCall(usage, blocks));
    const register = needsMemory ? undefined : takeRegister(usage, taken[temp.file], blocks.length);
    if (register === undefined) {
      temp.label ??= routine.data.reserve(temp.file === 'V' ? VECTOR_WORDS : 1);
    } else {
      registers[temp.id] = register;
      if (temp.file !== 'V') {
        homes.counts[temp.file] = Math.max(homes.counts[temp.file], register + 1);
      }
    }
  }
  return homes;
}

function outlastsCall({ temp, first, last }: Usage, blocks: readonly Block[]): boolean {
  return blocks
    .slice(first, last + 1)
    .some(({ ending, liveOut }) => ending?.kind === 'call' && liveOut.includes(temp));
}

/** `taken` has, for each register of the file from the first, the blocks in which it is busy. */
function takeRegister(
  { temp, first, last }: Usage,
  taken: Uint8Array[],
  blockCount: number,
): number | undefined {
  const { first: least, end } = REGISTERS[temp.file];
  let n = 0;
  while (n < taken.length && isBusy(taken[n], first, last)) {
    n++;
  }
  if (least + n === end) {
    return undefined;
  }
  (taken[n] ??= new Uint8Array(blockCount)).fill(1, first, last + 1);
  return least + n;
}

function isBusy(blocks: Uint8Array, first: number, last: number): boolean {
  for (let n = first; n <= last; n++) {
    if (blocks[n] === 1) {
      return true;
    }
  }
  return false;
}

function weightOf({ depth }: Block): number {
  return LOOP_WEIGHT ** Math.min(DEEPEST, depth);
}

function usagesIn(blocks: readonly Block[], tempCount: number): Usage[] {
  const usages: Usage[] = [];
  const byTemp = new Array<Usage | undefined>(tempCount).fill(undefined);
  let block: Block;
  let weight: number;
  const usageOf = (temp: Temp): Usage => {
    let usage = byTemp[temp.id];
    if (usage === undefined) {
      usage = {
        temp,
        weight: 0,
        readers: [],
        setters: [],
        first: block.index,
        last: 0,
        seenIn: -1,
        setIn: -1,
      };
      byTemp[temp.id] = usage;
      usages.push(usage);
    }
    usage.weight += weight;
    usage.last = block.index;
    return usage;
  };
  const read = (temp: Temp): void => {
    const usage = usageOf(temp);
    if (usage.seenIn !== block.index) {
      usage.readers.push(block);
      usage.seenIn = block.index;
    }
  };
  const set = (temp: Temp): void => {
    const usage = usageOf(temp);
    if (usage.setIn !== block.index) {
      usage.setters.push(block);
      usage.seenIn = block.index;
      usage.setIn = block.index;
    }
  };
  const visit = (step: Step): void => {
    forEachRead(step, read);
    if (step.kind === 'set') {
      set(step.temp);
    }
  };

  for (block of blocks) {
    const { arrival, length, steps, ending } = block;
    weight = weightOf(block);
    if (arrival !== undefined) {
      tempsSetBy(arrival).forEach(set);
    }
    if (length !== undefined) {
      visit(length);
    }
    steps.forEach(visit);
    if (ending !== undefined) {
      visit(ending);
    }
  }
  return usages;
}

/** Follows each temp back from its reads to its sets. Returns those for which a way leads to an entry. */
function traceLives(usages: readonly Usage[], blocks: readonly Block[]): Usage[] {
  // By block: the last usage that was found to be set in it, and to be live at its end.
  const setIn = new Int32Array(blocks.length).fill(-1);
  const liveAfter = setIn.slice();
  return usages.filter((usage, mark) => {
    const { temp, readers, setters } = usage;
    if (readers.length === 0) {
      return false;
    }
    setters.forEach(({ index }) => (setIn[index] = mark));
    const waiting = readers.slice();
    let reachesEntry = false;
    for (let block = waiting.pop(); block !== undefined; block = waiting.pop()) {
      const { arrival, predecessors } = block;
      reachesEntry ||= arrival?.kind === 'enter';
      for (let n = 0; n < predecessors.length; n++) {
        const earlier = predecessors[n];
        const { index } = earlier;
        if (liveAfter[index] === mark) {
          continue;
        }
        liveAfter[index] = mark;
        usage.first = Math.min(usage.first, index);
        usage.last = Math.max(usage.last, index);
        if (setIn[index] === mark || temp.file === 'V') {
          earlier.liveOut.push(temp);
        }
        if (setIn[index] !== mark) {
          waiting.push(earlier);
        }
      }
    }
    return reachesEntry;
  });
}

/** Old programs count on every variable keeping its value, so one that may be read before it is set does. */
function keepBetweenCalls(
  routine: Routine,
  blocks: readonly Block[],
  kept: readonly Usage[],
): void {
  const { nodes: n, data } = routine;
  const words = kept.map((usage) => {
    const { temp, setters } = usage;
    temp.label ??= data.reserve(1);
    return {
      usage,
      temp,
      isSet: setters.length > 0,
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
      kept.forEach((usage) => addFirstSet(usage, block));
    }
    if (ending?.kind === 'return') {
      const { span } = ending;
      const changed = words.filter(({ isSet }) => isSet);
      changed.forEach(({ usage }) => addLastRead(usage, block));
      block.steps.push(
        ...changed.map(
          ({ temp, address, alias }) =>
            ({ kind: 'store', address, value: n.temp(temp), alias, span }) as const,
        ),
      );
    }
  }
}

/** Counts a step that has been put at the top of the block. */
function addFirstSet(usage: Usage, block: Block): void {
  addUse(usage, block);
  usage.readers = usage.readers.filter((reader) => reader !== block);
  usage.setters.push(block);
}

/** Counts a step that has been put at its bottom. */
function addLastRead(usage: Usage, block: Block): void {
  addUse(usage, block);
  if (!usage.setters.includes(block)) {
    usage.readers.push(block);
  }
}

function addUse(usage: Usage, block: Block): void {
  usage.weight += weightOf(block);
  usage.first = Math.min(usage.first, block.index);
  usage.last = Math.max(usage.last, block.index);
}
