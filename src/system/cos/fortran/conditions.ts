/** What can end an I/O statement early, and the value that IOSTAT= gets for it. */

export const IOSTAT = {
  endOfFile: -1,
  badUnit: 1,
  unitBusy: 2,
  badSpecifier: 3,
  noSuchFile: 4,
  fileExists: 5,
  fileInUse: 6,
  wrongConnection: 7,
  noSuchRecord: 8,
  recordTooLong: 9,
  recordTooShort: 10,
  badFormat: 11,
  wrongType: 12,
  badField: 13,
} as const;

/** Unlike a BadCall, the program may catch it. The message gives only the cause. */
export class Condition extends Error {
  readonly status: number;

  constructor(kind: keyof typeof IOSTAT, cause: string) {
    super(cause);
    this.status = IOSTAT[kind];
  }
}
