/** Drops the steps that set a temp which nothing of consequence ever reads. */
import { newMark } from './marks.js';
import type { Node, Temp } from './nodes.js';
import { forEachRead, forEachTemp, type Step } from './steps.js';

export function withoutDeadTemps(steps: readonly Step[], tempCount: number): Step[] {
  // By temp: whether it is needed, and until then the values that it has been given.
  const isNeeded = new Array<boolean>(tempCount).fill(false);
  const given = new Array<Node[] | undefined>(tempCount).fill(undefined);
  const waiting: Node[] = [];
  const walk = newMark();
  const need = ({ id }: Temp): void => {
    isNeeded[id] = true;
    given[id]?.forEach((value) => waiting.push(value));
    given[id] = undefined;
  };

  // Backwards, most temps are known to be needed by the time that they are set.
  for (let n = steps.length - 1; n >= 0; n--) {
    const step = steps[n];
    if (step.kind !== 'set' || isNeeded[step.temp.id]) {
      forEachRead(step, need, walk);
    } else {
      (given[step.temp.id] ??= []).push(step.value);
    }
  }
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    forEachTemp(value, need, walk);
  }
  return steps.filter((step) => step.kind !== 'set' || isNeeded[step.temp.id]);
}
