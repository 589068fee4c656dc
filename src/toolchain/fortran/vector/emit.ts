/** Emits a loop as vector code, by its plan. */
import { ANYWHERE, constantOf, type Node, type Temp } from '../ir/nodes.js';
import type { Loop } from '../ir/steps.js';
import { chosen } from '../lower/arithmetic.js';
import { complement, integerProduct, negated } from '../lower/integers.js';
import type { Lowering } from '../lower/lowering.js';
import type { Extreme, Last } from './carried.js';
import { emitChecks } from './checks.js';
import { asVector, merged } from './operations.js';
import type { Plan } from './plan.js';
import type { Induction } from './progressions.js';
import { emitStrips, firstLanes, type Strip, withLength } from './strips.js';
import { StripValues } from './values.js';

/** With fewer trips, gathering the elements into one result costs more than vectors save. */
const SHORTEST_REDUCTION = 7;
const MOST_FILLS = 2;

/** It branches to `failed`, having changed nothing, if scalar code must or had better do the loop. */
export function emitVectorLoop(l: Lowering, plan: Plan, failed: string): void {
  const { nodes: n } = l;
  const { loop, longest, sums, progressions } = plan;
  l.span = loop.span;
  if (sums.length + plan.extremes.length > 0) {
    l.branch('M', n.operate('subtract', loop.trips, SHORTEST_REDUCTION), failed);
  }
  emitInvariants(l, plan, failed);
  emitChecks(l, plan.checks, loop.trips, failed);

  const partials = sums.map(({ temp }) =>
    Object.assign(l.newTemp('V'), { name: `the partial sums of ${temp.name}` }),
  );
  const lanes = l.pinned(firstLanes(l, loop.trips, longest));
  const fills = fillsOf(l, plan);
  if (sums.length + fills.size > 0) {
    withLength(l, lanes, () => {
      partials.forEach((temp) => l.set(temp, asVector(n, n.constant(0))));
      fills.forEach((temp, value) => l.set(temp, asVector(n, value)));
    });
  }

  emitStrips(l, loop.trips, { longest }, (strip) => {
    const bySymbol = new Map(
      sums.map(({ symbol }, place) => [symbol, addendOf(l, plan, partials[place])]),
    );
    const values = new StripValues(l, plan, strip, bySymbol);
    emitStores(l, plan, values, fills);
    sums.forEach(({ value, span }, place) => {
      l.span = span;
      l.set(partials[place], values.of(value));
    });
    plan.lasts.forEach((last) => emitLast(l, last, values, strip));
    plan.extremes.forEach((extreme) => emitExtreme(l, extreme, values, strip));
  });

  sums.forEach(({ temp, isFloating, span }, place) => {
    l.span = span;
    withLength(l, lanes, () => {
      const partial = n.temp(partials[place]);
      const [total] = l.vectorLibrary(isFloating ? 'SUM' : 'ISUM', [partial], lanes, ['S']);
      l.set(temp, n.operate(isFloating ? 'floatAdd' : 'add', n.temp(temp), total));
    });
  });
  l.span = loop.span;
  progressions.inductions.forEach((induction) => advance(l, induction, loop));
}

/** A scalar that is stored as it is gets spread once for all the strips, where a register can keep it. */
function fillsOf(l: Lowering, { stores, trip, extremes, loop, longest }: Plan): Map<Node, Temp> {
  const isOneStrip = (constantOf(loop.trips) ?? Infinity) <= longest;
  const scalars = stores
    .filter(({ store }) => store.condition === trip.conditions.always && !store.value.varies)
    .map(({ store }) => store.value);
  const kept = isOneStrip || trip.calls.size + extremes.length > 0 ? [] : [...new Set(scalars)];
  return new Map(kept.slice(0, MOST_FILLS).map((value) => [value, l.newTemp('V')]));
}

/**
 * A sum that went straight back into its own register would start a recursion. So the partial sums
 * are copied, early in the strip, where that overlaps the loads. Across a call they are in memory.
 */
