/** Character expressions. A value is the byte address of some characters, and their count. */
import { type Alias, constantOf, type Node } from '../ir/nodes.js';
import type { Expression, Reference } from '../program.js';
import { callProcedure } from './calls.js';
import { bind, integer } from './expressions.js';
import { signMask } from './integers.js';
import { fail } from './io.js';
import type { Lowering } from './lowering.js';
import { checkRange, elementNumber } from './references.js';

export interface Text {
  address: Node;
  length: Node;
  /** The alias of the words that hold it, if a plain store can change them. */
  alias?: Alias;
  /** Its first character, if that is known without a look at memory. */
  code?: Node;
}

/** The room for a result whose length is not known until the program runs. */
const LONGEST_TEMPORARY = 4096;
const ADDRESS_BITS = 24;

/** What is passed for a string: the byte in 3 bits, the length in 37, and the word's address in 24. */
export function descriptorOf({ nodes: n }: Lowering, { address, length }: Text): Node {
  const rotated = n.operate(
    'or',
    n.operate('shiftLeft', address, 61),
    n.operate('shiftRight', address, 3),
  );
  return n.operate('or', rotated, n.operate('shiftLeft', length, ADDRESS_BITS));
}

function textOfDescriptor({ nodes: n }: Lowering, descriptor: Node): Text {
  const word = n.operate('and', descriptor, 2 ** ADDRESS_BITS - 1);
  return {
    address: n.operate(
      'or',
      n.operate('shiftLeft', word, 3),
      n.operate('shiftRight', descriptor, 61),
    ),
    length: n.operate('shiftRight', n.operate('shiftLeft', descriptor, 3), ADDRESS_BITS + 3),
  };
}

/** With `isCopied`, the value is sure to be in a place of its own. */
export function characters(l: Lowering, expression: Expression, isCopied = false): Text {
  const { nodes: n } = l;
  switch (expression.kind) {
    case 'string': {
      const { text } = expression;
      return {
        address: n.bytes(l.data.string(text), 0),
        length: n.constant(text.length),
        code: n.constant(`${text} `.charCodeAt(0)),
      };
    }
    case 'reference':
      return isCopied
        ? joined(l, [textOfReference(l, expression)])
        : textOfReference(l, expression);
    case 'call': {
      const result = temporary(l, expression.length ?? LONGEST_TEMPORARY);
      callProcedure(l, expression.procedure, expression.args, 0, result);
      return result;
    }
    case 'let':
      bind(l, expression);
      return characters(l, expression.result, true);
    case 'operation':
      return expression.operator === 'character'
        ? ofCode(l, integer(l, expression.operands[0]))
        : joined(
            l,
            piecesOf(expression).map((piece) => characters(l, piece)),
          );
    case 'constant':
      throw new Error('A number has no value as a string');
  }
}

function piecesOf(expression: Expression): readonly Expression[] {
  const isJoin = expression.kind === 'operation' && expression.operator !== 'character';
  return isJoin ? expression.operands.flatMap(piecesOf) : [expression];
}

export function lengthOf(l: Lowering, expression: Expression): Node {
  const lengths = piecesOf(expression).map((piece) => characters(l, piece).length);
  return lengths.reduce((a, b) => l.nodes.operate('add', a, b));
}

/** For a whole array, it is the first element. */
export function textOfReference(l: Lowering, reference: Reference): Text {
  const { nodes: n } = l;
  const { variable, substring, span } = reference;
  const { pointer, label = '', byte, alias } = l.placeOf(variable);
  const given = pointer && textOfDescriptor(l, n.temp(pointer));
  const length =
    variable.length === undefined && given ? given.length : n.constant(variable.length ?? 0);
  const offset = n.product(elementNumber(l, reference), n.narrow(length));
  const isConstant = offset.kind === 'sum' && offset.terms.length === 0;
  const address = n.operate(
    'add',
    given?.address ?? n.bytes(label, byte),
    isConstant ? offset.offset : n.operate('widen', offset),
  );
  if (substring === undefined) {
    return { address, length, alias };
  }

  const first = substring.first ? integer(l, substring.first) : n.constant(1);
  const last = substring.last ? integer(l, substring.last) : length;
  const skipped = n.operate('subtract', first, 1);
  if (l.options.checkBounds) {
    checkRange(
      l,
      `the start of a substring of ${variable.name}`,
      first,
      { lower: n.constant(1), upper: n.operate('add', length, 1) },
      span,
    );
    checkRange(
      l,
      `the end of a substring of ${variable.name}`,
      last,
      { lower: skipped, upper: length },
      span,
    );
  }
  const count = first === last ? n.constant(1) : n.operate('subtract', last, skipped);
  return {
    address: n.operate('add', address, skipped),
    length: n.operate('andNot', count, signMask(n, count)),
    alias,
  };
}

function temporary(l: Lowering, length: number): Text {
  const label = l.data.reserve(Math.max(1, Math.ceil(length / 8)));
  return { address: l.nodes.bytes(label, 0), length: l.nodes.constant(length) };
}

function ofCode(l: Lowering, value: Node): Text {
  const { nodes: n } = l;
  const [label, alias] = [l.data.reserve(1), {}];
  const code = l.pinned(n.operate('and', value, 0xff));
  l.store(n.address(0, label), n.operate('shiftLeft', code, 56), alias);
  return { address: n.bytes(label, 0), length: n.constant(1), alias, code };
}

/** It is made apart, since a piece may overlap the place that it is going to. */
function joined(l: Lowering, pieces: readonly Text[]): Text {
  const { nodes: n } = l;
  const length = l.pinned(
    pieces.map((piece) => piece.length).reduce((a, b) => n.operate('add', a, b)),
  );
  const room = temporary(l, Number(constantOf(length) ?? LONGEST_TEMPORARY));
  if (length.kind !== 'constant') {
    const fits = l.labels.next('L');
    l.branch('P', n.operate('subtract', room.length, length), fits);
    fail(l, [
      'a string expression has ',
      length,
      ` characters, and one of unknown length can have ${LONGEST_TEMPORARY}`,
    ]);
    l.place(fits);
  }
  pieces.reduce(
    (rest, piece) => l.library('CHPUT', [...rest, piece.address, piece.length], 2, false),
    [room.address, room.length],
  );
  return { address: room.address, length };
}

export function firstCode({ nodes: n }: Lowering, { address, alias = {}, code }: Text): Node {
  if (code !== undefined) {
    return code;
  }
  const isStatic = address.kind === 'bytes';
  const wordAddress = isStatic
    ? n.address(address.offset >> 3, address.label)
    : n.narrow(n.operate('shiftRight', address, 3));
  const bits = isStatic
    ? n.constant(8 * (address.offset & 7))
    : n.narrow(n.operate('shiftLeft', n.operate('and', address, 7), 3));
  return n.operate(
    'shiftRight',
    n.operate('shiftLeft', n.load('S', wordAddress, alias, true), bits),
    56,
  );
}

export function assignCharacters(l: Lowering, target: Reference, { address, length }: Text): void {
  const to = textOfReference(l, target);
  l.library('CHMOVE', [to.address, to.length, address, length], 0, false);
}
