/**
 * Dependence analysis: whether two accesses in a loop can meet at one word, and which gets there first.
 *
 * The earlier in the text, a, is at A + i * (a's stride) on trip i, and b is at B + j * (b's stride)
 * on trip j. If they meet with i <= j the dependence is forward, and doing all of a's elements before
 * b's respects it. If they meet with i > j it is backward, and b's must be done first.
 */
import { greatestCommonDivisor } from '../../../base/arithmetic/divisors.js';
import { areSameTerms } from '../ir/node-table.js';
import { constantOf, type Node, offsetOf, sumOf, wrapped } from '../ir/nodes.js';
import type { Loop } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import type { Progression, Progressions } from './progressions.js';
import type { Access, Trip } from './trip.js';

export interface Dependence {
  isForward: boolean;
  /** If it is backward: the fewest trips by which b comes first. */
  distance?: number;
  /** What is not known until the program runs. The other fields are then as if all is well. */
  doubt?: 'stride' | 'distance' | 'overlap' | 'subscript';
}

/** A loop with more stays scalar. Every two accesses are compared, so the work grows with the square of this. */
export const MOST_ASSIGNMENTS = 300;

const NONE: Dependence = { isForward: false };
/** How many trips are tried in looking for a meeting. */
const TRIED = 64;

/** Whether start + x * p + y * q keeps away from zero for all x and y from 0 up. */
function neverZero(start: number, p: number, q: number): boolean {
  return start !== 0 && start * p >= 0 && start * q >= 0;
}

export function isTooLong({ body }: Loop): boolean {
  return body.filter(({ kind }) => kind === 'set' || kind === 'store').length > MOST_ASSIGNMENTS;
}

export function isIndependent({ isForward, distance, doubt }: Dependence): boolean {
  return !isForward && distance === undefined && doubt === undefined;
}

export class Dependences {
  private readonly l: Lowering;
  private readonly trip: Trip;
  private readonly progressions: Progressions;
  private readonly trips: number;
  private readonly ignoresDoubts: boolean;
  /** In A, in terms of the bounds as they were written: the index at first, and the last trip's number. */
  private readonly start: readonly [Node, Node] | undefined;
  private readonly lastTrip: Node;
  private readonly studied = new Map<Node, Progression | undefined>();

  constructor(l: Lowering, loop: Loop, trip: Trip, progressions: Progressions) {
    const { index, trips, directives } = loop;
    const { nodes: n } = l;
    this.l = l;
    this.trip = trip;
    this.progressions = progressions;
    this.trips = Number(constantOf(trips) ?? Infinity);
    this.ignoresDoubts = directives?.ignoresDependences ?? false;

    const [first, last] = index?.bounds?.map((bound) => progressions.of(bound)?.first) ?? [];
    const step = Number((index && constantOf(index.step)) ?? 0);
    this.start = index && first && [n.narrow(n.temp(index.temp)), first];
    this.lastTrip =
      first && last && Math.abs(step) === 1
        ? n.plus(n.address(0), n.plus(last, first, -1), step)
        : n.plus(n.narrow(trips), -1);
  }

  /** Every pair that shares an alias and has a store, with the earlier first. */
  *pairs(accesses: readonly Access[]): Generator<{ a: Access; b: Access; dependence: Dependence }> {
    for (let later = 1; later < accesses.length; later++) {
      const b = accesses[later];
      for (let earlier = 0; earlier < later; earlier++) {
        const a = accesses[earlier];
        if (a.alias === b.alias && (a.isStore || b.isStore)) {
          yield { a, b, dependence: this.between(a, b) };
        }
      }
    }
  }

  between(a: Access, b: Access): Dependence {
    const [x, y] = [this.known(a.address), this.known(b.address)];
    const byAddress: Dependence =
      x && y ? this.ofAddresses(x, y) : { isForward: true, doubt: 'subscript' };
    if (byAddress.doubt === undefined) {
      return byAddress;
    }
    // A test of a distance is exact, so it is better than a dependence that may not be there.
    const wantsProof = byAddress.doubt === 'distance' || this.ignoresDoubts;
    return this.areSeparateArguments(a, b)
      ? NONE
      : (this.bySubscripts(a, b, wantsProof) ?? byAddress);
  }

  private known(node: Node): Progression | undefined {
    if (!this.studied.has(node)) {
      this.studied.set(node, this.study(node));
    }
    return this.studied.get(node);
  }

  private study(node: Node): Progression | undefined {
    const progression = this.progressions.of(node);
    const [index, first] = this.start ?? [];
    const replace = (part: Node): Node | undefined => (part === index ? first : undefined);
    return (
      progression && { ...progression, first: this.l.nodes.substituted(progression.first, replace) }
    );
  }

  /** a - b, if that is a constant. */
  private difference(a: Node, b: Node): number | undefined {
    const x = sumOf(a);
    const y = sumOf(b);
    const apart = areSameTerms(x.terms, y.terms) ? this.wordsBetween(x.label, y.label) : undefined;
    return apart === undefined ? undefined : apart + wrapped(x.offset - y.offset);
  }

