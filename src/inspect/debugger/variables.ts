/** FORTRAN's variables: where one lies, whether its memory can be trusted, and what it holds. */
import { formatDistinctly, formatDoubleDistinctly } from '../../base/arithmetic/decimal.js';
import { bytesOfWord, signedWord, type Word } from '../../base/arithmetic/word.js';
import type {
  Bound,
  ConstantShape,
  RoutineShape,
  VariableShape,
} from '../../base/formats/program.js';
import { RequestError } from '../../base/source/request-error.js';
import { printable } from '../../base/source/wording.js';
import { isSameLine } from '../analysis/source-map.js';
import type { VariableSymbol } from './scope.js';
import type { View } from './view.js';

/** An element or a scalar, by the address of its first byte. */
export interface Cell {
  byte: number;
  type: VariableShape['type'];
  length: number;
}

const MOST_ELEMENTS_SHOWN = 20;
const MOST_CHARACTERS_SHOWN = 400;
/** A6 points at the list of arguments: their count, and then a word for each. */
const LIST_REGISTER = 6;

/** Why a variable's value cannot be shown: in a few words, and as the rest of a sentence. */
export interface Excuse {
  brief: string;
  whole: string;
}

const IN_REGISTER: Excuse = {
  brief: 'in a register',
  whole: 'is kept in a register; to see it, debug without --optimize',
};
const UNSETTLED: Excuse = {
  brief: 'not up to date in memory',
  whole: 'may not be up to date in memory at this line; to see it, debug without --optimize',
};
const NOT_TAKEN: Excuse = {
  brief: 'not yet set up',
  whole: "is not set up until the routine's first statement; step once",
};
const NOT_PASSED: Excuse = { brief: 'not passed', whole: 'has not been passed to this routine' };

/** The entry whose arguments the variable's routine is still taking. Its words are an earlier call's. */
function entryInHand(
  { module }: VariableSymbol,
  view: View,
): RoutineShape['entries'][number] | undefined {
  const { name, routine } = view.module ?? {};
  const line = view.map.lineAt(view.sourceAddress);
  return name === module ? routine?.entries.find(({ span }) => isSameLine(span, line)) : undefined;
}

/** Of a dummy argument: its word of the caller's list. Undefined while that is on its way. */
function passedFor(symbol: VariableSymbol, view: View): Word | undefined {
  const { p, a } = view.machine.registers;
  const entry = entryInHand(symbol, view);
  const place = entry?.dummies.indexOf(symbol.name) ?? -1;
  if (entry === undefined || place < 0) {
    return view.read(symbol.value);
  }
  const isAtStart = view.map.symbolsNamed(entry.name).some(({ value }) => Number(value) === p);
  return isAtStart ? view.read(a[LIST_REGISTER] + 1 + place) : undefined;
}

/** Undefined if its memory holds its value. */
export function whyUnknown(symbol: VariableSymbol, view: View): Excuse | undefined {
  const { isInRegister, isDummy, unsettledIn, dimensions } = symbol.variable;
  const line = view.map.lineAt(view.sourceAddress);
  if (isInRegister) {
    return IN_REGISTER;
  }
  if (unsettledIn.some((spans) => spans.some((span) => isSameLine(span, line)))) {
    return UNSETTLED;
  }
  if (!isDummy) {
    return undefined;
  }
  // The last upper bound says only how many elements there are, and not where any is.
  const placing = dimensions.flatMap(({ lower, upper }) => [lower, upper]).slice(0, -1);
  const awaitsBounds = entryInHand(symbol, view) && placing.some((end) => typeof end === 'object');
  const passed = awaitsBounds ? undefined : passedFor(symbol, view);
  if (passed === undefined) {
    return NOT_TAKEN;
  }
  return passed === 0n ? NOT_PASSED : undefined;
}

