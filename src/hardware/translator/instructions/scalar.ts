/** 040-077: the S and T registers. */
import type { FloatOperation } from '../../../base/arithmetic/float.js';
import { FLOAT_CONSTANTS, INTEGER_EXPONENT } from '../../../base/arithmetic/float-format.js';
import { onesAtLeft, onesAtRight } from '../../../base/arithmetic/word.js';
import type { ScalarCode } from '../../../base/isa/table.js';
import { VECTOR_ELEMENTS } from '../../../base/model/sizes.js';
import { vectorOffset } from '../../cpu/registers.js';
import { LAYOUT, WORD_BYTES } from '../../cpu/storage.js';
import { floatKernel } from '../kernels/float.js';
import {
  bytesOfWords,
  doubleShiftLeft,
  doubleShiftRight,
  isTrouble,
  not,
  packFloat,
  signedAddress,
  signOf,
  timesSignOf,
  ZERO,
} from '../kernels/words.js';
import { remainingIn } from '../timing/counts.js';
import { i32, i64 } from '../wasm/operators.js';
import { after, call, type I32, type I64 } from '../wasm/tree.js';
import { WORKSPACE } from '../workspace.js';
import type { Operands, Translation } from './operands.js';

function floating(operation: FloatOperation): Translation {
  return (x) => {
    const { word } = x.frame;
    const second = operation === 'reciprocal' ? ZERO : x.Sk;
    return {
      bail: after(word.set(call(floatKernel(operation), x.Sj, second)), isTrouble(word)),
      effect: x.setSi(word),
    };
  };
}

function shiftedRight(x: Operands): I64 {
  return x.jk === 0 ? ZERO : i64.shrU(x.Si, 64 - x.jk);
}

function signedAk(x: Operands): I64 {
  return i64.extendS(signedAddress(x.Ak));
}

function unnormalizedFloat(integer: I64): I64 {
  return packFloat(signOf(integer), INTEGER_EXPONENT, timesSignOf(integer, integer));
}

function elementOffset(x: Operands): I32 {
  return bytesOfWords(i32.and(x.Ak, VECTOR_ELEMENTS - 1));
}

/** The remaining CPs are counted from the CP after the instruction's issue. */
function realTime(x: Operands): I64 {
  return i64.sub(i64.load(WORKSPACE.finalRealTime), i64.add(remainingIn(x.frame.counts), 1));
}

const floatConstant: Translation = (x) => x.setSi(FLOAT_CONSTANTS[x.instruction.j]);

export const SCALAR_TRANSLATIONS: Record<ScalarCode, Translation> = {
  '040ijkm': (x) => x.setSi(BigInt(x.jkm)),
  '041ijkm': (x) => x.setSi(~BigInt(x.jkm)),
  '042ijk': (x) => x.setSi(onesAtRight(64 - x.jk)),
  '043ijk': (x) => x.setSi(onesAtLeft(x.jk)),

  '044ijk': (x) => x.setSi(i64.and(x.Sj, x.Sk)),
  '045ijk': (x) => x.setSi(i64.and(x.Sj, not(x.Sk))),
  '046ijk': (x) => x.setSi(i64.xor(x.Sj, x.Sk)),
  '047ijk': (x) => x.setSi(not(i64.xor(x.Sj, x.Sk))),
  '050ijk': (x) => x.setSi(i64.or(i64.and(x.Sj, x.Sk), i64.and(x.Si, not(x.Sk)))),
  '051ijk': (x) => x.setSi(i64.or(x.Sj, x.Sk)),

  '052ijk': (x) => x.setS0(i64.shl(x.Si, x.jk)),
  '053ijk': (x) => x.setS0(shiftedRight(x)),
  '054ijk': (x) => x.setSi(i64.shl(x.Si, x.jk)),
  '055ijk': (x) => x.setSi(shiftedRight(x)),
  '056ijk': (x) => x.setSi(doubleShiftLeft(x.Si, x.Sj, i64.extendU(x.Ak))),
  '057ijk': (x) => x.setSi(doubleShiftRight(x.Sj, x.Si, i64.extendU(x.Ak))),

  '060ijk': (x) => x.setSi(i64.add(x.Sj, x.Sk)),
  '061ijk': (x) => x.setSi(i64.sub(x.Sj, x.Sk)),
  '062ijk': floating('add'),
  '063ijk': floating('subtract'),
  '064ijk': floating('multiply'),
  '065ijk': floating('multiplyHalf'),
  '066ijk': floating('multiplyRounded'),
  '067ijk': floating('iterate'),
  '070ijx': floating('reciprocal'),

  '071i0k': (x) => x.setSi(i64.extendU(x.Ak)),
  '071i1k': (x) => x.setSi(signedAk(x)),
  '071i2k': (x) => x.setSi(unnormalizedFloat(signedAk(x))),
  '071i3x': floatConstant,
  '071i4x': floatConstant,
  '071i5x': floatConstant,
  '071i6x': floatConstant,
  '071i7x': floatConstant,

  '072ixx': (x) => ({ afterIssue: x.setSi(realTime(x)) }),
  '073ixx': (x) => x.setSi(i64.load(LAYOUT.vm)),
  '074ijk': (x) => x.setSi(i64.load(LAYOUT.t + WORD_BYTES * x.jk)),
  '075ijk': (x) => i64.store(LAYOUT.t + WORD_BYTES * x.jk, 0, x.Si),
  '076ijk': (x) => x.setSi(i64.load(vectorOffset(x.instruction.j), elementOffset(x))),
  '077ijk': (x) => i64.store(vectorOffset(x.instruction.i), elementOffset(x), x.Sj),
};
