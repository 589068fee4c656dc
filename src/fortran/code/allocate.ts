/**
 * Gives a block's values the registers A1 to A7 and S1 to S7, and writes its instructions out. When
 * a file is full, the value that is needed last is put aside, in a scratch B or T register or in memory.
 */
import { registerName } from '../../isa/forms.js';
import type { Span } from '../../source/diagnostics.js';
import type { File } from '../ir/nodes.js';
import { type Delivery, type Instruction, isInRegister, worksInPlace } from './instruction.js';

export interface Writer {
  write(text: string, span: Span, comment?: string): void;
  /** Gives the label of one of the unit's words for putting values aside. */
  spillWord(number: number): string;
}

const REGISTERS = [1, 2, 3, 4, 5, 6, 7];
const NAMES = { A: namesOf('A'), S: namesOf('S'), V: namesOf('V') };
const NO_HOLDERS: readonly (Instruction | undefined)[] = NAMES.A.map(() => undefined);
const FIRST_SCRATCH = 0o70;
/** B77 is left for a call through a register. */
const SCRATCH_COUNT = 7;

function namesOf(file: File): string[] {
  return [0, ...REGISTERS].map((register) => registerName(file, register));
}

export class Allocator {
  private readonly writer: Writer;
  private readonly holders: Record<File, (Instruction | undefined)[]> = {
    A: NO_HOLDERS.slice(),
    S: NO_HOLDERS.slice(),
    V: NO_HOLDERS.slice(),
  };
  private order: readonly Instruction[] = [];
  private place = 0;
  /** Of the operands of the instruction in hand. */
  private readonly registers: number[] = [];
  private readonly names: string[] = [];
  /** For each value, the places in the order at which it is read. Few blocks need to know. */
  private uses: Map<Instruction, number[]> | undefined;
  private readonly putAside = new Map<Instruction, string>();
  private readonly spills = { A: 0, S: 0, V: 0 };
  private spillWords = 0;
  private latest = 0;

  constructor(writer: Writer) {
    this.writer = writer;
  }

  run(order: readonly Instruction[], deliveries: readonly Delivery[], span: Span): void {
    this.order = order;
    deliveries.forEach(({ value }) => value.usesLeft++);
    order.forEach(countUses);
    for (; this.place < order.length; this.place++) {
      this.issue(order[this.place]);
    }
    if (deliveries.length > 0) {
      this.deliver(deliveries, span);
    }
  }

  private issue(instruction: Instruction): void {
    const { operands, file, form, span } = instruction;
    if (isInRegister(instruction) && file !== undefined) {
      this.holders[file][instruction.register ?? 1] = instruction;
      return;
    }
    // All are brought into registers before any register is given up.
    for (let n = 0; n < operands.length; n++) {
      this.registers[n] = this.fetch(operands[n], operands, span);
    }
    for (let n = 0; n < operands.length; n++) {
      this.names[n] = this.read(operands[n], this.registers[n]);
    }
    const result = file === undefined ? '' : NAMES[file][this.resultOf(instruction, file)];
    this.writer.write(filledIn(form, result, this.names), span, instruction.comment);
  }

  /** Gives it a register for its result. */
  private resultOf(instruction: Instruction, file: File): number {
    const { operands, register: wanted, isTested, span } = instruction;
    if (file === 'V' || isTested) {
      // A vector has been given its register already.
      return file === 'V' ? (wanted ?? 0) : 0;
    }
    const isInPlace = worksInPlace(instruction);
    const canReuse = isInPlace && this.holders.S[this.registers[0]] === undefined;
    const register = canReuse ? this.registers[0] : this.free(file, wanted, operands, span);
    this.holders[file][register] = instruction;
    if (isInPlace && !canReuse) {
      this.writer.write(`${NAMES[file][register]} ${this.names[0]}`, span);
    }
    return register;
  }

  /** Frees the register if this is the value's last use, and gives its name. */
  private read(value: Instruction, register: number): string {
    const { file = 'S' } = value;
    if (--value.usesLeft === 0) {
      this.holders[file][register] = undefined;
    }
    return NAMES[file][register];
  }

