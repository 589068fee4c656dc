/** Emits a nest with its sweep innermost, and the elements that it adds to in V registers. */
import { contains } from '../ir/changes.js';
import { type Alias, type Node, type Temp } from '../ir/nodes.js';
import { type Step, withNodes } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { advance } from './emit.js';
import { type Counted, FEWEST_ELEMENTS, type Nest, type Plain, strideIn } from './nests.js';
import { asVector, rebuilt } from './operations.js';
import { addressIn, emitStrips, type Strip } from './strips.js';

/**
 * The outermost loop has been set up. It branches to `failed`, for the nest to be done as written,
 * if an inner loop has no trips, or if the vectors would be short and the sweep's are not.
 */
export function emitNest(l: Lowering, nest: Nest, failed: string): void {
  const { nodes: n } = l;
  const { loops, sweep, vector } = nest;
  for (const { setUp } of loops.slice(1)) {
    l.append(setUp.map((step) => (step.kind === 'branch' ? { ...step, label: failed } : step)));
  }
  l.span = vector.span;
  if (sweep === loops.at(-1)) {
    l.branch('M', n.operate('subtract', vector.trips, FEWEST_ELEMENTS), failed);
  }
  const start = l.pinned(n.temp(sweep.index.temp));

  const strips = l.collect(() =>
    emitStrips(l, vector.trips, { sharesRemainder: true }, (strip) =>
      new NestStrip(l, nest, strip).emit(start),
    ),
  );
  const outer = loops.find((loop) => loop !== sweep && loop !== vector);
  l.append(outer ? [{ ...outer, setUp: [], body: strips, finish: [] }] : strips);
  advance(l, vector.index, vector);
}

class NestStrip {
  private readonly l: Lowering;
  private readonly nest: Nest;
  private readonly strip: Strip;
  /** The vector that stands for each variable, and for the element of each array that is stored. */
  private readonly vectors = new Map<Temp | Alias, Temp>();
  private readonly lifted = new Map<Node, Node>();

  constructor(l: Lowering, nest: Nest, strip: Strip) {
    this.l = l;
    this.nest = nest;
    this.strip = strip;
  }

  emit(start: Node): void {
    const { l } = this;
    const { nodes: n } = l;
    const { before, within, after, varying, sweep } = this.nest;
    const stores = [...before, ...within, ...after].filter((step) => step.kind === 'store');
    const cells = [...new Map(stores.map((store) => [store.alias, store])).values()];
    for (const owner of [...varying, ...cells.map(({ alias }) => alias)]) {
      this.vectors.set(owner, l.newTemp('V'));
    }

    // A load that is overwritten before it is used is dropped later.
    for (const { address, alias } of cells) {
      l.set(this.vectorOf(alias), n.loadVector(...this.placeOf(address), alias));
    }
    l.append(before.map((step) => this.liftStep(step)));
    l.span = sweep.span;
    l.set(sweep.index.temp, start);
    emitInPairs(
      l,
      sweep,
      within.map((step) => this.liftStep(step)),
    );
    l.append(after.map((step) => this.liftStep(step)));

    for (const { address: element, alias, span } of cells) {
      const [address, stride] = this.placeOf(element);
      l.span = span;
      l.emit({ kind: 'store', address, stride, value: n.temp(this.vectorOf(alias)), alias });
    }
    const lastLane = n.plus(this.strip.length, -1);
    varying.forEach((temp) =>
      l.set(temp, n.operate('element', n.temp(this.vectorOf(temp)), lastLane)),
    );
  }

  private vectorOf(owner: Temp | Alias): Temp {
    return this.vectors.get(owner) as Temp;
  }

  private placeOf(first: Node): [address: Node, stride: Node] {
    const stride = strideIn(this.l, first, this.nest.vector) as Node;
    return [addressIn(this.l, this.strip, { first, stride }), stride];
  }

  private liftStep(step: Plain): Step {
    const value = this.lift(step.value);
    const temp = this.vectors.get(step.kind === 'set' ? step.temp : step.alias);
    return temp
      ? { kind: 'set', temp, value: asVector(this.l.nodes, value), span: step.span }
      : { ...step, value };
  }

  private lift(node: Node): Node {
    const result = this.lifted.get(node) ?? this.liftAfresh(node);
    this.lifted.set(node, result);
    return result;
  }

  private liftAfresh(node: Node): Node {
    const { nodes: n } = this.l;
    const owner = node.kind === 'temp' ? node.temp : node.kind === 'load' ? node.alias : undefined;
    const vector = owner && this.vectors.get(owner);
    if (vector !== undefined) {
      return n.temp(vector);
    }
    const index = n.temp(this.nest.vector.index.temp);
    if (node.kind === 'load' && contains(node, (part) => part === index)) {
      return n.loadVector(...this.placeOf(node.operands[0]), node.alias);
    }
    const operands = node.operands.map((operand) => this.lift(operand));
    return rebuilt(n, node, operands);
  }
}

/**
 * Two trips at a time. A sum cannot go back into its own register, which would start a recursion,
 * so it goes to another on one trip and comes back on the next. An odd trip needs a copy, and comes
 * last: a sum that is late once would miss its chain slot on every trip after.
 */
function emitInPairs(l: Lowering, { index, trips, span }: Counted, body: readonly Step[]): void {
  const { nodes: n } = l;
  const { temp, step } = index;
  const next = n.operate('add', n.temp(temp), step);
  const [paired, past] = [l.labels.next('L'), l.labels.next('L')];
  const pairs = n.operate('shiftRight', trips, 1);
  const onNextTrip = (node: Node): Node =>
    n.substituted(node, (part) => (part === n.temp(temp) ? next : undefined));
  l.branch('Z', pairs, paired);
  l.append([
    {
      kind: 'loop',
      span,
      setUp: [],
      trips: pairs,
      index: { temp, step: n.operate('add', step, step) },
      body: [...body, ...body.map((each) => withNodes(each, onNextTrip))],
      finish: [],
    },
  ]);
  l.place(paired);
  l.branch('Z', n.operate('and', trips, 1), past);
  l.append(body);
  l.set(temp, next);
  l.place(past);
}
