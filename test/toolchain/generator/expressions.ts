// Random expressions whose values stay in range, however often they are fed back.
//
// A "small" value has a fixed bound. A "large" one is at most one changing variable plus small
// values, so it grows no faster than the count of statements done. In a portable program every value
// is a whole number, which makes Cray and IEEE arithmetic agree, and a sum the same in any order.

/** The arguments: N is from 0 to 70, M from 1 to 3, K from -2 to 3, and L is 1, 2 or -1. */
export const INVARIANTS = ['M*L', 'L*K', 'M/L', '5/M', 'MOD(N,M)', 'MOD(M,2)', 'L**2', 'L**(M/2)'];
const RELATIONS = ['.LT.', '.LE.', '.EQ.', '.NE.', '.GE.', '.GT.'];
const OFFSETS = [0, 1, -1, -1, 2, -3, 4, -5, 8, -17, 63, -64, 65];

/** In a form, a lower-case letter after % is a small value and a capital a large one, by type. */
const FORMS = {
  r: [
    ...['(%r+%r)', '(%r-%r)', '(-%r)', '(%r*%z)', 'ABS(%r)', 'AMAX1(%r,%r)', 'DIM(%r,%r)'],
    ...['AINT(%r*.5)', '((%r*4.)/2.)', 'REAL(%i)', 'AMOD(%R,8.)', 'SIGN(2.,%R)', 'HALF(%r+0,%r+0)'],
    ...['AMIN1(AMAX1(%R,-9.),9.)', 'PICK(%r+0,%r+0,%m)', 'AINT(%r/2.**M)', '(%z**2)'],
  ],
  R: [
    ...['(%R+%r)', '(%R+%r)', '(%r+%R)', '(%R-%r)', '(%r-%R)', '(-%R)', 'ABS(%R)', 'AINT(%R*.5)'],
    ...['AMAX1(%R,%R)', 'AMIN1(%R,%r)', 'SIGN(%R,%R)', 'PICK(%R+0,%R+0,%m)'],
  ],
  i: [
    ...['(%i+%i)', '(%i-%i)', '(%i*%k)', '(%i/M)', '(%i/4)', 'MOD(%I,7)', 'IAND(%I,15)'],
    ...['INT(%r)', 'MAX(%i,%i)', 'IABS(%i)', 'ISIGN(3,%I)', 'NINT(%r)'],
  ],
  I: [
    ...['(%I+%i)', '(%I+%k)', '(%I-%i)', '(%I+%I)', '(%I*%i)', '(%I/M)', '(%I/5)', 'MAX(%I,%I)'],
    ...['MIN(%I,%i)', 'IEOR(%I,%I)', 'ISHFT(%I,-3)', 'INT(%R)'],
  ],
  c: ['CMPLX(%r,%r)', '(%c+%c)', '(%c*%z)', '(%c*(1.,-1.))', 'CONJG(%c)', '(%c-%r)'],
  C: ['(%C+%c)', '(%c-%C)', 'CONJG(%C)', '(%C*(0.,1.))', 'CMPLX(%R,%R)', '((%C*4.)/4.)', '(-%C)'],
  d: ['DBLE(%r)', '(%d+%d)', '(%d*%z)', 'DBLE(%i)', 'DMOD(%D,8D0)'],
  D: ['(%D+%d)', '(%d-%D)', 'DABS(%D)', 'DMAX1(%D,%d)', 'DBLE(%R)', 'DINT(%D/2D0)', '(-%D)'],
};

/** These round, and so are for programs that only this compiler will see. */
const INEXACT_FORMS = {
  r: ['(%r*.3)', '(%r/3.)', '(%r/(%z+.5))', 'SQRT(ABS(%r))', 'ATAN(%R)', 'EXP(%z)'],
  R: ['(%R*.7)', '(%R/3.)', '(%R/(X*X+1.))', 'SQRT(ABS(%R))'],
  C: ['(%C*(.6,.8))', '(%C/(3.,4.))'],
  D: ['(%D/3D0)', '(%D*.7D0)'],
};

export class Expressions {
  /** The indexes of the open loops. The inner one is from -70 to 140, and an outer one from 1 to 6. */
  inner = undefined;
  outers = [];

  constructor(random, isPortable) {
    this.random = random;
    this.isPortable = isPortable;
    // With 40 of each type, the T registers run out.
    const count = random.pick([2, 3, 4, 40]);
    this.reals = Array.from({ length: count }, (_, n) => `T${n}`);
    this.integers = Array.from({ length: count }, (_, n) => `J${n}`);
    // Most routines keep to plain subscripts and one word a value, or few loops would be vector.
    this.wildness = random.pick([0, 0.1, 0.3, 0.7]);
    this.width = random.pick([0, 0, 0.05, 0.3]);
  }

