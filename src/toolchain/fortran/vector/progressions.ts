/** Integers and addresses that go up by the same amount on every trip. */
import { constantOf, type Node, type Nodes, operationOf, type Temp } from '../ir/nodes.js';
import type { Loop } from '../ir/steps.js';
import { isProduct, type Trip } from './trip.js';

/** In A, and the same on every trip. */
export interface Progression {
  first: Node;
  stride: Node;
}

export interface Induction {
  temp: Temp;
  /** In S. */
  step: Node;
}

/** A shift by more than this leaves nothing of an address. */
const ADDRESS_BITS = 24n;

export class Progressions {
  /** The loop's index, and any variable like K in K = K + 2; by symbol. */
  readonly inductions = new Map<Node, Induction>();

  private readonly n: Nodes;
  private readonly trip: Trip;
  private readonly found = new Map<Node, Progression | undefined>();

  constructor(n: Nodes, { index }: Loop, trip: Trip) {
    this.n = n;
    this.trip = trip;
    if (index !== undefined) {
      this.inductions.set(trip.symbolOf(index.temp), index);
    }
    for (const [temp, symbol] of trip.symbols) {
      const final = trip.finals.get(temp);
      const step = this.stepOf(final?.value ?? symbol, symbol);
      if (step !== undefined && temp !== index?.temp) {
        this.inductions.set(symbol, { temp, step });
      }
    }
  }

  /** How an address, or the low bits of an integer, step from trip to trip. Undefined if it moves in any other way. */
  of(node: Node): Progression | undefined {
    if (!this.found.has(node)) {
      this.found.set(node, this.find(node));
    }
    return this.found.get(node);
  }

  private stepOf(value: Node, symbol: Node): Node | undefined {
    const { n } = this;
    const operation = operationOf(value);
    if (operation !== 'add' && operation !== 'subtract') {
      return value === symbol ? n.constant(0) : undefined;
    }
    const [a, b] = value.operands;
    const [moving, fixed] = operation === 'add' && b.varies ? [b, a] : [a, b];
    const step = fixed.varies ? undefined : this.stepOf(moving, symbol);
    return step && n.operate(operation, step, fixed);
  }

  private find(node: Node): Progression | undefined {
    const { n, trip } = this;
    const induction = this.inductions.get(node);
    if (induction !== undefined) {
      const step = this.of(induction.step);
      return step && { first: n.narrow(n.temp(induction.temp)), stride: step.first };
    }
    if (node.kind === 'sum') {
      return this.sum(n.address(node.offset, node.label), node.terms);
    }
    const call = trip.calls.get(node);
    if (call !== undefined && isProduct(call)) {
      return this.product(call.values);
    }

    const [a, b] = node.operands;
    const operation = operationOf(node);
    const count = operation === 'shiftLeft' ? constantOf(b) : undefined;
    if (operation === 'narrow' || operation === 'widen') {
      return this.of(a);
    }
    if (operation === 'product') {
      return this.product(node.operands);
    }
    if (operation === 'add' || operation === 'subtract') {
      const terms = [
        { node: a, times: 1 },
        { node: b, times: operation === 'add' ? 1 : -1 },
      ];
      return this.sum(n.address(0), terms);
    }
    if (count !== undefined && count < ADDRESS_BITS) {
      return this.sum(n.address(0), [{ node: a, times: 2 ** Number(count) }]);
    }
    return node.varies
      ? undefined
      : { first: node.file === 'A' ? node : n.narrow(node), stride: n.address(0) };
  }

  private sum(
    base: Node,
    terms: readonly { node: Node; times: number }[],
  ): Progression | undefined {
    const { n } = this;
    let [first, stride] = [base, n.address(0)];
    for (const { node, times } of terms) {
      const term = this.of(node);
      if (term === undefined) {
        return undefined;
      }
      [first, stride] = [n.plus(first, term.first, times), n.plus(stride, term.stride, times)];
    }
    return { first, stride };
  }

  private product(factors: readonly Node[]): Progression | undefined {
    const { n } = this;
    const [a, b] = factors.map((factor) => this.of(factor));
    const [moving, fixed] = b?.stride === n.address(0) ? [a, b] : [b, a];
    if (moving === undefined || fixed?.stride !== n.address(0)) {
      return undefined;
    }
    return {
      first: n.product(moving.first, fixed.first),
      stride: n.product(moving.stride, fixed.first),
    };
  }
}
