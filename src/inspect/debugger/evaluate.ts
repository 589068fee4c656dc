/** The value of an expression, and the register or word that it names. */
import { compareFloats, floatOfInteger } from '../../base/arithmetic/exact.js';
import { SIGN_BIT, signedAddress, signedWord, toWord } from '../../base/arithmetic/word.js';
import type { ConstantShape } from '../../base/formats/program.js';
import {
  P_MASK,
  type ParcelAddress,
  PARCELS_PER_WORD,
  type WordAddress,
} from '../../base/isa/address.js';
import { VECTOR_ELEMENTS } from '../../base/model/sizes.js';
import { RequestError } from '../../base/source/request-error.js';
import {
  canonicalRegister,
  registerValue,
  setRegister,
} from '../../hardware/cpu/register-names.js';
import type { Comparison } from '../../hardware/cpu/traps.js';
import type { Expression, ValueType } from './expression.js';
import { Scope } from './scope.js';
import { type Cell, cellOf } from './variables.js';
import type { View } from './view.js';

export interface Value {
  /** Signed. */
  number: bigint;
  type: ValueType;
}

/** Somewhere that holds a value. An address is absolute. */
export type Lvalue =
  | { register: string }
  | { vector: number; element: number }
  | { address: WordAddress; type?: ValueType };

export const COMPARISONS: Readonly<Record<Comparison, (order: bigint) => boolean>> = {
  '==': (order) => order === 0n,
  '!=': (order) => order !== 0n,
  '<': (order) => order < 0n,
  '<=': (order) => order <= 0n,
  '>': (order) => order > 0n,
  '>=': (order) => order >= 0n,
};

const ARITHMETIC: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => (b < 0n || b > 63n ? 0n : a << b),
  '>>': (a, b) => (b < 0n ? 0n : toWord(a) >> b),
};

function divisor(number: bigint): bigint {
  if (number === 0n) {
    throw new RequestError('division by zero');
  }
  return number;
}

function integer(number: bigint | boolean): Value {
  return { number: signedWord(BigInt(number)), type: 'integer' };
}

function valueOfConstant({ name, type, words }: ConstantShape): Value {
  if (type === 'complex' || type === 'character') {
    throw new RequestError(`${name} is ${type.toUpperCase()}, and so can only be printed`);
  }
  const isFloating = type === 'real' || type === 'double';
  return { number: signedWord(words[0]), type: isFloating ? 'float' : 'integer' };
}

export class Evaluator {
  private readonly view: View;
  private readonly scope: Scope;
  /** Within an address, a label stands for its address, as in CAL. Elsewhere it is its word. */
  private readonly inAddress: boolean;

  constructor(view: View, scope = new Scope(view), inAddress = false) {
    this.view = view;
    this.scope = scope;
    this.inAddress = inAddress;
  }

  value(expression: Expression): Value {
    const constant = this.constant(expression);
    if (constant !== undefined) {
      return valueOfConstant(constant);
    }
    const place = this.place(expression);
    if (place !== undefined) {
      return this.read(place);
    }
    switch (expression.kind) {
      case 'constant':
        return { number: signedWord(expression.value), type: expression.type };
      case 'symbol': {
        const { unit, value } = this.scope.symbol(expression.name);
        const types = { value: 'integer', word: 'address', parcel: 'parcel' } as const;
        return { number: value, type: types[unit] };
      }
      case 'unary':
        return this.unary(expression.operator, expression.operand);
      case 'binary':
        return this.binary(expression);
      default:
        throw new RequestError('a V register needs an element here, as in V1[0]');
    }
  }

  address(expression: Expression): Value {
    const cell = this.cell(expression);
    if (cell !== undefined) {
      return { number: BigInt(Math.floor(cell.byte / 8)), type: 'address' };
    }
    return new Evaluator(this.view, this.scope, true).value(expression);
  }

  wordAddress(expression: Expression): bigint {
    const { number, type } = this.address(expression);
    return type === 'parcel' ? number / BigInt(PARCELS_PER_WORD) : number;
  }

  /** A plain number is a word address, but a B register holds a return address. */
  parcelAddress(expression: Expression): ParcelAddress {
    const { number, type } = this.address(expression);
    const isParcel =
      type === 'parcel' || (expression.kind === 'register' && expression.name[0] === 'B');
    const p = isParcel ? number : number * BigInt(PARCELS_PER_WORD);
    if (p < 0 || p > P_MASK) {
      throw new RequestError(`no instruction can be at ${number}`);
    }
    return Number(p);
  }

