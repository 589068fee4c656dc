/**
 * Loop distribution: divides a loop that cannot all be vector into several, so that some can. Statements
 * that depend on one another both ways (a strongly connected component) stay together, and the groups
 * are put in an order that respects the other dependences.
 */
import { contains } from '../ir/changes.js';
import { type Node, operationOf, type Temp } from '../ir/nodes.js';
import { forEachRead, type Loop, type Step, tempsSetBy } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { Dependences } from './dependence.js';
import { isObstacle, type Obstacle } from './obstacles.js';
import { hasVectorWork, type Plan, planOf } from './plan.js';
import { Progressions } from './progressions.js';
import { Trip } from './trip.js';

export interface Part {
  loop: Loop;
  /** The steps that are its alone. */
  own: Step[];
  plan: Plan | Obstacle;
}

export interface Split {
  parts: Part[];
  /** The inductions that every part steps, and so must start afresh. Any other belongs to one part. */
  restarted: Temp[];
}

/** Steps that no branch enters or leaves, by their numbers. */
interface Region {
  places: number[];
  reads: Set<Temp>;
  sets: Set<Temp>;
  /** The regions that must be done after it. */
  later: Set<Region>;
}

/** The work grows with the cube of this. */
const MOST_REGIONS = 60;

/**
 * Whether the loop has a result that owes nothing to a scalar call. Few DOUBLE PRECISION loops do,
 * and this is much quicker than trying to split them.
 */
export function mayHaveVectorPart({ body }: Loop, trip: Trip): boolean {
  const scalars = new Set<Temp>();
  return body.some((step, place) => {
    let isScalar = trip.scalarCalls.has(place);
    forEachRead(step, (temp) => (isScalar ||= scalars.has(temp)));
    if (isScalar) {
      tempsSetBy(step).forEach((temp) => scalars.add(temp));
    }
    return !isScalar && isResult(step, trip);
  });
}

/** A store, or an assignment to a variable that does more than count trips. Under an IF, a count is a sum. */
function isResult(step: Step, { changes, conditions }: Trip): boolean {
  if (step.kind !== 'set') {
    return step.kind === 'store';
  }
  const { temp, value } = step;
  const [a, b] = value.operands;
  const onlyCounts =
    operationOf(value) === 'add' && a.kind === 'temp' && a.temp === temp && changes.isInvariant(b);
  return !temp.isSetOnce && (conditions.tests > 0 || !onlyCounts);
}

/** Undefined if no part would be vector. */
export function splitLoop(l: Lowering, loop: Loop): Split | undefined {
  const regions = regionsOf(loop.body);
  const trip = regions.length > 1 && regions.length <= MOST_REGIONS && new Trip(l, loop, true);
  if (!trip || trip.barrier !== undefined) {
    return undefined;
  }
  const progressions = new Progressions(l.nodes, loop, trip);
  const inductions = [...progressions.inductions.values()].map(({ temp }) => temp);
  const shared = repeatableIn(regions, loop, trip, inductions);
  const own = regions.filter((region) => !shared.includes(region));
  const restarted = inductions.filter((temp) => own.every(({ sets }) => !sets.has(temp)));
  linkByTemps(own);
  linkByMemory(own, new Dependences(l, loop, trip, progressions), trip);

  const partOf = (group: readonly Region[]): Part => {
    const stepsOf = (some: readonly Region[]): Step[] =>
      regions
        .filter((each) => some.includes(each))
        .flatMap(({ places }) => places.map((n) => loop.body[n]));
    const body = stepsOf([...group, ...neededBy(group, shared, restarted)]);
    const part = { ...loop, body };
    return { loop: part, own: stepsOf(group), plan: planOf(l, part) };
  };
  const parts = joined(
    groupsOf(own).map((group) => ({ group, part: partOf(group) })),
    partOf,
  );
  return parts.length > 1 && parts.some(isVector) ? { parts, restarted } : undefined;
}

export function isVector(part: Part): part is Part & { plan: Plan } {
  return !isObstacle(part.plan) && hasVectorWork(part.plan);
}

function regionsOf(body: readonly Step[]): Region[] {
  const regions: Region[] = [];
  const awaited = new Set<string>();
  for (const [place, step] of body.entries()) {
    if (awaited.size === 0 && step.kind === 'label') {
      continue;
    }
    if (awaited.size === 0) {
      regions.push({ places: [], reads: new Set(), sets: new Set(), later: new Set() });
    }
    const region = regions[regions.length - 1];
    region.places.push(place);
    forEachRead(step, (temp) => region.reads.add(temp));
    tempsSetBy(step).forEach((temp) => region.sets.add(temp));
    if (step.kind === 'label') {
      awaited.delete(step.label);
    } else if (step.kind === 'jump' || step.kind === 'branch') {
      awaited.add(step.label);
    }
  }
  return regions;
}

