/** The WebAssembly operators that the translator uses. A plain number stands for a constant. */
import { type Expression, type ResultType, type Node, type ValueType } from './tree.js';

interface Literals {
  i32: number;
  i64: number | bigint;
  /** The same 64 bits in both halves. */
  v128: bigint;
}

export type Operand<Type extends ValueType> = Expression<Type> | Literals[Type];

type Unary<In extends ValueType, Out extends ValueType> = (a: Operand<In>) => Expression<Out>;
type Binary<In extends ValueType, Out extends ValueType, Second extends ValueType = In> = (
  a: Operand<In>,
  b: Operand<Second>,
) => Expression<Out>;
type Load<Out extends ValueType> = (offset: number, address?: Operand<'i32'>) => Expression<Out>;
type Store<In extends ValueType> = (
  offset: number,
  address: Operand<'i32'>,
  value: Operand<In>,
) => Expression<'void'>;

function nodeOf<Type extends ValueType>(type: Type, operand: Operand<Type>): Node {
  return typeof operand === 'object' ? operand.node : { kind: 'constant', type, value: operand };
}

/** Makes the operators of one family, such as `i32` or `f64x2`, whose operands are of one type. */
class Family<Type extends ValueType> {
  private readonly prefix: string;
  private readonly type: Type;

  constructor(prefix: string, type: Type) {
    this.prefix = prefix;
    this.type = type;
  }

  constant(): (value: Literals[Type]) => Expression<Type> {
    return (value) => ({ type: this.type, node: nodeOf(this.type, value) });
  }

  unary(name: string, opcode: number): Unary<Type, Type> {
    return this.convert(name, opcode, this.type, this.type);
  }

  convert<In extends ValueType, Out extends ValueType>(
    name: string,
    opcode: number,
    from: In,
    to: Out,
  ): Unary<In, Out> {
    const apply = this.operator(name, opcode, to);
    return (a) => apply([nodeOf(from, a)]);
  }

  binary(name: string, opcode: number): Binary<Type, Type> {
    const apply = this.operator(name, opcode, this.type);
    return (a, b) => apply([nodeOf(this.type, a), nodeOf(this.type, b)]);
  }

  compare(name: string, opcode: number): Binary<Type, 'i32'> {
    const apply = this.operator(name, opcode, 'i32');
    return (a, b) => apply([nodeOf(this.type, a), nodeOf(this.type, b)]);
  }

  shiftLanes(name: string, opcode: number): Binary<Type, Type, 'i32'> {
    const apply = this.operator(name, opcode, this.type);
    return (a, count) => apply([nodeOf(this.type, a), nodeOf('i32', count)]);
  }

  /** Picks bytes from two operands, those of the second being numbered from 16. */
  shuffle(name: string, lanes: readonly number[]): Binary<Type, Type> {
    const apply = this.operator(name, 0x0d, this.type, ...lanes);
    return (a, b) => apply([nodeOf(this.type, a), nodeOf(this.type, b)]);
  }

  /** Reads from a constant offset plus an address. */
  load(name: string, opcode: number): Load<Type> {
    const { name: fullName, bytes } = this.head(name, opcode);
    return (offset, address = 0) => ({
      type: this.type,
      node: { kind: 'access', name: fullName, bytes, offset, operands: [nodeOf('i32', address)] },
    });
  }

  store(name: string, opcode: number): Store<Type> {
    const { name: fullName, bytes } = this.head(name, opcode);
    return (offset, address, value) => {
      const operands = [nodeOf('i32', address), nodeOf(this.type, value)];
      return { type: 'void', node: { kind: 'access', name: fullName, bytes, offset, operands } };
    };
  }

  operator<Out extends ResultType>(
    name: string,
    opcode: number,
    type: Out,
    ...immediates: number[]
  ): (operands: Node[]) => Expression<Out> {
    const head = this.head(name, opcode);
    const bytes = [...head.bytes, ...immediates];
    return (operands) => ({ type, node: { kind: 'operator', name: head.name, bytes, operands } });
  }

  /** A SIMD opcode follows the byte 0xfd, as a variable-length number. */
  private head(name: string, opcode: number): { name: string; bytes: number[] } {
    const simd = opcode < 0x80 ? [0xfd, opcode] : [0xfd, opcode, 1];
    return { name: `${this.prefix}.${name}`, bytes: this.type === 'v128' ? simd : [opcode] };
  }
}

