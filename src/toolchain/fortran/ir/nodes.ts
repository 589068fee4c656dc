/**
 * Expressions over machine words. A node has no effects, and equal nodes are one object, so finding
 * a common subexpression is comparing two references.
 *
 * Numbers are in the S file. Addresses are in the A file, and are kept as sums of terms, in which
 * a loop's variable and what does not depend on it are easy to tell apart. An operation that has an
 * operand in the V file is done on each element.
 */
import { signedWord, toWord } from '../../../base/arithmetic/word.js';
import { areSame, NodeTable } from './node-table.js';
import { type Operation, secondOf } from './operations.js';

export type ScalarFile = 'A' | 'S';
export type File = ScalarFile | 'V';

/** Words of memory. Those of different aliases never overlap. */
export type Alias = object;

/** For a vector load that may stray outside its array, and so may read what any store has written. */
export const ANYWHERE: Alias = {};

/** Zero, not zero, positive or zero, and minus, as in the names of the branch instructions. */
export type Test = 'Z' | 'N' | 'P' | 'M';

/** A word that is not in memory until registers run out: a variable, or one of the compiler's own. */
export interface Temp {
  /** A routine's temps are numbered from 0. */
  readonly id: number;
  readonly file: File;
  /** Whether one step alone gives it a value. */
  readonly isSetOnce: boolean;
  /** Its word of memory, where it is kept between calls, or for want of a register. */
  label?: string;
  /** The alias of that word, if it is a variable's own. */
  alias?: Alias;
  /** For comments. */
  name?: string;
  /** For the debugger to find it. */
  staysInMemory?: boolean;
}

export interface Term {
  readonly node: Node;
  readonly times: number;
}

export interface Sum {
  readonly terms: readonly Term[];
  readonly label: string | undefined;
  readonly offset: number;
}

type Shape =
  | { kind: 'constant'; value: bigint }
  // The byte address of static characters.
  | { kind: 'bytes'; label: string; offset: number }
  | { kind: 'temp'; temp: Temp }
  // Its operands are the address and, for a vector, the stride.
  | { kind: 'load'; alias: Alias; mayFault: boolean }
  | ({ kind: 'sum' } & Sum)
  | { kind: 'operation'; operation: Operation };

interface Common {
  readonly id: number;
  readonly file: File;
  readonly operands: readonly Node[];
  /** Whether working it out can abort the program. */
  readonly canTrap: boolean;
  /** How many nodes are in the longest chain of operands below it. */
  readonly height: number;
  /** Whether it is a vector, or is worked out from one. */
  readonly varies: boolean;
  /** For marks.ts: the last walk that came to it, the last word on its invariance, and its memo. */
  seenOn: number;
  invariance: number;
  memoMark: number;
  memo: unknown;
  /** Itself as a sum of one term, once that has been wanted. */
  asSum: Sum | undefined;
}

export type Node = Shape & Common;

/** A constant below this, or its complement, fits in an instruction. */
export const IMMEDIATE_LIMIT = 2 ** 22;

const NO_TERMS: readonly Term[] = [];

const FOLDS: Readonly<Partial<Record<Operation, (a: bigint, b: bigint) => bigint>>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  andNot: (a, b) => a & ~b,
  shiftLeft: (a, b) => (b < 0n || b > 63n ? 0n : a << b),
  shiftRight: (a, b) => (b < 0n || b > 63n ? 0n : toWord(a) >> b),
};
const KEEP_LEFT_BESIDE_ZERO: readonly Operation[] = [
  'add',
  'subtract',
  'or',
  'xor',
  'andNot',
  'shiftLeft',
  'shiftRight',
];
export function constantOf(node: Node): bigint | undefined {
  return node.kind === 'constant' ? node.value : undefined;
}

export function operationOf(node: Node): Operation | undefined {
  return node.kind === 'operation' ? node.operation : undefined;
}

/** The value of an A node that has neither terms nor a label. */
export function offsetOf(node: Node): number | undefined {
  const isKnown = node.kind === 'sum' && node.terms.length === 0 && node.label === undefined;
  return isKnown ? node.offset : undefined;
}