function boundsOf(
  symbol: VariableSymbol,
  view: View,
): { lower: number; upper: number | undefined }[] {
  const isSetUp = entryInHand(symbol, view) === undefined;
  const read = (bound: Bound): number =>
    typeof bound === 'number'
      ? bound
      : Number(signedWord(view.read(symbol.value + BigInt(bound.wordsOn))));
  return symbol.variable.dimensions.map(({ lower, upper }) => ({
    lower: read(lower),
    upper: upper !== undefined && (isSetUp || typeof upper === 'number') ? read(upper) : undefined,
  }));
}

/** With no subscripts, an array's first element. */
export function cellOf(symbol: VariableSymbol, subscripts: readonly number[], view: View): Cell {
  const { name, value, variable } = symbol;
  const { type, isDummy, dimensions } = variable;
  const excuse = whyUnknown(symbol, view);
  if (excuse !== undefined) {
    throw new RequestError(`${name} ${excuse.whole}`);
  }
  if (subscripts.length > 0 && subscripts.length !== dimensions.length) {
    throw new RequestError(
      `${name} takes ${dimensions.length || 'no'} subscript${dimensions.length === 1 ? '' : 's'}`,
    );
  }

  const passed = (isDummy && passedFor(symbol, view)) || 0n;
  const first = isDummy
    ? 8 * Number(BigInt.asUintN(24, passed)) + (type === 'character' ? Number(passed >> 61n) : 0)
    : 8 * Number(value) + variable.byte;
  const length =
    type === 'character'
      ? (variable.length ?? Number(BigInt.asUintN(37, passed >> 24n)))
      : type === 'double' || type === 'complex'
        ? 16
        : 8;

  let [number, stride] = [0, 1];
  boundsOf(symbol, view).forEach(({ lower, upper }, n) => {
    const subscript = subscripts.at(n);
    // Before there was a *, a last bound of 1 stood for any.
    const isOpen =
      upper === undefined || (dimensions[n].upper === 1 && n === dimensions.length - 1);
    if (subscript !== undefined && (subscript < lower || (!isOpen && subscript > upper))) {
      const bounds = `${lower}:${isOpen ? '*' : upper}`;
      throw new RequestError(`the subscript ${subscript} is outside ${name}'s bounds, ${bounds}`);
    }
    number += ((subscript ?? lower) - lower) * stride;
    stride *= (upper ?? lower) - lower + 1;
  });
  return { byte: first + number * length, type, length };
}

export function formatCell(cell: Cell, view: View): string {
  return formatWords(cell, (n) => view.read(Math.floor(cell.byte / 8) + n));
}

export function formatConstant({ type, length = 0, words }: ConstantShape): string {
  return formatWords({ byte: 0, type, length }, (n) => words.at(n) ?? 0n);
}

function formatWords({ byte, type, length }: Cell, word: (n: number) => Word): string {
  switch (type) {
    case 'integer':
      return String(signedWord(word(0)));
    case 'real':
      return formatDistinctly(word(0));
    case 'logical':
      return signedWord(word(0)) < 0n ? '.TRUE.' : '.FALSE.';
    case 'complex':
      return `(${formatDistinctly(word(0))}, ${formatDistinctly(word(1))})`;
    case 'double':
      return formatDoubleDistinctly(word(0), word(1));
    case 'character': {
      const places = Array.from(
        { length: Math.min(length, MOST_CHARACTERS_SHOWN) },
        (_, n) => (byte % 8) + n,
      );
      return `'${printable(String.fromCharCode(...places.map((n) => bytesOfWord(word(n >> 3))[n % 8])))}'`;
    }
  }
}

/** An array shows its first few elements. */
export function formatVariable(symbol: VariableSymbol, view: View): string {
  const first = cellOf(symbol, [], view);
  const bounds = boundsOf(symbol, view);
  const count = bounds.reduce(
    (product, { lower, upper = lower }) => product * (upper - lower + 1),
    1,
  );
  const shown = Array.from({ length: Math.max(0, Math.min(count, MOST_ELEMENTS_SHOWN)) }, (_, n) =>
    formatCell({ ...first, byte: first.byte + n * first.length }, view),
  );
  const hasMore = count > shown.length || bounds.some(({ upper }) => upper === undefined);
  return [...shown, ...(hasMore ? ['...'] : [])].join(', ');
}
