/** The state of one unit's lowering: its routine, and where each of its variables is. */
import type { Span } from '../../../base/source/diagnostics.js';
import type { Alias, Node, Temp, Test } from '../ir/nodes.js';
import { Routine } from '../ir/routine.js';
import { calName } from '../names.js';
import type { FortranOptions } from '../options.js';
import type { Area, Label, Unit, Variable } from '../program.js';
import { perWord, type Words, wordsOfType } from './arithmetic.js';
import type { SmallRoutine } from './small-routines.js';

/** A dimension's bounds as integers. They do not change while the unit runs. */
export interface Dimension {
  lower: Node;
  upper: Node | undefined;
}

export interface Storage {
  /** Of a static variable: its first word, and its first byte within that. */
  label: string | undefined;
  byte: number;
  /** Of a dummy argument: what its word of the list held. */
  pointer: Temp | undefined;
  alias: Alias;
  dimensions: Dimension[];
  /** Its words, if it is kept in registers. */
  temps: Temp[] | undefined;
  /** Of an inlined routine's variable: the address that it was given, or the value that it always has. */
  address?: Node;
  value?: Words;
  /** The inlined call that gave it its address. */
  call?: InlinedCall;
}

export interface InlinedCall {
  /** Where RETURN goes. */
  exit: string;
  labels: Map<Label, string>;
}

/** How an address in a loop was written. */
export interface Element {
  place: Storage;
  /** In A. */
  subscripts: readonly Node[];
  name: string;
  span: Span;
}

/** What some shifts and logic come to. The vector unit has other ways to do these. */
export type Idiom =
  | { kind: 'choose'; test: Test; value: Node; ifPassed: Node; otherwise: Node }
  | { kind: 'less'; type: 'integer' | 'real'; a: Node; b: Node }
  | { kind: 'fix'; value: Node };

export class Lowering extends Routine {
  readonly unit: Unit;
  readonly options: FortranOptions;
  /** The variables of the DO loops in hand, which nothing else may change, and their values. */
  readonly loopIndexes = new Map<Variable, Temp>();
  readonly places = new Map<Variable, Storage>();
  /** The routines that it may inline, by name, and the call that it is inlining. */
  readonly smallRoutines: ReadonlyMap<string, SmallRoutine>;
  inlining: InlinedCall | undefined;
  /** The names of those that have been inlined in the loop in hand. */
  inlined = new Set<string>();
  /** The statements of each that has been inlined anywhere. */
  readonly inlinedSpans = new Map<string, Span[]>();
  loopDepth = 0;

  /** For the vectorizer: by address, by result, and the word of each label within its area. */
  readonly elements = new Map<Node, Element>();
  readonly idioms = new Map<Node, Idiom>();
  readonly labelOffsets = new Map<string, number>();

  /** The variables that any call may read or change, and that therefore stay in memory. */
  private readonly escaping: ReadonlySet<Variable>;
  private readonly statementLabels = new Map<Label, string>();
  private readonly namesTaken: Set<string>;

  constructor(
    unit: Unit,
    options: FortranOptions,
    smallRoutines: ReadonlyMap<string, SmallRoutine>,
    escaping: ReadonlySet<Variable>,
  ) {
    super(unit.span);
    this.unit = unit;
    this.options = options;
    this.smallRoutines = smallRoutines;
    this.escaping = escaping;
    // A statement function's dummy argument may have the name of a procedure.
    this.namesTaken = new Set(
      [...unit.entries.map(({ name }) => name), ...unit.externals].map(calName),
    );

    // An inlined routine's COMMON is laid out with the unit's own, to show what overlaps what.
    const borrowed = [...smallRoutines.values()].flatMap(({ inCommon }) => inCommon);
    const areas = new Map<Area | string, { area: Area; variables: Variable[] }>();
    for (const variable of [...unit.variables, ...borrowed]) {
      const area = variable.storage?.area;
      if (area !== undefined) {
        const key = area.commonName ?? area;
        const entry = areas.get(key) ?? { area, variables: [] };
        if (area.words > entry.area.words) {
          entry.area = { ...entry.area, words: area.words };
        }
        entry.variables.push(variable);
        areas.set(key, entry);
      }
    }
    areas.forEach(({ area, variables }) => this.layOut(area, variables));
  }

  labelOf(label: Label): string {
    const labels = this.inlining?.labels ?? this.statementLabels;
    const keepsNumber = label > 0 && this.inlining === undefined;
    const name = labels.get(label) ?? (keepsNumber ? `%${label}` : this.labels.next('L'));
    labels.set(label, name);
    return name;
  }

  placeOf(variable: Variable): Storage {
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
        this.labelOffsets.set(label, Math.floor(byte / 8));
      }
      const dimensions = variable.bounds.map(({ lower, upper }) => ({
        lower: this.nodes.constant(lower.kind === 'constant' ? lower.words[0] : 1),
        upper: this.nodes.constant(upper?.kind === 'constant' ? upper.words[0] : 1),
      }));
      alias = byte < aliasEnd ? alias : {};
      aliasEnd = Math.max(aliasEnd, byte + reachOf(variable, dimensions));
      const isPrivate = isAlone && !this.escaping.has(variable);
      const temps = isPrivate ? this.tempsFor(variable, label, alias) : undefined;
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
    return perWord(type, (word) =>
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
