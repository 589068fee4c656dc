/**
 * What a pass has learnt of a node is kept in the node, which is quicker than a Map.
 * Nothing need be wiped afterwards, because each use has a mark of its own to know its notes by.
 */
import type { Node } from './nodes.js';

let lastMark = 0;

/** A number above zero that has not been given before. */
export function newMark(): number {
  return ++lastMark;
}

/** A node has room for one entry, so only one of these may be in use at a time. */
export class NodeMemo<Value> {
  private mark = newMark();

  get(node: Node): Value | undefined {
    return node.memoMark === this.mark ? (node.memo as Value) : undefined;
  }

  set(node: Node, value: Value): void {
    node.memoMark = this.mark;
    node.memo = value;
  }

  clear(): void {
    this.mark = newMark();
  }
}
