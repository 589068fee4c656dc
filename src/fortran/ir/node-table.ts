/**
 * Keeps one copy of each node. Making nodes is the compiler's commonest work, so they are found by
 * a hash of numbers, and all kinds have the same fields, which the host reads much faster.
 */
import type { Alias, File, Node, Operation, Temp, Term } from './nodes.js';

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
  seenOn: object | undefined = undefined;
  value: bigint | undefined = undefined;
  temp: Temp | undefined = undefined;
  operation: Operation | undefined = undefined;
  alias: Alias | undefined = undefined;
  mayFault = false;
  terms: readonly Term[] = NOTHING;
  label: string | undefined = undefined;
  offset = 0;
  /** An earlier node with the same hash. */
  rival: AnyNode | undefined = undefined;

  constructor(kind: Node['kind'], file: File, operands: readonly Node[]) {
    this.kind = kind;
    this.file = file;
    this.operands = operands;
  }
}

export class NodeTable {
  private readonly byHash = new Map<number, AnyNode>();
  private readonly constants = new Map<bigint | number, Node>();
  private readonly temps = new Map<Temp, Node>();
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
    let node = this.temps.get(temp);
    if (node === undefined) {
      const made = new AnyNode('temp', temp.file, NOTHING);
      made.temp = temp;
      node = this.numbered(made);
      this.temps.set(temp, node);
    }
    return node;
  }

  bytes(label: string, offset: number): Node {
    const node = new AnyNode('bytes', 'S', NOTHING);
    node.label = label;
    node.offset = offset;
    return this.oneCopyOf(node);
  }

  load(file: File, operands: readonly Node[], alias: Alias, mayFault: boolean): Node {
    const node = new AnyNode('load', file, operands);
    node.alias = alias;
    node.mayFault = mayFault;
    node.canTrap = mayFault;
    return this.oneCopyOf(node);
  }

  /** The terms are gathered, and in the order of their nodes. */
  sum(terms: readonly Term[], label: string | undefined, offset: number): Node {
    const node = new AnyNode('sum', 'A', terms.map(nodeOfTerm));
    node.terms = terms;
    node.label = label;
    node.offset = offset;
    return this.oneCopyOf(node);
  }

  operation(operation: Operation, file: File, operands: readonly Node[], canTrap: boolean): Node {
    const node = new AnyNode('operation', file, operands);
    node.operation = operation;
    node.canTrap = canTrap;
    return this.oneCopyOf(node);
  }

  private oneCopyOf(node: AnyNode): Node {
    const hash = this.hashOf(node);
    node.rival = this.byHash.get(hash);
    for (let other = node.rival; other !== undefined; other = other.rival) {
      if (areEqual(node, other)) {
        return other as Node;
      }
    }
    this.byHash.set(hash, node);
    return this.numbered(node);
  }

  private hashOf({ operands, terms, label, offset }: AnyNode): number {
    let hash = offset + (label === undefined ? 0 : Math.imul(this.numberOf(label), MIXER));
    for (let n = 0; n < operands.length; n++) {
      const times = n < terms.length ? terms[n].times : 0;
      hash = Math.imul(hash ^ Math.imul(times, MIXER), MIXER) + operands[n].id + 1;
    }
    return hash & SMALL_INTEGER;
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
      const { canTrap, height } = node.operands[n];
      node.canTrap ||= canTrap;
      node.height = Math.max(node.height, height + 1);
    }
    return node as Node;
  }
}

const nodeOfTerm = ({ node }: Term): Node => node;

/** Two loads of one word are the same, even if only one of them may fault. */
function areEqual(a: AnyNode, b: AnyNode): boolean {
  if (
    a.kind !== b.kind ||
    a.file !== b.file ||
    a.operation !== b.operation ||
    a.alias !== b.alias ||
    a.label !== b.label ||
    a.offset !== b.offset ||
    a.operands.length !== b.operands.length
  ) {
    return false;
  }
  for (let n = 0; n < a.operands.length; n++) {
    if (a.operands[n] !== b.operands[n]) {
      return false;
    }
    if (a.kind === 'sum' && a.terms[n].times !== b.terms[n].times) {
      return false;
    }
  }
  return true;
}
