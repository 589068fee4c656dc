/** DO loops, and the implied ones of I/O lists. The count of trips is fixed before the first. */
import { constantOf, type Node } from '../ir/nodes.js';
import type { LoopControl } from '../program.js';
import { arithmetic, converted, type Words } from './arithmetic.js';
import { words } from './expressions.js';
import { integerDivision, integerLess, negated } from './integers.js';
import type { Lowering } from './lowering.js';
import { read, wholeOf, write } from './references.js';

export function lowerLoop(
  l: Lowering,
  control: LoopControl,
  directives: readonly string[],
  lowerBody: () => void,
): void {
  const { nodes: n, span } = l;
  const { variable } = control;
  const whole = wholeOf(l, variable);
  const [first, last, step] = [control.first, control.last, control.step].map((part) =>
    words(l, part).map((word) => l.pinned(word)),
  );
  const past = l.labels.next('L');
  write(l, whole, first);

  const trips = tripsOrSkip(l, control, [first, last, step], past);
  const { temps } = l.placeOf(variable);
  const temp =
    variable.type === 'integer' && l.options.optimize !== false
      ? (temps?.at(0) ?? l.newTemp('S'))
      : undefined;
  if (temp === undefined) {
    const body = l.collect(() => {
      lowerBody();
      l.span = span;
      write(l, whole, arithmetic(l, 'add', variable.type, read(l, whole), step));
    });
    l.emit({ kind: 'loop', trips, body, directives });
    l.place(past);
    return;
  }

  // A variable in COMMON, or a dummy argument, gets a copy of an index that is kept in a register.
  const copy = (): void => (temps ? undefined : write(l, whole, [n.temp(temp)]));
  l.set(temp, first[0]);
  l.loopIndexes.set(variable, temp);
  const body = l.collect(() => {
    copy();
    lowerBody();
  });
  l.loopIndexes.delete(variable);
  l.span = span;
  l.emit({ kind: 'loop', trips, index: { temp, step: step[0] }, body, directives });
  copy();
  l.place(past);
}

/** Branches to `past` if there are none. */
function tripsOrSkip(
  l: Lowering,
  { variable: { type } }: LoopControl,
  [first, last, step]: Words[],
  past: string,
): Node {
  const { nodes: n } = l;
  const stride = type === 'integer' ? constantOf(step[0]) : undefined;
  if (stride !== undefined && stride !== 0n) {
    const [low, high] = stride > 0n ? [first[0], last[0]] : [last[0], first[0]];
    l.branch('M', integerLess(l, high, low), past);
    const [distance, size] = [n.operate('subtract', high, low), stride > 0n ? stride : -stride];
    const known = constantOf(distance);
    const whole =
      size === 1n
        ? distance
        : known === undefined
          ? integerDivision(l, distance, n.constant(size))[0]
          : n.constant(known / size);
    return l.pinned(n.operate('add', whole, 1));
  }
  const reach = arithmetic(l, 'add', type, arithmetic(l, 'subtract', type, last, first), step);
  const trips = l.pinned(
    converted(l, type, 'integer', arithmetic(l, 'divide', type, reach, step))[0],
  );
  l.branch('P', negated(n, trips), past);
  return trips;
}
