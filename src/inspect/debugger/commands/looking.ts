/** The commands that show and change registers and memory, and explain the latest waits. */
import { bytesOfWord, signedWord } from '../../../base/arithmetic/word.js';
import { advance, firstParcelOf } from '../../../base/isa/address.js';
import { SCALAR_REGISTER_NAMES } from '../../../base/isa/decode.js';
import { registerName } from '../../../base/isa/forms.js';
import { RequestError } from '../../../base/source/request-error.js';
import { counted, grouped, table, wrapped } from '../../../base/source/wording.js';
import { CONTROL_REGISTERS } from '../../../hardware/cpu/register-names.js';
import { elementCount } from '../../../hardware/cpu/registers.js';
import { timelineText } from '../../analysis/timeline/text.js';
import type { Row } from '../../analysis/timeline/timeline.js';
import { asFloat, Evaluator, nameIn } from '../evaluate.js';
import { type Expression, parseExpression } from '../expression.js';
import { checkFormat, describeWord, formatValue, listingRow, quoted } from '../format.js';
import { Scope } from '../scope.js';
import { formatCell, formatConstant, formatVariable, whyUnknown } from '../variables.js';
import type { View } from '../view.js';
import { type Command, countIn, type Session } from './command.js';
import { whereabouts } from './running.js';
import { describePoints } from './stopping.js';

const MOST_ITEMS = 10_000;
const MOST_STRING_WORDS = 128;
const USUAL_ROWS = 12;

const INTERMEDIATE_REGISTERS = (['B', 'T'] as const).flatMap((file) =>
  Array.from({ length: 64 }, (_, number) => registerName(file, number)),
);

function print(
  { debugger: { view }, say, style }: Session,
  argument: string,
  letter: string,
): void {
  const expression = parseExpression(argument);
  const scope = new Scope(view);
  const evaluator = new Evaluator(view, scope);
  checkFormat(letter);
  const constant = evaluator.constant(expression);
  if (constant !== undefined && letter === '') {
    say(`${argument} = ${formatConstant(constant)}`);
    return;
  }
  const [variable, cell] = [scope.variable(nameIn(expression)), evaluator.cell(expression)];
  if (variable !== undefined && cell !== undefined && letter === '') {
    const text =
      expression.kind === 'element' ? formatCell(cell, view) : formatVariable(variable, view);
    say(...wrapped(`${argument} = `, text, cell.type === 'character' ? Infinity : style.width));
    return;
  }
  if (expression.kind !== 'vector') {
    say(`${argument} = ${formatValue(evaluator.value(expression), letter, view)}`);
    return;
  }
  const elements = Array.from({ length: elementCount(view.machine.registers.vl) }, (_, element) =>
    formatValue(evaluator.read({ vector: expression.number, element }), letter, view),
  );
  say(...wrapped(`${argument} = `, elements.join(' '), style.width));
}

function instructionsFrom(address: Expression, count: number, view: View): string[] {
  let p = new Evaluator(view).parcelAddress(address);
  const rows = Array.from({ length: count }, () => {
    const fetched = view.instructionAt(p);
    p = advance(p, fetched.instruction.parcels);
    return listingRow(fetched, view);
  });
  return table('llll', rows);
}

function stringAt(address: bigint, view: View): string {
  const bytes: number[] = [];
  for (let n = 0n; n < MOST_STRING_WORDS && !bytes.includes(0); n++) {
    bytes.push(...bytesOfWord(view.read(address + n)));
  }
  return quoted(bytes.includes(0) ? bytes.slice(0, bytes.indexOf(0)) : bytes);
}

function examine({ debugger: { view }, say }: Session, argument: string, format: string): void {
  // gdb's g, for words of 64 bits, is all that there is here.
  const [, digits, letter] = /^(\d*)(.*)$/s.exec(format.replace('g', '')) ?? [];
  const count = countIn(digits, 1, MOST_ITEMS);
  const expression = parseExpression(argument);
  checkFormat(letter);
  if (letter === 'i') {
    say(...instructionsFrom(expression, count, view));
    return;
  }

  const first = new Evaluator(view).wordAddress(expression);
  const rows = Array.from({ length: count }, (_, n) => {
    const address = first + BigInt(n);
    const value = { number: signedWord(view.read(address)), type: 'word' } as const;
    const isString = letter === 's' && digits === '';
    const text = isString ? stringAt(address, view) : formatValue(value, letter || 'o', view);
    return [`${describeWord(address, view)}:`, text];
  });
  say(...table('ll', rows));
}

