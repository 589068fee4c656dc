/** Writes a unit as a module of CAL, with its source lines as comments. */
import { registerName } from '../../isa/forms.js';
import type { Span } from '../../source/diagnostics.js';
import { withoutDeadTemps } from '../ir/dead.js';
import { expandLoops } from '../ir/loops.js';
import type { ScalarFile } from '../ir/nodes.js';
import type { Step } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { calName } from '../names.js';
import { Allocator, type Writer } from './allocate.js';
import { type Block, blocksOf, type Ending } from './blocks.js';
import { findHomes, type Homes, VECTOR_WORDS } from './homes.js';
import { type Delivery, type Instruction, isInRegister, worksInPlace } from './instruction.js';
import { type CalLines, calLine, InstructionLines, quotation } from './lines.js';
import { schedule } from './schedule.js';
import { Selector } from './select.js';
import { VectorSelector } from './select-vectors.js';
import { allocateVectors } from './vector-registers.js';
import { orderVectors } from './vector-schedule.js';

const LIST_REGISTER = 6;
/** Up to this many registers are saved one at a time, which is quicker than a block transfer. */
const FEW_REGISTERS = 3;

/** A file's modules, one after another. */
export class CalFile implements CalLines {
  readonly lines: string[] = [];
  readonly origins: (Span | undefined)[] = [];
  readonly instructionLines = new InstructionLines();

  addModule(l: Lowering): void {
    new ModuleWriter(l, this).writeModule();
  }
}

/**
 * It has no arrow functions as fields. V8 would take them for long-lived, and they would keep each
 * unit's whole intermediate form from being collected.
 */
class ModuleWriter implements Writer {
  private readonly file: CalFile;
  private readonly l: Lowering;
  private readonly blocks: readonly Block[];
  private readonly homes: Homes;
  /** Where the caller's B and T registers are kept. */
  private readonly saved: Record<ScalarFile, string>;
  private readonly spillWords: string[] = [];
  private readonly spillVectors: string[] = [];
  private readonly exit: string;
  private hasExit = false;
  /** For the next instruction. */
  private readonly labels: string[] = [];
  private lastQuoted: Span | undefined = undefined;

  constructor(l: Lowering, file: CalFile) {
    const { data, options } = l;
    const optimizes = options.optimize !== false;
    const steps = expandLoops(l, l.steps, optimizes);
    this.file = file;
    this.l = l;
    this.blocks = blocksOf(optimizes ? withoutDeadTemps(steps) : steps, !optimizes);
    this.homes = findHomes(l, this.blocks);
    this.saved = { A: data.reserve(this.homes.counts.A), S: data.reserve(this.homes.counts.S) };
    this.exit = l.labels.next('L');
  }

  writeModule(): void {
    const { unit, data, externals } = this.l;
    const names = unit.entries.map(({ name }) => calName(name));
    this.add('', 'IDENT', calName(unit.name || 'DATA$'));
    this.add('', 'EDIT', 'OFF');
    names.forEach((name) => this.add('', unit.kind === 'program' ? 'START' : 'ENTRY', name));
    [...externals]
      .filter((name) => !names.includes(name))
      .forEach((name) => this.add('', 'EXT', name));
    this.add('CODE', 'SECTION', 'CODE');
    this.blocks.forEach((block) => this.block(block));
    this.add('DATA', 'SECTION', 'DATA');
    data.lines.concat(data.commonLines).forEach((text) => this.addLine(text));
    this.add('', 'END');
    this.addLine('');
  }

  private add(label: string, result: string, operand = ''): void {
    this.addLine(calLine(label, result, operand));
  }

  private addLine(text: string, span?: Span): void {
    this.file.lines.push(text);
    this.file.origins.push(span);
  }

  write(text: string, span: Span, comment = ''): void {
    const label = this.labels.length === 0 ? '' : this.takeLabels();
    this.addLine(this.file.instructionLines.lineOf(label, text, comment), span);
  }

  /** The first is for the instruction's own line, and any others get lines before it. */
  private takeLabels(): string {
    const labels = this.labels.splice(0);
    labels.slice(1).forEach((other) => this.add(other, '=', '*'));
    return labels[0];
  }

