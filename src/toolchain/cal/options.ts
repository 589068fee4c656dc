/** What a caller can tell the assembler, beside the source. */
import type { Calendar } from '../../base/source/calendar.js';
import type { SourceFile } from '../../base/source/text.js';

/** The old and new formats are Cray's. The flexible one is what the ACK compilers write. */
export const SYNTAXES = ['new', 'old', 'flexible'] as const;
export type Syntax = (typeof SYNTAXES)[number];

export interface AssemblyOptions {
  /** When absent it is the new format, unless the old one makes better sense of the source. */
  syntax?: Syntax;
  /** System texts: files of definitions, which are read before the source. */
  texts?: readonly SourceFile[];
  /** Gives the file that an INCLUDE in the file `from` names, or says why it cannot. */
  include?: (name: string, from: string) => SourceFile | { problem: string };
  /** Whether a name that is never defined is taken to be external. */
  implicitExternals?: boolean;
  /** The name for a module that has no IDENT. */
  moduleName?: string;
  /** Whether to make a listing. */
  listing?: boolean;
  /** @internal For $DATE, $JDATE, $TIME and the listing's heading. */
  calendar?: Calendar;
  /** How many lines macros and repetitions may generate. A million when absent. */
  mostGeneratedLines?: number;
}