/** Assignments that give the same values whenever they are done, and so can be in every part that needs them. */
function repeatableIn(
  regions: readonly Region[],
  { body }: Loop,
  { changes }: Trip,
  inductions: readonly Temp[],
): Region[] {
  const readsChangedMemory = (node: Node): boolean =>
    contains(node, (part) => part.kind === 'load' && changes.aliases.has(part.alias));
  const isCandidate = (region: Region): boolean => {
    const step = body[region.places[0]];
    if (step.kind !== 'set' || readsChangedMemory(step.value)) {
      return false;
    }
    const first = regions.find(({ reads, sets }) => reads.has(step.temp) || sets.has(step.temp));
    const isRead = regions.some(({ reads }) => reads.has(step.temp));
    const isSetOnce = regions.every((other) => other === region || !other.sets.has(step.temp));
    return inductions.includes(step.temp) || (isRead && isSetOnce && !first?.reads.has(step.temp));
  };

  let shared = regions.filter(isCandidate);
  for (let count = Infinity; shared.length < count;) {
    count = shared.length;
    const others = regions.filter((region) => !shared.includes(region));
    shared = shared.filter(({ reads, sets }) =>
      [...reads, ...sets].every((temp) => others.every((other) => !other.sets.has(temp))),
    );
  }
  return shared;
}

function neededBy(
  group: readonly Region[],
  shared: readonly Region[],
  inductions: readonly Temp[],
): Region[] {
  const temps = new Set([...inductions, ...group.flatMap(({ reads }) => [...reads])]);
  const needed = new Set<Region>();
  // A loop over a Set also visits what is added during the loop.
  for (const temp of temps) {
    for (const region of shared.filter(({ sets }) => sets.has(temp))) {
      needed.add(region);
      region.reads.forEach((each) => temps.add(each));
    }
  }
  return [...needed];
}

/** A variable holds one trip's value at a time, so all that use it must be in one loop. */
function linkByTemps(own: readonly Region[]): void {
  for (const setter of own) {
    for (const other of own) {
      if ([...setter.sets].some((temp) => other.reads.has(temp) || other.sets.has(temp))) {
        setter.later.add(other);
        other.later.add(setter);
      }
    }
  }
}

function linkByMemory(own: readonly Region[], dependences: Dependences, trip: Trip): void {
  for (const { a, b, dependence } of dependences.pairs(trip.accesses)) {
    const { isForward, distance, doubt } = dependence;
    const [x, y] = [a, b].map(({ place }) => own.find(({ places }) => places.includes(place)));
    if (x !== undefined && y !== undefined && isForward) {
      x.later.add(y);
    }
    if (x !== undefined && y !== undefined && (distance !== undefined || doubt !== undefined)) {
      y.later.add(x);
    }
  }
}

/** Regions that each lead to the other are a group. Afterwards `later` has all that a region leads to. */
function groupsOf(own: readonly Region[]): Region[][] {
  for (const region of own) {
    region.later.add(region);
    region.later.forEach(({ later }) => later.forEach((each) => region.later.add(each)));
  }
  return own
    .map((region) => own.filter((other) => region.later.has(other) && other.later.has(region)))
    .filter((group, n) => group[0] === own[n]);
}

/** Puts the groups in order, and joins neighbours that are both scalar, or can be vector together. */
function joined(
  groups: readonly { group: Region[]; part: Part }[],
  partOf: (group: readonly Region[]) => Part,
): Part[] {
  const waiting = [...groups];
  const done: { group: Region[]; part: Part }[] = [];
  while (waiting.length > 0) {
    const ready = waiting.filter((next) =>
      waiting.every((other) => other === next || !other.group[0].later.has(next.group[0])),
    );
    const last = done.at(-1);
    const alike = last && ready.find(({ part }) => isVector(part) === isVector(last.part));
    const next = alike ?? ready[0];
    waiting.splice(waiting.indexOf(next), 1);

    const group = [...(last?.group ?? []), ...next.group];
    const part = alike && partOf(group);
    if (part !== undefined && isVector(part) === isVector(next.part)) {
      done[done.length - 1] = { group, part };
    } else {
      done.push(next);
    }
  }
  return done.map(({ part }) => part);
}