  /** Two labels of one alias are in one area. */
  private wordsBetween(a: string | undefined, b: string | undefined): number | undefined {
    if (a === b) {
      return 0;
    }
    const [p, q] = [a, b].map((label) => (label ? this.l.labelOffsets.get(label) : undefined));
    return p === undefined || q === undefined ? undefined : p - q;
  }

  private ofAddresses(a: Progression, b: Progression): Dependence {
    const [p, q] = [offsetOf(a.stride), offsetOf(b.stride)];
    const gap = this.difference(a.first, b.first);
    if (p === undefined || q === undefined) {
      return { isForward: true, doubt: a.stride === b.stride && gap === 0 ? 'stride' : 'overlap' };
    }
    if (this.isBelow(a, b) || this.isBelow(b, a)) {
      return NONE;
    }
    if (gap === undefined) {
      const endsAtOthersStart = this.difference(this.lastOf(a), b.first) === 0;
      const doubt = p === q && p !== 0 ? 'distance' : 'overlap';
      return endsAtOthersStart && p !== q
        ? { isForward: true, distance: 1 }
        : { isForward: true, doubt };
    }
    if (p === q) {
      return p === 0 ? { isForward: true, distance: 1 } : this.atTrips(gap / p);
    }
    return this.ofUnequalStrides(gap, p, q);
  }

  /** When b reaches a word so many trips after a does. */
  private atTrips(later: number): Dependence {
    if (!Number.isInteger(later) || Math.abs(later) >= this.trips) {
      return NONE;
    }
    return later >= 0 ? { isForward: true } : { isForward: false, distance: -later };
  }

  /** They meet where gap + p * i - q * j is zero. */
  private ofUnequalStrides(gap: number, p: number, q: number): Dependence {
    // The GCD test: p * i - q * j is always a multiple of the strides' greatest common divisor.
    if (gap % greatestCommonDivisor(p, q) !== 0) {
      return NONE;
    }
    const isForward = !neverZero(gap, p - q, -q);
    if (neverZero(gap + p, p - q, p)) {
      return { isForward };
    }
    const tried = Math.min(TRIED, this.trips);
    for (let i = 1; i < tried; i++) {
      const j = q === 0 ? 0 : (gap + p * i) / q;
      if (Number.isInteger(j) && j >= 0 && j < i && gap + p * i === q * j) {
        return { isForward, distance: 1 };
      }
    }
    return tried === this.trips ? { isForward } : { isForward: true, doubt: 'overlap' };
  }

  private lastOf({ first, stride }: Progression): Node {
    return this.l.nodes.plus(first, this.l.nodes.product(this.lastTrip, stride));
  }

  /** Whether all the words of one are below all those of the other. The strides are constants. */
  private isBelow(low: Progression, high: Progression): boolean {
    const top = (offsetOf(low.stride) ?? 0) > 0 ? this.lastOf(low) : low.first;
    const bottom = (offsetOf(high.stride) ?? 0) < 0 ? this.lastOf(high) : high.first;
    return (this.difference(bottom, top) ?? 0) > 0;
  }

  /** Whether an inlined routine's array starts at the same word on every trip. */
  private staysPut({ element }: Access): boolean {
    const address = element?.place.address;
    return element !== undefined && (!address || this.trip.changes.isInvariant(address));
  }

  /** The standard lets a dummy argument that is assigned overlap no other, inlined or not. */
  private areSeparateArguments(a: Access, b: Access): boolean {
    const [x, y] = [a.element?.place, b.element?.place];
    return (
      x !== y &&
      x?.call !== undefined &&
      x.call === y?.call &&
      [a, b].every((each) => this.staysPut(each))
    );
  }

  /** Where a dimension's length is not a constant. It takes each subscript to be within its bounds. */
  private bySubscripts(a: Access, b: Access, wantsProof: boolean): Dependence | undefined {
    const [left, right] = [a.element?.subscripts ?? [], b.element?.subscripts ?? []];
    const isOneArray = a.element?.place === b.element?.place && this.staysPut(a);
    if (!isOneArray || left.length < 2 || left.length !== right.length) {
      return undefined;
    }
    const answers = left.flatMap((subscript, place) => {
      const [x, y] = [this.known(subscript), this.known(right[place])];
      return x && y ? this.ofAddresses(x, y) : [];
    });
    // They must meet in every subscript, so what any one rules out cannot happen.
    const sure = answers.filter(({ doubt }) => doubt === undefined);
    const isForward = sure.every((answer) => answer.isForward);
    const distances = sure.flatMap(({ distance }) => distance ?? []);
    if (distances.length < sure.length) {
      return { isForward };
    }
    const isProved = sure.length === left.length || (!isForward && !wantsProof);
    return isProved ? { isForward, distance: Math.max(...distances) } : undefined;
  }
}
