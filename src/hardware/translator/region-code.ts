/**
 * A region as one WebAssembly function, which is entered at any of its runs and returns the next P.
 *
 *     load the counters
 *     block leave
 *       block bail
 *         loop dispatch
 *           branch to the run that `index` names
 *           each run: its registers, its instructions, a look-up of its timing, a branch to what follows
 *       look up the timing of the part of a run that was done
 *     store the counters
 *
 * WebAssembly has no goto. A jump forward leaves nested blocks, a run that jumps to itself is a
 * loop, and any other jump back goes through `dispatch`.
 */
import { firstParcelOf, formatParcelAddress, type ParcelAddress } from '../../base/isa/address.js';
import { targetOf } from '../../base/isa/decode.js';
import { disassemble } from '../../base/isa/disassemble.js';
import type { Model } from '../../base/model/model.js';
import { NO_TRAPS } from '../cpu/traps.js';
import { BAILED, entryAt, STOPPED } from './dispatcher.js';
import { gatherFacts } from './facts.js';
import { Frame } from './frame.js';
import { Operands, type Phases } from './instructions/operands.js';
import { translationOf } from './instructions/translations.js';
import { branchTargetOf, contextKey, type Region } from './region.js';
import { addressAfter, pathOf, type Run } from './run.js';
import { hasFewerClocks } from './timing/counts.js';
import { settle, settleAndCount } from './timing/look-up.js';
import { trapCode } from './trap-code.js';
import { i32, i64 } from './wasm/operators.js';
import {
  block,
  br,
  brTable,
  type Code,
  comment,
  type I32,
  type Label,
  label,
  type Local,
  loop,
  rarely,
  ret,
  WasmFunction,
  when,
} from './wasm/tree.js';
import { ENTRY_INDEX_BITS, ENTRY_INDEX_MASK, WORKSPACE } from './workspace.js';

/** `newSlot` gives out the slots of the timing memo. */
export function regionFunction(
  region: Region,
  model: Model,
  newSlot: () => number,
): WasmFunction<'i32'> {
  return new RegionWriter(region, model, newSlot).write();
}

class RegionWriter {
  private readonly region: Region;
  private readonly model: Model;
  private readonly newSlot: () => number;
  private readonly fn: WasmFunction<'i32'>;
  private readonly frame: Frame;
  private readonly index: Local<'i32'>;
  private readonly p: Local<'i32'>;
  private readonly path: Local<'i32'>;

  private readonly leave = label('leave');
  private readonly bail = label('bail');
  private readonly dispatch = label('dispatch');
  private readonly again = label('again');
  /** The label of the block whose end is the start of each run. */
  private readonly starts: Label[];
  private readonly indexOfRun: Map<ParcelAddress, number>;

  constructor(region: Region, model: Model, newSlot: () => number) {
    const heads = region.runs.map(({ steps }) => steps[0].p);
    this.region = region;
    this.model = model;
    this.newSlot = newSlot;
    this.fn = new WasmFunction(`region_${formatParcelAddress(heads[0])}`, 'i32');
    this.index = this.fn.parameter('i32', 'index');
    this.p = this.fn.parameter('i32', 'p');
    this.path = this.fn.local('i32', 'path');
    this.frame = new Frame(this.fn);
    this.starts = heads.map((head) => label(`to_${formatParcelAddress(head)}`));
    this.indexOfRun = new Map(heads.map((head, index) => [head, index]));
  }

  write(): WasmFunction<'i32'> {
    const { frame, p } = this;
    const runs = this.region.runs.reduce<Code>(
      (earlier, run, index) => [block(this.starts[index], earlier), this.run(run)],
      brTable(this.starts, this.index),
    );
    const isForeign = i64.ne(i64.load(WORKSPACE.contextKey), contextKey(this.region.context));

    this.fn.body = [
      rarely(isForeign, ret(i32.or(p, STOPPED))),
      frame.loadCounters(),
      block(this.leave, [block(this.bail, loop(this.dispatch, runs)), this.settle(this.path, 0)]),
      frame.storeCounters(),
      ret(p),
    ];
    return this.fn;
  }

  private run(run: Run): Code {
    const { frame } = this;
    const head = run.steps[0].p;
    const body = [
      rarely(hasFewerClocks(frame.counts, run.bound), this.leaveFor(head | STOPPED)),
      run.steps.map((_, position) => this.step(run, position)),
    ];
    const loops = run.steps.some((step) => branchTargetOf(step) === head);
    return [frame.takeLoads(), loops ? loop(this.again, body) : body];
  }

  private step(run: Run, position: number): Code {
    const step = run.steps[position];
    const { context } = this.region;
    const x = new Operands(step, this.frame, context);
    const bailOut = [
      this.path.set(i32.const(pathOf(run, position, false))),
      this.p.set(i32.const(step.p | BAILED)),
      br(this.bail),
    ];
    const trap = trapCode(context.traps ?? NO_TRAPS, step, this.frame, bailOut);
    const facts = gatherFacts(x, this.model);
    const translated = translationOf(step, context)?.(x) ?? {};
    const phases: Phases = 'node' in translated ? { effect: translated } : translated;
    return [
      comment(() => `${formatParcelAddress(step.p)}  ${disassemble(step.instruction, step.m)}`),
      trap.test,
      phases.bail ? rarely(phases.bail, bailOut) : [],
      trap.count,
      facts,
      phases.effect ?? [],
      this.exits(run, position, x, phases),
    ];
  }

  /** The ways out of a run at one of its steps. */
  private exits(run: Run, position: number, x: Operands, phases: Phases): Code {
    const { instruction, m } = x.step;
    const settled = (branched: boolean): Code =>
      this.settle(i32.const(pathOf(run, position + 1, branched)), this.newSlot());
    const branch = (): Code => [settled(true), this.goTo(targetOf(instruction, m), run)];

    if (instruction.kind === 'jump') {
      return branch();
    }
    if (instruction.kind === 'jump to B') {
      return [settled(true), this.goToComputed(x.Bjk)];
    }
    const isLast = position === run.steps.length - 1;
    return [
      phases.taken ? when(phases.taken, branch()) : [],
      isLast ? [settled(false), phases.afterIssue ?? [], this.goTo(addressAfter(x.step), run)] : [],
    ];
  }

  private goTo(target: ParcelAddress, from: Run): Code {
    const index = this.indexOfRun.get(target);
    const head = from.steps[0].p;
    if (index === undefined) {
      return this.leaveFor(target);
    }
    if (target < head) {
      return [this.index.set(i32.const(index)), br(this.dispatch)];
    }
    return br(target === head ? this.again : this.starts[index]);
  }

  /** A return within the region need not go through the dispatcher. */
  private goToComputed(target: I32): Code {
    const { p, index } = this;
    const { field } = this.region.context;
    return [
      p.set(target),
      index.set(entryAt(i32.add(p, firstParcelOf(field.base)))),
      when(i32.eq(i32.shrU(index, ENTRY_INDEX_BITS), this.region.slot), [
        index.set(i32.and(index, ENTRY_INDEX_MASK)),
        br(this.dispatch),
      ]),
      br(this.leave),
    ];
  }

  private settle(path: I32, slot: number): Code {
    const write = this.region.context.counts ? settleAndCount : settle;
    return write(path, slot, this.frame);
  }

  private leaveFor(result: number): Code {
    return [this.p.set(i32.const(result)), br(this.leave)];
  }
}
