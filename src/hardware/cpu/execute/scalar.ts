/** 040-077: the S and T registers. */
import type { FloatOperation } from '../../../base/arithmetic/float.js';
import { FLOAT_CONSTANTS, INTEGER_EXPONENT, pack } from '../../../base/arithmetic/float-format.js';
import {
  doubleShiftLeft,
  doubleShiftRight,
  onesAtLeft,
  onesAtRight,
  signedAddress,
  type Word,
} from '../../../base/arithmetic/word.js';
import type { ScalarCode } from '../../../base/isa/table.js';
import { VECTOR_ELEMENTS } from '../../../base/model/sizes.js';
import type { Effect } from './execution.js';

function floating(operation: FloatOperation): Effect {
  return (x) => {
    const result = x.hardware.floatUnits[operation](x.Sj, x.Sk);
    x.Si = x.deliver(result, x.t + x.instruction.time);
  };
}

function unnormalizedFloat(integer: number): Word {
  return pack(integer < 0, INTEGER_EXPONENT, BigInt(Math.abs(integer)));
}

const floatConstant: Effect = (x) => (x.Si = FLOAT_CONSTANTS[x.instruction.j]);

export const SCALAR_EFFECTS: Record<ScalarCode, Effect> = {
  '040ijkm': (x) => (x.Si = BigInt(x.jkm)),
  '041ijkm': (x) => (x.Si = ~BigInt(x.jkm)),
  '042ijk': (x) => (x.Si = onesAtRight(64 - x.jk)),
  '043ijk': (x) => (x.Si = onesAtLeft(x.jk)),

  '044ijk': (x) => (x.Si = x.Sj & x.Sk),
  '045ijk': (x) => (x.Si = x.Sj & ~x.Sk),
  '046ijk': (x) => (x.Si = x.Sj ^ x.Sk),
  '047ijk': (x) => (x.Si = ~(x.Sj ^ x.Sk)),
  '050ijk': (x) => (x.Si = (x.Sj & x.Sk) | (x.Si & ~x.Sk)),
  '051ijk': (x) => (x.Si = x.Sj | x.Sk),

  '052ijk': (x) => (x.S0 = x.Si << BigInt(x.jk)),
  '053ijk': (x) => (x.S0 = x.Si >> BigInt(64 - x.jk)),
  '054ijk': (x) => (x.Si = x.Si << BigInt(x.jk)),
  '055ijk': (x) => (x.Si = x.Si >> BigInt(64 - x.jk)),
  '056ijk': (x) => (x.Si = doubleShiftLeft(x.Si, x.Sj, x.Ak)),
  '057ijk': (x) => (x.Si = doubleShiftRight(x.Sj, x.Si, x.Ak)),

  '060ijk': (x) => (x.Si = x.Sj + x.Sk),
  '061ijk': (x) => (x.Si = x.Sj - x.Sk),
  '062ijk': floating('add'),
  '063ijk': floating('subtract'),
  '064ijk': floating('multiply'),
  '065ijk': floating('multiplyHalf'),
  '066ijk': floating('multiplyRounded'),
  '067ijk': floating('iterate'),
  '070ijx': floating('reciprocal'),

  '071i0k': (x) => (x.Si = BigInt(x.Ak)),
  '071i1k': (x) => (x.Si = BigInt(signedAddress(x.Ak))),
  '071i2k': (x) => (x.Si = unnormalizedFloat(signedAddress(x.Ak))),
  '071i3x': floatConstant,
  '071i4x': floatConstant,
  '071i5x': floatConstant,
  '071i6x': floatConstant,
  '071i7x': floatConstant,

  '072ixx': (x) => (x.Si = x.hardware.realTimeClock.read(x.t)),
  '073ixx': (x) => (x.Si = x.registers.vm),
  '074ijk': (x) => (x.Si = x.registers.t[x.jk]),
  '075ijk': (x) => (x.registers.t[x.jk] = x.Si),
  '076ijk': (x) => (x.Si = x.Vj[x.Ak % VECTOR_ELEMENTS]),
  '077ijk': (x) => (x.Vi[x.Ak % VECTOR_ELEMENTS] = x.Sj),
};
