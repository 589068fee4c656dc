/**
 * Local register allocation: gives a block's values the registers A1 to A7 and S1 to S7, and writes its
 * instructions out. When a file is full, the value whose next use is furthest away is spilled (Belady's
 * rule), to a scratch B or T register or to memory.
 */
import type { Span } from '../../../base/source/diagnostics.js';
import { type Register, REGISTERS } from '../../cal/compiled/instruction.js';
import type { File } from '../ir/nodes.js';
import {
  countUses,
  type Delivery,
  type Instruction,
  isInRegister,
  nextUseOf,
  worksInPlace,
} from './instruction.js';
import type { CodeWriter } from './lines.js';
import { type HomeForms, IN_MEMORY, inBackingOf } from './scalar-forms.js';
import type { Spills } from './spills.js';

const NUMBERS = [1, 2, 3, 4, 5, 6, 7];
const NO_HOLDERS: readonly (Instruction | undefined)[] = REGISTERS.A.map(() => undefined);
const FIRST_SCRATCH = 0o70;
/** B77 is left for a call through a register. */
const SCRATCH_COUNT = 7;
const COPY = '{r} {0}';

interface Aside {
  forms: HomeForms;
  /** Its B or T register, or else its word. */
  jk: number;
  symbol: string | undefined;
}

export class Allocator {
  private readonly writer: CodeWriter;
  private readonly spills: Spills;
  private readonly inA = NO_HOLDERS.slice();
  private readonly inS = NO_HOLDERS.slice();
  private order: readonly Instruction[] = [];
  private place = 0;
  /** Made when the first value is put aside, since in most blocks none is. */
  private putAside: Map<Instruction, Aside> | undefined = undefined;
  private readonly countAside = { A: 0, S: 0, V: 0 };
  private wordsUsed = 0;
  private latest = 0;

  constructor(writer: CodeWriter, spills: Spills) {
    this.writer = writer;
    this.spills = spills;
  }

  run(order: readonly Instruction[], deliveries: readonly Delivery[], span: Span): void {
    this.order = order;
    countUses(order, deliveries);
    for (; this.place < order.length; this.place++) {
      this.issue(order[this.place]);
    }
    if (deliveries.length > 0) {
      this.deliver(deliveries, span);
    }
  }

  private holdersOf(file: File | undefined): (Instruction | undefined)[] {
    return file === 'A' ? this.inA : this.inS;
  }

  private issue(instruction: Instruction): void {
    const { operands, file, form, span } = instruction;
    if (isInRegister(instruction)) {
      this.holdersOf(file)[instruction.register ?? 1] = instruction;
      return;
    }
    // Both are brought into registers before any register is given up.
    const first = operands.length > 0 ? this.registerOf(instruction, 0) : undefined;
    const second = operands.length > 1 ? this.registerOf(instruction, 1) : undefined;
    if (first !== undefined) {
      this.release(operands[0], first);
    }
    if (second !== undefined) {
      this.release(operands[1], second);
    }
    const result = file === undefined ? undefined : this.resultOf(instruction, file, first);
    const written = this.writer.write(form, span, result, first, second);
    written.symbol = instruction.symbol;
    written.offset = instruction.offset;
    written.jk = instruction.jk;
    written.comment = instruction.comment;
  }

  private registerOf({ operands, vectors, span }: Instruction, place: number): Register {
    return vectors?.[place] ?? this.fetch(operands[place], operands, span);
  }

  /** Gives it a register for its result. */
  private resultOf(instruction: Instruction, file: File, first: Register | undefined): Register {
    const { operands, register: wanted, isTested, span } = instruction;
    if (file === 'V' || isTested) {
      // A vector has been given its register already.
      return REGISTERS[file][file === 'V' ? (wanted ?? 0) : 0];
    }
    const holders = this.holdersOf(file);
    const changed = worksInPlace(instruction) ? first : undefined;
    const canReuse = changed !== undefined && holders[changed.number] === undefined;
    const register = canReuse ? changed : this.free(file, wanted, operands, span);
    holders[register.number] = instruction;
    if (changed !== undefined && !canReuse) {
      this.writer.write(COPY, span, register, changed);
    }
    return register;
  }

