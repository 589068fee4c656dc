/** The commands that move through the run, and what they say when it stops. */
import { formatDiagnostic } from '../../../base/source/diagnostics.js';
import { RequestError } from '../../../base/source/request-error.js';
import { grouped } from '../../../base/source/wording.js';
import type { Hit } from '../breakpoints.js';
import type { Debugger, Stop } from '../debugger.js';
import { describeParcel, formatValue } from '../format.js';
import type { View } from '../view.js';
import { type Command, countIn, type Session } from './command.js';
import { sourceLine } from './source.js';

const REMARKS: Partial<Record<Stop['reason'], string>> = {
  start: 'This is the start of the run.',
  interrupted: 'Interrupted.',
  idle: 'The system is waiting for its operator. Give it a line with console.',
  limit: 'Stopped by --max-clocks.',
};

/** The instruction that is to issue next. */
export function whereabouts({ view }: Debugger): string[] {
  const { map, next, machine } = view;
  const { p } = machine.registers;
  const span = map.lineAt(p);
  const clock = `CP ${grouped(machine.probe.clock)}`;
  const place = [clock, describeParcel(p, view), ...(span ? [map.place(p)] : [])].join(', ');
  const instruction = next === undefined ? 'outside the field' : map.text(next);
  const isWholeLine =
    span && next && map.startsLine(p) && map.startsLine(p + next.instruction.parcels);
  return [
    isWholeLine ? place : `${place}: ${instruction}`,
    ...(span ? [sourceLine(span.line, span.text)] : []),
  ];
}

function describeHit({ point, change, trouble }: Hit, view: View): string[] {
  const kind = 'places' in point ? 'Watchpoint' : 'Breakpoint';
  const lines = [`${kind} ${point.number}, ${point.description}`];
  if (change !== undefined) {
    const { place, before, after } = change;
    const element = 'vector' in place ? `V${place.vector}[${place.element}] ` : '';
    lines.push(
      `${element}changes from ${formatValue(before, '', view)} to ${formatValue(after, '', view)}`,
    );
  }
  return [lines.join(': '), ...(trouble === undefined ? [] : [`Its condition failed: ${trouble}`])];
}

function report(session: Session, { reason, hits }: Stop): void {
  const { history, view } = session.debugger;
  const { ending } = history;
  session.listing = undefined;
  session.verdict.outcome =
    ending?.outcome ?? (reason === 'limit' ? reason : session.verdict.outcome);
  session.say(...hits.flatMap((hit) => describeHit(hit, view)), ...[REMARKS[reason] ?? []].flat());

  if (ending === undefined) {
    session.say(...whereabouts(session.debugger));
  } else {
    const how = ending.outcome === 'exit' ? 'ended' : 'aborted';
    const problem = ending.problem ? [formatDiagnostic(ending.problem)] : [];
    session.say(...problem, `The program ${how} in CP ${grouped(ending.clocks)}.`);
  }
}

function moving(names: string[], help: string, move: (target: Debugger) => Promise<Stop>): Command {
  return { names, help, run: async (session) => report(session, await move(session.debugger)) };
}

function stepping(
  names: string[],
  help: string,
  move: (target: Debugger, count: number) => Promise<Stop>,
): Command {
  return {
    names,
    help,
    arguments: '[N]',
    repeats: true,
    run: async (session, count) => report(session, await move(session.debugger, countIn(count, 1))),
  };
}

export const RUNNING_COMMANDS: readonly Command[] = [
  moving(['run', 'r'], 'Start again, and run', (target) => target.restart()),
  moving(['continue', 'c'], 'Run until something stops it', (target) => target.continue()),
  stepping(['step', 's'], 'Do a source line', (target, n) => target.step(n, 'line', false)),
  stepping(['next', 'n'], 'The same, but over a call', (target, n) => target.step(n, 'line', true)),
  stepping(['stepi', 'si'], 'Do one instruction', (target, n) =>
    target.step(n, 'instruction', false),
  ),
  stepping(['nexti', 'ni'], 'The same, but over a call', (target, n) =>
    target.step(n, 'instruction', true),
  ),
  moving(['finish'], 'Run until this routine has returned', (target) => target.finish()),
  stepping(['reverse-step', 'rs'], 'Go back a source line', (target, n) =>
    target.reverseStep(n, 'line'),
  ),
  stepping(['reverse-stepi', 'rsi'], 'Go back one instruction', (target, n) =>
    target.reverseStep(n, 'instruction'),
  ),
  moving(['reverse-continue', 'rc'], 'Go back to the last breakpoint or change', (target) =>
    target.reverseContinue(),
  ),
  {
    names: ['console'],
    arguments: 'TEXT',
    help: "Type a line at a booted system's console",
    run(session, line) {
      const { console } = session.debugger.history.target;
      if (console === undefined) {
        throw new RequestError('only a booted system has a console; see cray1 debug --boot');
      }
      session.debugger.change(() => console.type(line));
    },
  },
];
