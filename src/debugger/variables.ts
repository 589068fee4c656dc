/** FORTRAN's variables: which one a name means where the program is, where it lies, and what it holds. */
import { RequestError } from '../analysis/request-error.js';
import { formatDecimal, formatFloat } from '../arithmetic/decimal.js';
import { scale, sum, valueOfFloat } from '../arithmetic/exact.js';
import { COEFFICIENT_BITS, COEFFICIENT_MASK } from '../arithmetic/float-format.js';
import { bytesOfWord, signedWord } from '../arithmetic/word.js';
import type { Bound, ProgramSymbol, VariableShape } from '../formats/program.js';
import { printable } from '../source/wording.js';
import type { View } from './view.js';

export type VariableSymbol = ProgramSymbol & { variable: VariableShape };

/** An element or a scalar, by the address of its first byte. */
export interface Cell {
  byte: number;
  type: VariableShape['type'];
  length: number;
}

const MOST_ELEMENTS_SHOWN = 20;
const MOST_CHARACTERS_SHOWN = 400;
const DOUBLE_DIGITS = 28;

/** Those of the unit that is running or, from within the library, of the one that called it. */
export function variablesInScope({ map, machine: { registers } }: View): VariableSymbol[] {
  const { symbols } = map.program;
  const p = map.lineAt(registers.p) ? registers.p : registers.b[0];
  let entry: ProgramSymbol | undefined;
  for (const symbol of symbols) {
    if (symbol.unit === 'parcel' && symbol.value <= p && symbol.value > (entry?.value ?? -1)) {
      entry = symbol;
    }
  }
  return symbols.filter(
    (symbol): symbol is VariableSymbol =>
      symbol.variable !== undefined && symbol.module === entry?.module,
  );
}

export function variableNamed(name: string, view: View): VariableSymbol | undefined {
  const hasAny = view.map.hasVariables;
  return hasAny
    ? variablesInScope(view).find((symbol) => symbol.name === name.toUpperCase())
    : undefined;
}

function boundsOf(
  { value, variable }: VariableSymbol,
  view: View,
): { lower: number; upper: number | undefined }[] {
  const read = (bound: Bound): number =>
    typeof bound === 'number'
      ? bound
      : Number(signedWord(view.read(value + BigInt(bound.wordsOn))));
  return variable.dimensions.map(({ lower, upper }) => ({
    lower: read(lower),
    upper: upper === undefined ? undefined : read(upper),
  }));
}

/** With no subscripts, an array's first element. */
export function cellOf(symbol: VariableSymbol, subscripts: readonly number[], view: View): Cell {
  const { name, value, variable } = symbol;
  const { type, isDummy, isInRegister, dimensions } = variable;
  if (isInRegister) {
    throw new RequestError(`${name} is kept in a register; to see it, debug without --optimize`);
  }
  if (subscripts.length > 0 && subscripts.length !== dimensions.length) {
    throw new RequestError(
      `${name} takes ${dimensions.length || 'no'} subscript${dimensions.length === 1 ? '' : 's'}`,
    );
  }

  // A dummy argument's word holds what the caller passed.
  const passed = isDummy ? view.read(value) : 0n;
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
  boundsOf(symbol, view).forEach(({ lower, upper = lower }, n) => {
    number += ((subscripts.at(n) ?? lower) - lower) * stride;
    stride *= upper - lower + 1;
  });
  return { byte: first + number * length, type, length };
}

export function formatCell({ byte, type, length }: Cell, view: View): string {
  const word = (n: number): bigint => view.read(Math.floor(byte / 8) + n);
  switch (type) {
    case 'integer':
      return String(signedWord(word(0)));
    case 'real':
      return formatFloat(word(0));
    case 'logical':
      return signedWord(word(0)) < 0n ? '.TRUE.' : '.FALSE.';
    case 'complex':
      return `(${formatFloat(word(0))}, ${formatFloat(word(1))})`;
    case 'double': {
      const lower = valueOfFloat((word(0) & ~COEFFICIENT_MASK) | (word(1) & COEFFICIENT_MASK));
      return formatDecimal(
        sum(valueOfFloat(word(0)), scale(lower, 2n, -COEFFICIENT_BITS)),
        DOUBLE_DIGITS,
      );
    }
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