export function sumOf(node: Node): Sum {
  if (node.kind === 'sum') {
    return node;
  }
  return (node.asSum ??= { terms: [{ node, times: 1 }], label: undefined, offset: 0 });
}

/** To the 24 bits of an A register, signed. */
export function wrapped(number: number): number {
  return (number << 8) >> 8;
}

/** a + b * factor, where the terms of each are in the order of their nodes. A term that comes to nothing is dropped. */
function added(a: readonly Term[], b: readonly Term[], factor: number): readonly Term[] {
  if (b.length === 0 || factor === 0) {
    return a;
  }
  if (a.length === 0 && factor === 1) {
    return b;
  }
  const terms = new Array<Term>(a.length + b.length);
  let count = 0;
  let i = 0;
  for (let j = 0; j < b.length; j++) {
    const { node } = b[j];
    while (i < a.length && a[i].node.id < node.id) {
      terms[count++] = a[i++];
    }
    const before = i < a.length && a[i].node === node ? a[i++].times : 0;
    const times = wrapped(before + Math.imul(b[j].times, factor));
    if (times !== 0) {
      terms[count++] = times === b[j].times ? b[j] : { node, times };
    }
  }
  while (i < a.length) {
    terms[count++] = a[i++];
  }
  return count === terms.length ? terms : terms.slice(0, count);
}

export class Nodes {
  private readonly table = new NodeTable();

  constant(number: bigint | number): Node {
    return this.table.constant(signedWord(BigInt(number)));
  }

  bytes(label: string, offset: number): Node {
    return this.table.bytes(label, offset);
  }

  temp(temp: Temp): Node {
    return this.table.temp(temp);
  }

  /** `mayFault` is for an address that has a subscript in it. */
  load(file: File, address: Node, alias: Alias, mayFault = false): Node {
    return this.table.load(file, [address], alias, mayFault);
  }

  loadVector(address: Node, stride: Node, alias: Alias): Node {
    return this.table.load('V', [address, stride], alias, true);
  }

  merge(mask: Node, ifSet: Node, otherwise: Node): Node {
    return this.table.operation('merge', [mask, ifSet, otherwise]);
  }

  address(offset: number, label?: string): Node {
    return this.table.sum(NO_TERMS, label, offset);
  }

  /** Like terms are gathered. A term may itself be a sum; only one may have a label, and only once. */
  sum(parts: Sum): Node {
    let terms = NO_TERMS;
    let { label, offset } = parts;
    for (let n = 0; n < parts.terms.length; n++) {
      const { node, times } = parts.terms[n];
      const part = sumOf(node);
      terms = added(terms, part.terms, times);
      offset = wrapped(offset + Math.imul(times, part.offset));
      label ??= part.label;
    }
    return this.gathered(terms, label, offset);
  }

  /** a + b * times, in A. */
  plus(a: Node, b: Node | number, times = 1): Node {
    if (b === 0 || (typeof b === 'object' && offsetOf(b) === 0)) {
      return a;
    }
    const left = sumOf(a);
    if (typeof b === 'number') {
      return this.gathered(left.terms, left.label, wrapped(left.offset + Math.imul(times, b)));
    }
    const right = sumOf(b);
    const offset = wrapped(left.offset + Math.imul(times, right.offset));
    return this.gathered(added(left.terms, right.terms, times), left.label ?? right.label, offset);
  }

  /** In A. It is multiplied out, unless that would make many terms. */
  product(a: Node, b: Node): Node {
    if (offsetOf(b) === 1) {
      return a;
    }
    const left = sumOf(a);
    const right = sumOf(b);
    if (left.terms.length * right.terms.length > 4) {
      return this.operate('product', a, b);
    }
    let terms = added(added(NO_TERMS, left.terms, right.offset), right.terms, left.offset);
    for (const x of left.terms) {
      for (const y of right.terms) {
        const product = sumOf(this.operate('product', x.node, y.node));
        terms = added(terms, product.terms, Math.imul(x.times, y.times));
      }
    }
    const label = right.terms.length === 0 ? left.label : undefined;
    return this.gathered(terms, label, wrapped(Math.imul(left.offset, right.offset)));
  }

