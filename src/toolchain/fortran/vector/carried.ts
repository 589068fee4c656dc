/** What becomes of each variable that a loop sets, other than those that go up by a fixed step. */
import type { Span } from '../../../base/source/diagnostics.js';
import { contains } from '../ir/changes.js';
import { type Node, operationOf, type Temp } from '../ir/nodes.js';
import type { Lowering } from '../lower/lowering.js';
import { oppositeMask, testOf } from './conditions.js';
import type { Progressions } from './progressions.js';
import type { Trip } from './trip.js';

/** It is left with its value from the last trip, or from the last one in which `mask` is set. */
export interface Last {
  temp: Temp;
  value: Node;
  mask: Node | undefined;
  span: Span;
}

/** Each element keeps a sum of its own, in place of `symbol`, and they are added up at the end. */
export interface Sum {
  temp: Temp;
  symbol: Node;
  value: Node;
  isFloating: boolean;
  span: Span;
}

/** A maximum or minimum of `key`, where `mask` is set, with the variables that are set along with it. */
export interface Extreme {
  routine: 'MAX' | 'MIN' | 'IMAX' | 'IMIN';
  /** The best so far: a variable, or an element such as X(M). */
  best: Node;
  key: Node;
  mask: Node | undefined;
  /** Whether a later element that is only as good takes over. */
  takesEquals: boolean;
  updates: { temp: Temp; value: Node }[];
  span: Span;
}

export interface Carried {
  lasts: Last[];
  sums: Sum[];
  extremes: Extreme[];
}

/** A variable takes `value` where all the masks are set, and otherwise stays as it is. */
interface Update {
  temp: Temp;
  masks: Node[];
  value: Node;
}

/** A variable that fits no pattern is a Last whose value has its own symbol in it. */
export function carriedBy(l: Lowering, trip: Trip, progressions: Progressions): Carried {
  return new Classifier(l, trip).classify(progressions);
}

class Classifier {
  private readonly l: Lowering;
  private readonly trip: Trip;

  constructor(l: Lowering, trip: Trip) {
    this.l = l;
    this.trip = trip;
  }

  classify({ inductions }: Progressions): Carried {
    const { trip } = this;
    const finals = [...trip.finals].filter(
      ([temp]) => !temp.isSetOnce && !inductions.has(trip.symbolOf(temp)),
    );
    const updates = finals.map(([temp, { value }]) => this.updateOf(temp, value));
    const carried: Carried = { lasts: [], sums: [], extremes: [] };
    const taken = new Set<Temp>();
    for (const [n, [temp, { span }]] of finals.entries()) {
      const extreme = taken.has(temp) ? undefined : this.extremeOf(updates[n], updates, span);
      if (extreme !== undefined) {
        carried.extremes.push(extreme);
        extreme.updates.forEach((update) => taken.add(update.temp));
      }
    }

    for (const [temp, { value, span }] of finals.filter(([each]) => !taken.has(each))) {
      const symbol = trip.symbolOf(temp);
      const kinds = new Set<boolean>();
      if (this.isSum(value, symbol, kinds) && kinds.size === 1) {
        carried.sums.push({ temp, symbol, value, isFloating: kinds.has(true), span });
      } else {
        carried.lasts.push({ temp, span, ...this.whereSet(value, symbol) });
      }
    }
    return carried;
  }

  /** Whether the value is the symbol plus other things. `kinds` gets, of each sum, whether it is floating. */
  private isSum(node: Node, symbol: Node, kinds: Set<boolean>): boolean {
    const value = this.trip.guards.unguarded(node);
    const has = (part: Node): boolean => contains(part, (each) => each === symbol);
    const [a, b, c] = value.operands;
    const operation = operationOf(value);
    if (operation === 'merge') {
      return !has(a) && this.isSum(b, symbol, kinds) && this.isSum(c, symbol, kinds);
    }
    const isAdd = operation === 'add' || operation === 'floatAdd';
    if (!isAdd && operation !== 'subtract' && operation !== 'floatSubtract') {
      return value === symbol;
    }
    kinds.add(operation.startsWith('float'));
    const [running, term] = isAdd && has(b) ? [b, a] : [a, b];
    return !has(term) && this.isSum(running, symbol, kinds);
  }

