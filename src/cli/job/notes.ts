/** What the user should hear of a job's datasets once it has ended. */
import { counted, printable } from '../../base/source/wording.js';
import type { Job } from '../../system/cos/job.js';

const MOST_NAMED = 20;

/** For the datasets that the user may have meant to give files for. */
export function missingDatasetNotes({ catalog }: Pick<Job, 'catalog'>): string[] {
  return linesFor([...catalog.missing], 'note', (name) => {
    const what = `the program looked for the dataset ${name}, and there was none`;
    return `${what}; give it a file with --dataset '${name}=PATH', or a folder with --dir`;
  });
}

/** These tell of something lost or doubtful, and so are shown even with --quiet. */
export function datasetWarnings(
  { catalog }: Pick<Job, 'catalog'>,
  { dir }: { dir?: string },
): string[] {
  const lost = linesFor(catalog.unkept, 'warning', (name) => {
    const give = `give it a file with --dataset '${name}=PATH'`;
    const advice =
      dir === undefined
        ? `${give}, or a folder with --dir`
        : `no file within --dir can have that name, so ${give}`;
    return `the program wrote the dataset ${name}, which is not kept; ${advice}`;
  });
  const doubts = linesFor(
    [...catalog.doubtfulColumns],
    'warning',
    ([name, record]) =>
      `record ${record} of ${name} has characters of several bytes before a number, and its columns were counted in bytes`,
  );
  return [...lost, ...doubts];
}

export function sparedFileNotes({ catalog }: Pick<Job, 'catalog'>): string[] {
  const describe = (path: string): string => `the debugger writes no file, so ${path} is as it was`;
  return linesFor(catalog.written, 'note', describe);
}

function linesFor<Item>(items: Item[], kind: string, describe: (item: Item) => string): string[] {
  const others = items.length - MOST_NAMED;
  const rest = others > 0 ? [`the same goes for ${counted(others, 'more dataset')}`] : [];
  const messages = [...items.slice(0, MOST_NAMED).map(describe), ...rest];
  return messages.map((message) => printable(`${kind}: ${message}`));
}
