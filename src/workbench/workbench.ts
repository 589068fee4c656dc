/**
 * Everything that the page asks of its worker. It has no DOM, so tests can use it directly.
 *
 *     const bench = new Workbench(host);
 *     await bench.load({ work, files: [] });
 *     const { reason, totals } = await bench.move({ to: 'next stop' });
 *
 * The caller waits for each answer before it asks again, except with `stop` and `type`.
 */
import { RequestError } from '../base/source/request-error.js';
import type { Profile } from '../inspect/analysis/profile/profile.js';
import { BadStatement } from '../system/cos/control-statement.js';
import { ProgramTooLarge } from '../system/cos/job.js';
import {
  type Built,
  buildOrder,
  errorOf,
  type Findings,
  isExecutable,
  type Order,
} from './editor/building.js';
import { helpOnLine, type InstructionHelp, type Vocabulary, vocabulary } from './editor/help.js';
import {
  type LineRange,
  quantitiesOf,
  type Quantity,
  vectorLoopsOf,
} from './editor/loop-finder.js';
import { PageConnection, type WorkbenchHost } from './running/page-connection.js';
import { type Move, type Pause, Session } from './running/session.js';
import { jobTarget, systemTarget, type TargetHooks } from './running/targets.js';
import { Teletype } from './running/teletype.js';
import type { HeldFile } from './storage/folder.js';
import { fileNameOf } from './storage/work.js';
import type { Cell, Contents } from './views/contents.js';
import type { Recording } from './views/recording.js';
import { type LengthCurve, measureLengths } from './views/vector-length.js';

export interface Loaded extends Findings {
  isReady: boolean;
  /** What `measure` might be given. */
  quantities: Quantity[];
  vectorLoops: LineRange[];
}

export class Workbench {
  private readonly page: PageConnection;
  private current: Session | undefined;
  /** The pointer moves far more often than the text changes. */
  private lastHelped: { source: string; built: Built } | undefined;

  constructor(host: WorkbenchHost) {
    this.page = new PageConnection(host);
  }

  async check(order: Order): Promise<Findings> {
    return findingsOf(await buildOrder(order));
  }

  /** The order's work must be CAL. */
  async helpOn(order: Order, line: number): Promise<InstructionHelp[]> {
    const { source } = order.work;
    if (this.lastHelped?.source !== source) {
      this.lastHelped = { source, built: await buildOrder(order) };
    }
    return helpOnLine(this.lastHelped.built, fileNameOf(order.work), line);
  }

  vocabulary(): Vocabulary {
    return vocabulary();
  }

  isExecutable(file: HeldFile): boolean {
    return isExecutable(file);
  }

  /** Builds it, and makes ready a job or the monitor. The monitor starts even if the build fails. */
  async load(order: Order, start: 'job' | 'monitor' = 'job'): Promise<Loaded> {
    const built = await buildOrder(order);
    const { program, diagnostics } = built;
    const { work, executable } = order;
    this.current = undefined;
    this.page.teletype = new Teletype();

    const open =
      start === 'monitor'
        ? (hooks: TargetHooks) => systemTarget(order, program, hooks)
        : program && ((hooks: TargetHooks) => jobTarget(order, program, hooks));
    try {
      this.current = open && new Session(open, fileNameOf(work), this.page);
      this.current?.setBreakpoints(work.breakpoints);
    } catch (error) {
      if (!(error instanceof ProgramTooLarge || error instanceof BadStatement)) {
        throw error;
      }
      diagnostics.push(errorOf(error.message));
    }
    return {
      ...findingsOf(built),
      isReady: this.current !== undefined,
      quantities: executable === undefined ? quantitiesOf(work) : [],
      vectorLoops: program ? vectorLoopsOf(program, work) : [],
    };
  }

  setBreakpoints(lines: readonly number[]): void {
    this.session.setBreakpoints(lines);
  }

  move(move: Move): Promise<Pause> {
    return this.page.perform(() => this.session.move(move));
  }

  change(cell: Cell, value: bigint): Promise<Pause> {
    return this.page.perform(() => this.session.change(cell, value));
  }

  record(from: string): Promise<Recording | undefined> {
    return this.page.perform(() => this.session.record(from));
  }

  measure(order: Order, quantity: Quantity, range: LineRange): Promise<LengthCurve | undefined> {
    const { page } = this;
    const isInterrupted = (): Promise<boolean> => page.attend().then(() => page.isStopWanted);
    return page.perform(() => measureLengths(order, quantity, range, isInterrupted));
  }

  showMemory(place: string): Contents {
    return this.session.showMemory(place);
  }

  profile(): Profile | undefined {
    return this.session.profile();
  }

  transcript(): string {
    return this.page.teletype.transcript;
  }

  /** With no line, it ends the input. */
  type(line?: string): void {
    this.page.teletype.type(line);
  }

  stop(): void {
    this.page.stop();
  }

  private get session(): Session {
    if (this.current === undefined) {
      throw new RequestError('no program has been run');
    }
    return this.current;
  }
}

function findingsOf({ diagnostics, loops, cal }: Built): Findings {
  return { diagnostics, loops, cal };
}
