/** Decides whether a whole loop can be vector, and how. Nothing is emitted here. */
import type { Span } from '../../../base/source/diagnostics.js';
import { counted } from '../../../base/source/wording.js';
import { type Node, offsetOf } from '../ir/nodes.js';
import type { Loop } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { type Carried, carriedBy } from './carried.js';
import type { Check } from './checks.js';
import { Dependences, isIndependent } from './dependence.js';
import { type Obstacle, quotedText } from './obstacles.js';
import { type Progression, Progressions } from './progressions.js';
import { LONGEST_STRIP } from './strips.js';
import { type Access, Trip, type VectorCall } from './trip.js';

export interface Plan extends Carried {
  loop: Loop;
  trip: Trip;
  progressions: Progressions;
  /** The most elements in a strip: 64, or a smaller power of two that a dependence allows. */
  longest: number;
  /** In order, each with the loads that must be done before it. */
  stores: { store: Access; saved: Access[] }[];
  /** What must hold when the program runs. Otherwise the loop is done in scalar code. */
  checks: Check[];
}

/** `from` must be done before `to`, unless they are at least `distance` trips apart. */
interface Edge {
  from: Access;
  to: Access;
  distance?: number;
}

/** Below this, scalar code is as quick. */
export const SHORTEST_STRIP = 4;

export function nameOf({ element }: Access): string {
  if (element === undefined) {
    return 'a word of memory';
  }
  const text = quotedText(element.span);
  return text.toUpperCase().startsWith(element.name) ? text : element.name;
}

/** A loop that only counts, or sets variables that it never uses, is left as it is. */
export function hasVectorWork({ stores, sums, extremes, lasts }: Plan): boolean {
  return stores.length + sums.length + extremes.length > 0 || lasts.some(({ mask }) => mask);
}

export function planOf(l: Lowering, loop: Loop, trip = new Trip(l, loop)): Plan | Obstacle {
  return trip.barrier ?? trip.obstacle ?? new Planner(l, loop, trip).plan();
}

class Planner {
  private readonly l: Lowering;
  private readonly loop: Loop;
  private readonly trip: Trip;
  private readonly progressions: Progressions;
  private readonly checks: Check[] = [];
  private readonly edges: Edge[] = [];
  /** The loads and stores that the results need. */
  private readonly needed = new Set<Access>();
  private readonly callLoads = new Map<VectorCall, Access[]>();
  private obstacle: Obstacle | undefined;

  constructor(l: Lowering, loop: Loop, trip: Trip) {
    this.l = l;
    this.loop = loop;
    this.trip = trip;
    this.progressions = new Progressions(l.nodes, loop, trip);
  }

  plan(): Plan | Obstacle {
    const { loop, trip, progressions, checks } = this;
    const carried = carriedBy(this.l, trip, progressions);
    const stores = trip.accesses.filter(({ isStore }) => isStore);
    stores.forEach((store) => this.inspectStore(store));
    this.inspectCarried(carried);
    if (this.obstacle === undefined) {
      this.findDependences();
    }
    if (this.obstacle !== undefined) {
      return this.obstacle;
    }

    let longest = LONGEST_STRIP;
    let order = this.ordered(stores, longest);
    while (!Array.isArray(order) && longest > SHORTEST_STRIP) {
      longest /= 2;
      order = this.ordered(stores, longest);
    }
    return Array.isArray(order)
      ? { loop, trip, progressions, longest, stores: order, checks, ...carried }
      : obstacleOfEdge(order);
  }

  private inspectStore(store: Access): void {
    const { condition, value, span } = store;
    const progression = this.inspectAddress(store);
    const stride = progression && offsetOf(progression.stride);
    if (stride === 0) {
      this.obstacle ??= {
        span,
        reason: `every trip stores into ${nameOf(store)}, which other references in the loop may reach`,
        advice: 'Use a simple variable in the loop, and store it afterwards.',
      };
    } else if (progression && !stride && condition !== this.trip.conditions.always) {
      this.checks.push({ kind: 'stride', a: store, x: progression });
    }
    for (const load of this.inspect([value, condition.mask], span)) {
      this.edges.push({ from: load, to: store });
    }
  }

  private inspectCarried({ lasts, sums, extremes }: Carried): void {
    for (const { key, mask, updates, span } of extremes) {
      this.inspect([key, mask, ...updates.map(({ value }) => value)], span);
    }
    for (const { temp, symbol, value, isFloating, span } of sums) {
      this.inspect([value], span, symbol);
      if (isFloating && this.l.options.reassociate === false) {
        this.obstacle ??= {
          span,
          reason: `the terms of the sum ${temp.name} must be added in their order`,
          advice: 'Leave out --no-reassociate.',
        };
      }
    }
    lasts.forEach(({ value, mask, span }) => this.inspect([value, mask], span));
  }

  /** Sees that the vector unit can work these out, and returns the loads that they need. `sum` may be in them. */
  private inspect(nodes: readonly (Node | undefined)[], span: Span, sum?: Node): Access[] {
    const { trip } = this;
    const loads: Access[] = [];
    const seen = new Set<Node>();
    const visit = (node: Node | undefined): void => {
      if (node === undefined || node === sum || seen.has(node) || !node.varies) {
        return;
      }
      seen.add(node);
      const [load, call] = [trip.loads.get(node), trip.calls.get(node)];
      if (load !== undefined) {
        loads.push(load);
        this.inspectAddress(load);
      } else if (call !== undefined) {
        loads.push(...this.inspectCall(call));
      } else if (node.kind === 'temp') {
        this.inspectSymbol(node, span);
      } else if (node.file === 'A') {
        this.obstacle ??= {
          span,
          reason:
            'there is no vector instruction to count bits, or to shift each element by its own count',
        };
      }
      node.operands.forEach(visit);
    };
    nodes.forEach(visit);
    return loads;
  }

