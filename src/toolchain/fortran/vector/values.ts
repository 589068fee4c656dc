/** Turns a trip's symbols into what they stand for in one strip: loads, calls and runs of integers. */
import { constantOf, type Node } from '../ir/nodes.js';
import { integerProduct, isFewShifts } from '../lower/integers.js';
import type { Lowering } from '../lower/lowering.js';
import { asVector, rebuilt } from './operations.js';
import type { Plan } from './plan.js';
import type { Induction } from './progressions.js';
import { addressIn, type Strip } from './strips.js';
import type { Access, VectorCall } from './trip.js';

/** The library's table of the integers from 0 to 63. */
const IOTA = '%IOTA';

export class StripValues {
  private readonly l: Lowering;
  private readonly plan: Plan;
  private readonly strip: Strip;
  /** What is now in a temp, and what has only been expressed. */
  private readonly settled: Map<Node, Node>;
  private expressed = new Map<Node, Node>();

  /** `sums` has, by symbol, the vector of partial sums. */
  constructor(l: Lowering, plan: Plan, strip: Strip, sums: ReadonlyMap<Node, Node>) {
    this.l = l;
    this.plan = plan;
    this.strip = strip;
    this.settled = new Map([...plan.trip.guards.standIns, ...sums]);
  }

  /** It emits any calls that are needed. */
  of(node: Node): Node {
    const value = this.settled.get(node) ?? this.expressed.get(node) ?? this.express(node);
    this.expressed.set(node, value);
    return value;
  }

  /** In S: the value on one trip of the strip. `lane` is in A. */
  at(node: Node, lane: Node): Node {
    const { nodes: n } = this.l;
    const induction = this.plan.progressions.inductions.get(node);
    if (induction !== undefined) {
      return this.after(induction, n.operate('add', this.strip.done, n.operate('widen', lane)));
    }
    const value = this.of(node);
    return value.file === 'V' ? n.operate('element', value, lane) : value;
  }

  /** Keeps what a load finds now, because a store is about to change it. */
  save(load: Access): void {
    if (!this.settled.has(load.value)) {
      this.settled.set(load.value, this.l.pinned(this.of(load.value)));
      this.expressed = new Map();
    }
  }

  placeOf({ address }: Access): { address: Node; stride: Node } {
    const progression = this.plan.progressions.of(address);
    if (progression === undefined) {
      throw new Error('A vector access has no stride');
    }
    return { address: addressIn(this.l, this.strip, progression), stride: progression.stride };
  }

  private express(node: Node): Node {
    const { nodes: n } = this.l;
    const { trip, progressions } = this.plan;
    if (!node.varies) {
      return node;
    }
    const [load, call] = [trip.loads.get(node), trip.calls.get(node)];
    const induction = progressions.inductions.get(node);
    if (load !== undefined) {
      const { address, stride } = this.placeOf(load);
      return n.loadVector(address, stride, load.alias);
    }
    if (call !== undefined) {
      return this.call(call)[call.results.indexOf(node)];
    }
    if (induction !== undefined) {
      return this.run(node, induction);
    }
    const operands = node.operands.map((operand) => this.of(operand));
    return rebuilt(n, node, operands);
  }

  private call({ name, values, results, span }: VectorCall): Node[] {
    const { l } = this;
    const outer = l.span;
    const vectors = values.map((value) => asVector(l.nodes, this.of(value)));
    l.span = span;
    const files = results.map(() => 'V' as const);
    const made = l.vectorLibrary(name, vectors, this.strip.length, files);
    l.span = outer;
    results.forEach((result, n) => this.settled.set(result, made[n]));
    return made;
  }

  /** The variable's value after so many trips. */
  private after({ temp, step }: Induction, trips: Node): Node {
    const { nodes: n } = this.l;
    return n.operate('add', n.temp(temp), integerProduct(this.l, trips, step));
  }

  /** The variable's values on all the trips of the strip. */
  private run(symbol: Node, induction: Induction): Node {
    const { l } = this;
    const { nodes: n } = l;
    const { step } = induction;
    const start = this.after(induction, this.strip.done);
    l.externals.add(IOTA);
    const iota = n.loadVector(n.address(0, IOTA), n.address(1), l.externals);
    const size = constantOf(step);
    if (size !== undefined && isFewShifts(size)) {
      return n.operate('add', start, integerProduct(l, iota, step));
    }
    const [rise] = l.vectorLibrary('IMUL', [iota, asVector(n, step)], this.strip.length, ['V']);
    this.settled.set(symbol, n.operate('add', start, rise));
    return n.operate('add', start, rise);
  }
}
