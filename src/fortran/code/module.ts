/** Writes a unit as a module of CAL, with its source lines as comments. */
import { REGISTERS } from '../../cal/compiled/instruction.js';
import type { Span } from '../../source/diagnostics.js';
import { withoutDeadTemps } from '../ir/dead.js';
import { expandLoops } from '../ir/loops.js';
import type { ScalarFile } from '../ir/nodes.js';
import type { Step } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { calName } from '../names.js';
import { Allocator } from './allocate.js';
import { type Block, blocksOf, type Ending } from './blocks.js';
import { findHomes, type Homes, VECTOR_WORDS } from './homes.js';
import { type Delivery, type Instruction, isInRegister, worksInPlace } from './instruction.js';
import { type CalModule, calLine, CodeWriter } from './lines.js';
import { type HomeForms, IN_MEMORY, inBackingOf } from './scalar-forms.js';
import { schedule } from './schedule.js';
import { Selector } from './select.js';
import { VectorSelector } from './select-vectors.js';
import { allocateVectors } from './vector-registers.js';
import { orderVectors } from './vector-schedule.js';

const LIST_REGISTER = 6;
/** Up to this many registers are saved one at a time, which is quicker than a block transfer. */
const FEW_REGISTERS = 3;
/** They go by way of A3 and S3 onward. */
const FIRST_FOR_SAVING = 3;

export function moduleOf(l: Lowering): CalModule {
  return new ModuleWriter(l).writeModule();
}

/**
 * It has no arrow functions as fields. V8 would take them for long-lived, and they would keep each
 * unit's whole intermediate form from being collected.
 */
class ModuleWriter {
  private readonly code = new CodeWriter();
  private readonly l: Lowering;
  private readonly blocks: readonly Block[];
  private readonly homes: Homes;
  /** Where the caller's B and T registers are kept. */
  private readonly saved: Record<ScalarFile, string>;
  private readonly spillWords: string[] = [];
  private readonly spillVectors: string[] = [];
  private readonly exit: string;
  private hasExit = false;

  constructor(l: Lowering) {
    const { data, options } = l;
    const optimizes = options.optimize !== false;
    const steps = expandLoops(l, l.steps, optimizes);
    this.l = l;
    this.blocks = blocksOf(optimizes ? withoutDeadTemps(steps, l.tempCount) : steps, !optimizes);
    this.homes = findHomes(l, this.blocks);
    this.saved = { A: data.reserve(this.homes.counts.A), S: data.reserve(this.homes.counts.S) };
    this.exit = l.labels.next('L');
  }

  writeModule(): CalModule {
    const { unit, data, externals } = this.l;
    const names = unit.entries.map(({ name }) => calName(name));
    const head = [
      calLine('', 'IDENT', calName(unit.name || 'DATA$')),
      calLine('', 'EDIT', 'OFF'),
      ...names.map((name) => calLine('', unit.kind === 'program' ? 'START' : 'ENTRY', name)),
      ...[...externals]
        .filter((name) => !names.includes(name))
        .map((name) => calLine('', 'EXT', name)),
      calLine('CODE', 'SECTION', 'CODE'),
    ];
    this.blocks.forEach((block) => this.block(block));
    const tail = [calLine('DATA', 'SECTION', 'DATA')].concat(
      data.lines,
      data.commonLines,
      calLine('', 'END'),
    );
    const { instructions, quotations } = this.code;
    return { head, instructions, quotations, tail, span: unit.span };
  }

  private write(form: string, span: Span, symbol?: string): void {
    this.code.write(form, span).symbol = symbol;
  }

  private quote(step: Step | undefined): void {
    if (step !== undefined) {
      this.code.quote(step.span);
    }
  }

  private block(block: Block): void {
    const { labels, arrival, length, steps, ending } = block;
    const entry = arrival?.kind === 'enter' ? arrival : undefined;
    // A block's instructions are mixed together, so all its lines come before it.
    this.quote(entry);
    this.quote(length);
    steps.forEach((step) => this.quote(step));
    this.quote(ending);

    labels.forEach((label) => this.code.labels.push(label));
    if (entry !== undefined) {
      this.enter(entry.name, entry.span);
    }
    const { span } = ending ?? steps.at(-1) ?? length ?? arrival ?? this.l.unit;
    if (!isEmpty(block)) {
      const { order, deliveries } = this.instructionsOf(block, span);
      const spillWord = (number: number): string =>
        (this.spillWords[number] ??= this.l.data.reserve(1));
      new Allocator(this.code, spillWord).run(order, deliveries, span);
    }
    if (ending !== undefined) {
      this.end(ending);
    }
  }

