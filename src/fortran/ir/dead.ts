/** Drops the steps that set a temp which nothing of consequence ever reads. */
import type { Node, Temp } from './nodes.js';
import { forEachTemp, nodesOf, type Step } from './steps.js';

export function withoutDeadTemps(steps: readonly Step[]): Step[] {
  const values = new Map<Temp, Node[]>();
  const needed = new Set<Temp>();
  const walk = {};
  const need = (temp: Temp): void => void needed.add(temp);
  for (const step of steps) {
    if (step.kind !== 'set') {
      forEachTemp(nodesOf(step), need, walk);
    } else if (values.has(step.temp)) {
      values.get(step.temp)?.push(step.value);
    } else {
      values.set(step.temp, [step.value]);
    }
  }
  // A loop over a Set also visits what is added during the loop.
  needed.forEach((temp) => forEachTemp(values.get(temp) ?? [], need, walk));
  return steps.filter((step) => step.kind !== 'set' || needed.has(step.temp));
}
