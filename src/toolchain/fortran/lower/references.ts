/** Variables, array elements and substrings: their addresses, and reading and writing them. */
import { constantOf, type Node } from '../ir/nodes.js';
import type { Expression, Reference, Variable } from '../program.js';
import { perWord, type Words, wordsOfType } from './arithmetic.js';
import { integer } from './expressions.js';
import { integerLess } from './integers.js';
import { fail } from './io.js';
import type { Dimension, Lowering } from './lowering.js';

export function wholeOf(l: Lowering, variable: Variable): Reference {
  return { kind: 'reference', type: variable.type, variable, subscripts: [], span: l.span };
}

/** An integer in A. A subscript needs only 24 bits, so it can use the address multiplier. */
export function index(l: Lowering, expression: Expression): Node {
  const { nodes: n } = l;
  if (
    expression.kind === 'operation' &&
    ['add', 'subtract', 'multiply'].includes(expression.operator)
  ) {
    const [a, b] = expression.operands.map((operand) => index(l, operand));
    return expression.operator === 'multiply'
      ? n.product(a, b)
      : n.plus(a, b, expression.operator === 'add' ? 1 : -1);
  }
  return n.narrow(integer(l, expression));
}

/** In A. One that is not known counts as 1. */
function extentOf({ nodes: n }: Lowering, { lower, upper = lower }: Dimension): Node {
  return n.plus(n.plus(n.narrow(upper), n.narrow(lower), -1), 1);
}

/** In A. */
export function elementCount(l: Lowering, variable: Variable): Node {
  const { nodes: n } = l;
  return l
    .placeOf(variable)
    .dimensions.reduce(
      (count, dimension) => n.product(count, extentOf(l, dimension)),
      n.address(1),
    );
}

/** In A: how many elements come before this one. `offsets` gets each subscript less its lower bound. */
export function elementNumber(
  l: Lowering,
  { variable, subscripts, span }: Reference,
  offsets: Node[] = [],
): Node {
  const { nodes: n } = l;
  const { dimensions, pointer } = l.placeOf(variable);
  let number = n.address(0);
  let stride = n.address(1);

  subscripts.forEach((subscript, place) => {
    const dimension = dimensions[place];
    const value = l.options.checkBounds ? l.pinned(integer(l, subscript)) : undefined;
    if (value !== undefined) {
      // Before there was a *, a dummy array's last bound was written as 1.
      const isOpen =
        pointer !== undefined &&
        place === subscripts.length - 1 &&
        dimension.upper &&
        constantOf(dimension.upper) === 1n;
      const which = subscripts.length > 1 ? `subscript ${place + 1}` : 'the subscript';
      checkRange(
        l,
        `${which} of ${variable.name}`,
        value,
        isOpen ? { ...dimension, upper: undefined } : dimension,
        span,
      );
    }
    const offset = n.plus(
      value ? n.narrow(value) : index(l, subscript),
      n.narrow(dimension.lower),
      -1,
    );
    offsets.push(offset);
    number = n.plus(number, n.product(offset, stride));
    stride = n.product(stride, extentOf(l, dimension));
  });
  return number;
}

export function checkRange(
  l: Lowering,
  what: string,
  value: Node,
  { lower, upper }: Dimension,
  span: Reference['span'],
): void {
  const isBelow = integerLess(l, value, lower);
  const isOutside = upper ? l.nodes.operate('or', isBelow, integerLess(l, upper, value)) : isBelow;
  if ((constantOf(isOutside) ?? -1n) >= 0n) {
    return;
  }
  const [within, statement] = [l.labels.next('L'), l.span];
  l.branch('P', isOutside, within);
  l.span = span;
  fail(l, [`${what} is `, value, ', outside its bounds ', lower, ':', upper ?? '*']);
  l.span = statement;
  l.place(within);
}

/** The word address of a variable or an element. It is not for characters. */
export function addressOf(l: Lowering, reference: Reference): Node {
  const { nodes: n } = l;
  const { variable, span } = reference;
  const place = l.placeOf(variable);
  const base = place.address ?? (place.pointer ? n.temp(place.pointer) : n.address(0, place.label));
  const size = wordsOfType(variable.type);
  const subscripts: Node[] = [];
  const isElement = reference.subscripts.length > 0;
  const address = isElement ? n.plus(base, elementNumber(l, reference, subscripts), size) : base;
  for (let word = 0; word < size && l.loopDepth > 0; word++) {
    l.elements.set(n.plus(address, word), { place, subscripts, name: variable.name, span });
  }
  return address;
}

export function read(l: Lowering, reference: Reference): Words {
  const { nodes: n } = l;
  const { variable, subscripts } = reference;
  const { temps, alias, value, address: given } = l.placeOf(variable);
  if (value !== undefined) {
    return value;
  }
  const loopIndex = l.loopIndexes.get(variable);
  const registers = loopIndex ? [loopIndex] : temps;
  if (registers !== undefined) {
    return registers.map((temp) => n.temp(temp));
  }
  const address = addressOf(l, reference);
  const mayFault = subscripts.length > 0 || given?.kind === 'temp';
  return perWord(variable.type, (word) => n.load('S', n.plus(address, word), alias, mayFault));
}

export function write(l: Lowering, reference: Reference, value: Words): void {
  const { temps, alias } = l.placeOf(reference.variable);
  // The second word must not see the first already changed.
  const words = value.length > 1 ? value.map((word) => l.pinned(word)) : value;
  if (temps !== undefined) {
    temps.forEach((temp, word) => l.set(temp, words[word]));
    return;
  }
  const address = addressOf(l, reference);
  words.forEach((word, offset) => l.store(l.nodes.plus(address, offset), word, alias));
}

/** Puts a variable that is kept in registers in its memory, for another routine to see. */
export function copyOut(l: Lowering, variable: Variable): void {
  const { temps = [], label, alias } = l.placeOf(variable);
  temps.forEach((temp, word) => l.store(l.nodes.address(word, label), l.nodes.temp(temp), alias));
}

export function copyIn(l: Lowering, variable: Variable): void {
  const { temps = [], label, alias } = l.placeOf(variable);
  if (!l.loopIndexes.has(variable)) {
    temps.forEach((temp, word) =>
      l.set(temp, l.nodes.load('S', l.nodes.address(word, label), alias)),
    );
  }
}
