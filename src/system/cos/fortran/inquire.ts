/** INQUIRE, by unit or by file (ANSI X3.9-1978, 12.10.3). What the standard leaves undefined is left as it was. */
import { JobFile } from '../datasets/job-file.js';
import { Condition } from './conditions.js';
import type { Connection } from './connection.js';
import type { Heading } from './request.js';
import { LAST_UNIT, type Units } from './units.js';

type Specifiers = Heading['specifiers'];

interface Subject {
  exists: boolean;
  unit?: number;
  name?: string;
}

export function inquire(specifiers: Specifiers, units: Units): void {
  const { exists, unit, name } = subjectOf(specifiers, units);
  const connection = unit === undefined ? undefined : units.find(unit);
  const fileName = connection?.file.name ?? name;

  specifiers.EXIST?.setLogical(exists);
  specifiers.OPENED?.setLogical(connection !== undefined);
  specifiers.NUMBER?.setInteger((connection && unit) ?? -1);
  specifiers.NAMED?.setLogical(fileName !== undefined);
  if (fileName !== undefined) {
    specifiers.NAME?.setText(fileName);
  }
  describeConnection(specifiers, connection);
}

function subjectOf({ UNIT, FILE }: Specifiers, units: Units): Subject {
  if (UNIT?.type === 'I' && FILE === undefined) {
    const unit = Number(UNIT.integer());
    return unit >= 0 && unit <= LAST_UNIT ? { exists: true, unit } : { exists: false };
  }
  if (FILE === undefined || UNIT !== undefined) {
    throw new Condition('badSpecifier', 'it needs either a unit number or FILE=');
  }
  if (FILE.text().trim() === '') {
    return { exists: false };
  }
  const { target, name } = units.fileNamed(FILE.text());
  return {
    exists: !(target instanceof JobFile) || target.exists,
    unit: units.unitOf(target),
    name,
  };
}

function describeConnection(specifiers: Specifiers, connection: Connection | undefined): void {
  const access = connection && (connection.recordLength === undefined ? 'SEQUENTIAL' : 'DIRECT');
  const form = connection?.form;
  const answer = (isSo: boolean): string => (connection && (isSo ? 'YES' : 'NO')) ?? 'UNKNOWN';
  const blank = connection?.blanksAreZeros ? 'ZERO' : 'NULL';

  specifiers.ACCESS?.setText(access ?? 'UNDEFINED');
  specifiers.SEQUENTIAL?.setText(answer(access === 'SEQUENTIAL'));
  specifiers.DIRECT?.setText(answer(access === 'DIRECT'));
  specifiers.FORM?.setText(form ?? 'UNDEFINED');
  specifiers.FORMATTED?.setText(answer(form === 'FORMATTED'));
  specifiers.UNFORMATTED?.setText(answer(form === 'UNFORMATTED'));
  specifiers.BLANK?.setText(form === 'FORMATTED' ? blank : 'UNDEFINED');
  if (connection?.recordLength !== undefined) {
    specifiers.RECL?.setInteger(connection.recordLength);
    specifiers.NEXTREC?.setInteger(connection.nextRecord);
  }
}
