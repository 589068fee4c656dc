/**
 * Finds nests like a matrix multiply, in which one loop, the sweep, keeps adding to the same elements:
 *
 *     DO J                     DO J
 *       DO K                     for each strip of I: load C(I,J)
 *         DO I                     DO K: add A(I,K) * B(K,J) to it
 *           C(I,J) = ...         store it
 *
 * The other loops each have elements of their own, so they can be done in any order, and one of them
 * can be vector with the sweep inside it. Every element still sees the same operations in turn.
 */
import { CRAY_1 } from '../../../base/model/model.js';
import { paceOf } from '../../../base/model/pace.js';
import { Changes, contains } from '../ir/changes.js';
import { constantOf, type Node, offsetOf, operationOf, sumOf, type Temp } from '../ir/nodes.js';
import { forEachRead, type Index, type Loop, nodesOf, type Step, tempsSetBy } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { isTooLong } from './dependence.js';
import { TALLEST_VALUE } from './trip.js';

export type Plain = Extract<Step, { kind: 'set' | 'store' }>;
export type Counted = Loop & { index: Index };

export interface Nest {
  /** As written, from the outermost in. */
  loops: Counted[];
  sweep: Counted;
  vector: Counted;
  /** What is done for each element before the sweep, in it, and after it. */
  before: Plain[];
  within: Plain[];
  after: Plain[];
  /** The temps that differ from element to element. */
  varying: Set<Temp>;
}

const MOST_LOOPS = 3;
/** With fewer elements than this, the scalar work of the sweep outweighs them. */
export const FEWEST_ELEMENTS = 8;

function isPlain(step: Step): step is Plain {
  return step.kind === 'set' || step.kind === 'store';
}

function isCounted(step: Step): step is Counted {
  const isTried = step.kind === 'loop' && !step.directives?.staysScalar && !isTooLong(step);
  return isTried && step.index !== undefined;
}

function mentions(node: Node, temps: ReadonlySet<Temp>): boolean {
  return contains(node, (part) => part.kind === 'temp' && temps.has(part.temp));
}

/** In A: how far an address moves on each trip. Undefined unless it is always the same. */
export function strideIn(l: Lowering, address: Node, { index }: Counted): Node | undefined {
  const { nodes: n } = l;
  const moving = new Set([index.temp]);
  const perUnit = (node: Node): Node | undefined => {
    const [a, b] = node.operands;
    if (!mentions(node, moving)) {
      return n.address(0);
    }
    if (node.kind === 'sum') {
      return node.terms.reduce<Node | undefined>((total, { node: term, times }) => {
        const own = perUnit(term);
        return total && own && n.plus(total, own, times);
      }, n.address(0));
    }
    if (operationOf(node) === 'product' && mentions(a, moving) !== mentions(b, moving)) {
      const own = perUnit(mentions(a, moving) ? a : b);
      return own && n.product(own, mentions(a, moving) ? b : a);
    }
    return operationOf(node) === 'narrow' && a.kind === 'temp' ? n.address(1) : undefined;
  };
  const stride = perUnit(address);
  return stride && n.product(stride, n.narrow(index.step));
}

export function nestAt(l: Lowering, outermost: Loop): Nest | undefined {
  const shape = isCounted(outermost) ? shapeOf(outermost) : undefined;
  return shape && new NestStudy(l, shape).nest();
}

interface Shape {
  loops: Counted[];
  /** Assignments between the DO statements, which can as well be done on every inner trip. */
  sunk: Plain[];
  before: Plain[];
  within: Plain[];
  after: Plain[];
}

/** Only the innermost loop may have a store before it, or anything after it. */
function shapeOf(outermost: Counted): Shape | undefined {
  const shape: Shape = { loops: [outermost], sunk: [], before: [], within: [], after: [] };
  for (let loop = outermost; shape.loops.length <= MOST_LOOPS;) {
    const steps = loop.body.filter(({ kind }) => kind !== 'label');
    const place = steps.findIndex((step) => !isPlain(step));
    if (place < 0) {
      return loop === outermost ? undefined : { ...shape, within: steps.filter(isPlain) };
    }
    const [inner, after] = [steps[place], steps.slice(place + 1)];
    const isPerfect = shape.after.length === 0 && shape.before.every(({ kind }) => kind === 'set');
    if (!isCounted(inner) || !after.every(isPlain) || !isPerfect) {
      return undefined;
    }
    shape.sunk.push(...shape.before);
    shape.before = steps.slice(0, place).filter(isPlain);
    shape.after = after;
    shape.loops.push(inner);
    loop = inner;
  }
  return undefined;
}

