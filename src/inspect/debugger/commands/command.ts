/** The shape of a command, and what the commands share. */
import { RequestError } from '../../../base/source/request-error.js';
import type { TextStyle } from '../../analysis/timeline/text.js';
import type { Debugger } from '../debugger.js';

export interface Session {
  readonly debugger: Debugger;
  readonly style: TextStyle;
  say: (...lines: string[]) => void;
  /** Where a `list` with no argument goes on. A stop forgets it. */
  listing?: { file: string; line: number };
  /** What a script's exit status is made of. */
  verdict: {
    outcome?: 'exit' | 'abort' | 'limit';
    failedAssertion?: boolean;
    quit?: number | true;
  };
}

export interface Command {
  /** Its name, then any short names. Any beginning that is unique also does. */
  names: readonly string[];
  arguments?: string;
  help: string;
  /** Whether an empty line, at a terminal, does it again. */
  repeats?: boolean;
  /** `format` is what follows a slash, as in `x/4f`. */
  run: (session: Session, argument: string, format: string) => Promise<void> | void;
}

export function countIn(text: string, usual: number, most = Number.MAX_SAFE_INTEGER): number {
  const count = text === '' ? usual : Number(text.replace(/[,_]/g, ''));
  if (!Number.isInteger(count) || count < 1 || count > most) {
    const range = most < Number.MAX_SAFE_INTEGER ? `from 1 to ${most}` : 'from 1 up';
    throw new RequestError(`${text} is not a count ${range}`);
  }
  return count;
}