  private inspectCall(call: VectorCall): Access[] {
    const loads = this.callLoads.get(call) ?? [...new Set(this.inspect(call.values, call.span))];
    this.callLoads.set(call, loads);
    return loads;
  }

  private inspectSymbol(symbol: Node, span: Span): void {
    const [temp] = [...this.trip.symbols].find(([, each]) => each === symbol) ?? [];
    if (temp !== undefined && !this.progressions.inductions.has(symbol)) {
      const name = temp.name ?? 'a value';
      const line = this.trip.finals.get(temp)?.span.line ?? span.line;
      this.obstacle ??= {
        span,
        reason: `${name} is carried from one trip to the next (it is set on line ${line})`,
        advice: `Only a sum, a maximum, a minimum or an integer with a fixed step can be carried, and only the last can be used in the loop. Work ${name} out afresh on each trip, or keep it in an array.`,
      };
    }
  }

  private inspectAddress(access: Access): Progression | undefined {
    const progression = this.progressions.of(access.address);
    if (progression === undefined) {
      this.obstacle ??= {
        span: access.span,
        reason: `the subscript of ${nameOf(access)} does not move by a fixed step`,
        advice:
          'The CRAY-1 has no gather or scatter. Copy the elements to or from an array in order, in a loop of their own.',
      };
    } else if (!this.needed.has(access) && !this.trip.certain.has(access.address)) {
      this.checks.push({ kind: 'field', a: access, x: progression });
    }
    this.needed.add(access);
    return progression;
  }

  private findDependences(): void {
    const { l, loop, trip, progressions } = this;
    const isFixed = (access: Access): boolean => !access.isStore && access.value.file === 'S';
    const accesses = trip.accesses.filter((each) => this.needed.has(each) || isFixed(each));
    const dependences = new Dependences(l, loop, trip, progressions);
    for (const { a, b, dependence } of dependences.pairs(accesses)) {
      const { isForward, distance, doubt } = dependence;
      const [x, y] = [progressions.of(a.address), progressions.of(b.address)];
      if (doubt && doubt !== 'subscript' && x && y && !loop.directives?.ignoresDependences) {
        this.checks.push({ kind: doubt, a, x, b, y });
      }
      if (isFixed(a) || isFixed(b)) {
        // Such a word is loaded once, before the loop.
        const [load, store] = isFixed(a) ? [a, b] : [b, a];
        const isSafe = doubt !== undefined || isIndependent(dependence);
        this.obstacle ??= isSafe ? undefined : obstacleOfEdge({ from: store, to: load });
        continue;
      }
      if (isForward) {
        this.edges.push({ from: a, to: b });
      }
      if (distance !== undefined) {
        this.edges.push({ from: b, to: a, distance });
      }
    }
  }

  /** The stores in an order that respects every edge, or else a backward edge of a cycle. */
  private ordered(stores: readonly Access[], longest: number): Plan['stores'] | Edge {
    const into = new Map<Access, Edge[]>();
    for (const edge of this.edges.filter(({ distance = 0 }) => distance < longest)) {
      into.set(edge.to, [...(into.get(edge.to) ?? []), edge]);
    }
    const order: Plan['stores'] = [];
    const done = new Set<Access>();
    const path: Edge[] = [];
    const visit = (access: Access): Edge | undefined => {
      for (const edge of into.get(access) ?? []) {
        path.push(edge);
        const start = path.findIndex(({ to }) => to === edge.from);
        const cycle =
          start >= 0
            ? path.slice(start).find(({ distance }) => distance !== undefined)
            : done.has(edge.from)
              ? undefined
              : visit(edge.from);
        if (cycle !== undefined) {
          return cycle;
        }
        path.pop();
      }
      done.add(access);
      if (access.isStore) {
        const earlier = (into.get(access) ?? []).map(({ from }) => from);
        const saved = earlier.filter(({ isStore, alias }) => !isStore && alias === access.alias);
        order.push({ store: access, saved });
      }
      return undefined;
    };
    for (const store of stores) {
      const cycle = done.has(store) ? undefined : visit(store);
      if (cycle !== undefined) {
        return cycle;
      }
    }
    return order;
  }
}

function obstacleOfEdge({ from, to, distance }: Edge): Obstacle {
  const when = distance === undefined ? 'on some trip' : `${counted(distance, 'trip')} earlier`;
  const source = `${nameOf(from)} on line ${from.span.line}`;
  const what = to.isStore ? 'overwrites' : 'reads';
  const isRecurrence = from.isStore && !to.isStore;
  return {
    span: to.span,
    reason: `${nameOf(to)} ${what} what ${source} ${from.isStore ? 'stored' : 'read'} ${when}`,
    advice: isRecurrence
      ? 'That is a recurrence. If there is an outer loop without one, make it the inner loop; if the old value is meant, read it from a copy.'
      : 'Store into another array, and copy it back afterwards.',
  };
}
