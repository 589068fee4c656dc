/** From a checked unit to steps. */
import type { Node } from '../ir/nodes.js';
import { calName } from '../names.js';
import type { FortranOptions } from '../options.js';
import type { Entry, Expression, Statement, Unit, Variable } from '../program.js';
import { callProcedure } from './calls.js';
import { assignCharacters, characters } from './characters.js';
import { integer, jumpIf, words } from './expressions.js';
import { lowerIo } from './io.js';
import { lowerLoop } from './loops.js';
import { Lowering } from './lowering.js';
import { read, wholeOf, write } from './references.js';
import type { SmallRoutine } from './small-routines.js';

type Case = { value: number; label: string };

/** With more cases than this, a computed GO TO halves them first. */
const MOST_CASES_IN_TURN = 4;

export function lowerUnit(
  unit: Unit,
  options: FortranOptions,
  smallRoutines: ReadonlyMap<string, SmallRoutine>,
  escaping: ReadonlySet<Variable>,
): Lowering {
  const l = new Lowering(unit, options, smallRoutines, escaping);
  unit.variables
    .filter(({ storage }) => storage === undefined)
    .forEach((variable) => shapeDummy(l, variable));
  // The unit's own entry comes last, so as to run on into its body.
  for (const entry of unit.entries.toReversed()) {
    lowerEntry(l, entry);
  }
  if (unit.kind !== 'block data') {
    lowerStatements(l, unit.body);
  }
  return l;
}

/** A bound that is not a constant gets a temp, which each entry sets. */
function shapeDummy(l: Lowering, variable: Variable): void {
  const nodeOf = (bound: Expression): Node => {
    const temp = Object.assign(l.newTemp('S'), {
      name: `a bound of ${variable.name}`,
      staysInMemory: l.options.optimize === false,
    });
    return bound.kind === 'constant' ? integer(l, bound) : l.nodes.temp(temp);
  };
  l.placeOf(variable).dimensions = variable.bounds.map(({ lower, upper }) => ({
    lower: nodeOf(lower),
    upper: upper && nodeOf(upper),
  }));
}

function lowerEntry(l: Lowering, { name, parameters, result, label, span }: Entry): void {
  const { nodes: n } = l;
  const list = l.newTemp('A');
  l.span = span;
  l.emit({ kind: 'enter', name: calName(name), list });

  const passed = result?.type === 'character' ? [result, ...parameters] : parameters;
  passed.forEach((variable, place) => {
    const { pointer } = l.placeOf(variable);
    if (pointer !== undefined) {
      l.set(pointer, n.load(pointer.file, n.plus(n.temp(list), place + 1), list));
    }
  });
  for (const variable of parameters) {
    l.placeOf(variable).dimensions.forEach((dimension, place) => {
      for (const end of ['lower', 'upper'] as const) {
        const [node, bound] = [dimension[end], variable.bounds[place][end]];
        if (node?.kind === 'temp' && bound !== undefined) {
          l.set(node.temp, integer(l, bound));
        }
      }
    });
  }
  l.jump(l.labelOf(label));
}

export function lowerStatements(l: Lowering, statements: readonly Statement[]): void {
  for (const statement of statements) {
    l.span = statement.span;
    lowerStatement(l, statement);
  }
}

function lowerStatement(l: Lowering, statement: Statement): void {
  switch (statement.kind) {
    case 'assign': {
      const { target, value } = statement;
      return target.type === 'character'
        ? assignCharacters(l, target, characters(l, value))
        : write(l, target, words(l, value));
    }
    case 'label':
      return l.place(l.labelOf(statement.label));
    case 'goto':
      return l.jump(l.labelOf(statement.label));
    case 'select':
      return select(
        l,
        integer(l, statement.value),
        statement.cases.map(({ value, label }) => ({ value, label: l.labelOf(label) })),
      );
    case 'arithmeticIf': {
      const value = l.pinned(integer(l, statement.value));
      const [negative, zero, positive] = [
        statement.negative,
        statement.zero,
        statement.positive,
      ].map((label) => l.labelOf(label));
      if (zero !== positive) {
        l.branch('Z', value, zero);
      }
      if (negative !== positive) {
        l.branch('M', value, negative);
      }
      return l.jump(positive);
    }
    case 'if':
      return lowerIf(l, statement);
    case 'do':
      return lowerLoop(l, statement.control, statement.directives, () =>
        lowerStatements(l, statement.body),
      );
    case 'call': {
      const { procedure, args, returns } = statement;
      const [choice] = callProcedure(l, procedure, args, Math.min(1, returns.length));
      return select(
        l,
        choice,
        returns.map((label, n) => ({ value: n + 1, label: l.labelOf(label) })),
      );
    }
    case 'return':
      return l.inlining
        ? l.jump(l.inlining.exit)
        : l.emit({ kind: 'return', values: resultOf(l, statement.alternate) });
    case 'io':
      return lowerIo(l, statement);
  }
}

function lowerIf(
  l: Lowering,
  { condition, then, otherwise }: Extract<Statement, { kind: 'if' }>,
): void {
  const [only] = then;
  if (then.length === 1 && only.kind === 'goto') {
    jumpIf(l, condition, true, l.labelOf(only.label));
    return lowerStatements(l, otherwise);
  }
  const [orElse, past] = [l.labels.next('L'), l.labels.next('L')];
  jumpIf(l, condition, false, orElse);
  lowerStatements(l, then);
  if (otherwise.length > 0) {
    l.jump(past);
  }
  l.place(orElse);
  lowerStatements(l, otherwise);
  l.place(past);
}

function select(l: Lowering, selector: Node, cases: readonly Case[]): void {
  if (cases.length === 0) {
    return;
  }
  const [value, past] = [l.pinned(selector), l.labels.next('L')];
  const choose = (sorted: readonly Case[]): void => {
    if (sorted.length <= MOST_CASES_IN_TURN) {
      sorted.forEach((each) =>
        l.branch('Z', l.nodes.operate('xor', value, each.value), each.label),
      );
      return l.jump(past);
    }
    const [middle, upper] = [sorted.length >> 1, l.labels.next('L')];
    l.branch('P', l.nodes.operate('subtract', value, sorted[middle].value), upper);
    choose(sorted.slice(0, middle));
    l.place(upper);
    choose(sorted.slice(middle));
  };
  choose(cases.toSorted((a, b) => a.value - b.value));
  l.place(past);
}

/** A subroutine gives the number of its alternate return. Entries share a result, so the longest is given. */
function resultOf(l: Lowering, alternate: Expression | undefined): readonly Node[] {
  if (l.unit.kind !== 'function') {
    return [alternate ? integer(l, alternate) : l.nodes.constant(0)];
  }
  const results = l.unit.entries.flatMap(({ result }) =>
    result && result.type !== 'character' ? [read(l, wholeOf(l, result))] : [],
  );
  return results.reduce(
    (longest, result) => (result.length > longest.length ? result : longest),
    [],
  );
}
