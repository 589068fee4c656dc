/**
 * FORTRAN's input and output, which the host serves at the cost of an exchange for each request.
 * A statement may take several requests, and a function in its list may start another between them.
 */
import type { WordAddress } from '../../../base/isa/address.js';
import { hostText } from '../../../base/source/characters.js';
import type { Catalog } from '../datasets/catalog.js';
import { BadCall, type JobMemory } from '../job-memory.js';
import type { Printer } from '../printer.js';
import { saveFields, type Undo } from '../undo.js';
import { Condition } from './conditions.js';
import { FormatCache } from './format-cache.js';
import { type Heading, readRequest, type Request } from './request.js';
import { type SharedState, Statement } from './statement.js';
import { Units } from './units.js';

const MOST_NESTED = 100;

export class FortranIo {
  private readonly memory: JobMemory;
  private readonly printer: Printer;
  private readonly shared: SharedState;
  /** Those in progress, the innermost last. */
  private statements: readonly Statement[] = [];
  /** The request being served. It outlasts a call only when that has had to wait or pause. */
  private request: Request | undefined;
  private itemsMoved = 0;

  constructor(memory: JobMemory, catalog: Catalog, printer: Printer) {
    this.memory = memory;
    this.printer = printer;
    this.shared = {
      units: new Units(catalog, printer, memory.meter),
      formats: new FormatCache(),
    };
  }

  /** Returns the status, or 'stop'. After AwaitsInput or Paused, the same call goes on from where it was. */
  serve(address: WordAddress): number | 'stop' {
    const isResumed = this.request !== undefined;
    const request = this.request ?? this.take(address);
    const statement = this.statements.at(-1);
    if (statement === undefined) {
      throw new BadCall('the I/O request has no verb, and no statement is in progress');
    }
    this.request = request;

    try {
      if (request.heading !== undefined && !isResumed) {
        statement.begin(this.statements.slice(0, -1));
      }
      for (; this.itemsMoved < request.items.length; this.itemsMoved++) {
        this.memory.meter.mayPause();
        statement.move(request.items[this.itemsMoved]);
      }
      if (request.isDone) {
        statement.finish();
      }
    } catch (error) {
      if (error instanceof Condition && isCaught(error, statement.heading)) {
        return this.end(statement, error.status);
      }
      throw error instanceof Condition || error instanceof BadCall
        ? new BadCall(`${statement.describe()}: ${error.message}`)
        : error;
    }
    this.request = undefined;
    return request.isDone ? this.conclude(statement) : 0;
  }

  /** At the end of the job, before its datasets are closed. */
  finish(): void {
    try {
      this.statements.forEach((statement) => statement.abandon());
    } catch (error) {
      // What was left of a line may be too long to print.
      if (!(error instanceof Condition)) {
        throw error;
      }
    }
    this.statements = [];
    this.request = undefined;
    this.shared.units.endLines('all');
  }

  save(): Undo {
    const parts = [this.shared.units, ...this.statements];
    const undos = [saveFields(this), ...parts.map((part) => part.save())];
    return () => undos.forEach((undo) => undo());
  }

  private take(address: WordAddress): Request {
    const request = readRequest(this.memory, address);
    if (request.heading !== undefined) {
      if (this.statements.length === MOST_NESTED) {
        throw new BadCall(`${MOST_NESTED} I/O statements are in progress already`);
      }
      this.statements = [...this.statements, new Statement(request.heading, this.shared)];
    }
    this.itemsMoved = 0;
    return request;
  }

  private conclude(statement: Statement): number | 'stop' {
    const { heading, message } = statement;
    if (heading.verb === 'FAIL') {
      throw new BadCall(hostText(message ?? 'the program failed'));
    }
    if (heading.verb === 'PAUSE' || (heading.verb === 'STOP' && message !== undefined)) {
      this.shared.units.endLines('printed');
      this.printer.log(`${heading.verb} ${message ?? ''}`.replace(/ +$/, ''));
    }
    return heading.verb === 'STOP' ? 'stop' : this.end(statement, 0);
  }

  private end(statement: Statement, status: number): number {
    statement.heading.specifiers.IOSTAT?.setInteger(status);
    this.statements = this.statements.slice(0, -1);
    this.request = undefined;
    return status;
  }
}

function isCaught({ status }: Condition, { specifiers, END, ERR }: Heading): boolean {
  return specifiers.IOSTAT !== undefined || (status < 0 ? END : ERR);
}
