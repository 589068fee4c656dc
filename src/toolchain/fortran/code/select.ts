/** Picks the instructions for a block's nodes. Nothing is worked out twice, or loaded if it is in hand. */
import { bitLength, toWord } from '../../../base/arithmetic/word.js';
import type { Code } from '../../../base/isa/table.js';
import type { Span } from '../../../base/source/diagnostics.js';
import { withOffset } from '../../cal/compiled/instruction.js';
import { NodeMemo } from '../ir/marks.js';
import {
  type Alias,
  type File,
  IMMEDIATE_LIMIT,
  type Node,
  type Sum,
  sumOf,
  type Temp,
  type Term,
} from '../ir/nodes.js';
import { type ScalarOperation, secondOf } from '../ir/operations.js';
import type { Plain } from './blocks.js';
import type { Homes } from './homes.js';
import { follow, type Instruction, keep, newInstruction, NONE } from './instruction.js';
import { spellWord } from './lines.js';
import {
  FLOATING_CONSTANTS,
  FORMS,
  IN_MEMORY,
  inBackingOf,
  NEGATIONS,
  WITH_CONSTANT,
} from './scalar-forms.js';

const DISPLACEMENT_LIMIT = 2 ** 20;

interface MemoryOperand {
  label: string | undefined;
  offset: number;
  index: Instruction | undefined;
}

interface Access {
  place: MemoryOperand;
  instruction: Instruction;
  /** What the word holds, until a store that may be to it. */
  value: Instruction | undefined;
  isStore: boolean;
}

export class Selector {
  readonly instructions: Instruction[] = [];
  span: Span;

  protected readonly homes: Homes;
  protected readonly known = new Map<string, Instruction>();
  private readonly accesses = new Map<Alias, Access[]>();
  /** For each temp: the read of its home, and its present value with the step that set it. */
  protected readonly reads = new Map<Temp, Instruction>();
  protected readonly values = new Map<Temp, { value: Instruction; span: Span }>();
  /** The ids of what the step in hand has worked out. */
  private readonly ofStep = new NodeMemo<number>();

  constructor(homes: Homes, span: Span) {
    this.homes = homes;
    this.span = span;
  }

  /** A temp's value is in a register when the block starts. */
  receive(temp: Temp, register: number): void {
    const value = this.make('', '051ijk', temp.file);
    value.register = register;
    this.values.set(temp, { value, span: this.span });
  }

  begin(span: Span): void {
    this.span = span;
    this.ofStep.clear();
  }

  step(step: Plain): void {
    this.begin(step.span);
    const value = this.valueOf(step.value);
    if (step.kind === 'set') {
      this.values.set(step.temp, { value, span: step.span });
      return;
    }
    const place = this.placeOf(step.address);
    const { index } = place;
    const code = value.file === 'A' ? '11hijkm' : '13hijkm';
    const instruction = index
      ? this.make('{a},{0} {1}', code, undefined, [index, value])
      : this.make(IN_MEMORY.write, code, undefined, [value]);
    instruction.symbol = place.label;
    instruction.offset = place.offset;
    for (const other of this.overlapping(step.alias, place)) {
      follow(instruction, other.instruction);
      other.value = undefined;
    }
    // The word may be the home of a temp, whose old value must be read first.
    if (index === undefined) {
      const word = wordAt(place);
      this.reads.forEach((read) => read.symbol === word && follow(instruction, read));
    }
    this.accesses.get(step.alias)?.push({ place, instruction, value, isStore: true });
    keep(instruction);
  }

  /** Sends home the temps that have changed and are still needed. */
  writeBack(liveOut: readonly Temp[]): void {
    this.values.forEach(({ value, span }, temp) => {
      if (temp.file !== 'V' && liveOut.includes(temp) && value !== this.reads.get(temp)) {
        this.span = span;
        this.sendHome(temp, value);
      }
    });
  }

  valueOf(node: Node): Instruction {
    if (node.operands.length === 0) {
      return this.select(node);
    }
    const id = this.ofStep.get(node) ?? this.select(node).id;
    this.ofStep.set(node, id);
    return this.instructions[id];
  }

  make(form: string, code: Code, file: File | undefined, operands = NONE): Instruction {
    const { span, instructions } = this;
    const instruction = newInstruction(instructions.length, form, code, file, operands, span);
    instructions.push(instruction);
    return instruction;
  }