  /** The value without the symbol as a last resort, and where the value is then good. */
  private whereSet(value: Node, symbol: Node): Pick<Last, 'value' | 'mask'> {
    const { nodes: n } = this.l;
    const [mask, ifSet, otherwise] = value.operands;
    if (operationOf(value) !== 'merge') {
      return { value, mask: undefined };
    }
    if (otherwise === symbol) {
      return { value: ifSet, mask };
    }
    const rest = this.whereSet(otherwise, symbol);
    return {
      value: n.merge(mask, ifSet, rest.value),
      mask: rest.mask && n.operate('or', mask, rest.mask),
    };
  }

  private updateOf(temp: Temp, value: Node): Update {
    const symbol = this.trip.symbolOf(temp);
    const [mask, ifSet, otherwise] = value.operands;
    if (operationOf(value) !== 'merge' || (ifSet !== symbol && otherwise !== symbol)) {
      return { temp, masks: [], value };
    }
    const [outer, changed] =
      otherwise === symbol ? [mask, ifSet] : [oppositeMask(this.l.nodes, mask), otherwise];
    const inner = this.updateOf(temp, changed);
    return { ...inner, masks: [...conjunctsOf(outer), ...inner.masks] };
  }

  private extremeOf(leader: Update, all: readonly Update[], span: Span): Extreme | undefined {
    const { nodes: n } = this.l;
    for (const mask of leader.masks) {
      const test = testOf(mask);
      const comparison = this.trip.comparisons.get(mask.operands[0]);
      if (comparison === undefined || (test !== 'M' && test !== 'P')) {
        continue;
      }
      const { a, b, type } = comparison;
      const [ifFirst, ifSecond] = [this.bestOf(leader, a, b), this.bestOf(leader, b, a)];
      const best = ifFirst ?? ifSecond;
      if (best === undefined) {
        continue;
      }
      const others = leader.masks.filter((each) => each !== mask);
      const isGreatest = (test === 'M') === (ifFirst !== undefined);
      return {
        routine: `${type === 'integer' ? 'I' : ''}${isGreatest ? 'MAX' : 'MIN'}`,
        best,
        key: ifFirst ? b : a,
        mask: others.length > 0 ? others.reduce((x, y) => n.operate('and', x, y)) : undefined,
        takesEquals: test === 'P',
        updates: all.filter(({ masks }) => isSameSet(masks, leader.masks)),
        span,
      };
    }
    return undefined;
  }

  /** How to read `old` as a scalar, if the update makes it what `key` is. */
  private bestOf({ temp, value }: Update, old: Node, key: Node): Node | undefined {
    const { trip } = this;
    const { nodes: n } = this.l;
    const symbol = trip.symbolOf(temp);
    if (old === symbol) {
      return key === value ? n.temp(temp) : undefined;
    }
    // The element is read on every trip, so it can be read before each strip.
    const [held, fresh] = [trip.loads.get(old), trip.loads.get(key)];
    if (!held || held.alias !== fresh?.alias || held.condition !== trip.conditions.always) {
      return undefined;
    }
    const at = (address: Node, replacement: Node): Node =>
      n.substituted(address, (part) => (part === symbol ? replacement : undefined));
    const now = at(held.address, n.temp(temp));
    const follows = at(held.address, value) === at(fresh.address, symbol);
    return follows && !now.varies && !trip.changes.aliases.has(held.alias)
      ? n.load('S', now, held.alias, true)
      : undefined;
  }
}

function conjunctsOf(mask: Node): Node[] {
  return operationOf(mask) === 'and' ? mask.operands.flatMap(conjunctsOf) : [mask];
}

function isSameSet(a: readonly Node[], b: readonly Node[]): boolean {
  return a.every((node) => b.includes(node)) && b.every((node) => a.includes(node));
}
