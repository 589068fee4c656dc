// Random programs that keep running: counted loops, branches, calls, and code that rewrites itself.
import { CODES, INSTRUCTIONS, lengthOf, patternOf } from '../../../src/base/isa/table.js';

/** Word addresses within the program's field. */
export const DATA = { start: 0o4000, words: 0o10000 };
export const FIELD_WORDS = DATA.start + DATA.words;

const codesOf = (...kinds) => CODES.filter((code) => kinds.includes(INSTRUCTIONS[code].kind));
const isRare = (code) => /^00(1|2[12])|^033/.test(code);
const SCALAR_CODES = codesOf(undefined, 'mask read', 'mask write', 'element read', 'element write');
const COMMON_CODES = SCALAR_CODES.filter((code) => !isRare(code));
const RARE_CODES = [...SCALAR_CODES.filter(isRare), ...codesOf('exit')];
const VECTOR_CODES = codesOf('vector', 'mask test');
const QUIET_CODES = COMMON_CODES.filter((code) => lengthOf(code) === 1 && /^0[345]/.test(code));

const PASS = 0o001000;
const STRIDES = [0, 1, 1, 1, 2, 3, 4, 8, 12, 16, 17, -1, -2, -8];

export class ProgramWriter {
  parcels = [];
  private random;
  private rates;
  private subroutines = [];
  /** Words of code that are safe to overwrite with other one-parcel instructions. */
  private patchable = [];

  constructor(random) {
    this.random = random;
    this.rates = {
      vector: random.pick([0, 0, 0.02, 0.1, 0.3]),
      memory: random.pick([0.05, 0.2, 0.5]),
      rare: random.pick([0, 0, 0.002, 0.02]),
      fault: random.pick([0, 0, 0.01, 0.1]),
      patch: random.pick([0, 0, 0.005, 0.03]),
    };
  }

  /** Returns the parcel address at which the endless main loop starts. */
  write() {
    const { random } = this;
    for (let count = random.below(5); count > 0; count--) {
      const start = this.parcels.length;
      const saved = 0o60 + this.subroutines.length;
      this.parcels.push(0o024700, 0o025700 | saved);
      this.sequence(random.between(1, 25), 2);
      this.parcels.push(0o005000 | saved);
      this.subroutines.push(start);
      this.parcels.push(...Array(random.pick([0, 0, 3, 70])).fill(PASS));
    }
    const start = this.parcels.length;
    this.sequence(random.pick([5, 20, 60, 150]), 0);
    this.long(0o006000, start);
    return start;
  }

  private sequence(length, depth) {
    for (let n = 0; n < length && this.parcels.length < 3 * DATA.start; n++) {
      this.item(depth);
    }
  }

  private item(depth) {
    const { random, rates } = this;
    if (depth < 2 && random.chance(0.06)) {
      this.loop(depth);
    } else if (depth < 4 && random.chance(0.08)) {
      this.skip(depth);
    } else if (this.subroutines.length > 0 && random.chance(0.04)) {
      this.long(0o007000, random.pick(this.subroutines));
    } else if (random.chance(rates.patch)) {
      this.patch();
    } else if (random.chance(rates.rare)) {
      this.rare();
    } else if (random.chance(rates.vector)) {
      this.vector();
    } else if (random.chance(rates.memory)) {
      this.memory();
    } else {
      this.instruction(random.pick(COMMON_CODES));
    }
  }

  /** Any designators at all, the ignored ones too, but hands off the B registers in use. */
  private parcelOf(code) {
    const { mask, bits } = patternOf(code);
    const parcel = bits | (this.random.below(1 << 16) & ~mask);
    return code === '025ijk' ? parcel & ~0o40 : parcel;
  }

  private instruction(code) {
    this.parcels.push(this.parcelOf(code));
    if (lengthOf(code) === 2) {
      this.parcels.push(this.random.below(1 << 16));
    }
  }

  private long(first, field) {
    this.parcels.push(first | (field >>> 16), field & 0xffff);
  }

  private setA(register, value) {
    this.long((value < 0 ? 0o021000 : 0o020000) | (register << 6), value < 0 ? ~value : value);
  }

