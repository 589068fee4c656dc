/** `cray1 submit`: a client for the front end. */
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { EXIT_STATUS, UsageError } from '../exit.js';
import { readFile, reasonOf } from '../files/files.js';
import type { Terminal } from '../host/terminal.js';
import type { Address } from '../options.js';

/** The last line of the answer tells how the job ended. */
const ENDINGS = [
  { pattern: /^Job \d+ \w+ ended, /, status: EXIT_STATUS.exit },
  { pattern: /^Job \d+ \w+ aborted: /, status: EXIT_STATUS.abort },
  { pattern: /^Job refused: its source has errors$/, status: EXIT_STATUS.source },
];

/** Returns the exit status. */
export async function submit(address: Address, path: string, terminal: Terminal): Promise<number> {
  const job = readFile(path);
  const socket = connect(address).end(job);
  let last = '';
  try {
    for await (const line of createInterface({ input: socket })) {
      terminal.print(line);
      last = line;
    }
  } catch (error) {
    const reason = reasonOf(error as NodeJS.ErrnoException);
    throw new UsageError(
      `cannot reach a front end on port ${address.port} of ${address.host}: ${reason}`,
    );
  }
  if (!last.startsWith('Job ')) {
    throw new UsageError('the front end closed the connection before the job had ended');
  }
  return ENDINGS.find(({ pattern }) => pattern.test(last))?.status ?? EXIT_STATUS.usage;
}
