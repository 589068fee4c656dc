/** The page's end of a worker. One that has stopped answering can be ended, and another takes its place. */
import { proxy, type Remote, wrap } from 'comlink';
import type { WorkbenchHost } from '../../src/workbench/running/page-connection.js';
import type { Served } from './worker.js';

export type Bench = Remote<Served>;

/** The worker was ended before it could answer. */
export class Abandoned extends Error {}

export class BenchClient {
  private readonly tell: WorkbenchHost['tell'] | undefined;
  private live: { worker: Worker; bench: Bench } | undefined;
  private readonly unanswered = new Set<(error: Error) => void>();

  constructor(tell?: WorkbenchHost['tell']) {
    this.tell = tell;
  }

  get isBusy(): boolean {
    return this.unanswered.size > 0;
  }

  ask<Answer>(question: (bench: Bench) => Promise<Answer>): Promise<Answer> {
    const { bench } = (this.live ??= this.start());
    return new Promise((resolve, reject) => {
      this.unanswered.add(reject);
      question(bench)
        .finally(() => this.unanswered.delete(reject))
        .then(resolve, reject);
    });
  }

  /** Ends the worker unless the answer comes in time. */
  async askWithin<Answer>(
    milliseconds: number,
    question: (bench: Bench) => Promise<Answer>,
  ): Promise<Answer> {
    const timer = setTimeout(() => this.end(new Abandoned()), milliseconds);
    try {
      return await this.ask(question);
    } finally {
      clearTimeout(timer);
    }
  }

  private start(): { worker: Worker; bench: Bench } {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const bench = wrap<Served>(worker);
    worker.onerror = ({ message }) => this.end(new Error(message ?? 'its worker could not start'));
    if (this.tell !== undefined) {
      void bench.listen(proxy(this.tell));
    }
    return { worker, bench };
  }

  private end(reason: Error): void {
    this.live?.worker.terminate();
    this.live = undefined;
    this.unanswered.forEach((reject) => reject(reason));
    this.unanswered.clear();
  }
}
