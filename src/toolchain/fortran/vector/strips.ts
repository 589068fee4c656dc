/** Strip mining: a loop of any length, done up to 64 trips at a time. */
import { constantOf, type Node } from '../ir/nodes.js';
import { chosen } from '../lower/arithmetic.js';
import { integerProduct } from '../lower/integers.js';
import type { Lowering } from '../lower/lowering.js';
import type { Progression } from './progressions.js';

export const LONGEST_STRIP = 64;

export interface Strip {
  /** In S: how many trips came before it. */
  done: Node;
  /** In A: how many it has. */
  length: Node;
}

/** In A: the length of a loop's longest strip. */
export function firstLanes(l: Lowering, trips: Node, longest = LONGEST_STRIP): Node {
  const { nodes: n } = l;
  return n.narrow(
    chosen(l, 'M', n.operate('subtract', trips, longest), trips, n.constant(longest)),
  );
}

export function addressIn(l: Lowering, { done }: Strip, { first, stride }: Progression): Node {
  const { nodes: n } = l;
  return n.plus(first, n.product(stride, n.narrow(done)));
}

/** Emits what `work` does as vector code. */
export function withLength(l: Lowering, length: Node, work: () => void): void {
  const { span } = l;
  l.emit({ kind: 'length', value: length });
  work();
  l.span = span;
  l.emit({ kind: 'endVectors' });
}

/**
 * The short strip comes first, so that all the others are alike. With `sharesRemainder` the last three
 * share it instead, for a loop in which a very short strip would take nearly as long as any other.
 */
export function emitStrips(
  l: Lowering,
  trips: Node,
  { longest = LONGEST_STRIP, sharesRemainder = false },
  work: (strip: Strip) => void,
): void {
  const { nodes: n } = l;
  if ((constantOf(trips) ?? Infinity) <= longest) {
    const length = n.narrow(trips);
    withLength(l, length, () => work({ done: n.constant(0), length }));
    return;
  }

  const doneTemp = Object.assign(l.newTemp('S'), { name: 'trips done' });
  const lengthTemp = Object.assign(l.newTemp('A'), { name: 'strip length' });
  const [done, length] = [n.temp(doneTemp), n.temp(lengthTemp)];
  const left = n.operate('subtract', trips, done);
  l.set(doneTemp, n.constant(0));
  if (!sharesRemainder) {
    l.set(
      lengthTemp,
      n.plus(n.narrow(n.operate('and', n.operate('add', trips, -1), longest - 1)), 1),
    );
  }
  const body = l.collect(() => {
    if (sharesRemainder) {
      l.set(lengthTemp, n.narrow(sharedLength(l, left)));
    }
    withLength(l, length, () => work({ done, length }));
    l.set(doneTemp, n.operate('add', done, n.operate('widen', length)));
    l.set(lengthTemp, n.address(longest));
  });
  l.emit({ kind: 'loop', setUp: [], trips: left, isRecounted: true, body, finish: [] });
}

function sharedLength(l: Lowering, left: Node): Node {
  const { nodes: n } = l;
  const half = n.operate('shiftRight', n.operate('add', left, 1), 1);
  // 43/128 is a third, near enough.
  const third = n.operate('shiftRight', integerProduct(l, left, n.constant(43)), 7);
  return [left, half, third].reduceRight((otherwise, share, place) => {
    const beyond = (place + 1) * LONGEST_STRIP + 1;
    return chosen(l, 'M', n.operate('subtract', left, beyond), share, otherwise);
  }, n.constant(LONGEST_STRIP));
}
