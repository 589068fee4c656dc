/** The worker: the same library as the command's, behind messages. */
import { expose } from 'comlink';
import type { WorkbenchHost } from '../../src/workbench/running/page-connection.js';
import { Workbench } from '../../src/workbench/workbench.js';

/** A timer would do, but browsers hold those back by 4 ms, or by a second in a hidden tab. */
const turns = new MessageChannel();
let listener: WorkbenchHost['tell'] | undefined;

const bench = new Workbench({
  milliseconds: () => performance.now(),
  takeTurn: () =>
    new Promise((resolve) => {
      turns.port1.onmessage = () => resolve();
      turns.port2.postMessage(undefined);
    }),
  tell: async (news) => listener?.(news),
});

const served = Object.assign(bench, {
  listen(tell: WorkbenchHost['tell']): void {
    listener = tell;
  },
});

export type Served = typeof served;
expose(served);
