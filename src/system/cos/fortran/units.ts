/** Which file each unit is connected to, and OPEN and CLOSE (ANSI X3.9-1978, 12.10). */
import type { Specifier } from '../../../base/fortran-io/request.js';
import { hostText, quoted } from '../../../base/source/characters.js';
import type { Catalog } from '../datasets/catalog.js';
import { JobFile } from '../datasets/job-file.js';
import { COST, type Meter } from '../meter.js';
import type { Printer } from '../printer.js';
import type { Undo } from '../undo.js';
import { Condition } from './conditions.js';
import { Connection, type FortranFile } from './connection.js';
import type { Heading } from './request.js';

type Specifiers = Heading['specifiers'];

export const LAST_UNIT = 999_999;
const LOG_UNIT = 0;
const PRECONNECTED = [LOG_UNIT, 5, 6];
const LONGEST_NAME = 255;
/** In bytes: as much as the largest memory. */
const LARGEST_RECL = 1 << 25;

export class Units {
  private readonly catalog: Catalog;
  private readonly printer: Printer;
  private readonly meter: Meter;
  private connections = new Map<number, Connection>();

  constructor(catalog: Catalog, printer: Printer, meter: Meter) {
    this.catalog = catalog;
    this.printer = printer;
    this.meter = meter;
  }

  /** Undefined if the unit is not connected. */
  find(unit: number): Connection | undefined {
    return PRECONNECTED.includes(unit) ? this.use(unit) : this.connections.get(unit);
  }

  /** A unit that is used without an OPEN is connected to a dataset named after it. */
  use(unit: number): Connection {
    return this.connections.get(unit) ?? this.connect(unit, this.defaultFile(unit));
  }

  /** The unit that a file is connected to. */
  unitOf(target: FortranFile['target']): number | undefined {
    this.meter.spend(this.connections.size * COST.word);
    return [...this.connections].find(([, { file }]) => file.target === target)?.[0];
  }

  /** Blanks around the name do not count. */
  fileNamed(given: string): FortranFile {
    const name = given.replace(/^ +|(?<! ) +$/g, '');
    if (name === '' || name.length > LONGEST_NAME) {
      throw new Condition('badSpecifier', `FILE= needs a name of 1 to ${LONGEST_NAME} characters`);
    }
    return { target: this.catalog.named(hostText(name)), name };
  }

  open(unit: number, specifiers: Specifiers): void {
    const status = choice(specifiers, 'STATUS', ['OLD', 'NEW', 'SCRATCH', 'UNKNOWN', 'REPLACE']);
    const wanted = propertiesIn(specifiers);
    const old = this.connections.get(unit);
    if (status === 'SCRATCH' && specifiers.FILE !== undefined) {
      throw new Condition('badSpecifier', 'a SCRATCH file cannot have a name');
    }
    let file = old?.file ?? this.defaultFile(unit);
    if (specifiers.FILE !== undefined) {
      file = this.fileNamed(specifiers.FILE.text());
    } else if (status === 'SCRATCH') {
      file = { target: this.catalog.scratch(unit) };
    }
    if (old?.wasOpened && old.file.target === file.target && status !== 'SCRATCH') {
      reopen(old, wanted);
      return;
    }

    const { access, recordLength } = wanted;
    const form = wanted.form ?? (access === 'DIRECT' ? 'UNFORMATTED' : 'FORMATTED');
    const { target } = file;
    const isStream = !(target instanceof JobFile);
    if (access === 'DIRECT' && recordLength === undefined) {
      throw new Condition('badSpecifier', 'direct access needs RECL=');
    }
    if (isStream && (access === 'DIRECT' || form === 'UNFORMATTED')) {
      throw new Condition('wrongConnection', 'a standard stream is sequential and formatted');
    }
    if (!isStream) {
      this.checkExistence(target, file.name ?? '', status);
    }
    const connection = this.connect(unit, file);
    if (!isStream && (status === 'NEW' || status === 'REPLACE')) {
      target.make(true);
    }
    connection.wasOpened = true;
    connection.form = form;
    connection.blanksAreZeros = wanted.blank === 'ZERO';
    if (access === 'DIRECT') {
      connection.recordLength = recordLength;
    } else if (access === 'APPEND') {
      connection.append();
    }
  }

