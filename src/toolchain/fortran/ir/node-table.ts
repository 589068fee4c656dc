/**
 * Hash-consing: keeps one copy of each node, so that equal expressions are the same object. Making nodes
 * is the compiler's commonest work, so they are found by a hash of numbers, and all kinds have the same
 * fields, which the host reads much faster.
 */
import type { Alias, File, Node, Sum, Temp, Term } from './nodes.js';
import { fileOf, isFloating, type Operation } from './operations.js';

const NOTHING: readonly never[] = [];
const MIXER = 1_000_003;
/** The host holds 30 bits without allocating. */
const SMALL_INTEGER = 0x3fff_ffff;

/** Has the fields of every kind of node. */
class AnyNode {
  readonly kind: Node['kind'];
  readonly file: File;
  readonly operands: readonly Node[];
  id = 0;
  canTrap = false;
  height = 0;
  varies: boolean;
  seenOn = 0;
  invariance = 0;
  memoMark = 0;
  memo: unknown = undefined;
  value: bigint | undefined = undefined;
  temp: Temp | undefined = undefined;
  operation: Operation | undefined = undefined;
  alias: Alias | undefined = undefined;
  mayFault = false;
  terms: readonly Term[] = NOTHING;
  label: string | undefined = undefined;
  offset = 0;
  asSum: Sum | undefined = undefined;
  /** An earlier node with the same hash. */
  rival: AnyNode | undefined = undefined;

  constructor(kind: Node['kind'], file: File, operands: readonly Node[]) {
    this.kind = kind;
    this.file = file;
    this.operands = operands;
    this.varies = file === 'V';
  }
}

export class NodeTable {
  /** By hash: the latest of each. */
  private readonly sums = new Map<number, AnyNode>();
  private readonly others = new Map<number, AnyNode>();
  private readonly byteAddresses = new Map<string, Node>();
  private readonly constants = new Map<bigint | number, Node>();
  private readonly temps: (Node | undefined)[] = [];
  private readonly labelNumbers = new Map<string, number>();
  private count = 0;

  constant(value: bigint): Node {
    // A number is a much quicker key than a `bigint`.
    const number = Number(value);
    const key = Number.isSafeInteger(number) ? number : value;
    let node = this.constants.get(key);
    if (node === undefined) {
      const made = new AnyNode('constant', 'S', NOTHING);
      made.value = value;
      node = this.numbered(made);
      this.constants.set(key, node);
    }
    return node;
  }

  temp(temp: Temp): Node {
    let node = this.temps[temp.id];
    if (node === undefined) {
      const made = new AnyNode('temp', temp.file, NOTHING);
      made.temp = temp;
      node = this.numbered(made);
      this.temps[temp.id] = node;
    }
    return node;
  }

  bytes(label: string, offset: number): Node {
    const key = `${label} ${offset}`;
    let node = this.byteAddresses.get(key);
    if (node === undefined) {
      const made = new AnyNode('bytes', 'S', NOTHING);
      made.label = label;
      made.offset = offset;
      node = this.numbered(made);
      this.byteAddresses.set(key, node);
    }
    return node;
  }

  /** Two loads of one word are the same, even if only one of them may fault. */
  load(file: File, operands: readonly Node[], alias: Alias, mayFault: boolean): Node {
    const hash = hashOf(operands);
    for (let node = this.others.get(hash); node !== undefined; node = node.rival) {
      if (node.alias === alias && node.file === file && areSame(node.operands, operands)) {
        return node as Node;
      }
    }
    const node = new AnyNode('load', file, operands);
    node.alias = alias;
    node.mayFault = mayFault;
    node.canTrap = mayFault;
    return this.added(node, this.others, hash);
  }

  operation(operation: Operation, operands: readonly Node[]): Node {
    const hash = hashOf(operands);
    for (let node = this.others.get(hash); node !== undefined; node = node.rival) {
      if (node.operation === operation && areSame(node.operands, operands)) {
        return node as Node;
      }
    }
    const node = new AnyNode('operation', fileOf(operation, operands), operands);
    node.operation = operation;
    node.canTrap = isFloating(operation);
    return this.added(node, this.others, hash);
  }

  /** The terms are gathered, and in the order of their nodes. */
  sum(terms: readonly Term[], label: string | undefined, offset: number): Node {
    let hash = label === undefined ? offset : mixed(this.numberOf(label), offset);
    for (let n = 0; n < terms.length; n++) {
      hash = mixed(mixed(hash, terms[n].times), terms[n].node.id);
    }
    for (let node = this.sums.get(hash); node !== undefined; node = node.rival) {
      if (node.offset === offset && node.label === label && areSameTerms(node.terms, terms)) {
        return node as Node;
      }
    }
    const node = new AnyNode('sum', 'A', terms.map(nodeOfTerm));
    node.terms = terms;
    node.label = label;
    node.offset = offset;
    return this.added(node, this.sums, hash);
  }

  private added(node: AnyNode, byHash: Map<number, AnyNode>, hash: number): Node {
    node.rival = byHash.get(hash);
    byHash.set(hash, node);
    return this.numbered(node);
  }

  private numberOf(label: string): number {
    let number = this.labelNumbers.get(label);
    if (number === undefined) {
      number = this.labelNumbers.size + 1;
      this.labelNumbers.set(label, number);
    }
    return number;
  }

  private numbered(node: AnyNode): Node {
    node.id = this.count++;
    for (let n = 0; n < node.operands.length; n++) {
      const { canTrap, height, varies } = node.operands[n];
      node.canTrap ||= canTrap;
      node.varies ||= varies;
      node.height = Math.max(node.height, height + 1);
    }
    return node as Node;
  }
}

const nodeOfTerm = ({ node }: Term): Node => node;

function mixed(hash: number, number: number): number {
  return (Math.imul(hash, MIXER) + number + 1) & SMALL_INTEGER;
}

function hashOf(operands: readonly Node[]): number {
  let hash = 0;
  for (let n = 0; n < operands.length; n++) {
    hash = mixed(hash, operands[n].id);
  }
  return hash;
}

export function areSame(a: readonly Node[], b: readonly Node[]): boolean {
  let n = 0;
  while (n < a.length && n < b.length && a[n] === b[n]) {
    n++;
  }
  return n === a.length && n === b.length;
}

/** A sum's terms are always in one order. */
export function areSameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  let n = 0;
  while (n < a.length && n < b.length && a[n].node === b[n].node && a[n].times === b[n].times) {
    n++;
  }
  return n === a.length && n === b.length;
}
