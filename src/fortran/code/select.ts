/** Picks the instructions for a block's nodes. Nothing is worked out twice, or loaded if it is in hand. */
import { bitLength, SIGN_BIT, signedWord, toWord } from '../../arithmetic/word.js';
import { registerName } from '../../isa/forms.js';
import type { Code } from '../../isa/table.js';
import type { Span } from '../../source/diagnostics.js';
import {
  type Alias,
  type File,
  type Node,
  type ScalarOperation,
  type Sum,
  sumOf,
  type Temp,
  type Term,
} from '../ir/nodes.js';
import type { Plain } from './blocks.js';
import { spellWord, withOffset } from './data.js';
import type { Homes } from './homes.js';
import type { Instruction } from './instruction.js';

export const FORMS: Readonly<Record<ScalarOperation, readonly [form: string, Code]>> = {
  add: ['{0}+{1}', '060ijk'],
  subtract: ['{0}-{1}', '061ijk'],
  and: ['{0}&{1}', '044ijk'],
  or: ['{0}!{1}', '051ijk'],
  xor: ['{0}\\{1}', '046ijk'],
  andNot: ['#{1}&{0}', '045ijk'],
  floatAdd: ['{0}+F{1}', '062ijk'],
  floatSubtract: ['{0}-F{1}', '063ijk'],
  multiplyRounded: ['{0}*R{1}', '066ijk'],
  multiplyTruncated: ['{0}*F{1}', '064ijk'],
  iterate: ['{0}*I{1}', '067ijk'],
  reciprocal: ['/H{0}', '070ijx'],
  shiftLeft: ['{r}<{1}', '056ijk'],
  shiftRight: ['{r}>{1}', '057ijk'],
  widen: ['+{0}', '071i1k'],
  widenUnsigned: ['{0}', '071i0k'],
  narrow: ['{0}', '023ijx'],
  product: ['{0}*{1}', '032ijk'],
  populationCount: ['P{0}', '026ij0'],
  leadingZeros: ['Z{0}', '027ijx'],
};

/** The forms that have a constant built in: by operation, which operand it is, and its value. */
const SPECIAL_FORMS: Readonly<Record<string, string | undefined>> = {
  'subtract 0 0': '-{0}',
  'floatSubtract 0 0': '-F{0}',
  'xor 1 -1': '#{0}',
  [`and 1 ${signedWord(SIGN_BIT)}`]: '{0}&SB',
  [`xor 1 ${signedWord(SIGN_BIT)}`]: '{0}\\SB',
  [`andNot 1 ${signedWord(SIGN_BIT)}`]: '#SB&{0}',
};

const FLOATING_CONSTANTS = new Map([
  [(0o40000n << 48n) | (1n << 47n), '0.4'],
  [(0o40001n << 48n) | (1n << 47n), '1.'],
  [(0o40002n << 48n) | (1n << 47n), '2.'],
  [(0o40003n << 48n) | (1n << 47n), '4.'],
  [(0o40060n << 48n) | (3n << 46n), '0.6'],
]);

const IMMEDIATE_LIMIT = 2 ** 22;
const DISPLACEMENT_LIMIT = 2 ** 20;

interface Place {
  label: string | undefined;
  offset: number;
  index: Instruction | undefined;
}

interface Access {
  place: Place;
  instruction: Instruction;
  /** What the word holds, until a store that may be to it. */
  value: Instruction | undefined;
  isStore: boolean;
}

export class Selector {
  readonly instructions: Instruction[] = [];
  /** What must be done even if nothing uses a result. */
  readonly effects: Instruction[] = [];
  span: Span;

  protected readonly homes: Homes;
  protected readonly known = new Map<string, Instruction>();
  private readonly accesses = new Map<Alias, Access[]>();
  /** For each temp: the read of its home, and its present value with the step that set it. */
  protected readonly reads = new Map<Temp, Instruction>();
  protected readonly values = new Map<Temp, { value: Instruction; span: Span }>();
  private ofStep = new Map<Node, Instruction>();

  constructor(homes: Homes, span: Span) {
    this.homes = homes;
    this.span = span;
  }

  /** A temp's value is in a register when the block starts. */
  receive(temp: Temp, register: number): void {
    const value = this.make('', '051ijk', temp.file, []);
    value.register = register;
    this.values.set(temp, { value, span: this.span });
  }

  begin(span: Span): void {
    this.span = span;
    this.ofStep = new Map();
  }

