/** Writes a unit as a module of CAL, with its source lines as comments. */
import type { Span } from '../../../base/source/diagnostics.js';
import { REGISTERS } from '../../cal/compiled/instruction.js';
import { withoutDeadTemps } from '../ir/dead.js';
import { expandLoops } from '../ir/loops.js';
import type { ScalarFile } from '../ir/nodes.js';
import type { Step } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { calName } from '../names.js';
import { writeBlock } from './block-code.js';
import { type Block, blocksOf, type Ending } from './blocks.js';
import { findHomes, type Homes } from './homes.js';
import { type CalModule, calLine, CodeWriter } from './lines.js';
import { type HomeForms, IN_MEMORY, inBackingOf } from './scalar-forms.js';
import { Spills } from './spills.js';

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
  private readonly spills: Spills;
  private readonly exit: string;
  private hasExit = false;

  constructor(l: Lowering) {
    const { data, options } = l;
    const optimizes = options.optimize !== false;
    const steps = expandLoops(l, l.steps, optimizes);
    this.l = l;
    this.spills = new Spills(data);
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
    const tail = [
      calLine('DATA', 'SECTION', 'DATA'),
      ...data.lines,
      ...data.commonLines,
      calLine('', 'END'),
    ];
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
    const { code } = this;
    const { labels, arrival, length, steps, ending } = block;
    const entry = arrival?.kind === 'enter' ? arrival : undefined;
    // A block's instructions are mixed together, so all its lines come before it.
    this.quote(entry);
    this.quote(length);
    for (let n = 0; n < steps.length; n++) {
      code.quote(steps[n].span);
    }
    this.quote(ending);
    if (this.l.options.optimize !== false) {
      this.l.unsettle(ending === undefined ? steps : [...steps, ending]);
    }

    for (let n = 0; n < labels.length; n++) {
      code.labels.push(labels[n]);
    }
    if (entry !== undefined) {
      this.enter(entry.name, entry.span);
    }
    if (!isEmpty(block)) {
      const { span } = ending ?? steps.at(-1) ?? length ?? arrival ?? this.l.unit;
      writeBlock(block, span, this.homes, this.spills, code);
    }
    if (ending !== undefined) {
      this.end(ending);
    }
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
