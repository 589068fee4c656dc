/**
 * Keeps a word that every trip may store into, such as a sum in COMMON or C(I) in a loop over J, in a
 * temp while the loop runs. That helps scalar code, and shows the vectorizer a variable.
 */
import type { Changes } from '../ir/changes.js';
import type { Alias, Node, Temp } from '../ir/nodes.js';
import { type Loop, type Step, withNodes } from '../ir/steps.js';
import type { Idiom, Lowering } from '../lower/lowering.js';
import type { Check } from './checks.js';
import { Dependences, isIndependent } from './dependence.js';
import { nameOf } from './plan.js';
import { Progressions } from './progressions.js';
import { Trip } from './trip.js';

export interface Cell {
  address: Node;
  alias: Alias;
  temp: Temp;
  /** What must hold for no other reference to reach the word. */
  checks: Check[];
}

export function cellsOf(l: Lowering, loop: Loop, changes: Changes): Cell[] {
  if (!loop.body.some((step) => step.kind === 'store' && changes.isInvariant(step.address))) {
    return [];
  }
  const trip = new Trip(l, loop, true);
  const progressions = new Progressions(l.nodes, loop, trip);
  const dependences = new Dependences(l, loop, trip, progressions);
  const stores = trip.accesses.filter((each) => each.isStore && changes.isInvariant(each.written));
  const distinct = new Map(stores.map((store) => [store.written, store]));

  return [...(trip.barrier ? [] : distinct.values())].flatMap((a) => {
    const { written: address, alias, element } = a;
    const isSimple = element?.subscripts.length === 0 && element.place.address === undefined;
    if (!isSimple && !trip.certain.has(a.address)) {
      return [];
    }
    const checks: Check[] = [];
    for (const b of trip.accesses.filter(
      (each) => each.alias === alias && each.written !== address,
    )) {
      const dependence = dependences.between(a, b);
      const [x, y] = [progressions.of(a.address), progressions.of(b.address)];
      // A check comes before the loop, and so cannot use what the loop works out.
      const canCheck = trip.invariants.length === 0 && trip.certain.has(b.address);
      if (dependence.doubt === 'overlap' && x && y && canCheck) {
        checks.push({ kind: 'overlap', a, x, b, y });
      } else if (!isIndependent(dependence)) {
        return [];
      }
    }
    return { address, alias, temp: Object.assign(l.newTemp('S'), { name: nameOf(a) }), checks };
  });
}

/** Emits the loads of the cells, what `work` does, and their stores. */
export function aroundCells(l: Lowering, cells: readonly Cell[], work: () => void): void {
  const { nodes: n, span } = l;
  cells.forEach(({ temp, address, alias }) => l.set(temp, n.load('S', address, alias, true)));
  work();
  l.span = span;
  cells.forEach(({ temp, address, alias }) => l.store(address, n.temp(temp), alias));
}

/** The steps with temps in place of the cells. */
export function withCells(l: Lowering, steps: readonly Step[], cells: readonly Cell[]): Step[] {
  const { nodes: n } = l;
  const cellAt = (address: Node, alias: Alias): Cell | undefined =>
    cells.find((cell) => cell.address === address && cell.alias === alias);
  const done = new Map<Node, Node>();
  const replace = (part: Node): Node | undefined => {
    const cell = part.kind === 'load' ? cellAt(part.operands[0], part.alias) : undefined;
    const value = cell && n.temp(cell.temp);
    return value && part.file === 'A' ? n.narrow(value) : value;
  };
  const change = (node: Node): Node => n.substituted(node, replace, done);

  const changed = steps.map((step): Step => {
    const cell = step.kind === 'store' ? cellAt(step.address, step.alias) : undefined;
    return cell && step.kind === 'store'
      ? { kind: 'set', temp: cell.temp, value: change(step.value), span: step.span }
      : withNodes(step, change);
  });
  for (const [before, after] of [...done].filter(([a, b]) => a !== b)) {
    const [element, idiom] = [l.elements.get(before), l.idioms.get(before)];
    if (element !== undefined) {
      l.elements.set(after, { ...element, subscripts: element.subscripts.map(change) });
    }
    if (idiom !== undefined) {
      l.idioms.set(after, changedIdiom(idiom, change));
    }
  }
  return changed;
}

function changedIdiom(idiom: Idiom, change: (node: Node) => Node): Idiom {
  switch (idiom.kind) {
    case 'less':
      return { ...idiom, a: change(idiom.a), b: change(idiom.b) };
    case 'fix':
      return { ...idiom, value: change(idiom.value) };
    case 'choose': {
      const [value, ifPassed, otherwise] = [idiom.value, idiom.ifPassed, idiom.otherwise].map(
        change,
      );
      return { ...idiom, value, ifPassed, otherwise };
    }
  }
}