  step(step: Plain): void {
    this.begin(step.span);
    const value = this.valueOf(step.value);
    if (step.kind === 'set') {
      this.values.set(step.temp, { value, span: step.span });
      return;
    }
    const { text, operands, place } = this.addressing(step.address);
    const instruction = this.make(
      `${text} {${operands.length}}`,
      value.file === 'A' ? '11hijkm' : '13hijkm',
      undefined,
      [...operands, value],
    );
    for (const other of this.overlapping(step.alias, place)) {
      instruction.after.push(other.instruction);
      other.value = undefined;
    }
    // The word may be the home of a temp, whose old value must be read first.
    instruction.after.push(
      ...[...this.reads.values()].filter(({ form }) => form === `{r} ${text}`),
    );
    this.accesses.get(step.alias)?.push({ place, instruction, value, isStore: true });
    this.effects.push(instruction);
  }

  /** Sends home the temps that have changed and are still needed. */
  writeBack(liveOut: ReadonlySet<Temp>): void {
    for (const [temp, { value, span }] of this.values) {
      const read = this.reads.get(temp);
      if (liveOut.has(temp) && value !== read && temp.file !== 'V') {
        const { text, isRegister } = this.homeOf(temp);
        this.span = span;
        const instruction = this.make(`${text} {0}`, isRegister ? '075ijk' : '13hijkm', undefined, [
          value,
        ]);
        // A variable's word is also stored and loaded by its address, when it is an argument.
        const others = isRegister
          ? []
          : [...this.accesses.values()]
              .flat()
              .filter(
                ({ place: { label, offset } }) => withOffset(label ?? '', offset) === temp.label,
              );
        instruction.after.push(
          ...(read ? [read] : []),
          ...others.map((other) => other.instruction),
        );
        instruction.comment = isRegister ? (temp.name ?? '') : '';
        this.effects.push(instruction);
      }
    }
  }

  valueOf(node: Node): Instruction {
    const value = this.ofStep.get(node) ?? this.select(node);
    this.ofStep.set(node, value);
    return value;
  }

  make(
    form: string,
    code: Code,
    file: File | undefined,
    operands: readonly Instruction[],
  ): Instruction {
    const { span, instructions } = this;
    const instruction = {
      id: instructions.length,
      form,
      code,
      file,
      operands,
      after: [],
      span,
      comment: '',
      register: undefined,
      isTested: false,
    };
    instructions.push(instruction);
    return instruction;
  }

  protected select(node: Node): Instruction {
    switch (node.kind) {
      case 'constant':
        return this.constant(node.value);
      case 'bytes': {
        const word = this.compute('S', node.label, '040ijkm');
        const bytes = this.compute('S', '{r}<3', '054ijk', word);
        return node.offset === 0
          ? bytes
          : this.compute('S', ...FORMS.add, bytes, this.constant(BigInt(node.offset)));
      }
      case 'temp':
        return this.values.get(node.temp)?.value ?? this.read(node.temp);
      case 'load':
        return this.load(node.file, node.operands[0], node.alias);
      case 'sum':
        return this.sum(node);
      case 'operation':
        return this.operation(node.file, node.operation as ScalarOperation, node.operands);
    }
  }

  protected compute(
    file: File,
    operand: string,
    code: Code,
    ...operands: Instruction[]
  ): Instruction {
    const key = `${file}${operand} ${operands[0]?.id} ${operands[1]?.id}`;
    const value = this.known.get(key) ?? this.make(`{r} ${operand}`, code, file, operands);
    this.known.set(key, value);
    return value;
  }

  private operation(
    file: File,
    operation: ScalarOperation,
    operands: readonly Node[],
  ): Instruction {
    const [form, code] = FORMS[operation];
    for (const [place, operand] of operands.entries()) {
      const isShift = place === 1 && (operation === 'shiftLeft' || operation === 'shiftRight');
      if (operand.kind === 'constant' && isShift) {
        return this.compute(
          file,
          form.replace('{1}', String(operand.value)),
          '054ijk',
          this.valueOf(operands[0]),
        );
      }
      const special =
        operand.kind === 'constant' && SPECIAL_FORMS[`${operation} ${place} ${operand.value}`];
      if (special) {
        return this.compute(file, special, code, this.valueOf(operands[1 - place]));
      }
    }
    return this.compute(file, form, code, ...operands.map((operand) => this.valueOf(operand)));
  }

  private constant(value: bigint): Instruction {
    const ones = value < 0n ? ~value : value;
    const floating = FLOATING_CONSTANTS.get(value);
    if (ones < IMMEDIATE_LIMIT) {
      return this.compute('S', String(value), value >= -1n && value <= 1n ? '042ijk' : '040ijkm');
    }
    if ((ones & (ones + 1n)) === 0n) {
      return this.compute(
        'S',
        value < 0n ? `>${64 - bitLength(ones)}` : `<${bitLength(ones)}`,
        '042ijk',
      );
    }
    if (floating !== undefined) {
      return this.compute('S', floating, '071i5x');
    }
    // A round number is a short constant shifted left, which is quicker than a load.
    const { text, comment } = spellWord(value);
    const zeros = bitLength(toWord(value & -value)) - 1;
    const isRound = toWord(value) >> BigInt(zeros) < IMMEDIATE_LIMIT;
    const made = isRound
      ? this.compute('S', `{r}<${zeros}`, '054ijk', this.constant(toWord(value) >> BigInt(zeros)))
      : this.compute('S', `=${text},0`, '12hijkm');
    made.comment = comment || text;
    return made;
  }