  /** In order, and with V registers given out. What is still to be delivered is in A and S. */
  private instructionsOf(
    { arrival, isVector, length, steps, ending, liveOut }: Block,
    span: Span,
  ): { order: Instruction[]; deliveries: Delivery[] } {
    const vectors = isVector ? new VectorSelector(this.homes, span) : undefined;
    const selector = vectors ?? new Selector(this.homes, arrival?.span ?? span);
    if (arrival?.kind === 'enter') {
      selector.receive(arrival.list, LIST_REGISTER);
    } else {
      arrival?.results.forEach((temp, n) => selector.receive(temp, n + 1));
    }
    if (length !== undefined) {
      vectors?.setLength(length);
    }
    steps.forEach((step) => selector.step(step));
    selector.begin(span);
    const wanted = ending ? deliveriesFor(ending, selector) : [];
    const tested = ending?.kind === 'branch' ? selector.valueOf(ending.value) : undefined;
    vectors?.keepVectors(liveOut).forEach((delivery) => wanted.push(delivery));
    selector.writeBack(liveOut);
    selector.begin(span);

    const finals = wanted.map(({ value }) => value);
    if (tested !== undefined) {
      finals.push(forBranch(tested, selector));
    }
    const order = schedule(selector.instructions, finals);
    if (vectors === undefined) {
      return { order, deliveries: wanted };
    }
    const spillVector = (number: number): string =>
      (this.spillVectors[number] ??= this.l.data.reserve(VECTOR_WORDS));
    const inVectors = wanted.filter(({ value }) => value.file === 'V');
    return {
      order: allocateVectors(
        orderVectors(order, vectors.instructions.length, finals),
        inVectors,
        vectors,
        spillVector,
      ),
      deliveries: wanted.filter(({ value }) => value.file !== 'V'),
    };
  }

  private end(ending: Ending): void {
    const { span } = ending;
    if (ending.kind === 'branch') {
      this.write(`J${ending.value.file}${ending.test} {a}`, span, ending.label);
    } else if (ending.kind === 'jump') {
      this.write('J {a}', span, ending.label);
    } else if (ending.kind === 'return') {
      this.leave(span);
    } else if (ending.kind === 'halt') {
      this.write('ERR', span);
    } else if (typeof ending.target === 'number') {
      this.write(`S0 O'${ending.target.toString(8)}`, span);
      this.write('EX', span);
    } else if (typeof ending.target === 'string') {
      this.write('R {a}', span, ending.target);
    } else {
      // There is no return jump to an address in a register.
      const back = this.l.labels.next('L');
      this.write('B77 A1', span);
      this.write('A1 {a}', span, back);
      this.write('B00 A1', span);
      this.write('J B77', span);
      this.code.labels.push(back);
    }
  }

  private enter(name: string, span: Span): void {
    const { unit, options } = this.l;
    this.code.labels.unshift(name);
    if (unit.kind !== 'program') {
      this.transfer('save', span);
    } else if (options.floatingTraps !== false) {
      this.code.write('EFI', span).comment = 'a floating-point error aborts';
    }
  }

  private leave(span: Span): void {
    if (this.hasExit) {
      this.write('J {a}', span, this.exit);
      return;
    }
    this.hasExit = true;
    this.code.labels.push(this.exit);
    this.transfer('restore', span);
    this.write('J B00', span);
  }

  /** It leaves A6, S1 and S2 alone. */
  private transfer(direction: 'save' | 'restore', span: Span): void {
    this.transferFile('A', direction === 'save', span);
    this.transferFile('S', direction === 'save', span);
  }

  private transferFile(file: ScalarFile, saves: boolean, span: Span): void {
    const letter = file === 'A' ? 'B' : 'T';
    const count = this.homes.counts[file];
    const label = this.saved[file];
    if (count > FEW_REGISTERS) {
      this.write('A0 {a}', span, label);
      this.write(`A1 ${count}`, span);
      this.write(saves ? `,A0 ${letter}00,A1` : `${letter}00,A1 ,A0`, span);
      return;
    }
    const vias = REGISTERS[file].slice(FIRST_FOR_SAVING, FIRST_FOR_SAVING + count);
    const [from, to] = saves ? [inBackingOf(file), IN_MEMORY] : [IN_MEMORY, inBackingOf(file)];
    const place = (forms: HomeForms, n: number): object =>
      forms === IN_MEMORY ? { symbol: label, offset: n } : { jk: n };
    vias.forEach((via, n) => Object.assign(this.code.write(from.read, span, via), place(from, n)));
    vias.forEach((via, n) =>
      Object.assign(this.code.write(to.write, span, undefined, via), place(to, n)),
    );
  }
}

/** Whether it has nothing to work out, as where it only jumps. */
function isEmpty({ arrival, isVector, steps, ending }: Block): boolean {
  const onlyJumps = ending === undefined || ending.kind === 'jump';
  return onlyJumps && steps.length === 0 && arrival === undefined && !isVector;
}

function deliveriesFor(ending: Ending, selector: Selector): Delivery[] {
  if (ending.kind !== 'call' && ending.kind !== 'return') {
    return [];
  }
  const taken = { A: 0, S: 0, V: 0 };
  const wanted = ending.values.map((node) => ({ node, register: ++taken[node.file] }));
  if (ending.kind === 'call' && ending.list !== undefined) {
    wanted.push({ node: ending.list, register: LIST_REGISTER });
  }
  if (ending.kind === 'call' && typeof ending.target === 'object') {
    wanted.push({ node: ending.target, register: 1 });
  }
  return wanted.map(({ node, register }) => {
    const value = selector.valueOf(node);
    value.register ??= node.file === 'V' ? undefined : register;
    return { value, register };
  });
}

/** A value that only the branch needs is made in register 0; any other is copied there. */
function forBranch(value: Instruction, selector: Selector): Instruction {
  const isShared = selector.instructions.some(({ operands }) => operands.includes(value));
  const needsCopy = isShared || isInRegister(value) || worksInPlace(value);
  const tested = needsCopy ? selector.make('{r} {0}', '051ijk', value.file, [value]) : value;
  tested.isTested = true;
  return tested;
}
