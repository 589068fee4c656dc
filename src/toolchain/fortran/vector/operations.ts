/** Vector operations in the forms that the machine has: a scalar is never subtracted, and never merged in last. */
import { SIGN_BIT } from '../../../base/arithmetic/word.js';
import { type Node, type Nodes, operationOf } from '../ir/nodes.js';
import { complement, negated } from '../lower/integers.js';
import { oppositeMask } from './conditions.js';

export function asVector(n: Nodes, node: Node): Node {
  return node.file === 'V' ? node : n.operate('spread', node);
}

export function merged(n: Nodes, mask: Node, ifSet: Node, otherwise: Node): Node {
  return otherwise.file !== 'V' && ifSet.file === 'V'
    ? n.merge(oppositeMask(n, mask), otherwise, ifSet)
    : n.merge(mask, ifSet, asVector(n, otherwise));
}

/** The node with other operands, of which any may be vectors. */
export function rebuilt(n: Nodes, node: Node, operands: readonly Node[]): Node {
  const [a, b, c] = operands;
  const operation = operationOf(node);
  if (operation === 'merge') {
    return merged(n, a, b, c);
  }
  if (operation?.startsWith('test')) {
    return n.operate(operation, asVector(n, a));
  }
  if (operation === 'andNot' && (a.file === 'V' || b.file === 'V')) {
    return n.operate('and', a, complement(n, b));
  }
  if (operation === 'subtract' && a.file === 'V' && b.file === 'S') {
    return n.operate('add', a, negated(n, b));
  }
  if (operation === 'floatSubtract' && a.file === 'V' && b.file === 'S') {
    // The unit subtracts by turning the sign round and adding, so the bits are the same.
    return n.operate('floatAdd', a, n.operate('xor', b, SIGN_BIT));
  }
  return n.rebuilt(node, operands);
}
