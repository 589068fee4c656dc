/**
 * A FORTRAN program once it has been checked: what the front end makes, and the back end takes.
 * Names are resolved, storage is laid out, every expression has a type, every conversion is written
 * out, and whatever FORTRAN has two ways of saying is said in one.
 */
import type { Word } from '../../base/arithmetic/word.js';
import type { Span } from '../../base/source/diagnostics.js';

/** DOUBLE PRECISION and COMPLEX take two words, and a character a byte. The rest take a word. */
export type Type = 'integer' | 'real' | 'double' | 'complex' | 'logical' | 'character';

export const TRUE: Word = 0xffff_ffff_ffff_ffffn;
export const FALSE: Word = 0n;

/** A COMMON block, a group of EQUIVALENCEd variables, or the room for one variable. */
export interface Area {
  /** For a COMMON block. Blank common's is empty. */
  readonly commonName: string | undefined;
  words: number;
  /** From DATA, by word. */
  readonly initial: Map<number, Word>;
}

export interface Bounds {
  lower: Expression;
  /** Undefined for the `*` of an assumed size. */
  upper: Expression | undefined;
}

export interface Variable {
  /** In capitals. One that the compiler made up starts with a %. */
  readonly name: string;
  type: Type;
  /** The length of a CHARACTER. Undefined for the `*` of a dummy argument. */
  length: number | undefined;
  /** None for a scalar. Those of a dummy argument need not be constants, and are worked out on entry. */
  bounds: readonly Bounds[];
  /** Undefined for a dummy argument, and for the result of a CHARACTER function. */
  storage: { area: Area; byte: number } | undefined;
  /** Whether it is in COMMON, or shares its area with another variable. */
  isShared: boolean;
  /** Whether it is a dummy argument that stands for a subroutine or a function. */
  isProcedure?: boolean;
  /** Whether it is a REAL*8 or a COMPLEX*16, which other machines take for double precision. */
  isSizedAsDouble?: boolean;
  /** Where it is put in COMMON. */
  span?: Span;
}

/** A subroutine or function by its name in capitals, or a dummy argument that stands for one. */
export type Procedure = string | Variable;

/**
 * The operands of an operator all have one type, but for these: the right one of `power` may be an
 * integer. The result has that type too, except as noted.
 */
export type Operator =
  // Two numbers. `modulo`, `sign` and `difference` are MOD, SIGN and DIM, and are never complex.
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'power'
  | 'modulo'
  | 'sign'
  | 'difference'
  | 'maximum'
  | 'minimum'
  | 'atan2'
  // One number. The `absolute` of a complex number is real. `truncate` and `round` are AINT and ANINT.
  | 'negate'
  | 'absolute'
  | 'truncate'
  | 'round'
  | 'sqrt'
  | 'exp'
  | 'log'
  | 'log10'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  // From any numeric type to any other; two reals to a complex; a complex to a real; two reals to a double.
  | 'convert'
  | 'complex'
  | 'imaginary'
  | 'doubleProduct'
  | 'conjugate'
  // Two numbers or two strings, to a logical.
  | 'equal'
  | 'notEqual'
  | 'less'
  | 'lessOrEqual'
  | 'greater'
  | 'greaterOrEqual'
  // Logicals; or integers, bit by bit. A shift by a count that is not from 0 to 63 gives zero.
  | 'and'
  | 'or'
  | 'xor'
  | 'not'
  | 'shiftLeft'
  | 'shiftRight'
  | 'populationCount'
  | 'leadingZeros'
  // Two strings to a string; LEN, INDEX, CHAR and ICHAR.
  | 'concatenate'
  | 'length'
  | 'index'
  | 'character'
  | 'characterCode'
  // Cray's CVMGT: the first of two words if the third operand, a logical, is true; otherwise the second.
  | 'choose'
  // The same word as another type, or the same value no longer a variable, as in CALL S((X)).
  | 'copy';

/** With no subscripts, an array stands for the whole of itself, as an argument or in an I/O list. */
export interface Reference {
  kind: 'reference';
  type: Type;
  variable: Variable;
  subscripts: readonly Expression[];
  substring?: { first: Expression | undefined; last: Expression | undefined };
  span: Span;
}

export interface Call {
  kind: 'call';
  /** The type of a function's result. */
  type: Type;
  /** The length of a CHARACTER function's result. */
  length?: number;
  procedure: Procedure;
  args: readonly Argument[];
}

