/** Tests that are made just before a loop, of what the compiler could not know. */
import type { Node } from '../ir/nodes.js';
import { offsetOf } from '../ir/nodes.js';
import { chosen } from '../lower/arithmetic.js';
import type { Lowering } from '../lower/lowering.js';
import type { Progression } from './progressions.js';
import { firstLanes } from './strips.js';
import type { Access } from './trip.js';

export type Check = { a: Access; x: Progression } &
  // Even the elements that are masked off are in the job's memory.
  (
    | { kind: 'field' }
    // The stride is not zero.
    | { kind: 'stride' }
    // With equal strides, b is not less than a strip ahead of a.
    | { kind: 'distance'; b: Access; y: Progression }
    // The two have no word in common.
    | { kind: 'overlap'; b: Access; y: Progression }
  );

/** The word of the job communication block whose low 24 bits are the field length. */
const FIELD_LENGTH_WORD = 0o101;

/** Branches to `failed` unless all hold. */
export function emitChecks(
  l: Lowering,
  checks: readonly Check[],
  trips: Node,
  failed: string,
): void {
  const { nodes: n } = l;
  const ends = ({ first, stride }: Progression): Node[] =>
    [first, n.plus(first, n.product(stride, n.plus(n.narrow(trips), -1)))].map((address) =>
      n.operate('widen', address),
    );
  const inOrder = (progression: Progression): Node[] => {
    const [first, last] = ends(progression);
    const stride = offsetOf(progression.stride);
    if (stride !== undefined) {
      return stride < 0 ? [last, first] : [first, last];
    }
    const rise = n.operate('subtract', last, first);
    return [chosen(l, 'M', rise, last, first), chosen(l, 'M', rise, first, last)];
  };

  /** A word that is negative if the check fails. */
  const fault = (check: Check): Node => {
    switch (check.kind) {
      case 'field': {
        const limit = n.operate('widen', n.load('A', n.address(FIELD_LENGTH_WORD), l.unit));
        const [low, high] = inOrder(check.x);
        const room = n.operate('subtract', n.operate('add', limit, -1), high);
        return n.operate('or', low, room);
      }
      case 'stride':
        return n.operate('add', n.operate('widenUnsigned', check.x.stride), -1);
      case 'distance': {
        const stride = offsetOf(check.x.stride) ?? 0;
        const [[a], [b]] = [ends(check.x), ends(check.y)];
        const lead = stride > 0 ? n.operate('subtract', b, a) : n.operate('subtract', a, b);
        const reach = n.plus(n.address(0), firstLanes(l, trips), Math.abs(stride));
        const isNear = n.operate('subtract', lead, n.operate('widen', reach));
        return n.operate('andNot', isNear, n.operate('add', lead, -1));
      }
      case 'overlap': {
        const [[low, high], [otherLow, otherHigh]] = [inOrder(check.x), inOrder(check.y)];
        const gaps = [n.operate('subtract', high, otherLow), n.operate('subtract', otherHigh, low)];
        return n.operate('xor', n.operate('or', gaps[0], gaps[1]), -1);
      }
    }
  };

  const faults = [...new Set(checks.map(fault))];
  if (faults.length > 0) {
    const any = faults.reduce((a, b) => n.operate('or', a, b));
    l.branch('M', any, failed);
  }
}
