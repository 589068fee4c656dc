/**
 * Lays out COMMON and EQUIVALENCE. Variables that must lie at fixed distances from each other form a
 * group: a COMMON block starts as one, and each EQUIVALENCE joins two. Each group becomes an area.
 */
import type { Variable } from '../../program.js';
import { checkConstantInteger } from '../expressions/check.js';
import { checkReference } from '../expressions/names.js';
import { fail } from '../problems.js';
import { spanOf } from '../reading/source-statement.js';
import { bytesOf, demandOwnStorage, newArea, type Scope, WORD_BYTES } from '../scope.js';
import type { Node } from '../syntax/expressions.js';
import type { Name } from '../syntax/scanner.js';
import { extentOf, shapeArray, sizeInBytes } from './shapes.js';
import type { Specifications } from './specifications.js';

interface Group {
  commonName: string | undefined;
  members: Member[];
}

interface Member {
  variable: Variable;
  at: Name;
  group: Group;
  /** From the start of a COMMON block, or from anywhere in another group. */
  byte: number;
}

/** A byte within a member. */
interface Point {
  member: Member;
  offset: number;
}

export function layOutStorage(scope: Scope, specifications: Specifications): void {
  const { problems } = scope;
  for (const name of specifications.arrays) {
    problems.attempt(() => shapeArray(scope, name));
  }
  const layout = new Layout(scope);
  specifications.commons.forEach((names, block) => layout.addCommon(block, names));
  for (const nodes of specifications.equivalences) {
    problems.attempt(() => layout.addEquivalence(nodes));
  }
  layout.finish();
  // What the back end takes for shared, it keeps in memory.
  for (const name of specifications.volatiles) {
    problems.attempt(() => (scope.variableOf(scope.lookUp(name), name).isShared = true));
  }
}

class Layout {
  private readonly scope: Scope;
  private readonly members = new Map<Variable, Member>();

  constructor(scope: Scope) {
    this.scope = scope;
  }

  addCommon(commonName: string, names: readonly Name[]): void {
    const group: Group = { commonName, members: [] };
    let byte = 0;
    for (const name of names) {
      this.scope.problems.attempt(() => {
        const variable = this.variableOf(name, 'COMMON');
        byte = isAligned(variable, byte) ? byte : Math.ceil(byte / WORD_BYTES) * WORD_BYTES;
        variable.span = spanOf(name);
        this.add({ variable, at: name, group, byte });
        byte += sizeInBytes(variable);
      });
    }
  }

  addEquivalence(nodes: readonly Node[]): void {
    const [first, ...others] = nodes.map((node) => this.pointOf(node));
    others.forEach((other, index) => join(first, other, nodes[index + 1]));
  }

  finish(): void {
    for (const group of new Set(Array.from(this.members.values(), (member) => member.group))) {
      const origin = group.commonName === undefined ? originOf(group) : 0;
      const end = group.members.reduce(
        (most, { variable, byte }) => Math.max(most, byte + sizeInBytes(variable)),
        origin,
      );
      const area = newArea(end - origin, group.commonName);
      for (const { variable, byte, at } of group.members) {
        variable.storage = { area, byte: byte - origin };
        variable.isShared = group.commonName !== undefined || group.members.length > 1;
        if (!isAligned(variable, byte - origin)) {
          const message = `EQUIVALENCE puts ${variable.name} in the middle of a word`;
          this.scope.problems.error(at, message);
        }
      }
    }
  }

  private add(member: Member): Member {
    member.group.members.push(member);
    this.members.set(member.variable, member);
    return member;
  }

  private variableOf(name: Name, statement: string): Variable {
    const declaration = this.scope.lookUp(name);
    demandOwnStorage(declaration, name, statement);
    return this.scope.variableOf(declaration, name);
  }

  private pointOf(node: Node): Point {
    const { scope } = this;
    if (node.kind !== 'name') {
      fail(node, 'only variables, array elements and substrings can be in EQUIVALENCE');
    }
    const variable = this.variableOf(node, 'EQUIVALENCE');
    const member =
      this.members.get(variable) ??
      this.add({ variable, at: node, group: { commonName: undefined, members: [] }, byte: 0 });
    // FORTRAN 66 let one subscript count through an array of several dimensions.
    if (variable.bounds.length > 1 && node.lists.length === 1 && node.lists[0].length === 1) {
      const element = checkConstantInteger(scope, node.lists[0][0], 'a subscript');
      return { member, offset: (element - 1) * bytesOf(variable) };
    }
    const { offset } = extentOf(checkReference(scope, scope.lookUp(node), node), node);
    return { member, offset };
  }
}

function isAligned({ type }: Variable, byte: number): boolean {
  return type === 'character' || byte % WORD_BYTES === 0;
}

/** The lowest byte of a group, or a little lower if that puts its numbers at the starts of words. */
function originOf({ members }: Group): number {
  const lowest = members.reduce((least, { byte }) => Math.min(least, byte), Infinity);
  const anchor = members.find(({ variable }) => variable.type !== 'character')?.byte ?? lowest;
  return anchor - Math.ceil((anchor - lowest) / WORD_BYTES) * WORD_BYTES;
}

function join(a: Point, b: Point, at: Node): void {
  const names = `${a.member.variable.name} and ${b.member.variable.name}`;
  const weight = ({ member: { group } }: Point): number =>
    group.commonName === undefined ? group.members.length : Infinity;
  const [staying, moving] = weight(a) >= weight(b) ? [a, b] : [b, a];
  const { group } = staying.member;
  const { commonName, members } = moving.member.group;
  const distance = staying.member.byte + staying.offset - moving.member.byte - moving.offset;

  if (group === moving.member.group) {
    if (distance !== 0) {
      fail(at, `${names} already lie at another distance from each other`);
    }
    return;
  }
  if (commonName !== undefined) {
    fail(at, `${names} are in different COMMON blocks, which cannot share storage`);
  }
  if (group.commonName !== undefined && members.some(({ byte }) => byte + distance < 0)) {
    fail(at, 'this EQUIVALENCE would extend a COMMON block before its start');
  }
  for (const member of members) {
    member.group = group;
    member.byte += distance;
    group.members.push(member);
  }
}