  /** The low 24 bits of an integer. Sums pass through, since they wrap round alike. */
  narrow(node: Node): Node {
    if (node.kind === 'constant') {
      return this.address(Number(BigInt.asIntN(24, node.value)));
    }
    if (node.operands.length === 0) {
      return this.operate('narrow', node);
    }
    const [a, b] = node.operands;
    if (node.kind === 'load') {
      return this.load('A', a, node.alias, node.mayFault);
    }
    const operation = operationOf(node);
    if (operation === 'widen' || operation === 'widenUnsigned') {
      return a;
    }
    const isShallow =
      (operation === 'add' || operation === 'subtract') &&
      (a.operands.length < 2 || b.operands.length < 2);
    return isShallow
      ? this.plus(this.narrow(a), this.narrow(b), operation === 'add' ? 1 : -1)
      : this.operate('narrow', node);
  }

  operate(operation: Operation, a: Node, b?: Node | number | bigint): Node {
    const right = typeof b === 'object' || b === undefined ? b : this.constant(b);
    const x = constantOf(a);
    const y = right && constantOf(right);
    const folded = x === undefined || y === undefined ? undefined : FOLDS[operation]?.(x, y);
    if (folded !== undefined) {
      return this.constant(folded);
    }
    if (y === 0n && KEEP_LEFT_BESIDE_ZERO.includes(operation)) {
      return a;
    }
    if (operation === 'add' && x !== undefined && right !== undefined) {
      return this.operate('add', right, a);
    }
    if (operation === 'subtract' && y !== undefined) {
      return this.operate('add', a, -y);
    }
    if (operation === 'add' && y !== undefined && a.kind === 'bytes') {
      return this.bytes(a.label, a.offset + Number(y));
    }
    const inner =
      a.kind === 'operation' && a.operation === 'add' ? constantOf(a.operands[1]) : undefined;
    if (operation === 'add' && y !== undefined && inner !== undefined) {
      return this.operate('add', a.operands[0], inner + y);
    }
    return this.table.operation(operation, right ? [a, right] : [a]);
  }

  /** The same node with other operands. */
  rebuilt(node: Node, operands: readonly Node[]): Node {
    if (areSame(operands, node.operands)) {
      return node;
    }
    if (node.kind === 'sum') {
      const terms = node.terms.map(({ times }, n) => ({ node: operands[n], times }));
      return this.sum({ terms, label: node.label, offset: node.offset });
    }
    const a = operands[0];
    const b = secondOf(operands);
    if (node.kind === 'load') {
      return node.file === 'V'
        ? this.loadVector(a, operands[1], node.alias)
        : this.load(node.file, a, node.alias, node.mayFault);
    }
    if (node.kind !== 'operation') {
      return node;
    }
    return node.operation === 'merge'
      ? this.merge(a, operands[1], operands[2])
      : this.operate(node.operation, a, b);
  }

  /** The node with some of its parts replaced. Addresses are gathered into sums afresh. */
  substituted(
    node: Node,
    replace: (part: Node) => Node | undefined,
    done = new Map<Node, Node>(),
  ): Node {
    let result = done.get(node) ?? replace(node);
    if (result === undefined) {
      const operands = node.operands.map((operand) => this.substituted(operand, replace, done));
      const operation = operationOf(node);
      if (operation === 'narrow') {
        result = this.narrow(operands[0]);
      } else if (operation === 'product') {
        result = this.product(operands[0], operands[1]);
      } else {
        result = this.rebuilt(node, operands);
      }
    }
    done.set(node, result);
    return result;
  }

  private gathered(terms: readonly Term[], label: string | undefined, offset: number): Node {
    const isOneNode =
      terms.length === 1 && terms[0].times === 1 && offset === 0 && label === undefined;
    return isOneNode ? terms[0].node : this.table.sum(terms, label, offset);
  }
}