const int = new Family('i32', 'i32');
export const i32 = {
  const: int.constant(),
  load: int.load('load', 0x28),
  load8: int.load('load8_u', 0x2d),
  store: int.store('store', 0x36),
  store8: int.store('store8', 0x3a),
  eqz: int.unary('eqz', 0x45),
  eq: int.compare('eq', 0x46),
  ne: int.compare('ne', 0x47),
  ltS: int.compare('lt_s', 0x48),
  ltU: int.compare('lt_u', 0x49),
  gtU: int.compare('gt_u', 0x4b),
  geU: int.compare('ge_u', 0x4f),
  add: int.binary('add', 0x6a),
  sub: int.binary('sub', 0x6b),
  mul: int.binary('mul', 0x6c),
  and: int.binary('and', 0x71),
  or: int.binary('or', 0x72),
  shl: int.binary('shl', 0x74),
  shrS: int.binary('shr_s', 0x75),
  shrU: int.binary('shr_u', 0x76),
  wrap: int.convert('wrap_i64', 0xa7, 'i64', 'i32'),
};

const long = new Family('i64', 'i64');
export const i64 = {
  const: long.constant(),
  load: long.load('load', 0x29),
  load8: long.load('load8_u', 0x31),
  store: long.store('store', 0x37),
  eqz: long.convert('eqz', 0x50, 'i64', 'i32'),
  eq: long.compare('eq', 0x51),
  ne: long.compare('ne', 0x52),
  ltS: long.compare('lt_s', 0x53),
  ltU: long.compare('lt_u', 0x54),
  geS: long.compare('ge_s', 0x59),
  geU: long.compare('ge_u', 0x5a),
  clz: long.unary('clz', 0x79),
  popcnt: long.unary('popcnt', 0x7b),
  add: long.binary('add', 0x7c),
  sub: long.binary('sub', 0x7d),
  mul: long.binary('mul', 0x7e),
  and: long.binary('and', 0x83),
  or: long.binary('or', 0x84),
  xor: long.binary('xor', 0x85),
  shl: long.binary('shl', 0x86),
  shrS: long.binary('shr_s', 0x87),
  shrU: long.binary('shr_u', 0x88),
  extendS: long.convert('extend_i32_s', 0xac, 'i32', 'i64'),
  extendU: long.convert('extend_i32_u', 0xad, 'i32', 'i64'),
};

const bits = new Family('v128', 'v128');
export const v128 = {
  const: bits.constant(),
  load: bits.load('load', 0x00),
  load64Splat: bits.load('load64_splat', 0x0a),
  store: bits.store('store', 0x0b),
  and: bits.binary('and', 0x4e),
  andNot: bits.binary('andnot', 0x4f),
  or: bits.binary('or', 0x50),
  xor: bits.binary('xor', 0x51),
  anyTrue: bits.convert('any_true', 0x53, 'v128', 'i32'),
};

/** The shuffle that takes pieces of a size from the first halves, or the second, of two operands in turn. */
function interleave(pieceBytes: number, half: 0 | 1): Binary<'v128', 'v128'> {
  const lanes = Array.from({ length: 16 }, (_, lane) => {
    const piece = Math.floor(lane / pieceBytes);
    return 16 * (piece % 2) + 8 * half + pieceBytes * (piece >> 1) + (lane % pieceBytes);
  });
  return bytes.shuffle(`interleave${8 * pieceBytes}_${half}`, lanes);
}

const bytes = new Family('i8x16', 'v128');
const spread = bytes.shuffle(
  'spread',
  Array.from({ length: 16 }, (_, lane) => lane >> 3),
);
export const i8x16 = {
  /** Looks each byte of the second operand up in the first. */
  swizzle: bytes.binary('swizzle', 0x0e),
  add: bytes.binary('add', 0x6e),
  interleave,
  /** Byte 0 fills the first half, and byte 1 the second. */
  spread: (a: Expression<'v128'>): Expression<'v128'> => spread(a, a),
};

const shorts = new Family('i16x8', 'v128');
export const i16x8 = {
  subSatU: shorts.binary('sub_sat_u', 0x93),
  shrU: shorts.shiftLanes('shr_u', 0x8d),
  maxU: shorts.binary('max_u', 0x99),
};

const longs = new Family('i64x2', 'v128');
const firstLane = longs.operator('extract_lane 0', 0x1d, 'i64', 0);
export const i64x2 = {
  splat: longs.convert('splat', 0x12, 'i64', 'v128'),
  first: (pair: Expression<'v128'>): Expression<'i64'> => firstLane([pair.node]),
  shl: longs.shiftLanes('shl', 0xcb),
  shrU: longs.shiftLanes('shr_u', 0xcd),
  add: longs.binary('add', 0xce),
  sub: longs.binary('sub', 0xd1),
  ltS: longs.binary('lt_s', 0xd8),
  gtS: longs.binary('gt_s', 0xd9),
};

const doubles = new Family('f64x2', 'v128');
export const f64x2 = {
  ne: doubles.binary('ne', 0x48),
  trunc: doubles.unary('trunc', 0x7a),
  add: doubles.binary('add', 0xf0),
  sub: doubles.binary('sub', 0xf1),
  mul: doubles.binary('mul', 0xf2),
};