class NestStudy {
  private readonly l: Lowering;
  private readonly shape: Shape;
  private readonly changes: Changes;
  private readonly steps: Plain[];
  private readonly stores: Extract<Plain, { kind: 'store' }>[];

  constructor(l: Lowering, shape: Shape) {
    this.l = l;
    this.shape = shape;
    this.changes = new Changes(shape.loops[0]);
    this.steps = [...shape.sunk, ...shape.before, ...shape.within, ...shape.after];
    this.stores = this.steps.filter((step) => step.kind === 'store');
  }

  nest(): Nest | undefined {
    if (this.steps.some(({ value }) => value.height > TALLEST_VALUE)) {
      return undefined;
    }
    const { loops, sunk, before, within, after } = this.shape;
    const sweeps = loops.filter(({ index }) =>
      this.stores.every(({ address }) => !mentions(address, new Set([index.temp]))),
    );
    const [sweep] = sweeps;
    const others = loops.filter((loop) => loop !== sweep);
    if (sweeps.length !== 1 || !this.isRectangular() || !this.keepsElementsApart(others)) {
      return undefined;
    }

    // A sweep that was further out takes in all the statements, if they can be repeated.
    const isInnermost = sweep === loops.at(-1);
    const moved = isInnermost ? sunk : [...sunk, ...before];
    const parts = isInnermost
      ? { before: [...sunk, ...before], within, after }
      : { before: [], within: [...moved, ...within], after: [] };
    if ((!isInnermost && after.length > 0) || !this.canRepeat(moved) || !this.setsBeforeReading()) {
      return undefined;
    }

    const choices = others
      .map((vector) => ({ loops, sweep, vector, ...parts, varying: this.varyingWith(vector) }))
      .map((nest) => ({ nest, cost: this.costOf(nest) }))
      .sort((a, b) => a.cost - b.cost);
    const asWritten =
      isInnermost && this.l.options.reassociate !== false ? this.paceAlong(sweep) : Infinity;
    const [{ nest, cost }] = choices;
    return cost < Infinity && cost <= asWritten ? nest : undefined;
  }

  /** Whether the inner loops have the same bounds every time, and need nothing else done. */
  private isRectangular(): boolean {
    const inner = this.shape.loops.slice(1);
    const own = new Set(
      inner.flatMap(({ setUp }) => setUp.flatMap(tempsSetBy)).filter((temp) => temp.isSetOnce),
    );
    const isFixed = (node: Node): boolean =>
      node.kind === 'temp'
        ? own.has(node.temp) || this.changes.isInvariant(node)
        : !(node.kind === 'load' && this.changes.aliases.has(node.alias)) &&
          node.operands.every(isFixed);
    const isSimple = (step: Step): boolean =>
      (step.kind === 'set' || step.kind === 'branch' || (step.kind === 'call' && step.isPure)) &&
      nodesOf(step).every(isFixed);
    return inner.every(
      ({ setUp, finish }) => setUp.every(isSimple) && finish.every(({ kind }) => kind === 'label'),
    );
  }

