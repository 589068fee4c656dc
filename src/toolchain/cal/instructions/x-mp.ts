/** The instructions that the CRAY X-MP added. Much surviving CAL has them, so they are named. */
import { CalError } from '../problems.js';
import type { Statement } from '../reading/statement.js';

/** Each form is a pattern for the result and operand fields, in which n is a register's number. */
const X_MP_FORMS: readonly (readonly [form: string, name: string, advice?: string])[] = [
  ['An VL', 'read the vector length', 'Keep the length in an A or B register when you set it.'],
  ['Vn ,A0,Vn', 'gather', 'Load the elements one at a time, through an S register.'],
  [',A0,Vn Vn', 'scatter', 'Store the elements one at a time, through an S register.'],
  ['Vn,VM Vn,[ZNPM]', 'compressed index', 'VM Vj,Z and its kin make the mask alone.'],
  ['CMR .*', 'complete memory references', 'A CRAY-1 keeps its references in order: leave it out.'],
  ['EBM .*', 'enable bidirectional memory'],
  ['DBM .*', 'disable bidirectional memory'],
  ['ERI .*', 'enable operand range interrupts'],
  ['DRI .*', 'disable operand range interrupts'],
  ['SMn 1,TS', 'test and set a semaphore'],
  ['SMn 0', 'clear a semaphore'],
  ['SMn 1', 'set a semaphore'],
  ['Sn SM', 'read the semaphores'],
  ['SM Sn', 'write the semaphores'],
  ['An SBn', 'read a shared B register'],
  ['SBn An', 'write a shared B register'],
  ['Sn STn', 'read a shared T register'],
  ['STn Sn', 'write a shared T register'],
  ['Sn SRn', 'read the status register'],
  ['MC,An .*', 'master clear a channel'],
  ['(SIPI .*|IP 1)', 'set the interprocessor interrupt'],
  ['(CIPI .*|IP 0)', 'clear the interprocessor interrupt'],
  ['CLN .+', 'select a cluster'],
];

const NUMBER = '(?:[0-7]{1,2}|\\.[^ ,]+)';

/** Undefined if the statement is no such instruction. */
export function xMpInstruction({ result, operand }: Statement): CalError | undefined {
  const written = `${result.upper} ${operand.upper}`;
  const [form, name, advice] =
    X_MP_FORMS.find(([pattern]) =>
      new RegExp(`^${pattern.replaceAll('n', NUMBER)}$`).test(written),
    ) ?? [];
  if (form === undefined) {
    return undefined;
  }
  const at = form.endsWith(' .*') ? result : result.through(operand);
  const message = `${at.upper.replace(/\s+/, ' ')} (${name}) is an instruction of the X-MP, which the CRAY-1 does not have`;
  return new CalError(at, message, advice);
}
