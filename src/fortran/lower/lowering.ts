/** The state of one unit's lowering: its routine, and where each of its variables is. */
import type { Alias, Node, Temp } from '../ir/nodes.js';
import { Routine } from '../ir/routine.js';
import { calName } from '../names.js';
import type { FortranOptions } from '../options.js';
import type { Area, Label, Unit, Variable } from '../program.js';
import { wordsOfType } from './arithmetic.js';

/** A dimension's bounds as integers. They do not change while the unit runs. */
export interface Dimension {
  lower: Node;
  upper: Node | undefined;
}

export interface Place {
  /** Of a static variable: its first word, and its first byte within that. */
  label: string | undefined;
  byte: number;
  /** Of a dummy argument: what its word of the list held. */
  pointer: Temp | undefined;
  alias: Alias;
  dimensions: Dimension[];
  /** Its words, if it is kept in registers. */
  temps: Temp[] | undefined;
}

export class Lowering extends Routine {
  readonly unit: Unit;
  readonly options: FortranOptions;
  /** The variables of the DO loops in hand, which nothing else may change, and their values. */
  readonly loopIndexes = new Map<Variable, Temp>();
  readonly places = new Map<Variable, Place>();

  private readonly statementLabels = new Map<Label, string>();
  private readonly namesTaken: Set<string>;

  constructor(unit: Unit, options: FortranOptions) {
    super(unit.span);
    this.unit = unit;
    this.options = options;
    // A statement function's dummy argument may have the name of a procedure.
    this.namesTaken = new Set(
      [...unit.entries.map(({ name }) => name), ...unit.externals].map(calName),
    );

    const areas = new Map<Area, Variable[]>();
    for (const variable of unit.variables) {
      const area = variable.storage?.area;
      if (area !== undefined) {
        areas.set(area, areas.get(area) ?? []);
        areas.get(area)?.push(variable);
      }
    }
    areas.forEach((variables, area) => this.layOut(area, variables));
  }

  labelOf(label: Label): string {
    const name =
      this.statementLabels.get(label) ?? (label > 0 ? `%${label}` : this.labels.next('L'));
    this.statementLabels.set(label, name);
    return name;
  }

  placeOf(variable: Variable): Place {
    let place = this.places.get(variable);
    if (place === undefined) {
      // The standard lets a dummy argument that is assigned overlap nothing else.
      const pointer = this.newTemp(variable.type === 'character' ? 'S' : 'A');
      pointer.name = `the address of ${variable.name}`;
      pointer.staysInMemory = this.options.optimize === false;
      place = {
        label: undefined,
        byte: 0,
        pointer,
        alias: variable,
        dimensions: [],
        temps: undefined,
      };
      this.places.set(variable, place);
    }
    return place;
  }

  private layOut(area: Area, variables: readonly Variable[]): void {
    const isAlone =
      variables.length === 1 && !variables[0].isShared && area.commonName === undefined;
    const base = isAlone ? this.labelFor(variables[0]) : this.labels.next('D');
    this.data.area(area, base, calName(area.commonName ?? ''));

    let alias: Alias = {};
    let aliasEnd = 0;
    const byteOf = ({ storage }: Variable): number => storage?.byte ?? 0;
    for (const variable of variables.toSorted((a, b) => byteOf(a) - byteOf(b))) {
      const byte = byteOf(variable);
      const label = isAlone ? base : this.labelFor(variable);
      if (!isAlone) {
        this.data.equate(label, base, Math.floor(byte / 8));
      }
      const dimensions = variable.bounds.map(({ lower, upper }) => ({
        lower: this.nodes.constant(lower.kind === 'constant' ? lower.words[0] : 1),
        upper: this.nodes.constant(upper?.kind === 'constant' ? upper.words[0] : 1),
      }));
      alias = byte < aliasEnd ? alias : {};
      aliasEnd = Math.max(aliasEnd, byte + reachOf(variable, dimensions));
      const temps = isAlone ? this.tempsFor(variable, label, alias) : undefined;
      this.places.set(variable, {
        label,
        byte: byte % 8,
        pointer: undefined,
        alias,
        dimensions,
        temps,
      });
    }
  }

  private tempsFor(
    { name, type, bounds }: Variable,
    label: string,
    alias: Alias,
  ): Temp[] | undefined {
    if (bounds.length > 0 || type === 'character' || this.options.optimize === false) {
      return undefined;
    }
    return Array.from({ length: wordsOfType(type) }, (_, word) =>
      Object.assign(this.newTemp('S'), { name, alias, label: word === 0 ? label : `${label}+1` }),
    );
  }

  private labelFor({ name }: Variable): string {
    const wanted = calName(name);
    const label =
      name.startsWith('%') || this.namesTaken.has(wanted) ? this.labels.next('V') : wanted;
    this.namesTaken.add(label);
    return label;
  }
}

/** In bytes. Old programs declare X(1) in COMMON, and use it to reach whatever follows. */
function reachOf({ type, length = 1 }: Variable, dimensions: readonly Dimension[]): number {
  const extents = dimensions.map(({ lower, upper }) =>
    lower.kind === 'constant' && upper?.kind === 'constant'
      ? Number(upper.value - lower.value) + 1
      : 1,
  );
  const elementBytes = type === 'character' ? length : 8 * wordsOfType(type);
  return extents.at(-1) === 1
    ? Infinity
    : extents.reduce((bytes, extent) => bytes * extent, elementBytes);
}