  /** Frees the register if this is the value's last use. */
  private release(value: Instruction, { file, number }: Register): void {
    if (file !== 'V' && --value.usesLeft === 0) {
      this.holdersOf(file)[number] = undefined;
    }
  }

  /** The register that has the value, which is brought back if it was put aside. */
  private fetch(value: Instruction, needed: readonly Instruction[], span: Span): Register {
    const { file = 'S' } = value;
    const holders = this.holdersOf(file);
    const number = holders.indexOf(value);
    if (number >= 0) {
      return REGISTERS[file][number];
    }
    const register = this.free(file, undefined, needed, span);
    this.bringBack(value, register, span);
    return register;
  }

  private bringBack(value: Instruction, register: Register, span: Span): void {
    const { forms, jk, symbol } = this.putAside?.get(value) as Aside;
    this.holdersOf(value.file)[register.number] = value;
    Object.assign(this.writer.write(forms.read, span, register), { jk, symbol });
  }

  /** They are given out in turn, which makes the code easier to follow. */
  private free(
    file: File,
    wanted: number | undefined,
    needed: readonly Instruction[],
    span: Span,
  ): Register {
    const holders = this.holdersOf(file);
    const registers = REGISTERS[file];
    if (wanted !== undefined && holders[wanted] === undefined) {
      return registers[wanted];
    }
    for (let n = 0; n < NUMBERS.length; n++) {
      const number = NUMBERS[(this.latest + n) % NUMBERS.length];
      if (holders[number] === undefined) {
        this.latest = number;
        return registers[number];
      }
    }
    return this.makeRoom(file, needed, span);
  }

  private makeRoom(file: File, needed: readonly Instruction[], span: Span): Register {
    const holders = this.holdersOf(file);
    const nextUses = holders.map((holder) =>
      holder === undefined || needed.includes(holder)
        ? -1
        : nextUseOf(holder, this.order, this.place + 1),
    );
    const register = REGISTERS[file][nextUses.indexOf(Math.max(...nextUses), 1)];
    this.evict(register, span);
    return register;
  }

  private evict(register: Register, span: Span): void {
    const { file, number } = register;
    const value = this.holdersOf(file)[number];
    const putAside = (this.putAside ??= new Map<Instruction, Aside>());
    if (value !== undefined && !putAside.has(value)) {
      const count = this.countAside[file]++;
      const aside =
        count < SCRATCH_COUNT
          ? { forms: inBackingOf(file), jk: FIRST_SCRATCH + count, symbol: undefined }
          : { forms: IN_MEMORY, jk: 0, symbol: this.spills.word(this.wordsUsed++) };
      const { forms, jk, symbol } = aside;
      putAside.set(value, aside);
      Object.assign(this.writer.write(forms.write, span, undefined, register), { jk, symbol });
    }
    this.holdersOf(file)[number] = undefined;
  }

  /** A value that is in the way, and is still to be delivered, is put aside. */
  private deliver(deliveries: readonly Delivery[], span: Span): void {
    const pending = deliveries.filter(
      ({ value, register }) => this.holdersOf(value.file)[register] !== value,
    );
    const isInTheWay = ({ value, register }: Delivery): boolean =>
      pending.some((other) => other.value === this.holdersOf(value.file)[register]);

    while (pending.length > 0) {
      const next = pending.find((delivery) => !isInTheWay(delivery)) ?? pending[0];
      const { value } = next;
      const registers = REGISTERS[value.file ?? 'S'];
      const holders = this.holdersOf(value.file);
      const register = registers[next.register];
      if (isInTheWay(next)) {
        this.evict(register, span);
      }
      const from = holders.indexOf(value);
      if (from < 0) {
        this.bringBack(value, register, span);
      } else {
        this.writer.write(COPY, span, register, registers[from]);
        holders[register.number] = value;
      }
      pending.splice(pending.indexOf(next), 1);
    }
  }
}