  protected select(node: Node): Instruction {
    switch (node.kind) {
      case 'constant':
        return this.constant(node.value);
      case 'bytes': {
        const word = this.addressOf('S', node.label, 0);
        const bytes = this.compute('S', '{r} {r}<3', '054ijk', word);
        return node.offset === 0
          ? bytes
          : this.apply('S', 'add', bytes, this.constant(BigInt(node.offset)));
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

  /** An instruction that reads no register. */
  protected immediate(file: File, operand: string, code: Code): Instruction {
    const key = file + operand;
    let value = this.known.get(key);
    if (value === undefined) {
      value = this.make(`{r} ${operand}`, code, file);
      this.known.set(key, value);
    }
    return value;
  }

  protected addressOf(file: File, symbol: string, offset: number): Instruction {
    const code = file === 'A' ? '020ijkm' : '040ijkm';
    return this.withAddress('{r} {a}', code, file, symbol, offset);
  }

  private withAddress(
    form: string,
    code: Code,
    file: File,
    symbol: string,
    offset: number,
  ): Instruction {
    const key = `${file} ${withOffset(symbol, offset)}`;
    let value = this.known.get(key);
    if (value === undefined) {
      value = this.make(form, code, file);
      value.symbol = symbol;
      value.offset = offset;
      this.known.set(key, value);
    }
    return value;
  }

  protected compute(
    file: File,
    form: string,
    code: Code,
    a: Instruction,
    b?: Instruction,
  ): Instruction {
    const newest = b !== undefined && b.id > a.id ? b : a;
    for (let user = newest.firstUser; user !== undefined; user = user.nextUser) {
      const { operands } = user;
      if (
        user.form === form &&
        user.file === file &&
        operands[0] === a &&
        secondOf(operands) === b
      ) {
        return user;
      }
    }
    const value = this.make(form, code, file, b === undefined ? [a] : [a, b]);
    value.nextUser = newest.firstUser;
    newest.firstUser = value;
    return value;
  }

  private apply(
    file: File,
    operation: ScalarOperation,
    a: Instruction,
    b?: Instruction,
  ): Instruction {
    const { form, code } = FORMS[operation];
    return this.compute(file, form, code, a, b);
  }

  private operation(
    file: File,
    operation: ScalarOperation,
    operands: readonly Node[],
  ): Instruction {
    const a = operands[0];
    const b = secondOf(operands);
    const { form, code } = FORMS[operation];
    const negation = a.kind === 'constant' && a.value === 0n ? NEGATIONS[operation] : undefined;
    if (negation !== undefined && b !== undefined) {
      return this.compute(file, negation, code, this.valueOf(b));
    }
    if (b?.kind === 'constant') {
      if (operation === 'shiftLeft' || operation === 'shiftRight') {
        return this.compute(file, form.replace('{1}', String(b.value)), '054ijk', this.valueOf(a));
      }
      const special = WITH_CONSTANT.get(b.value)?.[operation];
      if (special !== undefined) {
        return this.compute(file, special, code, this.valueOf(a));
      }
    }
    return this.compute(file, form, code, this.valueOf(a), b && this.valueOf(b));
  }

  private constant(value: bigint): Instruction {
    const ones = value < 0n ? ~value : value;
    if (ones < IMMEDIATE_LIMIT) {
      return this.immediate('S', String(value), value >= -1n && value <= 1n ? '042ijk' : '040ijkm');
    }
    if ((ones & (ones + 1n)) === 0n) {
      return this.immediate(
        'S',
        value < 0n ? `>${64 - bitLength(ones)}` : `<${bitLength(ones)}`,
        '042ijk',
      );
    }
    const floating = FLOATING_CONSTANTS.get(value);
    if (floating !== undefined) {
      return this.immediate('S', floating, '071i5x');
    }
    // A round number is a short constant shifted left, which is quicker than a load.
    const zeros = bitLength(toWord(value & -value)) - 1;
    const isRound = toWord(value) >> BigInt(zeros) < IMMEDIATE_LIMIT;
    const made = isRound
      ? this.compute(
          'S',
          `{r} {r}<${zeros}`,
          '054ijk',
          this.constant(toWord(value) >> BigInt(zeros)),
        )
      : this.withAddress(IN_MEMORY.read, '12hijkm', 'S', `=${spellWord(value)}`, 0);
    made.comment = value;
    return made;
  }

  protected address(number: number): Instruction {
    if (Math.abs(number) >= IMMEDIATE_LIMIT) {
      return this.withAddress(IN_MEMORY.read, '10hijkm', 'A', `=${number}`, 0);
    }
    return this.immediate('A', String(number), number >= 0 && number < 64 ? '022ijk' : '020ijkm');
  }

  private sum({ terms, label, offset }: Sum): Instruction {
    // An immediate address cannot be below zero.
    const isInLabel = label !== undefined && offset >= 0 && offset < DISPLACEMENT_LIMIT;
    const base =
      label === undefined ? undefined : this.addressOf('A', label, isInLabel ? offset : 0);
    const rest = isInLabel ? 0 : offset;
    let total = base;
    const inOrder = terms.length > 1 ? terms.toSorted(greatestFirst) : terms;
    for (let n = 0; n < inOrder.length; n++) {
      total = this.added(total, inOrder[n]);
    }
    if (total === undefined || rest === 0) {
      return total ?? this.address(rest);
    }
    return Math.abs(rest) === 1
      ? this.compute('A', rest > 0 ? '{r} {0}+1' : '{r} {0}-1', '030ijk', total)
      : this.compute('A', '{r} {0}+{1}', '030ijk', total, this.address(rest));
  }

  private added(sum: Instruction | undefined, { node, times }: Term): Instruction {
    const value = this.valueOf(node);
    const size = Math.abs(times);
    const doubled = size === 2 ? this.compute('A', '{r} {0}+{1}', '030ijk', value, value) : value;
    const scaled = size > 2 ? this.apply('A', 'product', value, this.address(size)) : doubled;
    if (sum === undefined) {
      return times > 0 ? scaled : this.compute('A', '{r} -{0}', '031ijk', scaled);
    }
    return this.compute('A', times > 0 ? '{r} {0}+{1}' : '{r} {0}-{1}', '030ijk', sum, scaled);
  }

  private placeOf(address: Node): MemoryOperand {
    const { terms, label, offset: whole } = sumOf(address);
    const offset = Math.abs(whole) < DISPLACEMENT_LIMIT ? whole : 0;
    const hasIndex = terms.length > 0 || offset !== whole;
    const index = hasIndex
      ? this.sum({ terms, label: undefined, offset: whole - offset })
      : undefined;
    return { label, offset, index };
  }

  private overlapping(alias: Alias, place: MemoryOperand): Access[] {
    const earlier = this.accesses.get(alias) ?? [];
    this.accesses.set(alias, earlier);
    return earlier.filter(
      ({ place: { label, offset, index } }) =>
        label !== place.label || index !== place.index || offset === place.offset,
    );
  }

  private load(file: File, address: Node, alias: Alias): Instruction {
    const place = this.placeOf(address);
    const others = this.overlapping(alias, place);
    const held = others.findLast(
      ({ place: { label, index }, value }) =>
        label === place.label &&
        index === place.index &&
        (value?.file === 'S' || value?.file === file),
    )?.value;
    if (held !== undefined) {
      return held.file === file ? held : this.apply('A', 'narrow', held);
    }
    const code = file === 'A' ? '10hijkm' : '12hijkm';
    const instruction = place.index
      ? this.make('{r} {a},{0}', code, file, [place.index])
      : this.make(IN_MEMORY.read, code, file);
    instruction.symbol = place.label;
    instruction.offset = place.offset;
    others.forEach((other) => other.isStore && follow(instruction, other.instruction));
    this.accesses.get(alias)?.push({ place, instruction, value: instruction, isStore: false });
    return instruction;
  }

  private read(temp: Temp): Instruction {
    let read = this.reads.get(temp);
    if (read === undefined) {
      const register = this.homes.registers[temp.id];
      if (register === undefined) {
        read = this.make(IN_MEMORY.read, '12hijkm', temp.file);
        read.symbol = temp.label;
      } else {
        read = this.make(inBackingOf(temp.file).read, '074ijk', temp.file);
        read.jk = register;
        read.comment = temp.name ?? '';
      }
      this.reads.set(temp, read);
    }
    return read;
  }

  private sendHome(temp: Temp, value: Instruction): void {
    const register = this.homes.registers[temp.id];
    const instruction =
      register === undefined
        ? this.make(IN_MEMORY.write, '13hijkm', undefined, [value])
        : this.make(inBackingOf(temp.file).write, '075ijk', undefined, [value]);
    const read = this.reads.get(temp);
    if (read !== undefined) {
      follow(instruction, read);
    }
    if (register === undefined) {
      instruction.symbol = temp.label;
      // A variable's word is also stored and loaded by its address, when it is an argument.
      const isHome = ({ place }: Access): boolean => wordAt(place) === temp.label;
      this.accesses.forEach((accesses) =>
        accesses.filter(isHome).forEach((other) => follow(instruction, other.instruction)),
      );
    } else {
      instruction.jk = register;
      instruction.comment = temp.name ?? '';
    }
    keep(instruction);
  }
}

function greatestFirst(a: Term, b: Term): number {
  return b.times - a.times;
}

/** As the label of a temp would name it. */
function wordAt({ label, offset }: MemoryOperand): string {
  return withOffset(label ?? '', offset);
}
