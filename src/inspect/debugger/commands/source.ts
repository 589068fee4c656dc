/** Finding and listing source lines. */
import type { ParcelAddress } from '../../../base/isa/address.js';
import { visible } from '../../../base/source/diagnostics.js';
import { RequestError } from '../../../base/source/request-error.js';
import { splitLines } from '../../../base/source/text.js';
import type { SourceMap } from '../../analysis/source-map.js';
import type { View } from '../view.js';
import type { Command, Session } from './command.js';

const LISTED_LINES = 10;

export function sourceLine(line: number, text: string, mark = '  '): string {
  return `${mark}${String(line).padStart(4)}  ${visible(text)}`.trimEnd();
}

/** Tries each program, the running one first. If none will do, the first failure is the one told. */
function inSomeProgram<Result>(view: View, find: (map: SourceMap) => Result): Result {
  const failures: unknown[] = [];
  for (const map of view.allMaps) {
    try {
      return find(map);
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}

export function locate(
  location: string,
  view: View,
): { map: SourceMap; addresses: ParcelAddress[] } {
  const file = view.map.lineAt(view.machine.registers.p)?.file;
  const whole = /^\d+$/.test(location) && file !== undefined ? `${file}:${location}` : location;
  return inSomeProgram(view, (map) => ({ map, addresses: map.locate(whole) }));
}

/** The lines that `list` is to show. */
function rangeOf(
  { debugger: { view }, listing }: Session,
  argument: string,
): { file: string; from: number; to: number } {
  const current = view.map.lineAt(view.machine.registers.p);
  const [, name, line, last] = /^(?:(.*):)?(\d+)(?:\s*,\s*(\d+))?$/.exec(argument) ?? [];
  const around = (file: string, middle: number): ReturnType<typeof rangeOf> => {
    const from = Math.max(1, middle - LISTED_LINES / 2);
    return { file, from, to: from + LISTED_LINES - 1 };
  };

  if (line !== undefined) {
    const file = inSomeProgram(view, (map) => map.fileNamed(name ?? current?.file ?? ''));
    return last === undefined
      ? around(file, Number(line))
      : { file, from: Math.max(1, Number(line)), to: Number(last) };
  }
  if (argument === '' && listing !== undefined) {
    return { file: listing.file, from: listing.line, to: listing.line + LISTED_LINES - 1 };
  }
  const found = argument === '' ? undefined : locate(argument, view);
  const span = found ? found.map.lineAt(found.addresses[0]) : current;
  if (span === undefined) {
    throw new RequestError('there is no source for that place; x/8i P shows instructions');
  }
  return around(span.file, span.line);
}

export const LIST: Command = {
  names: ['list', 'l'],
  arguments: '[PLACE | FIRST,LAST]',
  help: 'Show the source',
  repeats: true,
  run(session, argument) {
    const { view } = session.debugger;
    const { file, from, to } = rangeOf(session, argument);
    const text = view.allMaps.map(({ program }) => program.sources?.get(file)).find(Boolean);
    const lines = splitLines(text ?? '');
    if (from > lines.length) {
      throw new RequestError(`${file} has only ${lines.length} lines`);
    }
    const current = view.map.lineAt(view.machine.registers.p);
    lines.slice(from - 1, to).forEach((line, n) => {
      const isCurrent = current?.file === file && current.line === from + n;
      session.say(sourceLine(from + n, line, isCurrent ? '=>' : undefined));
    });
    session.listing = { file, line: to + 1 };
  },
};
