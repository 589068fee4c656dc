/** The names of one program unit, and what is known of each. */
import type { Span } from '../../../base/source/diagnostics.js';
import type { FortranOptions } from '../options.js';
import type { Area, CallSite, Expression, Type, Unit, Variable } from '../program.js';
import { fail, type Problems } from './problems.js';
import type { TextRange } from './reading/source-statement.js';
import type { Node } from './syntax/expressions.js';
import type { Name } from './syntax/scanner.js';

export const WORD_BYTES = 8;

export interface DeclaredType {
  type: Type;
  /** The length of a CHARACTER, unless that is `*`. */
  length: number | undefined;
  isSizedAsDouble?: boolean;
}

export interface Dimension {
  lower: Node | undefined;
  /** Undefined for `*`. */
  upper: Node | undefined;
}

export interface StatementFunction {
  dummies: readonly Variable[];
  result: Expression;
  /** How many parts it has, with those of the statement functions it uses. */
  size: number;
}

/** A type statement alone does not say whether a name is a variable or a function; its use does. */
export type Role =
  'variable' | 'constant' | 'external' | 'intrinsic' | 'statement function' | 'unit';

export interface Declaration {
  readonly name: string;
  /** Where it first appears. */
  readonly at: TextRange;
  role: Role | undefined;
  declared: DeclaredType | undefined;
  dimensions: readonly Dimension[] | undefined;
  isDummy: boolean;
  /** The name of a function or of one of its entries, within that function. */
  isResult: boolean;
  isInCommon: boolean;
  variable: Variable | undefined;
  value: Expression | undefined;
  definition: StatementFunction | undefined;
}

/** What the units of a file share. */
export interface FileContext {
  readonly options: FortranOptions;
  readonly problems: Problems;
  /** The names of all the file's units and entries. */
  readonly unitNames: ReadonlySet<string>;
  /** Functions that the compiler has made up, by name. */
  readonly helpers: Map<string, Unit>;
  /** Real constants by their spelling, for they are slow to convert. */
  readonly numbers: Map<string, Expression>;
  /** How much DATA has been stored. */
  dataWork: number;
}

const ROLES: Record<Role, string> = {
  variable: 'a variable',
  constant: 'a PARAMETER',
  external: 'an external procedure',
  intrinsic: 'an intrinsic function',
  'statement function': 'a statement function',
  unit: 'the name of this program unit or of an ENTRY',
};
const INTEGER: DeclaredType = { type: 'integer', length: undefined };
const REAL: DeclaredType = { type: 'real', length: undefined };

export function bytesOf({ type, length }: DeclaredType): number {
  if (type === 'character') {
    return length ?? 1;
  }
  return type === 'double' || type === 'complex' ? 2 * WORD_BYTES : WORD_BYTES;
}

export function newArea(bytes: number, commonName?: string): Area {
  return { commonName, words: Math.ceil(bytes / WORD_BYTES), initial: new Map() };
}

export function newVariable(name: string, declared: DeclaredType, hasStorage: boolean): Variable {
  const storage = hasStorage ? { area: newArea(bytesOf(declared)), byte: 0 } : undefined;
  const { type, length, isSizedAsDouble } = declared;
  return { name, type, length, bounds: [], storage, isShared: false, isSizedAsDouble };
}

export function newDeclaration(at: Name): Declaration {
  return {
    name: at.name,
    at,
    role: undefined,
    declared: undefined,
    dimensions: undefined,
    isDummy: false,
    isResult: false,
    isInCommon: false,
    variable: undefined,
    value: undefined,
    definition: undefined,
  };
}

/** Settles what a name is, or fails if it is already something else. */
export function giveRole(declaration: Declaration, role: Role, at: TextRange): void {
  const present = declaration.role ?? role;
  if (present !== role) {
    fail(at, `${declaration.name} is ${ROLES[present]}, so it cannot be ${ROLES[role]}`);
  }
  if (declaration.isDummy && role !== 'variable' && role !== 'external') {
    fail(at, `${declaration.name} is a dummy argument, so it cannot be ${ROLES[role]}`);
  }
  declaration.role = role;
}