  close(unit: number, specifiers: Specifiers = {}): void {
    const status = choice(specifiers, 'STATUS', ['KEEP', 'DELETE']);
    const connection = this.connections.get(unit);
    if (connection === undefined) {
      return;
    }
    const { target } = connection.file;
    const isScratch = target instanceof JobFile && target.fate === 'scratch';
    if (isScratch && status === 'KEEP') {
      throw new Condition('badSpecifier', 'a SCRATCH file cannot be kept');
    }
    connection.endLine();
    this.connections.delete(unit);
    if (!(target instanceof JobFile)) {
      return;
    }
    if (isScratch || status === 'DELETE') {
      target.release();
    } else {
      target.close();
    }
  }

  /** Ends the lines that $ has left open: on every unit, or only on those that are being watched. */
  endLines(which: 'all' | 'printed'): void {
    for (const connection of this.connections.values()) {
      if (which === 'all' || connection.isPrinted) {
        connection.endLine();
      }
    }
  }

  save(): Undo {
    const connections = new Map(this.connections);
    const undos = [...connections.values()].map((connection) => connection.save());
    return () => {
      this.connections = new Map(connections);
      undos.forEach((undo) => undo());
    };
  }

  private defaultFile(unit: number): FortranFile {
    return unit === LOG_UNIT
      ? { target: this.printer }
      : this.fileNamed(`FT${String(unit).padStart(2, '0')}`);
  }

  private checkExistence(file: JobFile, name: string, status: string | undefined): void {
    if (status === 'OLD' && !file.exists) {
      this.catalog.missing.add(file.name);
      throw new Condition('noSuchFile', `STATUS is OLD, and there is no file ${quoted(name)}`);
    }
    if (status === 'NEW' && file.exists) {
      throw new Condition('fileExists', `STATUS is NEW, and the file ${quoted(name)} exists`);
    }
  }

  /** It takes the place of any connection that the unit has. */
  private connect(unit: number, file: FortranFile): Connection {
    const { target } = file;
    const connection = new Connection(this.catalog, file, this.meter);
    const other = target instanceof JobFile ? this.unitOf(target) : undefined;
    if (other !== undefined && other !== unit) {
      const cause = `the file ${quoted(file.name ?? '')} is connected to unit ${other}`;
      throw new Condition('fileInUse', cause);
    }
    this.close(unit);
    if (target instanceof JobFile) {
      target.connect();
    }
    this.connections.set(unit, connection);
    return connection;
  }
}

/** What an OPEN asks for. Each is undefined if it does not say. */
interface Properties {
  access?: 'SEQUENTIAL' | 'DIRECT' | 'APPEND';
  form?: Connection['form'];
  blank?: 'NULL' | 'ZERO';
  recordLength?: number;
}

function propertiesIn(specifiers: Specifiers): Properties {
  const recordLength = specifiers.RECL?.integer();
  if (recordLength !== undefined && (recordLength < 1 || recordLength > LARGEST_RECL)) {
    const cause = `RECL is ${recordLength}, and must be from 1 to ${LARGEST_RECL}`;
    throw new Condition('badSpecifier', cause);
  }
  return {
    access: choice(specifiers, 'ACCESS', ['SEQUENTIAL', 'DIRECT', 'APPEND']),
    form: choice(specifiers, 'FORM', ['FORMATTED', 'UNFORMATTED']),
    blank: choice(specifiers, 'BLANK', ['NULL', 'ZERO']),
    recordLength: recordLength === undefined ? undefined : Number(recordLength),
  };
}

function reopen(connection: Connection, { access, form, blank, recordLength }: Properties): void {
  const isDirect = connection.recordLength !== undefined;
  if (
    (access !== undefined && (access === 'DIRECT') !== isDirect) ||
    (form !== undefined && form !== connection.form) ||
    (isDirect && recordLength !== undefined && recordLength !== connection.recordLength)
  ) {
    throw new Condition('badSpecifier', 'the file is open, so only BLANK= may change');
  }
  if (blank !== undefined) {
    connection.blanksAreZeros = blank === 'ZERO';
  }
}

function choice<const Value extends string>(
  specifiers: Specifiers,
  specifier: Specifier,
  values: readonly Value[],
): Value | undefined {
  const given = specifiers[specifier]?.text().trim();
  const value = values.find((other) => other === given?.toUpperCase());
  if (given !== undefined && value === undefined) {
    const cause = `${specifier} is ${quoted(given)}, and must be one of ${values.join(', ')}`;
    throw new Condition('badSpecifier', cause);
  }
  return value;
}