  /** The register that has the value, which is brought back if it was put aside. */
  private fetch(value: Instruction, needed: readonly Instruction[], span: Span): number {
    const { file = 'S' } = value;
    let register = this.holders[file].indexOf(value);
    if (register < 0) {
      register = this.free(file, undefined, needed, span);
      this.holders[file][register] = value;
      this.writer.write(`${file}${register} ${this.putAside.get(value)}`, span);
    }
    return register;
  }

  /** They are given out in turn, which makes the code easier to follow. */
  private free(
    file: File,
    wanted: number | undefined,
    needed: readonly Instruction[],
    span: Span,
  ): number {
    const holders = this.holders[file];
    if (wanted !== undefined && holders[wanted] === undefined) {
      return wanted;
    }
    for (let n = 0; n < REGISTERS.length; n++) {
      const register = REGISTERS[(this.latest + n) % REGISTERS.length];
      if (holders[register] === undefined) {
        this.latest = register;
        return register;
      }
    }
    return this.makeRoom(file, needed, span);
  }

  private makeRoom(file: File, needed: readonly Instruction[], span: Span): number {
    const uses = (this.uses ??= usesIn(this.order));
    const nextUse = (register: number): number => {
      const holder = this.holders[file][register];
      if (holder === undefined || needed.includes(holder)) {
        return -1;
      }
      const last = holder.usesLeft > 0 ? this.order.length : Infinity;
      return uses.get(holder)?.find((place) => place > this.place) ?? last;
    };
    const register = REGISTERS.reduce((a, b) => (nextUse(b) > nextUse(a) ? b : a));
    this.evict(file, register, span);
    return register;
  }

  private evict(file: File, register: number, span: Span): void {
    const value = this.holders[file][register];
    if (value !== undefined && !this.putAside.has(value)) {
      const number = this.spills[file]++;
      const place =
        number < SCRATCH_COUNT
          ? registerName(file === 'A' ? 'B' : 'T', FIRST_SCRATCH + number)
          : `${this.writer.spillWord(this.spillWords++)},0`;
      this.putAside.set(value, place);
      this.writer.write(`${place} ${file}${register}`, span);
    }
    this.holders[file][register] = undefined;
  }

  /** A value that is in the way, and is still to be delivered, is put aside. */
  private deliver(deliveries: readonly Delivery[], span: Span): void {
    const pending = deliveries.filter(
      ({ value, register }) => this.holders[value.file ?? 'S'][register] !== value,
    );
    const isInTheWay = ({ value, register }: Delivery): boolean =>
      pending.some((other) => other.value === this.holders[value.file ?? 'S'][register]);

    while (pending.length > 0) {
      const next = pending.find((delivery) => !isInTheWay(delivery)) ?? pending[0];
      const { value, register } = next;
      const { file = 'S' } = value;
      if (isInTheWay(next)) {
        this.evict(file, register, span);
      }
      const from = this.holders[file].indexOf(value);
      this.writer.write(
        `${file}${register} ${from < 0 ? this.putAside.get(value) : `${file}${from}`}`,
        span,
      );
      this.holders[file][register] = value;
      pending.splice(pending.indexOf(next), 1);
    }
  }
}

function countUses({ operands }: Instruction): void {
  for (let n = 0; n < operands.length; n++) {
    operands[n].usesLeft++;
  }
}

function usesIn(order: readonly Instruction[]): Map<Instruction, number[]> {
  const uses = new Map(order.map((instruction) => [instruction, [] as number[]]));
  order.forEach(({ operands }, place) => operands.forEach((each) => uses.get(each)?.push(place)));
  return uses;
}

export function filledIn(form: string, result: string, operands: readonly string[]): string {
  let text = '';
  let copied = 0;
  for (let brace = form.indexOf('{'); brace >= 0; brace = form.indexOf('{', copied)) {
    const part = form[brace + 1];
    text += form.slice(copied, brace) + (part === 'r' ? result : operands[Number(part)]);
    copied = brace + 3;
  }
  return text + form.slice(copied);
}
