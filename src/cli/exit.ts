/** How the command ends. Scripts depend on these numbers. */

export const EXIT_STATUS = {
  exit: 0,
  abort: 1,
  usage: 2,
  source: 3,
  limit: 4,
  /** A fault in cray1 itself. */
  internal: 70,
  /** As a shell reports death by SIGINT. */
  interrupted: 130,
} as const;

/** Bad usage, or a file that cannot be read or written. */
export class UsageError extends Error {}

/** A program that cannot be built or loaded. The message is shown as it stands. */
export class SourceError extends Error {}
