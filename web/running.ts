/** Asks the machine's worker for one thing at a time, and puts its answers in the page's state. */
import { batch } from '@preact/signals';
import { formatDiagnostic } from '../src/base/source/diagnostics.js';
import type { News } from '../src/workbench/running/page-connection.js';
import type { Move, Pause } from '../src/workbench/running/session.js';
import { screen } from './console/screen.js';
import { cancelCheck } from './editor/checking.js';
import { takeChanges } from './held-files.js';
import * as state from './state.js';
import { Abandoned, BenchClient } from './worker/client.js';

/** A worker that has not heard Stop by then is stuck, as in a macro that expands without end. */
const PATIENCE_MILLISECONDS = 2000;

export const machine = new BenchClient(hear);

let queue: Promise<void> = Promise.resolve();
/** Counts of the presses of Stop and of Run, by which a task knows that it is no longer wanted. */
let stops = 0;
let runs = 0;

async function hear({ lines, files, clock, awaitsInput }: News): Promise<void> {
  state.progress.value = { clock, awaitsInput };
  state.isConversing.value ||= awaitsInput;
  takeChanges(files);
  await screen.print(lines);
}

/** Does a task after those before it, unless Stop comes first. */
export function enqueue(
  activity: state.Activity,
  task: (isStopped: () => boolean) => Promise<void>,
): Promise<void> {
  const stopsBefore = stops;
  const isStopped = (): boolean => stops !== stopsBefore;
  queue = queue.then(async () => {
    if (!isStopped()) {
      state.activity.value = activity;
      await task(isStopped).catch(showFailure);
      state.activity.value = undefined;
    }
  });
  return queue;
}

export function isRefusal(error: unknown): error is Error {
  return error instanceof Error && error.name === 'RequestError';
}

function showFailure(error: unknown): void {
  if (error instanceof Abandoned) {
    forgetRun();
  } else if (isRefusal(error)) {
    state.notice.value = `That cannot be done: ${error.message}.`;
  } else {
    state.notice.value = `cray1 itself has failed, which is a bug: ${String(error)}`;
  }
}

export function stop(): void {
  stops++;
  if (machine.isBusy) {
    // The task that was cut short reports any failure.
    machine.askWithin(PATIENCE_MILLISECONDS, (bench) => bench.stop()).catch(() => undefined);
  }
}

function forgetRun(): void {
  batch(() => {
    state.loaded.value = undefined;
    state.pause.value = undefined;
    state.contents.value = undefined;
    state.profile.value = undefined;
    state.recording.value = undefined;
    state.progress.value = { clock: 0, awaitsInput: false };
    state.litLines.value = {};
  });
}

export function run(start: 'job' | 'monitor' = 'job'): Promise<void> {
  runs++;
  stop();
  return enqueue('running', async (isStopped) => {
    const order = state.currentOrder();
    forgetRun();
    screen.clear();
    state.isConversing.value = start === 'monitor';
    state.order.value = order;
    cancelCheck();

    const loaded = await machine.ask((bench) => bench.load(order, start));
    state.loaded.value = loaded;
    state.findings.value = { ...loaded, source: order.work.source };
    await screen.remark(loaded.diagnostics.map(formatDiagnostic));
    if (loaded.isReady) {
      await runTo(isStopped() ? 'start' : 'next stop');
    }
  });
}

export function resume(to: 'next stop' | 'previous stop'): Promise<void> {
  return enqueue('running', () => runTo(to));
}

async function runTo(to: 'start' | 'next stop' | 'previous stop'): Promise<void> {
  const runsBefore = runs;
  const { reason, problem, scene, missingDatasets } = await moveNow({ to });
  if (runs !== runsBefore) {
    return;
  }
  const hasEnded = reason === 'exit' || reason === 'abort';
  const missing = missingDatasets.map((name) => `note: there was no file for the dataset ${name}`);
  await screen.remark([
    ...(problem ? [formatDiagnostic(problem)] : []),
    ...(hasEnded ? missing : []),
  ]);

  state.activity.value = 'recording';
  const { from } = state.work.value.settings;
  // The label that the timeline opened at may have gone in an edit.
  await recordNow(reason === 'exit' ? from : String(scene.clock)).catch((error: unknown) =>
    isRefusal(error) ? recordNow('') : Promise.reject(error),
  );
}

export function show(pause: Pause): void {
  batch(() => {
    state.pause.value = pause;
    state.contents.value = {
      now: pause.contents,
      before: state.contents.value?.now ?? pause.contents,
    };
  });
}

export async function moveNow(move: Move): Promise<Pause> {
  const pause = await machine.ask((bench) => bench.move(move));
  show(pause);
  return pause;
}

async function recordNow(from: string): Promise<void> {
  state.profile.value = await machine.ask((bench) => bench.profile());
  const recording = await machine.ask((bench) => bench.record(from));
  state.recording.value = recording ?? state.recording.value;
}

export function record(from: string): Promise<void> {
  return enqueue('recording', () => recordNow(from));
}

/** Steps can take a run further than its timeline and its profile. */
export function catchUp(): void {
  const { pause, recording, isAtRest } = state;
  if (isAtRest.value && pause.value?.totals.clocks !== recording.value?.runClocks) {
    void record(String(pause.value?.scene.clock));
  }
}