  spillWord(number: number): string {
    return (this.spillWords[number] ??= this.l.data.reserve(1));
  }

  private quote(step: Step | undefined): void {
    if (step === undefined) {
      return;
    }
    const { span } = step;
    if (span.line !== this.lastQuoted?.line || span.file !== this.lastQuoted.file) {
      this.addLine(quotation(span));
    }
    this.lastQuoted = span;
  }

  private block(block: Block): void {
    const { labels, arrival, length, steps, ending } = block;
    const entry = arrival?.kind === 'enter' ? arrival : undefined;
    // A block's instructions are mixed together, so all its lines come before it.
    this.quote(entry);
    this.quote(length);
    steps.forEach((step) => this.quote(step));
    this.quote(ending);

    labels.forEach((label) => this.labels.push(label));
    if (entry !== undefined) {
      this.enter(entry.name, entry.span);
    }
    const { span } = ending ?? steps.at(-1) ?? length ?? arrival ?? this.l.unit;
    if (!isEmpty(block)) {
      const { order, deliveries } = this.instructionsOf(block, span);
      new Allocator(this).run(order, deliveries, span);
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
    const order = schedule(selector.instructions, selector.effects, finals);
    if (vectors === undefined) {
      return { order, deliveries: wanted };
    }
    const spillVector = (number: number): string =>
      (this.spillVectors[number] ??= this.l.data.reserve(VECTOR_WORDS));
    const inVectors = wanted.filter(({ value }) => value.file === 'V');
    return {
      order: allocateVectors(orderVectors(order, finals), inVectors, vectors, spillVector),
      deliveries: wanted.filter(({ value }) => value.file !== 'V'),
    };
  }

  private end(ending: Ending): void {
    const write = (text: string): void => this.write(text, ending.span);
    if (ending.kind === 'jump' || ending.kind === 'branch') {
      write(
        ending.kind === 'jump'
          ? `J ${ending.label}`
          : `J${ending.value.file}${ending.test} ${ending.label}`,
      );
    } else if (ending.kind === 'return') {
      this.leave(ending.span);
    } else if (ending.kind === 'halt') {
      write('ERR');
    } else if (typeof ending.target === 'number') {
      [`S0 O'${ending.target.toString(8)}`, 'EX'].forEach(write);
    } else if (typeof ending.target === 'string') {
      write(`R ${ending.target}`);
    } else {
      // There is no return jump to an address in a register.
      const back = this.l.labels.next('L');
      ['B77 A1', `A1 ${back}`, 'B00 A1', 'J B77'].forEach(write);
      this.labels.push(back);
    }
  }

  private enter(name: string, span: Span): void {
    const { unit, options } = this.l;
    this.labels.unshift(name);
    if (unit.kind !== 'program') {
      this.transfer('save', span);
    } else if (options.floatingTraps !== false) {
      this.write('EFI', span, 'a floating-point error aborts');
    }
  }

  private leave(span: Span): void {
    if (this.hasExit) {
      this.write(`J ${this.exit}`, span);
      return;
    }
    this.hasExit = true;
    this.labels.push(this.exit);
    this.transfer('restore', span);
    this.write('J B00', span);
  }

  /** It leaves A6, S1 and S2 alone. */
  private transfer(direction: 'save' | 'restore', span: Span): void {
    this.transferFile('A', direction === 'save', span);
    this.transferFile('S', direction === 'save', span);
  }

  private transferFile(file: ScalarFile, saves: boolean, span: Span): void {
    const write = (text: string): void => this.write(text, span);
    const letter = file === 'A' ? 'B' : 'T';
    const count = this.homes.counts[file];
    const label = this.saved[file];
    if (count > FEW_REGISTERS) {
      write(`A0 ${label}`);
      write(`A1 ${count}`);
      write(saves ? `,A0 ${letter}00,A1` : `${letter}00,A1 ,A0`);
      return;
    }
    const pairs = Array.from({ length: count }, (_, n) => ({
      kept: registerName(letter, n),
      word: `${label}+${n},0`,
      via: `${file}${3 + n}`,
    }));
    pairs.forEach(({ kept, word, via }) => write(`${via} ${saves ? kept : word}`));
    pairs.forEach(({ kept, word, via }) => write(`${saves ? word : kept} ${via}`));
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
