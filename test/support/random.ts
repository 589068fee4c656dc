/** A small seeded generator (a 32-bit xorshift), so that a failure can be run again. */
export class Random {
  private state;

  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
    Array.from({ length: 4 }, () => this.next());
  }

  next() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return this.state >>> 0;
  }

  below(limit) {
    return Math.floor((this.next() / 2 ** 32) * limit);
  }

  between(least, most) {
    return least + this.below(most - least + 1);
  }

  chance(probability) {
    return this.next() / 2 ** 32 < probability;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  word() {
    return (BigInt(this.next()) << 32n) | BigInt(this.next());
  }

  /** A normalized floating-point number near 1. */
  float() {
    const exponent = BigInt(0o40000 + this.between(-3, 4)) << 48n;
    return (this.word() & 0x8000_ffff_ffff_ffffn) | (1n << 47n) | exponent;
  }
}