function addendOf({ nodes: n }: Lowering, { trip, extremes }: Plan, partials: Temp): Node {
  const sums = n.temp(partials);
  return trip.calls.size + extremes.length > 0 ? sums : n.operate('or', sums, sums);
}

/** Gives a variable the value that all the loop's trips would have left it with. */
export function advance(l: Lowering, { temp, step }: Induction, { trips }: Loop): void {
  const { nodes: n } = l;
  l.set(temp, n.operate('add', n.temp(temp), integerProduct(l, trips, step)));
}

function emitInvariants(l: Lowering, { trip, loop }: Plan, failed: string): void {
  const { nodes: n } = l;
  for (const each of trip.invariants) {
    if ('kind' in each) {
      l.append([each]);
    } else if (each.value.kind === 'temp') {
      if (!trip.certain.has(each.address)) {
        const x = { first: each.address, stride: n.address(0) };
        emitChecks(l, [{ kind: 'field', a: each, x }], loop.trips, failed);
      }
      l.set(each.value.temp, n.load('S', each.address, each.alias, true));
    }
  }
}

/** A store has no mask, so the words that are to stay as they are get loaded and stored again. */
function emitStores(
  l: Lowering,
  { stores, trip }: Plan,
  values: StripValues,
  fills: ReadonlyMap<Node, Temp>,
): void {
  const { nodes: n } = l;
  for (const { store, saved } of stores) {
    const { alias, condition } = store;
    const { address, stride } = values.placeOf(store);
    l.span = store.span;
    const fill = fills.get(store.value);
    let value = fill ? n.temp(fill) : values.of(store.value);
    if (condition !== trip.conditions.always) {
      const old = n.loadVector(address, stride, trip.certain.has(store.address) ? alias : ANYWHERE);
      value = merged(n, values.of(condition.mask), value, old);
    }
    saved.forEach((load) => values.save(load));
    l.emit({ kind: 'store', address, stride, value: asVector(n, value), alias });
  }
}

/** A mask without its bits beyond the strip. */
function withinStrip(l: Lowering, mask: Node, { length }: Strip): Node {
  const { nodes: n } = l;
  return n.operate('and', mask, complement(n, n.operate('shiftRight', n.constant(-1), length)));
}

/** In A. Element 0 is the top bit. */
function lastLaneOf({ nodes: n }: Lowering, mask: Node): Node {
  return n.operate('leadingZeros', n.operate('and', mask, negated(n, mask)));
}

function emitLast(l: Lowering, last: Last, values: StripValues, strip: Strip): void {
  const { nodes: n } = l;
  const { temp, value, mask } = last;
  l.span = last.span;
  if (mask === undefined) {
    l.set(temp, values.at(value, n.plus(strip.length, -1)));
    return;
  }
  const lanes = withinStrip(l, values.of(mask), strip);
  l.set(temp, chosen(l, 'N', lanes, values.at(value, lastLaneOf(l, lanes)), n.temp(temp)));
}

function emitExtreme(l: Lowering, extreme: Extreme, values: StripValues, strip: Strip): void {
  const { nodes: n } = l;
  const { routine, key, mask, updates, takesEquals } = extreme;
  l.span = extreme.span;
  // Their calls must not be left behind the branch, since other statements may need them.
  updates.forEach(({ value }) => values.of(value));
  const [best, wanted] = [l.pinned(extreme.best), mask && l.pinned(values.of(mask))];
  const keys = wanted ? merged(n, wanted, values.of(key), best) : asVector(n, values.of(key));
  const [found, equals] = l.vectorLibrary(routine, [keys, best], strip.length, ['S', 'S']);
  if (updates.length === 1 && updates[0].value === key) {
    l.set(updates[0].temp, found);
    return;
  }

  const lanes = wanted ? n.operate('and', equals, wanted) : equals;
  const past = l.labels.next('L');
  l.branch('Z', takesEquals ? lanes : n.operate('xor', found, best), past);
  const lane = l.pinned(takesEquals ? lastLaneOf(l, lanes) : n.operate('leadingZeros', lanes));
  updates.forEach(({ temp, value }) => l.set(temp, value === key ? found : values.at(value, lane)));
  l.place(past);
}
