/** What becomes of files that are dropped on the page, or picked. */
import { decodeText, splitLines } from '../src/base/source/text.js';
import { grouped } from '../src/base/source/wording.js';
import type { HeldFile } from '../src/workbench/storage/folder.js';
import { type Language, LONGEST_SOURCE, LONGEST_TITLE } from '../src/workbench/storage/work.js';
import { checker } from './editor/checking.js';
import { NEW_CAL } from './examples.js';
import { putFile } from './held-files.js';
import { openAsNew } from './keeping.js';
import { run } from './running.js';
import { executable, notice } from './state.js';

/** In bytes. */
const LARGEST_FILE = 100_000_000;

function languageOf({ name }: HeldFile): Language | undefined {
  if (/\.(f|for|f77|ftn)$/i.test(name)) {
    return 'fortran';
  }
  return /\.(cal|s)$/i.test(name) ? 'cal' : undefined;
}

/**
 * An executable runs, with the rest as its datasets. With no executable in use, a source opens in
 * the editor and runs. Anything else waits for the next run.
 */
export async function addFiles(dropped: readonly File[]): Promise<void> {
  const added = (await Promise.all(dropped.map(read))).flat();
  const kinds = await Promise.all(
    added.map((file) => checker.ask((bench) => bench.isExecutable(file))),
  );
  const program = added.find((_, n) => kinds[n]);
  const source = (program ?? executable.value) ? undefined : added.find(languageOf);

  added.filter((file) => file !== source).forEach(({ name, bytes }) => putFile(name, bytes, false));
  if (program !== undefined) {
    executable.value = program.name;
    await run();
  } else if (source !== undefined) {
    openSource(source);
  }
}

async function read(file: File): Promise<HeldFile[]> {
  if (file.size > LARGEST_FILE) {
    notice.value = `${file.name} was not added: it has more than ${grouped(LARGEST_FILE)} bytes.`;
    return [];
  }
  try {
    return [{ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }];
  } catch {
    notice.value = `${file.name} could not be read. If it is a folder, add the files that are in it.`;
    return [];
  }
}

function openSource(file: HeldFile): void {
  const text = decodeText(file.bytes);
  if (text.length > LONGEST_SOURCE || text.includes('\0')) {
    notice.value = `${file.name} was not opened: it is not text of at most ${grouped(LONGEST_SOURCE)} characters.`;
    return;
  }
  openAsNew({
    ...NEW_CAL,
    title: file.name.slice(0, LONGEST_TITLE),
    language: languageOf(file) ?? 'cal',
    source: `${splitLines(text).join('\n')}\n`,
  });
}
