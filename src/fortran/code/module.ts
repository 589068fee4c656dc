/** Writes a unit as a module of CAL, with its source lines as comments. */
import { registerName } from '../../isa/forms.js';
import type { Span } from '../../source/diagnostics.js';
import { printable } from '../../source/wording.js';
import { withoutDeadTemps } from '../ir/dead.js';
import { expandLoops } from '../ir/loops.js';
import type { ScalarFile } from '../ir/nodes.js';
import { tempsSetBy } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { calName } from '../names.js';
import { Allocator, type Writer } from './allocate.js';
import { type Block, blocksOf, type Ending } from './blocks.js';
import { calLine } from './data.js';
import { findHomes, type Homes, VECTOR_WORDS } from './homes.js';
import { type Delivery, type Instruction, worksInPlace } from './instruction.js';
import { schedule } from './schedule.js';
import { Selector } from './select.js';
import { VectorSelector } from './select-vectors.js';
import { allocateVectors } from './vector-registers.js';
import { orderVectors } from './vector-schedule.js';

export interface CalLine {
  text: string;
  /** Of an instruction: the statement that it comes from. */
  span?: Span;
}

const LIST_REGISTER = 6;
/** Up to this many registers are saved one at a time, which is quicker than a block transfer. */
const FEW_REGISTERS = 3;

export function moduleOf(l: Lowering): CalLine[] {
  return new ModuleWriter(l).lines;
}

class ModuleWriter {
  readonly lines: CalLine[] = [];

  private readonly l: Lowering;
  private readonly homes: Homes;
  /** Where the caller's B and T registers are kept. */
  private readonly saved: Record<ScalarFile, string>;
  private readonly spillWords: string[] = [];
  private readonly spillVectors: string[] = [];
  private readonly exit: string;
  private hasExit = false;
  /** For the next instruction. */
  private labels: string[] = [];

  constructor(l: Lowering) {
    const { unit, data, options } = l;
    const optimizes = options.optimize !== false;
    const steps = expandLoops(l, l.steps, optimizes);
    const blocks = blocksOf(optimizes ? withoutDeadTemps(steps) : steps, !optimizes);
    const names = unit.entries.map(({ name }) => calName(name));
    this.l = l;
    this.homes = findHomes(l, blocks);
    this.saved = { A: data.reserve(this.homes.counts.A), S: data.reserve(this.homes.counts.S) };
    this.exit = l.labels.next('L');

    this.add('', 'IDENT', calName(unit.name || 'DATA$'));
    this.add('', 'EDIT', 'OFF');
    names.forEach((name) => this.add('', unit.kind === 'program' ? 'START' : 'ENTRY', name));
    [...l.externals]
      .filter((name) => !names.includes(name))
      .forEach((name) => this.add('', 'EXT', name));
    this.add('CODE', 'SECTION', 'CODE');
    blocks.forEach((block) => this.block(block));
    this.add('DATA', 'SECTION', 'DATA');
    [...data.lines, ...data.commonLines].forEach((text) => this.lines.push({ text }));
    this.add('', 'END');
    this.add('', '');
  }

  private add(label: string, result: string, operand = ''): void {
    this.lines.push({ text: calLine(label, result, operand) });
  }

  private readonly write: Writer = (text, span, comment) => {
    const [label = '', ...others] = this.labels;
    others.forEach((other) => this.add(other, '=', '*'));
    this.labels = [];
    const blank = `${text} `.indexOf(' ');
    this.lines.push({
      text: calLine(label, text.slice(0, blank), text.slice(blank + 1), comment),
      span,
    });
  };

  private lastQuoted: Span | undefined;

  /** A block's instructions are mixed together, so all its lines come before it. */
  private quote(spans: readonly Span[]): void {
    for (const span of spans) {
      if (span.line !== this.lastQuoted?.line || span.file !== this.lastQuoted.file) {
        this.lines.push({
          text: `*${String(span.line).padStart(6)}  ${printable(span.text.replaceAll('\t', '      ')).trimEnd()}`,
        });
      }
      this.lastQuoted = span;
    }
  }

  private block(block: Block): void {
    const { arrival, length, steps, ending } = block;
    const spans = [
      ...(arrival?.kind === 'enter' ? [arrival] : []),
      ...(length ? [length] : []),
      ...steps,
      ...(ending ? [ending] : []),
    ].map(({ span }) => span);
    const span = spans.at(-1) ?? arrival?.span ?? this.l.unit.span;
    this.quote(spans);
    this.labels.push(...block.labels);
    if (arrival?.kind === 'enter') {
      this.enter(arrival.name, arrival.span);
    }

    const { order, deliveries } = this.instructionsOf(block, span);
    const spillWord = (number: number): string =>
      (this.spillWords[number] ??= this.l.data.reserve(1));
    new Allocator(this.write, spillWord).run(order, deliveries, span);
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
    (arrival ? tempsSetBy(arrival) : []).forEach((temp, n) =>
      selector.receive(temp, arrival?.kind === 'enter' ? LIST_REGISTER : n + 1),
    );
    if (length !== undefined) {
      vectors?.setLength(length);
    }
    steps.forEach((step) => selector.step(step));
    selector.begin(span);
    const wanted = ending ? deliveriesFor(ending, selector) : [];
    const tested = ending?.kind === 'branch' ? selector.valueOf(ending.value) : undefined;
    wanted.push(...(vectors?.keepVectors(liveOut) ?? []));
    selector.writeBack(liveOut);
    selector.begin(span);

    const finals = wanted.map(({ value }) => value);
    finals.push(...(tested ? [forBranch(tested, selector)] : []));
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
    const write = (text: string): void => this.write(text, span);
    for (const [file, letter] of [
      ['A', 'B'],
      ['S', 'T'],
    ] as const) {
      const [count, label] = [this.homes.counts[file], this.saved[file]];
      if (count > FEW_REGISTERS) {
        [
          `A0 ${label}`,
          `A1 ${count}`,
          direction === 'save' ? `,A0 ${letter}00,A1` : `${letter}00,A1 ,A0`,
        ].forEach(write);
        continue;
      }
      const pairs = Array.from({ length: count }, (_, n) => ({
        kept: registerName(letter, n),
        word: `${label}+${n},0`,
        via: `${file}${3 + n}`,
      }));
      pairs.forEach(({ kept, word, via }) => write(`${via} ${direction === 'save' ? kept : word}`));
      pairs.forEach(({ kept, word, via }) => write(`${direction === 'save' ? word : kept} ${via}`));
    }
  }
}

function deliveriesFor(ending: Ending, selector: Selector): Delivery[] {
  const taken = { A: 0, S: 0, V: 0 };
  const wanted =
    'values' in ending ? ending.values.map((node) => ({ node, register: ++taken[node.file] })) : [];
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
  const needsCopy = isShared || value.form === '' || worksInPlace(value);
  const tested = needsCopy ? selector.make('{r} {0}', '051ijk', value.file, [value]) : value;
  tested.isTested = true;
  return tested;
}