  /** From -500 to 500. KA and KB are the counters. */
  subscript() {
    const { random, inner, outers } = this;
    const fixed = ['K', '0', 'N', 'KA', 'KB', ...outers];
    if (inner !== undefined && !random.chance(this.wildness)) {
      return random.pick([inner, inner, inner, inner, 'KA']);
    }
    const moving = ['#', '#', '-#', '2*#', '#+K', '#-L', 'L*#', 'N-#', 'KA', 'KB'];
    const mixed = outers.map((outer) => `#+12*${outer}`);
    const form = random.pick(inner && random.chance(0.85) ? [...moving, ...mixed] : fixed);
    return `${form.replace('#', inner)}+(${random.pick(OFFSETS)})`;
  }

  /** From -80 to 150. */
  row() {
    const { random, inner = 'K' } = this;
    return random.chance(this.wildness) ? `${inner}+(${random.between(-5, 5)})` : inner;
  }

  realElement() {
    const { random } = this;
    if (random.chance(this.outers.length > 0 ? 0.4 : 0.1)) {
      const column = random.pick(['1', 'M', 'K+3', ...this.outers, ...this.outers]);
      return `${random.pick(['P', 'Q'])}(${this.row()},${column})`;
    }
    if (random.chance(this.width)) {
      return `PARTS(2*(${this.row()})+${random.below(2)})`;
    }
    return `${random.pick(['A', 'A', 'B', 'C', 'D', 'E'])}(${this.subscript()})`;
  }

  /** A scalar that may be assigned, by the letter of its type. */
  scalar(type) {
    const { random } = this;
    const shared = { R: ['CR', 'OVER', 'Y'], I: ['ICOM', 'IY'] }[type];
    if (shared !== undefined && random.chance(0.15)) {
      return random.pick(shared);
    }
    return random.pick({ R: this.reals, I: this.integers, C: ['CX', 'CY'], D: ['DX', 'DY'] }[type]);
  }

  element(type) {
    if (type === 'R') {
      return this.realElement();
    }
    return type === 'I' ? `IA(${this.subscript()})` : `${type}A(${this.row()})`;
  }

  leaf(kind) {
    const { random } = this;
    switch (kind) {
      case 'r':
        return random.pick([`W(${this.subscript()})`, `W(${this.subscript()})`, 'X', '2.']);
      case 'z':
        return `Z(${this.subscript()})`;
      case 'i':
        return random.pick([`IW(${this.subscript()})`, this.inner ?? 'N', 'KA', 'K', '7']);
      case 'k':
        return `(${random.pick(INVARIANTS)})`;
      case 'm':
        return random.pick(['-1', '0', '1', 'MODE', 'K']);
      case 'c':
        return random.pick(['(1.,2.)', `CMPLX(W(${this.subscript()}),X)`]);
      case 'd':
        return random.pick(['3D0', `DBLE(W(${this.subscript()}))`]);
      default:
        return this.largeLeaf(kind);
    }
  }

  largeLeaf(type) {
    const { random } = this;
    if (type === 'R' && random.chance(this.width / 2)) {
      return this.filled(random.pick(['REAL(%C)', 'AIMAG(%C)', 'SNGL(%D)']), 1);
    }
    return random.chance(0.7) ? this.element(type) : this.scalar(type);
  }

  value(kind, depth) {
    const { random } = this;
    if (depth === 0 || FORMS[kind] === undefined) {
      return this.leaf(kind);
    }
    const rounds = !this.isPortable && kind in INEXACT_FORMS && random.chance(0.3);
    return this.filled(random.pick((rounds ? INEXACT_FORMS : FORMS)[kind]), depth);
  }

  /** The form, with a value of less than that depth for each of its marks. */
  filled(form, depth = 2) {
    return form.replace(/%(\w)/g, (_, kind) => this.value(kind, this.random.below(depth)));
  }

  test() {
    const { random } = this;
    if (random.chance(0.3)) {
      return random.pick([
        'NEVER',
        'NEVER',
        'ALWAYS',
        '.NOT.ALWAYS',
        'MODE.GT.0',
        'K.GT.0',
        'FLAG',
      ]);
    }
    const forms = ['%R?%r', '%r?%r', '%I?%i', '%z?0', '%z?0', '%k?1'];
    const form = random.chance(this.width) ? '%D?%d' : random.pick(forms);
    const simple = this.filled(form.replace('?', random.pick(RELATIONS)), 1);
    return random.chance(0.2) ? `${simple}${random.pick(['.AND.', '.OR.'])}${this.test()}` : simple;
  }

  type() {
    const { random } = this;
    return random.pick(random.chance(this.width) ? ['C', 'D'] : ['R', 'R', 'I']);
  }
}
