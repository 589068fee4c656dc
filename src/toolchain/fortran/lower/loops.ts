/** DO loops, and the implied ones of I/O lists. The count of trips is fixed before the first. */
import { constantOf, type Node } from '../ir/nodes.js';
import type { Directives, LoopControl } from '../program.js';
import { arithmetic, converted, type Words } from './arithmetic.js';
import { words } from './expressions.js';
import { integerDivision, integerLess, negated } from './integers.js';
import type { Lowering } from './lowering.js';
import { read, wholeOf, write } from './references.js';

/** An implied loop has no directives. */
export function lowerLoop(
  l: Lowering,
  control: LoopControl,
  directives: Directives | undefined,
  lowerBody: () => void,
): void {
  const { nodes: n, span } = l;
  const { variable } = control;
  const whole = wholeOf(l, variable);
  const { temps } = l.placeOf(variable);
  const temp =
    variable.type === 'integer' && l.options.optimize !== false
      ? (temps?.at(0) ?? l.newTemp('S'))
      : undefined;
  const past = l.labels.next('L');
  const stepsBefore = l.steps.length;
  const written = [control.first, control.last, control.step].map((part) => {
    const value = words(l, part);
    return { value, pinned: value.map((word) => l.pinned(word)) };
  });
  const [first, last, step] = written.map(({ pinned }) => pinned);
  const isPlain = l.steps.slice(stepsBefore).every(({ kind }) => kind === 'set');

  write(l, whole, first);
  const trips = tripsOrSkip(l, control, [first, last, step], past);
  if (temp !== undefined && temps === undefined) {
    l.set(temp, first[0]);
  }
  const setUp = l.steps.splice(stepsBefore);

  // A variable in COMMON, or a dummy argument, gets a copy of an index that is kept in a register.
  const copy = (): void => (temp && !temps ? write(l, whole, [n.temp(temp)]) : undefined);
  const [inlinedOutside, inlined] = [l.inlined, new Set<string>()];
  l.inlined = inlined;
  l.loopDepth++;
  if (temp !== undefined) {
    l.loopIndexes.set(variable, temp);
  }
  const body = l.collect(() => {
    copy();
    lowerBody();
    l.span = span;
    if (temp === undefined) {
      write(l, whole, arithmetic(l, 'add', variable.type, read(l, whole), step));
    }
  });
  l.loopIndexes.delete(variable);
  l.loopDepth--;
  l.inlined = inlinedOutside;
  const finish = l.collect(() => {
    copy();
    l.place(past);
  });

  const bounds = isPlain ? ([written[0].value[0], written[1].value[0]] as const) : undefined;
  const index = temp && { temp, step: step[0], bounds };
  const isReported = directives !== undefined && l.inlining === undefined;
  l.emit({ kind: 'loop', setUp, trips, index, body, finish, directives, isReported, inlined });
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
