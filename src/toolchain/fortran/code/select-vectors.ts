/**
 * Picks the instructions for a block of vector code. VM and A0 have no allocator: the instruction
 * that sets one is an extra operand, not named in the form, of the instruction that uses it.
 */
import type { Code } from '../../../base/isa/table.js';
import { type Alias, ANYWHERE, type Node, offsetOf, type Temp, type Test } from '../ir/nodes.js';
import { type Operation, type ScalarOperation, secondOf } from '../ir/operations.js';
import { OPPOSITE, type Step } from '../ir/steps.js';
import type { Plain } from './blocks.js';
import { type Delivery, follow, type Instruction, keep } from './instruction.js';
import { FORMS } from './scalar-forms.js';
import { Selector } from './select.js';

/** Each is the code with two vectors. That with a scalar first has the same unit and time. */
const CODES: Readonly<Partial<Record<Operation, Code>>> = {
  add: '155ijk',
  subtract: '157ijk',
  and: '141ijk',
  or: '143ijk',
  xor: '145ijk',
  floatAdd: '171ijk',
  floatSubtract: '173ijk',
  multiplyRounded: '165ijk',
  multiplyTruncated: '161ijk',
  iterate: '167ijk',
  reciprocal: '174ij0',
};

const ADDRESS_ARITHMETIC: readonly Code[] = ['020ijkm', '022ijk', '030ijk', '031ijk'];

interface Transfer {
  alias: Alias;
  instruction: Instruction;
  /** Of a load, until a store that may be to its words: which words they are. */
  key: string | undefined;
}

export function isVector({ file }: Node | Temp | Instruction): boolean {
  return file === 'V';
}

export class VectorSelector extends Selector {
  private readonly transfers: Transfer[] = [];
  /** All that have set or read VM; and the mask that it has, with what put it there. */
  private readonly maskUsers: Instruction[] = [];
  private inMask: { mask: Instruction; setter: Instruction } | undefined;
  /** Whether words outside an array have been loaded to be stored again. No store may come between. */
  private keepsStoresInOrder = false;

  setLength({ value, span }: Extract<Step, { kind: 'length' }>): void {
    this.begin(span);
    keep(this.make('VL {0}', '0020xk', undefined, [this.valueOf(value)]));
  }

  override step(step: Plain): void {
    if (step.kind !== 'store' || step.stride === undefined) {
      super.step(step);
      return;
    }
    this.begin(step.span);
    const value = this.valueOf(step.value);
    this.store(this.valueOf(step.address), this.strideOf(step.stride), value, step.alias);
  }

  /** Stores the live vectors whose homes are in memory, and adds the others to what must be delivered. */
  keepVectors(liveOut: readonly Temp[], deliveries: Delivery[]): void {
    for (const temp of liveOut.filter(isVector)) {
      const register = this.homes.registers[temp.id];
      const changed = this.values.get(temp)?.value;
      if (register !== undefined) {
        deliveries.push({ value: changed ?? this.readVector(temp), register });
      } else if (changed !== undefined) {
        this.store(this.addressOfHome(temp), undefined, changed, temp);
      }
    }
  }

  /** The instruction that sets A0 to a label. */
  startAt(label: string): Instruction {
    const start = this.make('{r} {a}', '020ijkm', 'A');
    start.symbol = label;
    start.isTested = true;
    return start;
  }

  protected override select(node: Node): Instruction {
    if (!node.varies) {
      return super.select(node);
    }
    if (node.kind === 'operation' && (isVector(node) || node.operands.some(isVector))) {
      return this.vectorOperation(node.operation, node.operands);
    }
    if (node.file === 'V' && node.kind === 'load') {
      const [address, stride] = node.operands;
      return this.loadVector(this.valueOf(address), this.strideOf(stride), node.alias);
    }
    if (node.file === 'V' && node.kind === 'temp') {
      return this.values.get(node.temp)?.value ?? this.readVector(node.temp);
    }
    return super.select(node);
  }

  private vectorOperation(operation: Operation, operands: readonly Node[]): Instruction {
    const a = operands[0];
    switch (operation) {
      case 'merge':
        return this.merge(operands);
      case 'spread':
        return this.spread(a);
      case 'element':
        return this.compute(
          'S',
          '{r} {0},{1}',
          '076ijk',
          this.valueOf(a),
          this.valueOf(operands[1]),
        );
      case 'testZ':
      case 'testN':
      case 'testP':
      case 'testM':
        return this.test(operation.slice(-1) as Test, this.valueOf(a));
      case 'shiftLeft':
      case 'shiftRight': {
        const b = operands[1];
        const count = b.kind === 'constant' ? this.address(Number(b.value)) : this.valueOf(b);
        const form = operation === 'shiftLeft' ? '{r} {0}<{1}' : '{r} {0}>{1}';
        return this.compute('V', form, '150ijk', this.valueOf(a), count);
      }
      default:
        return this.arithmetic(operation, operands);
    }
  }

