/** What a caller can tell the compiler, beside the source. */
import type { SourceFile } from '../../base/source/text.js';

export interface FortranOptions {
  /** With 'real', DOUBLE PRECISION is the 64-bit REAL. */
  double?: 'real' | 'double';
  /** With 46, integers are multiplied, divided and floated in Cray's faster way, which is good to that many bits. */
  integerBits?: 46 | 64;
  checkBounds?: boolean;
  /** False keeps every variable in memory and every statement apart, for the debugger. */
  optimize?: boolean;
  /** False makes scalar code only. */
  vector?: boolean;
  /** False keeps the terms of a floating sum in their order, so that vector code gives scalar code's bits. */
  reassociate?: boolean;
  /** False leaves every call a call. */
  inline?: boolean;
  /** False lets the program go on after a floating-point range error. */
  floatingTraps?: boolean;
  /** False says nothing of calls and COMMON blocks that disagree, nor of routines that call in a circle. */
  interfaceWarnings?: boolean;
  /** Gives the file that an INCLUDE in the file `from` names, or says why it cannot. */
  include?: (name: string, from: string) => SourceFile | { problem: string };
}