export type Expression =
  // An integer is in two's complement. A Hollerith argument may have any number of words.
  | { kind: 'constant'; type: Type; words: readonly Word[] }
  | { kind: 'string'; type: 'character'; text: string }
  | Reference
  | Call
  | { kind: 'operation'; type: Type; operator: Operator; operands: readonly Expression[] }
  // A statement function: all the values are worked out, then assigned, and then `result` is.
  | {
      kind: 'let';
      type: Type;
      bindings: readonly { variable: Variable; value: Expression }[];
      result: Expression;
    };

export type Argument = Expression | { kind: 'procedure'; procedure: Procedure };

/** A statement's number. One that the compiler made up is negative. */
export type Label = number;

/** The expressions have the variable's type, which is integer, real or double. */
export interface LoopControl {
  variable: Variable;
  first: Expression;
  last: Expression;
  step: Expression;
}

/** What CDIR$ lines say of a loop. */
export interface Directives {
  /** IVDEP: a dependence that cannot be proved does not exist. */
  ignoresDependences: boolean;
  /** NOVECTOR. */
  staysScalar: boolean;
}

export type IoItem = Expression | { kind: 'loop'; control: LoopControl; items: readonly IoItem[] };

/** STOP and PAUSE have their message, if any, as an item. */
export type IoVerb =
  | 'READ'
  | 'WRITE'
  | 'OPEN'
  | 'CLOSE'
  | 'INQUIRE'
  | 'REWIND'
  | 'BACKSPACE'
  | 'ENDFILE'
  | 'STOP'
  | 'PAUSE';

export interface IoStatement {
  kind: 'io';
  verb: IoVerb;
  /**
   * By keyword, but for END and ERR. A unit of `*` is 5 or 6. FMT is a string or an array that holds
   * the format, which for a FORMAT statement is its text; for list-directed I/O it is the string `*`.
   */
  specifiers: ReadonlyMap<string, Expression>;
  items: readonly IoItem[];
  onEnd: Label | undefined;
  onError: Label | undefined;
}

export type Statement = { span: Span } &
  // The value has the target's type.
  (
    | { kind: 'assign'; target: Reference; value: Expression }
    | { kind: 'label'; label: Label }
    | { kind: 'goto'; label: Label }
    // Goes on to the next statement if no case has the value. It serves computed and assigned GO TO.
    | { kind: 'select'; value: Expression; cases: readonly { value: number; label: Label }[] }
    | { kind: 'arithmeticIf'; value: Expression; negative: Label; zero: Label; positive: Label }
    | {
        kind: 'if';
        condition: Expression;
        then: readonly Statement[];
        otherwise: readonly Statement[];
      }
    // Nothing jumps into the body from outside.
    | { kind: 'do'; control: LoopControl; body: readonly Statement[]; directives?: Directives }
    | { kind: 'call'; procedure: Procedure; args: readonly Argument[]; returns: readonly Label[] }
    | { kind: 'return'; alternate: Expression | undefined }
    | IoStatement
  );

/** The head of a unit, or an ENTRY. */
export interface Entry {
  /** In capitals. */
  name: string;
  /** Without the `*`s of alternate returns. */
  parameters: readonly Variable[];
  /** A function's result. The results of one unit's entries are one variable, or share an area. */
  result: Variable | undefined;
  /** Where it starts. */
  label: Label;
  span: Span;
}

/** A CALL statement, or a reference to an external function. */
export interface CallSite {
  procedure: Procedure;
  args: readonly { value: Argument; isTypeless: boolean; span: Span }[];
  /** What the caller takes a function's result to be. */
  result: Pick<Variable, 'type' | 'length'> | undefined;
  span: Span;
}

/** A PARAMETER. Its value is a constant or a string. */
export interface NamedConstant {
  name: string;
  value: Expression;
}

export interface Unit {
  kind: 'program' | 'subroutine' | 'function' | 'block data';
  /** The first is the unit's own. A program with no name is MAIN$, and a BLOCK DATA has none at all. */
  entries: readonly Entry[];
  name: string;
  /** All that have storage or are dummy arguments, used or not. */
  variables: readonly Variable[];
  /** The subroutines and functions that it names. */
  externals: readonly string[];
  calls: readonly CallSite[];
  /** The first use of each name that is taken for an intrinsic function with no INTRINSIC statement. */
  intrinsics: readonly { name: string; span: Span }[];
  constants: readonly NamedConstant[];
  /** It ends in a RETURN or, for a program, a STOP. */
  body: readonly Statement[];
  span: Span;
}

/** As much of a unit as the other units of a build can depend on. */
export type Outline = Pick<Unit, 'name' | 'entries' | 'variables' | 'calls' | 'intrinsics'>;