  /** Whether each array that is stored is only ever used at one element, which is different for each trip of these loops. */
  private keepsElementsApart(loops: readonly Counted[]): boolean {
    const { l, changes, stores } = this;
    const indexes = new Set(loops.map(({ index }) => index.temp));
    const isOther = (part: Node): boolean =>
      part.kind === 'temp'
        ? changes.temps.has(part.temp) && !indexes.has(part.temp)
        : part.kind === 'load' && changes.aliases.has(part.alias);
    const isOwn = (subscript: Node, temp: Temp): boolean => {
      const moving = sumOf(subscript).terms.filter(({ node }) => mentions(node, indexes));
      return moving.length === 1 && moving[0].node === l.nodes.narrow(l.nodes.temp(temp));
    };

    return stores.every(({ address, alias }) => {
      const subscripts = l.elements.get(address)?.subscripts ?? [];
      const isElsewhere = (part: Node): boolean =>
        part.kind === 'load' && part.alias === alias && part.operands[0] !== address;
      return (
        !contains(address, isOther) &&
        [...indexes].every((temp) => subscripts.some((each) => isOwn(each, temp))) &&
        stores.every((other) => other.alias !== alias || other.address === address) &&
        !this.steps.flatMap(nodesOf).some((node) => contains(node, isElsewhere))
      );
    });
  }

  private canRepeat(moved: readonly Plain[]): boolean {
    const { changes, steps } = this;
    const isChangedMemory = (part: Node): boolean =>
      part.kind === 'load' && changes.aliases.has(part.alias);
    return moved.every(
      (step) =>
        step.kind === 'set' &&
        !contains(step.value, isChangedMemory) &&
        steps.every((other) => other === step || !tempsSetBy(other).includes(step.temp)),
    );
  }

  /** Whether no variable passes from one element to another. */
  private setsBeforeReading(): boolean {
    const { loops } = this.shape;
    const known = new Set<Temp>();
    let isGood = true;
    const visit = (loop: Counted): void => {
      known.add(loop.index.temp);
      for (const step of loop.body) {
        forEachRead(step, (temp) => {
          isGood &&= known.has(temp) || !this.changes.temps.has(temp);
        });
        tempsSetBy(step).forEach((temp) => known.add(temp));
        if (isCounted(step)) {
          visit(step);
        }
      }
    };
    visit(loops[0]);
    const indexes = loops.map(({ index }) => index.temp);
    return isGood && !this.steps.flatMap(tempsSetBy).some((temp) => indexes.includes(temp));
  }

  private varyingWith({ index }: Counted): Set<Temp> {
    const varying = new Set([index.temp]);
    for (let size = 0; size < varying.size;) {
      size = varying.size;
      for (const step of this.steps) {
        if (step.kind === 'set' && mentions(step.value, varying)) {
          varying.add(step.temp);
        }
      }
    }
    varying.delete(index.temp);
    return varying;
  }

  /** How slow the sweep's loads would be. Infinite if the vector unit cannot do the work. */
  private costOf({ vector, varying }: Nest): number {
    const moving = new Set([vector.index.temp, ...varying]);
    const canDo = (node: Node): boolean => {
      if (!mentions(node, moving)) {
        return true;
      }
      if (node.kind === 'load') {
        const [address] = node.operands;
        return (
          node.file === 'S' &&
          !mentions(address, varying) &&
          strideIn(this.l, address, vector) !== undefined
        );
      }
      return node.kind === 'temp'
        ? varying.has(node.temp) && node.file === 'S'
        : node.file === 'S' && node.operands.every(canDo);
    };
    const isLong = (constantOf(vector.trips) ?? Infinity) >= FEWEST_ELEMENTS;
    return isLong && this.steps.every(({ value }) => canDo(value))
      ? this.paceAlong(vector)
      : Infinity;
  }

  private paceAlong(loop: Counted): number {
    const strides: (Node | undefined)[] = [];
    const note = (part: Node): boolean => {
      if (part.kind === 'load' && !this.changes.aliases.has(part.alias)) {
        strides.push(strideIn(this.l, part.operands[0], loop));
      }
      return false;
    };
    const seen = new Set<Node>();
    this.shape.within.forEach(({ value }) => contains(value, note, seen));
    return strides.reduce((total, stride) => total + costOfStride(stride && offsetOf(stride)), 0);
  }
}

/** CPs for each word on a CRAY-1, or a guess if the stride is unknown. A stride of 1 wins a tie. */
function costOfStride(stride: number | undefined): number {
  if (stride === undefined) {
    return 2.5;
  }
  if (Math.abs(stride) <= 1) {
    return Math.abs(stride);
  }
  return Math.max(1.1, paceOf(stride, CRAY_1));
}