  /** A scalar must come first. It is second only where the order does not matter. */
  private arithmetic(operation: ScalarOperation, operands: readonly Node[]): Instruction {
    const second = secondOf(operands);
    const a = this.valueOf(operands[0]);
    const b = second && this.valueOf(second);
    const code = CODES[operation];
    if (code === undefined) {
      throw new Error(`There is no vector ${operation}`);
    }
    const { form } = FORMS[operation];
    return b?.file === 'S'
      ? this.compute('V', form, code, b, a)
      : this.compute('V', form, code, a, b);
  }

  /** Any register will do to be ANDed with zero. `Vi 0` reads its own result, so nothing can chain to it. */
  private spread(scalar: Node): Instruction {
    const anything = this.known.get('anything') ?? this.make('', '141ijk', 'V');
    this.known.set('anything', anything);
    const zeros = this.compute('V', '{r} S0&{0}', '141ijk', anything);
    return scalar.kind === 'constant' && scalar.value === 0n
      ? zeros
      : this.compute('V', '{r} {0}+{1}', '155ijk', this.valueOf(scalar), zeros);
  }

  private test(test: Test, vector: Instruction): Instruction {
    const opposite = this.known.get(`test ${OPPOSITE[test]} ${vector.id}`);
    if (opposite !== undefined) {
      return this.compute('S', '{r} #{0}', '047ijk', opposite);
    }
    const key = `test ${test} ${vector.id}`;
    let mask = this.known.get(key);
    if (mask === undefined) {
      const setter = this.setMask(`VM {0},${test}`, '175xj0', vector);
      mask = this.make('{r} VM', '073ixx', 'S', [setter]);
      this.maskUsers.push(mask);
      this.inMask = { mask, setter };
      this.known.set(key, mask);
    }
    return mask;
  }

  private setMask(form: string, code: Code, operand: Instruction): Instruction {
    const setter = this.make(form, code, undefined, [operand]);
    setter.after = this.maskUsers.slice();
    this.maskUsers.push(setter);
    return setter;
  }

  private merge([maskNode, ...choices]: readonly Node[]): Instruction {
    // The mask is last, so that it is most likely still to be in VM.
    const [ifSet, otherwise, mask] = [...choices, maskNode].map((node) => this.valueOf(node));
    const key = `merge ${mask.id} ${ifSet.id} ${otherwise.id}`;
    let merge = this.known.get(key);
    if (merge === undefined) {
      if (this.inMask?.mask !== mask) {
        this.inMask = { mask, setter: this.setMask('VM {0}', '003xjx', mask) };
      }
      merge = this.make('{r} {0}!{1}&VM', '147ijk', 'V', [ifSet, otherwise, this.inMask.setter]);
      this.maskUsers.push(merge);
      this.known.set(key, merge);
    }
    return merge;
  }

  private strideOf(stride: Node): Instruction | undefined {
    return offsetOf(stride) === 1 ? undefined : this.valueOf(stride);
  }

  /** The last step of working out an address is done into A0. */
  private start(address: Instruction): Instruction {
    const { form, code, operands, symbol, offset } = address;
    const start = ADDRESS_ARITHMETIC.includes(code)
      ? Object.assign(this.make(form, code, 'A', operands), { symbol, offset })
      : this.make('{r} {0}', '030ijk', 'A', [address]);
    start.isTested = true;
    return start;
  }

  private loadVector(
    address: Instruction,
    stride: Instruction | undefined,
    alias: Alias,
  ): Instruction {
    const key = `${address.id} ${stride?.id}`;
    const held = this.transfers.find((each) => each.key === key && each.alias === alias);
    if (held !== undefined) {
      return held.instruction;
    }
    const start = this.start(address);
    const operands = stride ? [stride, start] : [start];
    const load = this.make(stride ? '{r} ,A0,{0}' : '{r} ,A0,1', '176ixk', 'V', operands);
    for (const other of this.transfers) {
      if (other.instruction.file === undefined && (other.alias === alias || alias === ANYWHERE)) {
        follow(load, other.instruction);
      }
    }
    this.keepsStoresInOrder ||= alias === ANYWHERE;
    this.transfers.push({ alias, instruction: load, key });
    return load;
  }

  private store(
    address: Instruction,
    stride: Instruction | undefined,
    value: Instruction,
    alias: Alias,
  ): void {
    const start = this.start(address);
    const operands = stride ? [value, stride, start] : [value, start];
    const store = this.make(stride ? ',A0,{1} {0}' : ',A0,1 {0}', '177xjk', undefined, operands);
    for (const other of this.transfers) {
      const mayOverlap = other.alias === alias || other.alias === ANYWHERE;
      if (mayOverlap || (this.keepsStoresInOrder && other.instruction.file === undefined)) {
        follow(store, other.instruction);
        other.key = undefined;
      }
    }
    this.transfers.push({ alias, instruction: store, key: undefined });
    keep(store);
  }

  private addressOfHome(temp: Temp): Instruction {
    return this.addressOf('A', temp.label ?? '', 0);
  }

  private readVector(temp: Temp): Instruction {
    const register = this.homes.registers[temp.id];
    if (register === undefined) {
      return this.loadVector(this.addressOfHome(temp), undefined, temp);
    }
    const read = this.reads.get(temp) ?? this.make('', '143ijk', 'V');
    read.register = register;
    this.reads.set(temp, read);
    return read;
  }
}
