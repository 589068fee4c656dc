/** What a node can do with its operands, and the file that the result is in. */
import type { File, Node, Test } from './nodes.js';

const FLOATING = [
  'floatAdd',
  'floatSubtract',
  'multiplyRounded',
  'multiplyTruncated',
  'iterate',
  'reciprocal',
] as const;

export type ScalarOperation =
  | (typeof FLOATING)[number]
  | 'add'
  | 'subtract'
  | 'and'
  | 'or'
  | 'xor'
  | 'andNot'
  // The count is a constant in S, or else is in A.
  | 'shiftLeft'
  | 'shiftRight'
  // From A to S, with the sign or without.
  | 'widen'
  | 'widenUnsigned'
  // These give an A value.
  | 'narrow'
  | 'product'
  | 'populationCount'
  | 'leadingZeros';

export type Operation =
  | ScalarOperation
  // A scalar in every element.
  | 'spread'
  // The elements of its second operand where the first, a mask in S, has ones; elsewhere, of its third.
  | 'merge'
  // These give an S value: an element by its number in A, and the mask of those that pass a test.
  | 'element'
  | `test${Test}`;

const GIVE_ADDRESSES: readonly Operation[] = [
  'narrow',
  'product',
  'populationCount',
  'leadingZeros',
];

/** Node 20 is slow over `at`. */
export function secondOf<Operand>(operands: readonly Operand[]): Operand | undefined {
  return operands.length > 1 ? operands[1] : undefined;
}

export function isFloating(operation: Operation): boolean {
  return (FLOATING as readonly Operation[]).includes(operation);
}

export function fileOf(operation: Operation, operands: readonly Node[]): File {
  if (GIVE_ADDRESSES.includes(operation)) {
    return 'A';
  }
  if (operation === 'element' || operation.startsWith('test')) {
    return 'S';
  }
  const makesVector = operation === 'spread' || operation === 'merge';
  return makesVector || operands[0].file === 'V' || secondOf(operands)?.file === 'V' ? 'V' : 'S';
}
