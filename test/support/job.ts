import { MemoryFile, sourceOfBytes } from '../../src/system/cos/datasets/memory-file.js';
import { Job } from '../../src/system/cos/job.js';
import { cal, programOf } from './cal.js';

/** Macros that make COS's calls, with the numbers and fields spelt out apart from the product's. */
export const COS_TEXT = cal(
  ['MACRO', 'CALL N,ARG', 'S0 N', 'S1 ARG', 'EX', 'CALL: ENDM'],
  // The label is that of a request to open, and LABEL+2 is a DSP with a ring of two blocks.
  [
    'MACRO',
    'AT: DSP NAME',
    "AT: DATA 'NAME'L",
    'CON AT+2',
    "DATA 'NAME'L",
    'CON AT+26,AT+26,AT+26,AT+1050',
    'BSSZ 1043',
    'DSP: ENDM',
  ],
  [
    'MACRO',
    'OPEN L,FOR=3',
    'S1 FOR',
    'S1 S1<62',
    'S2 L',
    'S1 S1!S2',
    "S0 O'10",
    'EX',
    'OPEN: ENDM',
  ],
  ['MACRO', 'CLOSE L', "CALL O'13,L", 'CLOSE: ENDM'],
  ['MACRO', 'RELEASE L', "CALL O'20,L", 'RELEASE: ENDM'],
  [
    'MACRO',
    'BIO L,FN,AT=0,WORDS=0,UNUSED=0',
    'LOCAL REQ',
    'REQS: SECTION DATA',
    'REQ: VWD 2/2,8/FN,6/UNUSED,24/WORDS,24/AT',
    'SECTION *',
  ],
  ['S2 REQ,0', 'L+9,0 S2', "CALL O'34,L+2", 'BIO: ENDM'],
  // After a read: the words moved in A1, the unused bits in A2, and the control word's type in A3.
  [
    'MACRO',
    'RESULT L',
    'S2 L+9,0',
    'S3 S2',
    'S3 S3>24',
    'A1 S3',
    'S3 S3>24',
    'S4 <6',
    'S3 S3&S4',
    'A2 S3',
    'S3 L+7,0',
    'S3 S3>60',
    'A3 S3',
    'RESULT: ENDM',
  ],
);

/** Copies the records of one dataset to another, up to the end of a file. */
export function copier(from, to, ending = ['STOP']) {
  return (
    COS_TEXT +
    cal(
      ['OPEN I,FOR=2', 'OPEN O,FOR=1'],
      ['LOOP: = *', "BIO I,O'10,AT=LINE,WORDS=64", 'RESULT I', "A4 O'10", 'A0 A3-A4', 'JAN DONE'],
      ['S2 I+9,0', "S3 O'40", 'S3 S3<54', 'S2 S2!S3', 'O+9,0 S2', "CALL O'34,O+2", 'J LOOP'],
      ['DONE: = *', ...ending, `I: DSP ${from}`, `O: DSP ${to}`, 'LINE: BSS 64'],
    )
  );
}

/** `files` is a Map from a dataset's name to the bytes of its file, or to undefined if it has none yet. */
export function startJob(source, files = new Map(), options = {}) {
  const find = (name) =>
    files.has(name)
      ? new MemoryFile(name, name, {
          source: files.get(name) && sourceOfBytes(files.get(name)),
          keep: (path, bytes) => files.set(path, bytes && Buffer.from(bytes)),
        })
      : undefined;
  const printed = [];
  const output = { print: (line) => printed.push(line), log: (line) => printed.push(line) };
  return { job: new Job(programOf(source), output, { store: { find }, ...options }), printed };
}

export function runJob(lines, files = new Map(), options = {}) {
  const { job, printed } = startJob(COS_TEXT + cal(lines), files, options);
  job.catalog.input.end();
  return { ...job.run({ maxClocks: 1e8 }), job, printed };
}