  /** Undefined if the expression is only a value. */
  place(expression: Expression): Lvalue | undefined {
    const { view } = this;
    const cell = this.cell(expression);
    if (this.constant(expression) !== undefined) {
      return undefined;
    }
    if (cell !== undefined) {
      const type =
        cell.type === 'integer' || cell.type === 'logical'
          ? 'integer'
          : cell.type === 'character'
            ? 'word'
            : 'float';
      return { address: view.absolute(Math.floor(cell.byte / 8)), type };
    }
    switch (expression.kind) {
      case 'register':
        return { register: expression.name };
      case 'symbol':
        return this.placeOfName(expression.name);
      case 'unary':
        return expression.operator === '*'
          ? { address: view.absolute(this.wordAddress(expression.operand)) }
          : undefined;
      case 'index': {
        const { of } = expression;
        const index = this.outsideAddress.value(expression.index).number;
        if (of.kind !== 'vector') {
          return { address: view.absolute(this.wordAddress(of) + index) };
        }
        if (index < 0 || index >= VECTOR_ELEMENTS) {
          throw new RequestError(`V${of.number} has the elements 0 to 63, and not ${index}`);
        }
        return { vector: of.number, element: Number(index) };
      }
      default:
        return undefined;
    }
  }

  /** Undefined if the expression is no FORTRAN variable or element. */
  cell(expression: Expression): Cell | undefined {
    const { view } = this;
    const symbol = this.scope.variable(nameIn(expression));
    if (symbol === undefined && expression.kind === 'element') {
      const { name } = expression;
      const isElsewhere = !this.scope.constant(name) && view.map.ownersOf(name).length > 0;
      throw isElsewhere
        ? view.map.noSuchSymbol(name)
        : new RequestError(`there is no array ${name} here`);
    }
    const subscripts = expression.kind === 'element' ? expression.subscripts : [];
    return (
      symbol &&
      cellOf(
        symbol,
        subscripts.map((subscript) => Number(this.outsideAddress.value(subscript).number)),
        view,
      )
    );
  }

  /** Undefined if the expression is no FORTRAN PARAMETER. */
  constant(expression: Expression): ConstantShape | undefined {
    return expression.kind === 'element' ? undefined : this.scope.constant(nameIn(expression));
  }

  read(place: Lvalue): Value {
    const { machine } = this.view;
    if ('address' in place) {
      return { number: signedWord(machine.read(place.address)), type: place.type ?? 'word' };
    }
    if ('vector' in place) {
      return { number: signedWord(machine.registers.v[place.vector][place.element]), type: 'word' };
    }
    const value = registerValue(machine.registers, place.register);
    if (typeof value === 'bigint') {
      return { number: signedWord(value), type: 'word' };
    }
    return {
      number: BigInt(signedAddress(value)),
      type: place.register === 'P' ? 'parcel' : 'short',
    };
  }

  write(place: Lvalue, number: bigint): void {
    const { machine } = this.view;
    if ('address' in place) {
      machine.write(place.address, number);
    } else if ('vector' in place) {
      machine.registers.v[place.vector][place.element] = number;
    } else {
      setRegister(machine.registers, place.register, number);
    }
  }

  private get outsideAddress(): Evaluator {
    return new Evaluator(this.view, this.scope);
  }

  /** A program's own symbol hides the register P, F, BA, LA or XA. `$P` is always the register. */
  private placeOfName(name: string): Lvalue | undefined {
    const { view } = this;
    const register = canonicalRegister(name);
    if (register !== undefined && view.map.symbolsNamed(name).length === 0) {
      return { register };
    }
    const { unit, value } = this.scope.symbol(name);
    return unit === 'word' && !this.inAddress ? { address: view.absolute(value) } : undefined;
  }

  private unary(operator: string, operand: Expression): Value {
    if (operator === '&') {
      const place = this.outsideAddress.place(operand);
      if (place === undefined || !('address' in place)) {
        throw new RequestError('only a word of memory has an address');
      }
      return { number: BigInt(place.address - this.view.field.base), type: 'address' };
    }
    const { number, type } = this.value(operand);
    if (operator === '-' && type === 'float') {
      return { number: number === 0n ? 0n : signedWord(number ^ SIGN_BIT), type };
    }
    return integer(operator === '!' ? number === 0n : operator === '-' ? -number : ~number);
  }

  private binary({ operator, left, right }: Expression & { kind: 'binary' }): Value {
    const a = this.value(left);
    if (operator === '&&' || operator === '||') {
      const settles = (a.number !== 0n) === (operator === '||');
      return integer((settles ? a : this.value(right)).number !== 0n);
    }

    const b = this.value(right);
    const isFloating = a.type === 'float' || b.type === 'float';
    if (operator in COMPARISONS) {
      const order = isFloating ? compareFloats(asFloat(a), asFloat(b)) : a.number - b.number;
      return integer(COMPARISONS[operator as Comparison](order));
    }
    if (isFloating) {
      throw new RequestError('floating-point numbers can only be compared here; see cray1 float');
    }
    const result = integer(ARITHMETIC[operator](a.number, b.number));
    const isOffset = (a.type === 'parcel' || a.type === 'address') && b.type !== a.type;
    return isOffset && '+-'.includes(operator) ? { ...result, type: a.type } : result;
  }
}

/** As it was typed, or empty if the expression is no name. */
export function nameIn(expression: Expression): string {
  if (expression.kind === 'register') {
    return expression.written ?? '';
  }
  return expression.kind === 'symbol' || expression.kind === 'element' ? expression.name : '';
}

/** Beside a floating-point number, a word is taken for one too. */
export function asFloat({ number, type }: Value): bigint {
  return type === 'float' || type === 'word' ? toWord(number) : floatOfInteger(number);
}
