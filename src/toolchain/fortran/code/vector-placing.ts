/** Puts a block's scalar instructions among its vector ones, as those are given their order. */
import { type Instruction, isInRegister, isVectorWork } from './instruction.js';

const PLACED = -1;

export class Placing {
  /** With gaps for those that were dropped. */
  readonly byId: (Instruction | undefined)[];

  private readonly order: readonly Instruction[];
  /** By id: its place in that order, until it has one in the result. */
  private readonly places: number[];
  private readonly result: Instruction[] = [];

  /** It starts with what is in registers, and the setting of VL. */
  constructor(order: readonly Instruction[], count: number) {
    this.order = order;
    this.byId = new Array<Instruction | undefined>(count).fill(undefined);
    this.places = new Array<number>(count).fill(PLACED);
    let setsLength: Instruction | undefined;
    for (let place = 0; place < order.length; place++) {
      const instruction = order[place];
      this.byId[instruction.id] = instruction;
      this.places[instruction.id] = place;
      if (isInRegister(instruction)) {
        this.add(instruction);
      } else if (instruction.code === '0020xk') {
        setsLength = instruction;
      }
    }
    if (setsLength !== undefined) {
      this.addWithScalars(setsLength);
    }
  }

  addChain(chain: readonly Instruction[]): void {
    const early: Instruction[] = [];
    const isAtHand = (operand: Instruction): boolean =>
      this.isPlaced(operand) || early.includes(operand);
    const scalars: Instruction[] = [];
    chain.forEach((each) => this.findScalars(each, scalars));
    for (const each of scalars) {
      const takesA0Early = each.isTested && !chain[0].operands.includes(each);
      if (!takesA0Early && each.operands.every(isAtHand)) {
        early.push(each);
      }
    }
    // A load waits for memory, as the chain's head does, and so is last.
    const isNeededFirst = (each: Instruction): boolean =>
      each.timing.kind !== 'scalar reference' ||
      early.some(({ operands }) => operands.includes(each));
    this.addAll(early.filter(isNeededFirst));
    this.addAll(early);
    chain.forEach((each) => this.addWithScalars(each));
  }

  finish(): Instruction[] {
    this.addAll(this.order);
    return this.result;
  }

  private isPlaced({ id }: Instruction): boolean {
    return this.places[id] === PLACED;
  }

  private add(instruction: Instruction): void {
    if (!this.isPlaced(instruction)) {
      this.places[instruction.id] = PLACED;
      this.result.push(instruction);
    }
  }

  private addAll(instructions: readonly Instruction[]): void {
    for (let n = 0; n < instructions.length; n++) {
      this.add(instructions[n]);
    }
  }

  private addWithScalars(instruction: Instruction): void {
    const scalars: Instruction[] = [];
    this.findScalars(instruction, scalars);
    this.addAll(scalars);
    this.add(instruction);
  }

  /** Adds to `found`, which is kept in order, what the instruction needs that is still to be placed. */
  private findScalars({ operands }: Instruction, found: Instruction[]): void {
    for (let n = 0; n < operands.length; n++) {
      const operand = operands[n];
      if (!this.isPlaced(operand) && !isVectorWork(operand) && !found.includes(operand)) {
        this.findScalars(operand, found);
        this.insert(operand, found);
      }
    }
  }

  private insert(instruction: Instruction, list: Instruction[]): void {
    const { places } = this;
    let n = list.length;
    for (; n > 0 && places[list[n - 1].id] > places[instruction.id]; n--) {
      list[n] = list[n - 1];
    }
    list[n] = instruction;
  }
}
