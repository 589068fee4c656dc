/**
 * Which routines of a file can be inlined. Such a routine is short, calls nothing, does no input or
 * output, has no characters, and remembers nothing from one call to the next outside COMMON.
 */
import type { Expression, Label, Statement, Unit, Variable } from '../program.js';

export interface SmallRoutine {
  unit: Unit;
  assigned: ReadonlySet<Variable>;
  /** The variables of COMMON that it uses. */
  inCommon: readonly Variable[];
}

const MOST_STATEMENTS = 60;

/** The variables that are sure to have been set. Undefined where control cannot reach. */
type Known = ReadonlySet<Variable> | undefined;

function meet(a: Known, b: Known): Known {
  return a && b ? new Set([...a].filter((variable) => b.has(variable))) : (a ?? b);
}

function isCommon({ storage }: Variable): boolean {
  return storage?.area.commonName !== undefined;
}

/** Gives, for a unit, those that it names. Each is studied when it is first asked for. */
export function smallRoutinesIn(
  units: readonly Unit[],
): (caller: Unit) => Map<string, SmallRoutine> {
  const byName = new Map(units.map((unit) => [unit.name, unit]));
  const studied = new Map<Unit, SmallRoutine | undefined>();
  return ({ externals }) => {
    const routines = new Map<string, SmallRoutine>();
    for (const unit of externals.flatMap((name) => byName.get(name) ?? [])) {
      const routine = studied.has(unit) ? studied.get(unit) : new Study(unit).result();
      studied.set(unit, routine);
      if (routine !== undefined) {
        routines.set(unit.name, routine);
      }
    }
    return routines;
  };
}

class Study {
  private readonly unit: Unit;
  private readonly used = new Set<Variable>();
  private readonly assigned = new Set<Variable>();
  private readonly readEarly = new Set<Variable>();
  private readonly placed = new Set<Label>();
  private readonly atLabels = new Map<Label, Known>();
  private known: Known = new Set();
  private statements = 0;
  private isFit = true;

  constructor(unit: Unit) {
    this.unit = unit;
  }

  result(): SmallRoutine | undefined {
    const { unit, used, assigned } = this;
    const isProcedure = unit.kind === 'subroutine' || unit.kind === 'function';
    if (!isProcedure || unit.entries.length > 1 || unit.externals.length > 0) {
      return undefined;
    }
    const { parameters } = unit.entries[0];
    for (const { lower, upper = lower } of parameters.flatMap(({ bounds }) => bounds)) {
      this.read(lower);
      this.read(upper);
    }
    this.walk(unit.body);
    const isFit = this.isFit && [...used, ...parameters].every((each) => this.canBeMoved(each));
    return isFit ? { unit, assigned, inCommon: [...used].filter(isCommon) } : undefined;
  }

  private canBeMoved(variable: Variable): boolean {
    const { type, storage, bounds, isShared } = variable;
    if (type === 'character') {
      return false;
    }
    if (storage === undefined) {
      return true;
    }
    if (isCommon(variable)) {
      return storage.area.initial.size === 0;
    }
    const remembers = this.assigned.has(variable) && this.readEarly.has(variable);
    return bounds.length === 0 && !isShared && !remembers;
  }

  private walk(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.isFit &&= ++this.statements <= MOST_STATEMENTS;
      if (this.isFit) {
        this.visit(statement);
      }
    }
  }

  private visit(statement: Statement): void {
    switch (statement.kind) {
      case 'assign':
        this.read(statement.value);
        statement.target.subscripts.forEach((subscript) => this.read(subscript));
        return this.set(statement.target.variable);
      case 'label':
        this.placed.add(statement.label);
        this.known = meet(this.known, this.atLabels.get(statement.label));
        return;
      case 'goto':
        return this.leaveFor([statement.label]);
      case 'arithmeticIf':
        this.read(statement.value);
        return this.leaveFor([statement.negative, statement.zero, statement.positive]);
      case 'if': {
        this.read(statement.condition);
        const before = this.known;
        this.walk(statement.then);
        const afterThen = this.known;
        this.known = before;
        this.walk(statement.otherwise);
        this.known = meet(this.known, afterThen);
        return;
      }
      case 'do': {
        const { variable, first, last, step } = statement.control;
        [first, last, step].forEach((part) => this.read(part));
        this.set(variable);
        const before = this.known;
        this.walk(statement.body);
        this.known = before;
        return;
      }
      case 'return': {
        const { result } = this.unit.entries[0];
        this.isFit &&= statement.alternate === undefined;
        if (result !== undefined) {
          this.use(result);
        }
        return this.leaveFor([]);
      }
      default:
        this.isFit = false;
    }
  }

  /** One pass is enough only if every jump is forward. */
  private leaveFor(labels: readonly Label[]): void {
    for (const label of labels) {
      this.isFit &&= !this.placed.has(label);
      this.atLabels.set(label, meet(this.atLabels.get(label), this.known));
    }
    this.known = undefined;
  }

  private read(expression: Expression): void {
    if (expression.kind === 'reference') {
      this.use(expression.variable);
      expression.subscripts.forEach((subscript) => this.read(subscript));
    } else if (expression.kind === 'operation') {
      expression.operands.forEach((operand) => this.read(operand));
    } else if (expression.kind !== 'constant') {
      this.isFit = false;
    }
  }

  private use(variable: Variable): void {
    this.used.add(variable);
    if (this.known?.has(variable) === false) {
      this.readEarly.add(variable);
    }
  }

  private set(variable: Variable): void {
    this.used.add(variable);
    this.assigned.add(variable);
    this.known &&= new Set([...this.known, variable]);
  }
}
