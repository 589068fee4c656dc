/**
 * Gives out V0 to V7. A result takes the register that has been idle longest, since one that is still
 * reserved would cost its chain slot. It never takes an operand's, which would start a recursion.
 * When all are full, the value that is needed last goes to memory.
 */
import { REGISTERS } from '../../cal/compiled/instruction.js';
import { type Delivery, type Instruction, isInRegister } from './instruction.js';
import { isVector, type VectorSelector } from './select-vectors.js';
import { isVectorWork } from './vector-tasks.js';

const NUMBERS = [0, 1, 2, 3, 4, 5, 6, 7];

/** The instructions, with any that were added. */
export function allocateVectors(
  order: readonly Instruction[],
  deliveries: readonly Delivery[],
  selector: VectorSelector,
  spillVector: (number: number) => string,
): Instruction[] {
  return new VectorAllocator(deliveries, selector, spillVector).run(order);
}

class VectorAllocator {
  private readonly deliveries: readonly Delivery[];
  /** The registers in which nothing is to be delivered. */
  private readonly unclaimed: readonly number[];
  private readonly selector: VectorSelector;
  private readonly spillVector: (number: number) => string;
  private readonly result: Instruction[] = [];
  private readonly holders: (Instruction | undefined)[] = NUMBERS.map(() => undefined);
  private readonly lastTouched = NUMBERS.map(() => -1);
  /** For each value, the places in the order at which it is still to be read, the next one last. */
  private readonly uses = new Map<Instruction, number[]>();
  private readonly putAside = new Map<Instruction, string>();

  constructor(
    deliveries: readonly Delivery[],
    selector: VectorSelector,
    spillVector: (number: number) => string,
  ) {
    this.deliveries = deliveries;
    this.unclaimed = NUMBERS.filter((each) =>
      deliveries.every(({ register }) => register !== each),
    );
    this.selector = selector;
    this.spillVector = spillVector;
  }

  run(order: readonly Instruction[]): Instruction[] {
    this.deliveries.forEach(({ value }) => this.uses.set(value, [order.length]));
    for (let place = order.length - 1; place >= 0; place--) {
      if (isVectorWork(order[place])) {
        order[place].operands.filter(isVector).forEach((operand) => this.addUse(operand, place));
      }
    }
    const end = order.findLastIndex(isVectorWork) + 1;
    order.slice(0, end).forEach((instruction) => this.issue(instruction));
    // A call's arguments and a branch's test take A0 and the last scalar registers, so they come after.
    this.deliver();
    order.slice(end).forEach((instruction) => this.result.push(instruction));
    return this.result;
  }

  private addUse(value: Instruction, place: number): void {
    const uses = this.uses.get(value) ?? [];
    uses.push(place);
    this.uses.set(value, uses);
  }

  private issue(instruction: Instruction): void {
    if (!isVectorWork(instruction)) {
      this.result.push(instruction);
      return;
    }
    if (isInRegister(instruction)) {
      // One with no register is any vector at all.
      if (instruction.register !== undefined) {
        this.holders[instruction.register] = instruction;
      }
      return;
    }

    const { operands, file } = instruction;
    const vectors = operands.filter(isVector);
    const start = operands.find(({ isTested }) => isTested);
    const added = this.result.length;
    const registers = operands.map((each) => (isVector(each) ? this.fetch(each, vectors) : 0));
    if (file === 'V') {
      const wanted = this.deliveries.find(({ value }) => value === instruction)?.register;
      instruction.register = this.free(vectors, wanted);
      this.hold(instruction, instruction.register);
    }
    if (start !== undefined && this.result.length > added) {
      // Going to memory has changed A0.
      this.result.splice(this.result.indexOf(start), 1);
      this.result.push(start);
    }
    for (const operand of vectors) {
      const register = registers[operands.indexOf(operand)];
      const uses = this.uses.get(operand) ?? [];
      uses.pop();
      this.hold(uses.length === 0 ? undefined : operand, register);
    }

    instruction.vectors = operands.map((operand, n) =>
      isVector(operand) ? REGISTERS.V[registers[n]] : undefined,
    );
    // What sets A0 or VM is not named in the form.
    instruction.operands = operands.filter(({ file, isTested }) => file && !isTested);
    this.result.push(instruction);
  }

  private hold(value: Instruction | undefined, register: number): void {
    this.holders[register] = value;
    this.lastTouched[register] = this.result.length;
  }

  /** The register that has the value, which is brought back if it was put aside. */
  private fetch(value: Instruction, needed: readonly Instruction[]): number {
    let register = this.holders.indexOf(value);
    if (register < 0) {
      register = this.free(needed, undefined);
      this.bringBack(value, register);
    }
    return register;
  }

  private bringBack(value: Instruction, register: number): void {
    const label = this.putAside.get(value);
    if (label !== undefined) {
      this.result.push(this.selector.startAt(label));
      this.result.push(this.selector.make(`V${register} ,A0,1`, '176ixk', undefined, []));
    }
    this.hold(value, register);
  }

  private free(needed: readonly Instruction[], wanted: number | undefined): number {
    const { holders } = this;
    if (wanted !== undefined && holders[wanted] === undefined) {
      return wanted;
    }
    const idle = this.longestIdle(this.unclaimed) ?? this.longestIdle(NUMBERS);
    if (idle !== undefined) {
      return idle;
    }

    const nextUse = (register: number): number => {
      const holder = holders[register];
      return holder === undefined || needed.includes(holder)
        ? -1
        : (this.uses.get(holder)?.at(-1) ?? Infinity);
    };
    const register = NUMBERS.reduce((a, b) => (nextUse(b) > nextUse(a) ? b : a));
    this.evict(register);
    return register;
  }

  private longestIdle(registers: readonly number[]): number | undefined {
    const { holders, lastTouched } = this;
    let best: number | undefined;
    for (const register of registers) {
      const isOlder = best === undefined || lastTouched[register] < lastTouched[best];
      best = isOlder && holders[register] === undefined ? register : best;
    }
    return best;
  }

  private evict(register: number): void {
    const value = this.holders[register];
    if (value !== undefined && !this.putAside.has(value)) {
      const label = this.spillVector(this.putAside.size);
      this.putAside.set(value, label);
      this.result.push(this.selector.startAt(label));
      this.result.push(this.selector.make(`,A0,1 V${register}`, '177xjk', undefined, []));
    }
    this.holders[register] = undefined;
  }

  /** A value that is in the way, and is still to be delivered, is put aside. */
  private deliver(): void {
    const pending = this.deliveries.filter(
      ({ value, register }) => this.holders[register] !== value,
    );
    const isInTheWay = ({ register }: Delivery): boolean =>
      pending.some(({ value }) => value === this.holders[register]);

    while (pending.length > 0) {
      const next = pending.find((delivery) => !isInTheWay(delivery)) ?? pending[0];
      const { value, register } = next;
      if (isInTheWay(next)) {
        this.evict(register);
      }
      const from = this.holders.indexOf(value);
      if (from < 0) {
        this.bringBack(value, register);
      } else {
        this.result.push(this.selector.make(`V${register} V${from}`, '142ijk', undefined, []));
        this.holders[register] = value;
      }
      pending.splice(pending.indexOf(next), 1);
    }
  }
}