  protected address(number: number): Instruction {
    const fits = Math.abs(number) < IMMEDIATE_LIMIT;
    return this.compute(
      'A',
      fits ? String(number) : `=${number},0`,
      !fits ? '10hijkm' : number >= 0 && number < 64 ? '022ijk' : '020ijkm',
    );
  }

  private sum({ terms, label, offset }: Sum): Instruction {
    // An immediate address cannot be below zero.
    const isInLabel = label !== undefined && offset >= 0 && offset < DISPLACEMENT_LIMIT;
    const base =
      label === undefined
        ? undefined
        : this.compute('A', withOffset(label, isInLabel ? offset : 0), '020ijkm');
    const rest = isInLabel ? 0 : offset;
    const total = terms
      .toSorted((a, b) => b.times - a.times)
      .reduce((sum, term) => this.added(sum, term), base);
    if (total === undefined || rest === 0) {
      return total ?? this.address(rest);
    }
    return Math.abs(rest) === 1
      ? this.compute('A', withOffset('{0}', rest), '030ijk', total)
      : this.compute('A', '{0}+{1}', '030ijk', total, this.address(rest));
  }

  private added(sum: Instruction | undefined, { node, times }: Term): Instruction {
    const [value, size] = [this.valueOf(node), Math.abs(times)];
    const doubled = size === 2 ? this.compute('A', '{0}+{1}', '030ijk', value, value) : value;
    const scaled =
      size > 2 ? this.compute('A', ...FORMS.product, value, this.address(size)) : doubled;
    if (sum === undefined) {
      return times > 0 ? scaled : this.compute('A', '-{0}', '031ijk', scaled);
    }
    return this.compute('A', times > 0 ? '{0}+{1}' : '{0}-{1}', '030ijk', sum, scaled);
  }

  private addressing(address: Node): { place: Place; text: string; operands: Instruction[] } {
    const { terms, label, offset: whole } = sumOf(address);
    const offset = Math.abs(whole) < DISPLACEMENT_LIMIT ? whole : 0;
    const hasIndex = terms.length > 0 || offset !== whole;
    const index = hasIndex
      ? this.sum({ terms, label: undefined, offset: whole - offset })
      : undefined;
    const text = `${label === undefined ? offset : withOffset(label, offset)},${index ? '{0}' : '0'}`;
    return { place: { label, offset, index }, text, operands: index ? [index] : [] };
  }

  private overlapping(alias: Alias, place: Place): Access[] {
    const earlier = this.accesses.get(alias) ?? [];
    this.accesses.set(alias, earlier);
    return earlier.filter(
      ({ place: { label, offset, index } }) =>
        label !== place.label || index !== place.index || offset === place.offset,
    );
  }

  private load(file: File, address: Node, alias: Alias): Instruction {
    const { text, operands, place } = this.addressing(address);
    const others = this.overlapping(alias, place);
    const held = others.findLast(
      ({ place: { label, index }, value }) =>
        label === place.label &&
        index === place.index &&
        (value?.file === 'S' || value?.file === file),
    )?.value;
    if (held !== undefined) {
      return held.file === file ? held : this.compute('A', ...FORMS.narrow, held);
    }
    const instruction = this.make(
      `{r} ${text}`,
      file === 'A' ? '10hijkm' : '12hijkm',
      file,
      operands,
    );
    instruction.after.push(
      ...others.filter(({ isStore }) => isStore).map((store) => store.instruction),
    );
    this.accesses.get(alias)?.push({ place, instruction, value: instruction, isStore: false });
    return instruction;
  }

  private read(temp: Temp): Instruction {
    let read = this.reads.get(temp);
    if (read === undefined) {
      const { text, isRegister } = this.homeOf(temp);
      read = this.make(`{r} ${text}`, isRegister ? '074ijk' : '12hijkm', temp.file, []);
      read.comment = isRegister ? (temp.name ?? '') : '';
      this.reads.set(temp, read);
    }
    return read;
  }

  private homeOf(temp: Temp): { text: string; isRegister: boolean } {
    const register = this.homes.registers.get(temp);
    return register === undefined
      ? { text: `${temp.label},0`, isRegister: false }
      : { text: registerName(temp.file === 'A' ? 'B' : 'T', register), isRegister: true };
  }
}
