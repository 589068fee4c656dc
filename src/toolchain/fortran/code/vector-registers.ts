/**
 * Gives out V0 to V7. A result takes the register that has been idle longest, since one that is still
 * reserved would cost its chain slot. It never takes an operand's, which would start a recursion.
 * When all are full, the value that is needed last goes to memory.
 */
import { type Register, REGISTERS } from '../../cal/compiled/instruction.js';
import {
  countUses,
  type Delivery,
  type Instruction,
  isInRegister,
  isVectorWork,
  nextUseOf,
} from './instruction.js';
import type { VectorSelector } from './select-vectors.js';
import type { Spills } from './spills.js';

const NUMBERS = [0, 1, 2, 3, 4, 5, 6, 7];
const NO_HOLDERS: readonly (Instruction | undefined)[] = NUMBERS.map(() => undefined);
const NEVER_TOUCHED: readonly number[] = NUMBERS.map(() => -1);

/** The instructions, with any that were added. */
export function allocateVectors(
  order: readonly Instruction[],
  deliveries: readonly Delivery[],
  selector: VectorSelector,
  spills: Spills,
): Instruction[] {
  return new VectorAllocator(order, deliveries, selector, spills).run();
}

class VectorAllocator {
  private readonly order: readonly Instruction[];
  private readonly deliveries: readonly Delivery[];
  /** The registers in which nothing is to be delivered. */
  private readonly unclaimed: readonly number[];
  private readonly selector: VectorSelector;
  private readonly spills: Spills;
  private readonly result: Instruction[] = [];
  private readonly holders = NO_HOLDERS.slice();
  private readonly lastTouched = NEVER_TOUCHED.slice();
  private readonly putAside = new Map<Instruction, string>();
  private place = 0;

  constructor(
    order: readonly Instruction[],
    deliveries: readonly Delivery[],
    selector: VectorSelector,
    spills: Spills,
  ) {
    this.order = order;
    this.deliveries = deliveries;
    const claimed = deliveries.map(({ register }) => register);
    this.unclaimed = NUMBERS.filter((each) => !claimed.includes(each));
    this.selector = selector;
    this.spills = spills;
  }

  run(): Instruction[] {
    const { order, deliveries, result } = this;
    countUses(order, deliveries);
    const end = order.findLastIndex(isVectorWork) + 1;
    for (; this.place < end; this.place++) {
      const instruction = order[this.place];
      if (!isVectorWork(instruction)) {
        result.push(instruction);
      } else if (!isInRegister(instruction)) {
        this.issue(instruction);
      } else if (instruction.register !== undefined) {
        // One with no register is any vector at all.
        this.holders[instruction.register] = instruction;
      }
    }
    // A call's arguments and a branch's test take A0 and the last scalar registers, so they come after.
    this.deliver();
    for (let place = end; place < order.length; place++) {
      result.push(order[place]);
    }
    return result;
  }

  private issue(instruction: Instruction): void {
    const { result } = this;
    const { operands, file } = instruction;
    const added = result.length;
    const registers: (Register | undefined)[] = [];
    for (let n = 0; n < operands.length; n++) {
      const operand = operands[n];
      registers.push(operand.file === 'V' ? REGISTERS.V[this.fetch(operand, operands)] : undefined);
    }
    if (file === 'V') {
      const wanted = this.deliveries.find(({ value }) => value === instruction)?.register;
      instruction.register = this.free(operands, wanted);
      this.hold(instruction, instruction.register);
    }
    const start = result.length > added ? operands.find(({ isTested }) => isTested) : undefined;
    if (start !== undefined) {
      // Going to memory has changed A0.
      result.splice(result.indexOf(start), 1);
      result.push(start);
    }
    for (let n = 0; n < operands.length; n++) {
      const register = registers[n];
      if (register !== undefined) {
        this.hold(--operands[n].usesLeft === 0 ? undefined : operands[n], register.number);
      }
    }

    instruction.vectors = registers;
    instruction.operands = operands.filter(isNamedInForm);
    result.push(instruction);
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
        : nextUseOf(holder, this.order, this.place + 1);
    };
    const register = NUMBERS.reduce((a, b) => (nextUse(b) > nextUse(a) ? b : a));
    this.evict(register);
    return register;
  }

  private longestIdle(registers: readonly number[]): number | undefined {
    const { holders, lastTouched } = this;
    let best: number | undefined;
    for (let n = 0; n < registers.length; n++) {
      const register = registers[n];
      const isOlder = best === undefined || lastTouched[register] < lastTouched[best];
      best = isOlder && holders[register] === undefined ? register : best;
    }
    return best;
  }

  private evict(register: number): void {
    const value = this.holders[register];
    if (value !== undefined && !this.putAside.has(value)) {
      const label = this.spills.vector(this.putAside.size);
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

/** What sets A0 or VM is not. */
function isNamedInForm({ file, isTested }: Instruction): boolean {
  return file !== undefined && !isTested;
}
