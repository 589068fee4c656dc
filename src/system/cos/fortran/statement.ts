/** One I/O statement, from its heading to its last item. */
import { COST } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import { Condition } from './conditions.js';
import type { Connection } from './connection.js';
import type { FormatCache } from './format-cache.js';
import { FormattedRead, FormattedWrite } from './formatted.js';
import { inquire } from './inquire.js';
import { InternalFile } from './internal-file.js';
import { ListRead } from './list-read.js';
import { ListWrite } from './list-write.js';
import type { Heading } from './request.js';
import type { Lines, Transfer } from './transfer.js';
import { UnformattedRead, UnformattedWrite } from './unformatted.js';
import { LAST_UNIT, type Units } from './units.js';
import type { Variable } from './variable.js';

/** What the statements of a job share. */
export interface SharedState {
  units: Units;
  formats: FormatCache;
}

const LONGEST_MESSAGE = 1024;

export class Statement {
  readonly heading: Heading;
  /** The items of STOP, PAUSE or FAIL, joined. */
  message: string | undefined;

  private readonly shared: SharedState;
  private unit: number | undefined;
  private connection: Connection | undefined;
  private lines: Lines | undefined;
  private transfer: Transfer | undefined;

  constructor(heading: Heading, shared: SharedState) {
    this.heading = heading;
    this.shared = shared;
  }

  /** Does all that needs no item. `outer` has the statements whose lists called the function that this one is in. */
  begin(outer: readonly Statement[]): void {
    const { verb, specifiers } = this.heading;
    const { units } = this.shared;
    if (verb === 'STOP' || verb === 'PAUSE' || verb === 'FAIL') {
      return;
    }
    if (verb === 'INQUIRE') {
      inquire(specifiers, units);
      return;
    }
    const isTransfer = verb === 'READ' || verb === 'WRITE';
    if (isTransfer && specifiers.UNIT?.type === 'A') {
      this.beginInternal(specifiers.UNIT);
      return;
    }

    const unit = this.claimUnit(outer);
    if (verb === 'OPEN') {
      units.open(unit, specifiers);
    } else if (verb === 'CLOSE') {
      units.close(unit, specifiers);
    } else {
      this.connection = units.use(unit);
      if (isTransfer) {
        this.beginExternal(this.connection);
      } else {
        this.position(this.connection);
      }
    }
  }

  move(item: Variable): void {
    if (this.transfer !== undefined) {
      this.transfer.move(item);
    } else {
      const text = item.type === 'A' ? item.text() : String(item.integer());
      this.message = ((this.message ?? '') + text).slice(0, LONGEST_MESSAGE);
    }
  }

  finish(): void {
    this.transfer?.finish();
  }

  /** The job is ending. A line that was being printed is a clue to why. */
  abandon(): void {
    if (this.connection?.isPrinted) {
      this.transfer?.abandon?.();
    }
  }

  /** For a message: `READ on unit 7 (data.txt), record 3`. */
  describe(): string {
    const { unit, connection, lines, heading } = this;
    const record = lines && Number.isFinite(lines.record) ? `, record ${lines.record}` : '';
    if (unit === undefined) {
      return heading.verb + (lines === undefined ? '' : ` on an internal file${record}`);
    }
    const file = connection?.fileName;
    return `${heading.verb} on unit ${unit}${file === undefined ? '' : ` (${file})`}${record}`;
  }

  save(): Undo {
    const undos = [saveFields(this), this.lines?.save(), this.transfer?.save()];
    return () => undos.forEach((undo) => undo?.());
  }

  private claimUnit(outer: readonly Statement[]): number {
    const { UNIT } = this.heading.specifiers;
    if (UNIT?.type !== 'I') {
      throw new Condition('badUnit', 'it needs a unit number');
    }
    const unit = Number(UNIT.integer());
    this.unit = unit;
    if (unit < 0 || unit > LAST_UNIT) {
      throw new Condition('badUnit', `units are numbered from 0 to ${LAST_UNIT}`);
    }
    const user = outer.find((statement) => statement.unit === unit);
    if (user !== undefined) {
      const cause = `the unit is busy with the ${user.heading.verb} whose list called this function`;
      throw new Condition('unitBusy', cause);
    }
    return unit;
  }

  private position(connection: Connection): void {
    const { verb } = this.heading;
    if (connection.recordLength !== undefined) {
      throw new Condition('wrongConnection', 'the unit is open for direct access');
    }
    if (verb === 'REWIND') {
      connection.rewind();
    } else if (verb === 'BACKSPACE') {
      connection.backspace();
    } else {
      connection.endFile();
    }
  }

  private beginInternal(variable: Variable): void {
    const { FMT, REC } = this.heading.specifiers;
    this.lines = new InternalFile(variable);
    if (FMT === undefined || REC !== undefined) {
      throw new Condition('wrongConnection', 'an internal file is sequential and formatted');
    }
    this.transfer = this.formatted(FMT, this.lines, false);
  }

  private beginExternal(connection: Connection): void {
    const { FMT, REC } = this.heading.specifiers;
    const isRead = this.heading.verb === 'READ';
    const form = FMT === undefined ? 'UNFORMATTED' : 'FORMATTED';
    const misuse = misuseOf(connection, isRead, form, REC !== undefined);
    if (misuse !== undefined) {
      throw new Condition('wrongConnection', misuse);
    }
    if (REC !== undefined) {
      if (REC.integer() < 1n) {
        throw new Condition('noSuchRecord', `REC is ${REC.integer()}, and the first record is 1`);
      }
      connection.nextRecord = Number(REC.integer());
    }
    if (isRead || FMT === undefined) {
      connection.endLine();
    }
    if (connection.isInput) {
      // Whoever is to type a line should first see the prompt.
      this.shared.units.endLines('printed');
    }
    connection.form = form;
    connection.record = connection.nextRecord;
    this.lines = connection;
    if (FMT !== undefined) {
      this.transfer = this.formatted(FMT, connection, connection.blanksAreZeros);
    } else {
      this.transfer = isRead ? new UnformattedRead(connection) : new UnformattedWrite(connection);
    }
  }

  private formatted(specifier: Variable, lines: Lines, blanksAreZeros: boolean): Transfer {
    const isRead = this.heading.verb === 'READ';
    const text = specifier.text();
    if (text.trim() === '*') {
      return isRead ? new ListRead(lines) : new ListWrite(lines);
    }
    lines.meter.spend(text.length * COST.formatStep);
    const format = this.shared.formats.formatOf(text);
    return new (isRead ? FormattedRead : FormattedWrite)(format, lines, blanksAreZeros);
  }
}

/** Why a connection cannot take a READ or a WRITE, if it cannot. */
function misuseOf(
  connection: Connection,
  isRead: boolean,
  form: Connection['form'],
  isDirect: boolean,
): string | undefined {
  if (isRead ? connection.isPrinted : connection.isInput) {
    return `the unit can only be ${isRead ? 'written' : 'read'}`;
  }
  if (isDirect !== (connection.recordLength !== undefined)) {
    return isDirect
      ? 'REC= needs a unit that is open for direct access'
      : 'the unit is open for direct access, which needs REC=';
  }
  if (form !== connection.form && (connection.wasOpened || connection.isStream)) {
    return `the statement is ${form.toLowerCase()}, and the unit is open as ${connection.form}`;
  }
  return undefined;
}