export class Scope {
  readonly file: FileContext;
  readonly problems: Problems;
  readonly unitName: string;
  readonly declarations = new Map<string, Declaration>();
  readonly variables: Variable[] = [];
  readonly calls: CallSite[] = [];
  readonly intrinsics: { name: string; span: Span }[] = [];
  /** By first letter. */
  readonly implicit = new Map<string, DeclaredType>();
  /** The variables of the DO loops that are open. */
  readonly loopVariables = new Set<Variable>();
  /** What DOUBLE PRECISION stands for. */
  readonly double: Type;
  isImplicitNone = false;
  /** Counts the parts of expressions as they are checked. */
  expressionSize = 0;

  constructor(file: FileContext, unitName: string) {
    this.file = file;
    this.problems = file.problems;
    this.unitName = unitName;
    this.double = file.options.double ?? 'double';
  }

  lookUp(at: Name): Declaration {
    let declaration = this.declarations.get(at.name);
    if (declaration === undefined) {
      declaration = newDeclaration(at);
      this.declarations.set(at.name, declaration);
    }
    return declaration;
  }

  /** Does the work with some names standing for something else. */
  shadowing<Result>(locals: readonly Declaration[], work: () => Result): Result {
    const hidden = locals.map(({ name }) => this.declarations.get(name));
    locals.forEach((local) => this.declarations.set(local.name, local));
    try {
      return work();
    } finally {
      locals.forEach(({ name }, index) => {
        const outer = hidden[index];
        if (outer === undefined) {
          this.declarations.delete(name);
        } else {
          this.declarations.set(name, outer);
        }
      });
    }
  }

  typeOf(declaration: Declaration, at: TextRange): DeclaredType {
    if (declaration.declared === undefined && this.isImplicitNone) {
      const message = `${declaration.name} has no type, and IMPLICIT NONE is in force`;
      this.problems.undeclared(at, message);
    }
    declaration.declared ??= this.implicitType(declaration.name);
    return declaration.declared;
  }

  implicitType([letter]: string): DeclaredType {
    return this.implicit.get(letter) ?? (letter >= 'I' && letter <= 'N' ? INTEGER : REAL);
  }

  /** An array's bounds, and a place in COMMON or an EQUIVALENCE, are given to it afterwards. */
  variableOf(declaration: Declaration, at: TextRange): Variable {
    giveRole(declaration, 'variable', at);
    if (declaration.variable === undefined) {
      const { name, isDummy, isResult } = declaration;
      const declared = this.typeOf(declaration, at);
      const isPassed = isDummy || (isResult && declared.type === 'character');
      declaration.variable = this.add(newVariable(name, declared, !isPassed));
      if (declared.type === 'character' && declared.length === undefined && !isPassed) {
        fail(at, `${name} cannot have the length (*), for it is not a dummy argument`);
      }
    }
    return declaration.variable;
  }

  /** The variable for a dummy argument that stands for a procedure. A subroutine needs no type. */
  procedureVariableOf(declaration: Declaration): Variable {
    const { name, declared } = declaration;
    declaration.variable ??= this.add(
      newVariable(name, declared ?? this.implicitType(name), false),
    );
    declaration.variable.isProcedure = true;
    return declaration.variable;
  }

  madeUp(hint: string, declared: DeclaredType): Variable {
    return this.add(newVariable(`%${hint}${this.variables.length}`, declared, true));
  }

  private add(variable: Variable): Variable {
    this.variables.push(variable);
    return variable;
  }
}

/** COMMON, EQUIVALENCE and DATA need a variable whose storage is the unit's to place. */
export function demandOwnStorage(declaration: Declaration, at: Name, statement: string): void {
  if (declaration.isDummy || declaration.isResult) {
    const what = declaration.isDummy ? 'a dummy argument' : "the function's result";
    fail(at, `${at.name} is ${what}, so it cannot be in ${statement}`);
  }
}
