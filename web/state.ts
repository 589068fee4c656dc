/** All that the page knows. Views read these signals; running.ts, keeping.ts and files.ts write them. */
import { computed, signal } from '@preact/signals';
import { localCalendarOf } from '../src/base/source/calendar.js';
import type { Profile } from '../src/inspect/analysis/profile/profile.js';
import type { RunTotals } from '../src/inspect/analysis/report.js';
import type { Findings, Order } from '../src/workbench/editor/building.js';
import type { Pause } from '../src/workbench/running/session.js';
import type { HeldFile } from '../src/workbench/storage/folder.js';
import type { Work } from '../src/workbench/storage/work.js';
import type { Contents } from '../src/workbench/views/contents.js';
import type { Recording } from '../src/workbench/views/recording.js';
import type { Loaded } from '../src/workbench/workbench.js';
import { FIRST_EXAMPLE } from './examples.js';

export const TABS = ['Timeline', 'Machine', 'Results'] as const;
export type Tab = (typeof TABS)[number];

export type Activity = 'running' | 'stepping' | 'animating' | 'recording' | 'measuring';

export interface PinnedRun {
  title: string;
  totals: RunTotals;
  profile: Profile | undefined;
  recording: Recording;
}

// What the user has given.

/** As it was when it was opened. Setting this replaces the editor's text. */
export const opened = signal<Work>(FIRST_EXAMPLE.work);
/** As it is now. */
export const work = signal<Work>(FIRST_EXAMPLE.work);
export const files = signal<readonly (HeldFile & { isWritten?: boolean })[]>([]);
/** The names of files: one that runs in place of the editor's text, and one that is $IN. */
export const executable = signal<string | undefined>();
export const inputFile = signal<string | undefined>();

export function currentOrder(): Order {
  return {
    work: work.value,
    files: files.value,
    executable: executable.value,
    input: inputFile.value,
    calendar: localCalendarOf(new Date()),
  };
}

// What the worker has made of it.

/** `source` is the text that they are about. */
export const findings = signal<(Findings & { source: string }) | undefined>();
/** What the latest run was given, and what came of it. */
export const order = signal<Order | undefined>();
export const loaded = signal<Loaded | undefined>();
export const pause = signal<Pause | undefined>();
export const contents = signal<{ now: Contents; before: Contents } | undefined>();
export const profile = signal<Profile | undefined>();
export const recording = signal<Recording | undefined>();
export const pinned = signal<PinnedRun | undefined>();

export const activity = signal<Activity | undefined>();
export const progress = signal({ clock: 0, awaitsInput: false });
/** Whether this run has asked for input. */
export const isConversing = signal(false);
/** Whether the machine may be asked to move. */
export const isAtRest = computed(() => pause.value !== undefined && activity.value !== 'running');
export const hasEnded = computed(() => ['exit', 'abort'].includes(pause.value?.reason ?? ''));

// What the user is looking at.

export const tab = signal<Tab>('Timeline');
/** A message for the user, which stays until it is dismissed. */
export const notice = signal<string | undefined>();
/** Lines of the text that was run: of the instruction being pointed at, and of the one to blame. */
export const litLines = signal<{ own?: number; blamed?: number }>({});
/** The FORTRAN line whose CAL is marked. */
export const linkedLine = signal<number | undefined>();
