/**
 * From a first parcel to its row of the table and the registers it names.
 *
 *     weight  2^15..2^12  2^11..2^9  2^8..2^6  2^5..2^3  2^2..2^0  second parcel
 *     field       g           h          i         j         k           m
 */
import { signExtend } from '../arithmetic/word.js';
import type { Model } from '../model/model.js';
import { VECTOR_TRANSIT_TIME } from '../model/times.js';
import type { ParcelAddress } from './address.js';
import type { InstructionSpec, IssueKind, Operand, Unit } from './spec.js';
import { type Code, CODES, INSTRUCTIONS, lengthOf, patternOf } from './table.js';
import { timeOf } from './times.js';

/** The A and S registers are numbered together: A0-A7 are 0-7, and S0-S7 are 8-15. */
export type ScalarRegister = number;
export const FIRST_S_REGISTER = 8;
export const SCALAR_REGISTER_NAMES: readonly string[] = ['A', 'S'].flatMap(registerNames);
export const V_REGISTER_NAMES: readonly string[] = registerNames('V');

function registerNames(file: string): string[] {
  return Array.from({ length: 8 }, (_, number) => `${file}${number}`);
}

export interface Designators {
  readonly h: number;
  readonly i: number;
  readonly j: number;
  readonly k: number;
  readonly jk: number;
}

export interface Instruction extends Designators {
  readonly parcel: number;
  readonly code: Code;
  readonly spec: InstructionSpec;
  readonly parcels: 1 | 2;
  readonly kind: IssueKind;
  readonly unit: Unit | undefined;
  /** On the model that it was decoded for. */
  readonly time: number;
  /**
   * When Vi is both operand and result, each element meets the result from so many elements before it.
   * That decides bits, so it follows from the CRAY-1's unit time on every model.
   */
  readonly recursionDepth: number;
  readonly scalarReads: readonly ScalarRegister[];
  readonly scalarResult: ScalarRegister | undefined;
  readonly vectorReads: readonly number[];
  /** Whether its results come from a floating-point unit. */
  readonly floating: boolean;
}

/** An instruction at its address. */
export interface Fetched {
  readonly p: ParcelAddress;
  readonly instruction: Instruction;
  /** The second parcel. */
  readonly m: number;
}

const FLOATING_UNITS: readonly (Unit | undefined)[] = [
  'floating add',
  'floating multiply',
  'reciprocal',
];

const PATTERNS = CODES.flatMap((code) =>
  [code, ...(INSTRUCTIONS[code].alsoDecodes ?? [])].map((text) => ({ code, ...patternOf(text) })),
);

/** Every parcel is some instruction: the machine has no illegal-instruction trap. */
export function decode(parcel: number, model: Model): Instruction {
  const match = PATTERNS.find(({ code, mask, bits }) => {
    const { option } = INSTRUCTIONS[code];
    return (parcel & mask) === bits && (option === undefined || model[option]);
  });
  if (match === undefined) {
    throw new Error(`The instruction table has no row for ${parcel.toString(8)}`);
  }

  const { code } = match;
  const spec = INSTRUCTIONS[code];
  const fields = designatorsOf(parcel);
  const reads = spec.reads ?? [];
  return {
    parcel,
    code,
    spec,
    h: fields.h,
    i: fields.i,
    j: fields.j,
    k: fields.k,
    jk: fields.jk,
    parcels: lengthOf(code),
    kind: spec.kind ?? 'scalar',
    unit: spec.unit,
    time: timeOf(spec, model),
    recursionDepth: (spec.time ?? 0) + VECTOR_TRANSIT_TIME,
    scalarReads: reads.flatMap((operand) => scalarRegister(operand, fields) ?? []),
    scalarResult: spec.result && scalarRegister(spec.result, fields),
    vectorReads: reads.filter(isVector).map((operand) => registerNumber(operand, fields)),
    floating: FLOATING_UNITS.includes(spec.unit),
  };
}

/** Remembers each parcel's decoding, since a program uses few of them and uses them often. */
export class Decoder {
  private readonly known = new Map<number, Instruction>();
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
  }

  decode(parcel: number): Instruction {
    let instruction = this.known.get(parcel);
    if (instruction === undefined) {
      instruction = decode(parcel, this.model);
      this.known.set(parcel, instruction);
    }
    return instruction;
  }
}

export function designatorsOf(parcel: number): Designators {
  return {
    h: (parcel >> 9) & 7,
    i: (parcel >> 6) & 7,
    j: (parcel >> 3) & 7,
    k: parcel & 7,
    jk: parcel & 0o77,
  };
}

/** The 22-bit constant of a two-parcel instruction. */
export function jkmOf({ jk }: Designators, m: number): number {
  return (jk << 16) | m;
}

/** The same field as 100-137 read it. */
export function displacementOf(instruction: Designators, m: number): number {
  return signExtend(jkmOf(instruction, m), 22);
}

/** A branch's 24-bit target. The top bit of i is ignored. */
export function targetOf(instruction: Designators, m: number): number {
  return ((instruction.i & 3) << 22) | jkmOf(instruction, m);
}

/** Floating-point results that the instruction makes when the vector length is `elements`. */
export function flopsOf({ floating, kind }: Instruction, elements: number): number {
  if (!floating) {
    return 0;
  }
  return kind === 'vector' ? elements : 1;
}

function isVector(operand: Operand): boolean {
  return operand[0] === 'V';
}

function registerNumber(operand: Operand, fields: Designators): number {
  return operand[1] === '0' ? 0 : fields[operand[1] as keyof Designators];
}

/** A zero h, j or k names a constant in place of A0 or S0, so no register is involved. */
function scalarRegister(operand: Operand, fields: Designators): ScalarRegister | undefined {
  const number = registerNumber(operand, fields);
  if (isVector(operand) || (number === 0 && 'hjk'.includes(operand[1]))) {
    return undefined;
  }
  return operand[0] === 'S' ? FIRST_S_REGISTER + number : number;
}
