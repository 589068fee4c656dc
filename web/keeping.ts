/**
 * Which program is open, and where it is kept. An example or a link is never changed: the first edit
 * makes a copy on the user's shelf, and that is saved at every change.
 */
import { batch, signal } from '@preact/signals';
import { FormatError } from '../src/base/formats/words.js';
import { readLink } from '../src/workbench/storage/link.js';
import { Shelf, type ShelfEntry } from '../src/workbench/storage/shelf.js';
import type { Settings, Work } from '../src/workbench/storage/work.js';
import { type Example, EXAMPLES, FIRST_EXAMPLE } from './examples.js';
import { readPreference, writePreference } from './preferences.js';
import { run } from './running.js';
import { executable, notice, opened, work } from './state.js';

/** Undefined while the open program is not on the shelf. */
export const shelfId = signal<number | undefined>();
export const isUnsaved = signal(false);

let shelf: Shelf | undefined;

/** Throws where the browser allows the page no storage. */
function theShelf(): Shelf {
  return (shelf ??= new Shelf(localStorage));
}

export function shelfEntries(): ShelfEntry[] {
  try {
    return theShelf().entries;
  } catch {
    return [];
  }
}

function open(next: Work, id?: number): void {
  batch(() => {
    // A new object, so that the editor starts afresh even on the same example.
    opened.value = { ...next };
    work.value = next;
    shelfId.value = id;
    isUnsaved.value = false;
    executable.value = undefined;
  });
  void run();
}

/** A reload will now open this, and not the link that the page came by. */
function remember(place: string | number): void {
  writePreference('open', String(place));
  if (location.hash !== '') {
    history.replaceState(undefined, '', location.pathname + location.search);
  }
}

export function openExample(example: Example): void {
  remember(example.work.title);
  open(example.work);
}

export function openAsNew(next: Work): void {
  open(next);
  edit({});
}

/** Returns whether it could. */
export function openSaved(id: number): boolean {
  return attempt('Your program', () => {
    open(theShelf().open(id), id);
    remember(id);
  });
}

export function deleteSaved(id: number): void {
  theShelf().remove(id);
  if (id === shelfId.value) {
    openExample(FIRST_EXAMPLE);
  }
}

function openLink(): boolean {
  const fragment = location.hash.slice(1);
  return fragment !== '' && attempt('The link', () => open(readLink(fragment)));
}

function attempt(what: string, opening: () => void): boolean {
  try {
    opening();
    return true;
  } catch (error) {
    if (!(error instanceof FormatError)) {
      throw error;
    }
    notice.value = `${what} cannot be opened: ${error.message}.`;
    return false;
  }
}

/** The link in the address, or else what was open last, or else the first example. */
export function openFromAddress(): void {
  const last = readPreference('open') ?? '';
  if (!openLink() && !(/^\d+$/.test(last) && openSaved(Number(last)))) {
    open((EXAMPLES.find((example) => example.work.title === last) ?? FIRST_EXAMPLE).work);
  }
  addEventListener('hashchange', openLink);
  addEventListener('beforeunload', (event) => isUnsaved.value && event.preventDefault());
}

export function edit(change: Partial<Work>): void {
  work.value = { ...work.value, ...change };
  try {
    shelfId.value = theShelf().save(work.value, shelfId.value);
    isUnsaved.value = false;
    remember(shelfId.value);
  } catch {
    if (!isUnsaved.value) {
      notice.value =
        "Your work is not being saved: this browser's storage is full or turned off. Download it, or delete another program.";
    }
    isUnsaved.value = true;
  }
}

export function editSettings(change: Partial<Settings>): void {
  edit({ settings: { ...work.value.settings, ...change } });
}