  private loop(depth) {
    const counter = 0o70 + depth;
    this.setA(7, this.random.pick([1, 2, 5, 40, 200]));
    this.parcels.push(0o025700 | counter);
    const top = this.parcels.length;
    this.sequence(this.random.between(1, 16), depth + 1);
    this.parcels.push(0o024700 | counter, 0o031070, 0o025000 | counter);
    this.long(0o012000, top);
  }

  private skip(depth) {
    const branch = this.parcels.length;
    this.parcels.push(this.random.pick([6, 8, 9, 10, 11, 12, 13, 14, 15]) << 9, 0);
    this.sequence(this.random.between(0, 8), depth + 2);
    this.parcels[branch + 1] = this.parcels.length;
  }

  private address() {
    const { random } = this;
    if (random.chance(this.rates.fault)) {
      return random.pick([FIELD_WORDS + random.between(-70, 3), -1, 0o3777777]);
    }
    return DATA.start + 600 + random.below(random.pick([4, 40, 2000]));
  }

  private memory() {
    const { random } = this;
    const i = random.below(8) << 6;
    if (random.chance(0.08)) {
      const store = random.chance(0.5);
      const code = random.pick(store ? [0o035, 0o037] : [0o034, 0o036]);
      const words = code === 0o034 ? random.below(20) : random.pick([0, 1, 2, 9, 64, 127, 130]);
      this.setA(0, this.address());
      this.setA(1, words);
      this.parcels.push((code << 9) | 0o100 | random.below(code === 0o034 ? 20 : 64));
      return;
    }
    const opcode = random.pick([0o100, 0o110, 0o120, 0o120, 0o120, 0o120, 0o130]);
    const h = random.below(8);
    if (h !== 0) {
      // An index from 0 to 64 that depends on the data, so that the bank varies from pass to pass.
      this.parcels.push(random.pick([0o026000, 0o027000]) | (h << 6) | (random.below(8) << 3));
    }
    this.long(((opcode | h) << 9) | i, this.address() & 0x3fffff);
  }

  private vector() {
    const { random } = this;
    if (random.chance(0.5)) {
      const k = random.below(8);
      if (k !== 0) {
        this.setA(k, random.pick(STRIDES));
      }
      this.setA(0, this.address());
      const register = random.below(8);
      this.parcels.push(
        k | (random.chance(0.75) ? 0o176000 | (register << 6) : 0o177000 | (register << 3)),
      );
    }
    if (random.chance(0.2)) {
      this.setA(random.between(1, 7), random.pick([0, 1, 3, 63, 64, 65, 127, 128]));
    }
    for (let count = random.between(1, 3); count > 0; count--) {
      this.instruction(random.pick(VECTOR_CODES));
    }
  }

  private rare() {
    const { random } = this;
    if (random.chance(this.rates.fault)) {
      // A branch that may leave the field, go past 2^22, or land in the middle of an instruction.
      const target = random.pick([
        4 * FIELD_WORDS - 2,
        4 * FIELD_WORDS,
        1 << 22,
        random.below(200),
      ]);
      this.long(random.pick([0o010000, 0o014000]), target);
    } else {
      this.instruction(random.pick(RARE_CODES));
    }
  }

  /** Leaves a word to be overwritten, and code that overwrites it or an earlier one. */
  private patch() {
    const { random } = this;
    const spot = () => {
      this.parcels.push(...Array(-this.parcels.length & 3).fill(PASS));
      this.patchable.push(this.parcels.length / 4);
      Array.from({ length: 4 }, () => this.instruction(random.pick(QUIET_CODES)));
    };
    spot();
    const word = random.pick(this.patchable);
    const source = random.chance(0.2) ? random.pick(this.patchable) : word;

    // Flips the lowest bit, which is part of the last parcel's k designator.
    this.long(0o120100, source);
    this.parcels.push(0o042277, 0o046112);
    const way = random.below(3);
    if (way === 0) {
      this.long(0o130100, word);
    } else {
      this.setA(0, word);
      this.parcels.push(
        ...(way === 1
          ? [0o075100, 0o022101, 0o037100]
          : [0o077010, 0o022100, 0o077011, 0o002000, 0o177000]),
      );
    }
  }
}
