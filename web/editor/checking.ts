/** Errors as you type. They have a worker of their own, so they come even while a program runs. */
import type { Order } from '../../src/workbench/editor/building.js';
import { currentOrder, findings } from '../state.js';
import { BenchClient } from '../worker/client.js';

const TYPING_MILLISECONDS = 250;
/** A build that takes longer is given up, and left for Run. */
export const LONGEST_CHECK_MILLISECONDS = 10_000;
/** In bytes. A larger file is a dataset, which is slow to copy and of no use to a build. */
const LARGEST_INCLUDE = 4_000_000;

export const checker = new BenchClient();

let timer: ReturnType<typeof setTimeout> | undefined;

export function orderToCheck(): Order {
  const { work, files, calendar } = currentOrder();
  return { work, files: files.filter(({ bytes }) => bytes.length <= LARGEST_INCLUDE), calendar };
}

export function checkSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(() => (checker.isBusy ? checkSoon() : check()), TYPING_MILLISECONDS);
}

/** For a run, whose own build finds the same errors. */
export function cancelCheck(): void {
  clearTimeout(timer);
}

function check(): void {
  const order = orderToCheck();
  checker
    .askWithin(LONGEST_CHECK_MILLISECONDS, (bench) => bench.check(order))
    .then(
      (found) => (findings.value = { ...found, source: order.work.source }),
      () => undefined,
    );
}
