/** Breakpoints and watchpoints, and the traps that let translated code run between them. */
import type { ParcelAddress } from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';
import { RequestError } from '../../base/source/request-error.js';
import type { Comparison, Guard, Trap, Traps } from '../../hardware/cpu/traps.js';
import { registersWritten } from '../../hardware/cpu/writes.js';
import type { SourceMap } from '../analysis/source-map.js';
import { COMPARISONS, Evaluator, type Lvalue, type Value } from './evaluate.js';
import type { Expression } from './expression.js';
import type { Scope } from './scope.js';
import type { View } from './view.js';

interface Common {
  /** What the user asked for. */
  description: string;
  condition?: Expression;
  isTemporary?: boolean;
}

export interface Breakpoint extends Common {
  addresses: readonly ParcelAddress[];
  /** Undefined for a bare address, which stops whatever program comes to it. */
  map: SourceMap | undefined;
}

export interface Watchpoint extends Common {
  /** One, or all the elements of a V register. */
  places: readonly Lvalue[];
  /** The names in its condition are those of the routine in which it was set. */
  scope?: Scope;
}

export type Point = (Breakpoint | Watchpoint) & {
  number: number;
  isEnabled: boolean;
  hits: number;
};

export interface Hit {
  point: Point;
  /** For a watchpoint: what changed, and how. */
  change?: { place: Lvalue; before: Value; after: Value };
  /** Why its condition could not be worked out. */
  trouble?: string;
}

export class Breakpoints {
  /** Replaced whenever the points change. */
  traps: Traps = this.trapsOf([]);

  private readonly view: View;
  private readonly evaluator: Evaluator;
  private points: Point[] = [];
  private lastNumber = 0;
  private readonly watched = new Map<Lvalue, Value>();

  constructor(view: View) {
    this.view = view;
    this.evaluator = new Evaluator(view);
  }

  get all(): readonly Point[] {
    return this.points;
  }

  add(point: Breakpoint | Watchpoint): Point {
    const added = { ...point, number: ++this.lastNumber, isEnabled: true, hits: 0 };
    this.update([...this.points, added]);
    return added;
  }

  remove(unwanted: readonly Point[]): void {
    this.update(this.points.filter((point) => !unwanted.includes(point)));
  }

  /** Call it after changing a point. */
  update(points = this.points): void {
    this.points = points;
    this.traps = this.trapsOf(points.filter(({ isEnabled }) => isEnabled));
  }

  /** Takes the present values as those from which a watched place must change. */
  begin(): void {
    this.watched.clear();
    for (const place of this.points.flatMap(placesOf)) {
      this.watched.set(place, this.evaluator.read(place));
    }
  }

  /** The breakpoints at P, and the watchpoints whose places have changed since the last check. */
  check(): Hit[] {
    return this.points.flatMap((point) => {
      const hit = 'places' in point ? this.checkWatchpoint(point) : this.checkBreakpoint(point);
      return hit !== undefined && point.isEnabled ? this.ifConditionHolds(hit) : [];
    });
  }

  private checkBreakpoint(point: Point & Breakpoint): Hit | undefined {
    const { view } = this;
    const isHere = point.addresses.includes(view.machine.registers.p);
    return isHere && (point.map ?? view.map) === view.map ? { point } : undefined;
  }

  private checkWatchpoint(point: Point & Watchpoint): Hit | undefined {
    const changes = point.places.flatMap((place) => {
      const after = this.evaluator.read(place);
      const before = this.watched.get(place) ?? after;
      this.watched.set(place, after);
      return before.number === after.number ? [] : { place, before, after };
    });
    return changes.length > 0 ? { point, change: changes[0] } : undefined;
  }

  private ifConditionHolds(hit: Hit): Hit[] {
    const { point } = hit;
    if (point.condition === undefined) {
      return [hit];
    }
    try {
      const evaluator = new Evaluator(this.view, 'places' in point ? point.scope : undefined);
      return evaluator.value(point.condition).number === 0n ? [] : [hit];
    } catch (error) {
      if (error instanceof RequestError) {
        return [{ ...hit, trouble: error.message }];
      }
      throw error;
    }
  }

  private trapsOf(points: readonly Point[]): Traps {
    const places = points.flatMap(placesOf);
    const registers = new Set(places.flatMap(registerOf));
    const at = ({ p, instruction }: Fetched): Trap => {
      const guards = points
        .filter((point) => 'addresses' in point && point.addresses.includes(p))
        .map(({ condition }) => condition && guardOf(condition, this.view.map.hasVariables));
      const isWatched =
        registers.has('P') || registersWritten(instruction).some((name) => registers.has(name));
      return !isWatched && guards.every((guard) => guard !== undefined) ? guards : true;
    };
    return { at, words: places.flatMap((place) => ('address' in place ? place.address : [])) };
  }
}

function placesOf(point: Point): readonly Lvalue[] {
  return 'places' in point ? point.places : [];
}

function registerOf(place: Lvalue): string[] {
  if ('vector' in place) {
    return [`V${place.vector}`];
  }
  return 'register' in place ? [place.register] : [];
}

/**
 * Something that must be true if the condition is, and that translated code can test by itself.
 * Where there is FORTRAN, a name without a $ may be a variable's.
 */
function guardOf(condition: Expression, hasVariables: boolean): Guard | undefined {
  if (condition.kind !== 'binary') {
    return undefined;
  }
  const { operator, left, right } = condition;
  if (operator === '&&') {
    return guardOf(left, hasVariables) ?? guardOf(right, hasVariables);
  }
  const isRegister = left.kind === 'register' && (!hasVariables || left.written?.startsWith('$'));
  const [, file, digits] = /^([ABS])([0-7]+)$/.exec(isRegister ? left.name : '') ?? [];
  const value = integerOf(right);
  if (file === undefined || value === undefined || !(operator in COMPARISONS)) {
    return undefined;
  }
  const comparison = operator as Comparison;
  return { file: file as Guard['file'], number: parseInt(digits, 8), comparison, value };
}

function integerOf(expression: Expression): bigint | undefined {
  if (expression.kind === 'unary' && expression.operator === '-') {
    const value = integerOf(expression.operand);
    return value && -value;
  }
  return expression.kind === 'constant' && expression.type === 'integer'
    ? expression.value
    : undefined;
}