function set({ debugger: target, say }: Session, argument: string): void {
  const [, name, text] =
    /^(?:var(?:iable)?\s+)?(.+?)\s*(?<![<>=!])=(?!=)(.*)$/i.exec(argument) ?? [];
  const evaluator = new Evaluator(target.view);
  const place = name === undefined ? undefined : evaluator.place(parseExpression(name));
  if (place === undefined) {
    throw new RequestError('set takes a register or a word, and a value, as in set V1[0] = 2.5');
  }
  const value = evaluator.value(parseExpression(text));
  const { type } = evaluator.read(place);
  const isNarrow = type !== 'word' && type !== 'float';
  if (isNarrow && value.type === 'float') {
    throw new RequestError(`${name} is too narrow for a floating-point number`);
  }
  const isJump = 'register' in place && place.register === 'P';
  const number = isJump
    ? BigInt(evaluator.parcelAddress(parseExpression(text)))
    : type === 'float'
      ? asFloat(value)
      : value.number;
  const cell = evaluator.cell(parseExpression(name));
  target.change(() => {
    evaluator.write(place, number);
    if ('address' in place && (cell?.type === 'double' || cell?.type === 'complex')) {
      evaluator.write({ address: place.address + 1 }, 0n);
    }
  });

  say(`${name} = ${formatValue(evaluator.read(place), '', target.view)}`);
  const { buffers } = target.view.machine.probe;
  const isCode =
    'address' in place &&
    target.view.map.lineAt(firstParcelOf(place.address - target.view.field.base));
  if (isCode && buffers.holds(firstParcelOf(place.address))) {
    say('An instruction buffer still holds the old word, as after any store.');
  }
}

function registers(view: View, wanted: readonly string[]): string[] {
  const evaluator = new Evaluator(view);
  const usual = [...SCALAR_REGISTER_NAMES, ...CONTROL_REGISTERS];
  const isInUse = (register: string): boolean => evaluator.read({ register }).number !== 0n;
  const names = wanted.length > 0 ? wanted : [...usual, ...INTERMEDIATE_REGISTERS.filter(isInUse)];
  const rows = names.map((name) => {
    const value = evaluator.value(parseExpression(name.replace(/^\$?/, '$')));
    return [name.toUpperCase(), formatValue(value, 'o', view), formatValue(value, '', view)];
  });

  const { monitorMode, floatingPointMode } = view.machine.registers;
  const modes = `${monitorMode ? 'Monitor' : 'User'} mode; floating-point errors ${floatingPointMode ? 'interrupt' : 'do not interrupt'}.`;
  return [...table('lrl', rows), ...(wanted.length > 0 ? [] : [modes])];
}

function locals(view: View): string[] {
  const variables = new Scope(view).variables.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const lines = variables.map((symbol) => {
    const excuse = whyUnknown(symbol, view);
    return `${symbol.name} = ${excuse ? `(${excuse.brief})` : formatVariable(symbol, view)}`;
  });
  return lines.length > 0 ? lines : ['There are no FORTRAN variables here.'];
}

export const INFO_TOPICS = ['registers', 'breakpoints', 'watchpoints', 'line', 'locals'];

function info(session: Session, argument: string): void {
  const { view, breakpoints } = session.debugger;
  const [word, ...rest] = argument.split(/\s+/);
  const topic = INFO_TOPICS.find((name) => word !== '' && name.startsWith(word.toLowerCase()));
  if (topic === undefined) {
    throw new RequestError(`info takes one of ${INFO_TOPICS.join(', ')}`);
  }
  if (topic === 'locals') {
    session.say(...locals(view));
  } else if (topic === 'line') {
    session.say(...whereabouts(session.debugger));
  } else {
    session.say(
      ...(topic === 'registers' ? registers(view, rest) : describePoints(breakpoints.all)),
    );
  }
}

async function recent(session: Session, count: number): Promise<Row[]> {
  const rows = await session.debugger.recent(count);
  if (rows.length === 0) {
    throw new RequestError('no instruction has issued yet');
  }
  return rows;
}

async function why(session: Session): Promise<void> {
  const [{ place, text, clock, waits, chainedTo }] = await recent(session, 1);
  const waited =
    waits.length === 0
      ? 'without waiting.'
      : `after waiting ${counted(clock - waits[0].from, 'CP')}:`;
  const chained = chainedTo.length > 0 ? ', chained' : '';
  session.say(
    `${text}, at ${place}, issued in CP ${grouped(clock)}${chained}, ${waited}`,
    ...waits.flatMap(({ explanation }) => wrapped('  ', explanation, session.style.width)),
  );
}

export const LOOKING_COMMANDS: readonly Command[] = [
  {
    names: ['print', 'p'],
    arguments: '[/F] VALUE',
    help: 'Show a value, or a V register',
    run: print,
  },
  { names: ['x'], arguments: '[/NF] ADDRESS', help: 'Show N words, or instructions', run: examine },
  { names: ['set'], arguments: 'WHAT = VALUE', help: 'Change a register or a word', run: set },
  {
    names: ['info', 'i'],
    arguments: 'TOPIC',
    help: 'Show the registers, the breakpoints, the line, or the locals',
    run: info,
  },
  { names: ['why'], help: "Explain the last instruction's wait", run: why },
  {
    names: ['timeline'],
    arguments: '[N]',
    help: 'Draw the last N instructions',
    async run(session, count) {
      const rows = await recent(session, countIn(count, USUAL_ROWS, MOST_ITEMS));
      session.say(timelineText(rows, session.style));
    },
  },
  {
    names: ['assert'],
    arguments: 'VALUE',
    help: 'Make the exit status 1 if the value is zero',
    run({ debugger: { view }, say, verdict }, argument) {
      if (new Evaluator(view).value(parseExpression(argument)).number === 0n) {
        verdict.failedAssertion = true;
        say(`Assertion failed: ${argument}`);
      }
    },
  },
];
