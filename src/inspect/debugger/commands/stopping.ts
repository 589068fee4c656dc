/** The commands that set and clear breakpoints and watchpoints. */
import { formatParcelAddress, parseParcelAddress } from '../../../base/isa/address.js';
import { VECTOR_ELEMENTS } from '../../../base/model/sizes.js';
import { RequestError } from '../../../base/source/request-error.js';
import { table } from '../../../base/source/wording.js';
import type { SourceMap } from '../../analysis/source-map.js';
import type { Breakpoint, Point } from '../breakpoints.js';
import { Evaluator, type Lvalue } from '../evaluate.js';
import { type Expression, parseExpression } from '../expression.js';
import { Scope } from '../scope.js';
import type { View } from '../view.js';
import type { Command, Session } from './command.js';
import { locate } from './source.js';

/** Splits `LOOP if A1 == 3`. A misspelt name is better found now than when the point is reached. */
function withCondition(argument: string, view: View): [subject: string, condition?: Expression] {
  const [subject, text] = argument.split(/(?:^|\s+)if(?=[\s(])(.*)/i);
  const condition = text === undefined ? undefined : parseExpression(text);
  const check = (part: unknown): void => {
    const node = part as Expression;
    if (node.kind === 'symbol' && !view.allMaps.some((map) => isKnownTo(map, node.name))) {
      new Evaluator(view).place(node);
    }
    Object.values(node)
      .filter((value) => typeof value === 'object')
      .forEach(check);
  };
  if (condition !== undefined) {
    check(condition);
  }
  return [subject, condition];
}

function isKnownTo(map: SourceMap, name: string): boolean {
  return map.symbolsNamed(name).length > 0 || map.ownersOf(name).length > 0;
}

function placeOfBreak(location: string, view: View): Pick<Breakpoint, 'addresses' | 'map'> {
  if (location === '') {
    return { addresses: [view.machine.registers.p], map: view.map };
  }
  if (location.startsWith('*') || parseParcelAddress(location) !== undefined) {
    const p = new Evaluator(view).parcelAddress(parseExpression(location.replace(/^\*/, '')));
    return { addresses: [p], map: undefined };
  }
  return locate(location, view);
}

function setBreakpoint(isTemporary: boolean): Command['run'] {
  return ({ debugger: { view, breakpoints }, say }, argument) => {
    const [location, condition] = withCondition(argument, view);
    const { addresses, map } = placeOfBreak(location, view);
    const description = argument || formatParcelAddress(addresses[0]);
    const { number } = breakpoints.add({ description, addresses, map, condition, isTemporary });
    const lines = map ?? view.map;
    const line = lines.lineAt(addresses[0]) ? `, ${lines.place(addresses[0])}` : '';
    say(`Breakpoint ${number} at ${addresses.map(formatParcelAddress).join(', ')}${line}`);
  };
}

function placesToWatch(expression: Expression, view: View): Lvalue[] {
  if (expression.kind === 'vector') {
    return Array.from({ length: VECTOR_ELEMENTS }, (_, element) => ({
      vector: expression.number,
      element,
    }));
  }
  const place = new Evaluator(view).place(expression);
  if (place === undefined) {
    throw new RequestError('watch takes a register or a word, as in A1, V2[5], X[3] or *0400');
  }
  return [place];
}

/** All of them if no number is given. */
function pointsIn({ debugger: { breakpoints } }: Session, argument: string): readonly Point[] {
  const numbered = (number: string): Point => {
    const point = breakpoints.all.find((other) => String(other.number) === number);
    if (point === undefined) {
      throw new RequestError(`there is no breakpoint ${number}; info breakpoints lists them`);
    }
    return point;
  };
  return argument === '' ? breakpoints.all : argument.split(/[\s,]+/).map(numbered);
}

function setEnabled(isEnabled: boolean): Command['run'] {
  return (session, argument) => {
    pointsIn(session, argument).forEach((point) => (point.isEnabled = isEnabled));
    session.debugger.breakpoints.update();
  };
}

export function describePoints(points: readonly Point[]): string[] {
  const rows = points.map((point) => [
    String(point.number),
    'places' in point ? 'watch' : 'break',
    point.isEnabled ? 'yes' : 'no',
    String(point.hits),
    point.description,
  ]);
  const heading = ['Number', 'Kind', 'Enabled', 'Hits', 'What'];
  return rows.length === 0 ? ['There are no breakpoints.'] : table('rllrl', [heading, ...rows]);
}

export const STOPPING_COMMANDS: readonly Command[] = [
  {
    names: ['break', 'b'],
    arguments: '[PLACE] [if VALUE]',
    help: 'Stop before an instruction',
    run: setBreakpoint(false),
  },
  {
    names: ['tbreak'],
    arguments: '[PLACE] [if VALUE]',
    help: 'The same, once',
    run: setBreakpoint(true),
  },
  {
    names: ['watch'],
    arguments: 'WHAT [if VALUE]',
    help: 'Stop when a register or a word changes',
    run({ debugger: { view, breakpoints }, say }, argument) {
      const [subject, condition] = withCondition(argument, view);
      const places = placesToWatch(parseExpression(subject), view);
      const scope = new Scope(view);
      const { number } = breakpoints.add({ description: argument, places, condition, scope });
      say(`Watchpoint ${number} on ${subject}`);
    },
  },
  {
    names: ['delete', 'd'],
    arguments: '[N...]',
    help: 'Remove breakpoints and watchpoints',
    run: (session, argument) => session.debugger.breakpoints.remove(pointsIn(session, argument)),
  },
  { names: ['disable'], arguments: '[N...]', help: 'Turn them off', run: setEnabled(false) },
  { names: ['enable'], arguments: '[N...]', help: 'Turn them on', run: setEnabled(true) },
];
