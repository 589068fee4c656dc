/**
 * Where a run's clock periods went.
 *
 *     const profiler = new Profiler(machine, new SourceMap(program));
 *     const { clocks } = machine.run(...);
 *     const profile = profiler.finish(clocks);
 */
import { formatParcelAddress, type ParcelAddress } from '../../../base/isa/address.js';
import { targetOf } from '../../../base/isa/decode.js';
import type { Unit } from '../../../base/isa/spec.js';
import type { HoldCause } from '../../../hardware/cpu/timing/holds.js';
import type { Machine } from '../../../hardware/machine/machine.js';
import { type SourceMap, squeezed } from '../source-map.js';
import { adviceFrom, type Loss, remarksFrom } from './advice.js';
import { type ClocksByCause, Counts, type Site } from './counts.js';

/** `clocks` is `instructions`, one CP each, plus all of `held`. */
export interface Cost {
  clocks: number;
  instructions: number;
  held: ClocksByCause;
}

export interface Profile extends Cost {
  /** Both are in order of cost. */
  routines: (Cost & { name: string; p: ParcelAddress; calls: number })[];
  lines: (Cost & { place: string; file?: string; line?: number; p: ParcelAddress; text: string })[];
  /** `use` is the share of all CPs in which it took in an operation, or moved words. */
  units: { unit: Unit; operations: number; use: number }[];
  memory: { words: number; use: number; fetches: number };
  vectorInstructions: number;
  /** Zero with no vector instruction. */
  meanVectorLength: number;
  losses: Loss[];
  remarks: string[];
}

export class Profiler {
  private readonly machine: Machine;
  private readonly map: SourceMap;
  private readonly counts = new Counts();
  private isMuted = false;

  /** The machine must not have run yet. */
  constructor(machine: Machine, map: SourceMap) {
    this.machine = machine;
    this.map = map;
    machine.probe.count((issue, times) => this.isMuted || this.counts.add(issue, times));
  }

  /** For while the machine does again what has been counted. */
  mute(isMuted: boolean): void {
    if (isMuted !== this.isMuted) {
      this.machine.probe.flush();
      this.isMuted = isMuted;
    }
  }

  /** `clocks` is the length of the run so far. */
  finish(clocks: number): Profile {
    const { counts, map } = this;
    const last = counts.latest;
    this.machine.probe.flush();
    if (clocks > counts.clocks) {
      counts.addDrain(last, clocks - counts.clocks);
    }

    const sites = [...counts.sites.values()].sort((a, b) => a.p - b.p);
    const { memory, vectors } = counts;
    const share = (part: number): number => part / Math.max(1, clocks);
    const units = Array.from(counts.units, ([unit, operations]) => ({
      unit,
      operations,
      use: share(operations),
    }));
    return {
      ...costOf(sites),
      routines: byCost(routinesOf(sites, map)),
      lines: byCost(linesOf(sites, map)),
      units: units.sort((a, b) => b.use - a.use || (a.unit < b.unit ? -1 : 1)),
      memory: { words: memory.words, use: share(memory.clocks), fetches: memory.fetches },
      vectorInstructions: vectors.instructions,
      meanVectorLength: vectors.elements / Math.max(1, vectors.instructions),
      losses: adviceFrom(counts, map),
      remarks: remarksFrom(counts),
    };
  }
}

function costOf(sites: readonly Site[]): Cost {
  const cost: Cost = { clocks: 0, instructions: 0, held: {} };
  for (const { issues, held } of sites) {
    cost.instructions += issues;
    cost.clocks += issues;
    for (const [cause, clocks] of Object.entries(held) as [HoldCause, number][]) {
      cost.held[cause] = (cost.held[cause] ?? 0) + clocks;
      cost.clocks += clocks;
    }
  }
  return cost;
}

function byCost<Item extends Cost>(items: Item[]): Item[] {
  return items.sort((a, b) => b.clocks - a.clocks);
}

function groupsOf<Key>(sites: readonly Site[], keyOf: (site: Site) => Key): Map<Key, Site[]> {
  const groups = new Map<Key, Site[]>();
  for (const site of sites) {
    const key = keyOf(site);
    const group = groups.get(key) ?? [];
    group.push(site);
    groups.set(key, group);
  }
  return groups;
}

function linesOf(sites: readonly Site[], map: SourceMap): Profile['lines'] {
  const keyOf = ({ p }: Site): string => `${map.place(p)} ${map.lineAt(p)?.file}`;
  return Array.from(groupsOf(sites, keyOf).values(), (group) => {
    const [{ p, fetched }] = group;
    const span = map.lineAt(p);
    const text = span ? squeezed(span.text.replace(/\s;.*/, '')) : fetched && map.text(fetched);
    const { file, line } = span ?? {};
    return { place: map.place(p), file, line, p, text: text ?? '', ...costOf(group) };
  });
}

/** A routine starts where the program does, or where an R went, and lasts until the next. */
function routinesOf(sites: readonly Site[], map: SourceMap): Profile['routines'] {
  const calls = new Map<ParcelAddress, number>([[map.program.start, 0]]);
  for (const { fetched, issues } of sites) {
    if (fetched?.instruction.code === '007ijkm') {
      const target = targetOf(fetched.instruction, fetched.m);
      calls.set(target, (calls.get(target) ?? 0) + issues);
    }
  }

  let start = sites.at(0)?.p ?? 0;
  const groups = groupsOf(sites, ({ p }) => (start = calls.has(p) ? p : start));
  return Array.from(groups, ([p, group]) => {
    const name = map.labelAt(p) ?? (p === map.program.start ? '(main)' : formatParcelAddress(p));
    return { name, p, calls: calls.get(p) ?? 0, ...costOf(group) };
  });
}
