/** A unit's labels: where they are, what refers to them, and whether it may. */
import type { Label } from '../../program.js';
import { fail, type Problems } from '../problems.js';
import { labelSpan, type SourceStatement } from '../reading/source-statement.js';
import type { Classified, Kind } from '../syntax/classify.js';
import type { LabelUse } from '../syntax/scanner.js';

/** The statements of a DO loop, by their order: those after `head`, up to and including `last`. */
export interface Range {
  head: SourceStatement;
  last: number;
}

const ASSIGN = /(?:^|\))ASSIGN(\d+)TO([\w$]+)$/;
const DO_LABEL = /^DO(\d+)/;
const NO_TARGETS: readonly Kind[] = ['FORMAT', 'ELSE', 'ELSE IF', 'ENTRY'];

export class Labels {
  private readonly problems: Problems;
  private readonly statements = new Map<Label, Classified>();
  /** The labels that ASSIGN gives to each variable. */
  private readonly assigned = new Map<string, Set<Label>>();
  /** How many of the DO statements still to come end on each label. */
  private readonly loopsToCome = new Map<Label, number>();
  /** The innermost loop around each executable statement that has a label. */
  private readonly places = new Map<Label, Range | undefined>();
  private readonly used = new Set<Label>();
  private readonly jumps: LabelUse[] = [];
  private lastMadeUp = 0;

  /** Looks through the unit first, for a statement may refer to a later one. */
  constructor(problems: Problems, statements: readonly Classified[]) {
    this.problems = problems;
    for (const classified of statements) {
      const { statement, kind } = classified;
      if (statement.label !== undefined) {
        this.note(statement.label, classified);
      }
      const assign = kind === 'ASSIGN' || kind === 'IF' ? ASSIGN.exec(statement.text) : null;
      if (assign) {
        const labels = this.assigned.get(assign[2]) ?? new Set();
        this.assigned.set(assign[2], labels.add(Number(assign[1])));
      }
      const loop = kind === 'DO' ? DO_LABEL.exec(statement.text) : null;
      if (loop) {
        const label = Number(loop[1]);
        this.loopsToCome.set(label, (this.loopsToCome.get(label) ?? 0) + 1);
      }
    }
  }

  madeUp(): Label {
    return --this.lastMadeUp;
  }

  use(label: Label): Label {
    this.used.add(label);
    return label;
  }

  isUsed(label: Label): boolean {
    return this.used.has(label);
  }

  statementOf(use: LabelUse): Classified {
    return this.statements.get(use.label) ?? fail(use, `no statement has the label ${use.label}`);
  }

  assignedTo(name: string): Label[] {
    return [...(this.assigned.get(name) ?? [])].filter((label) => this.statements.has(label));
  }

  /** Those that ASSIGN gives to any variable, and that are not a FORMAT's. */
  get assignedTargets(): Label[] {
    const all = new Set([...this.assigned.keys()].flatMap((name) => this.assignedTo(name)));
    return [...all].filter((label) => this.statements.get(label)?.kind !== 'FORMAT');
  }

  noteLoop(label: Label): void {
    this.loopsToCome.set(label, (this.loopsToCome.get(label) ?? 0) - 1);
  }

  hasLoopsToCome(label: Label): boolean {
    return (this.loopsToCome.get(label) ?? 0) > 0;
  }

  place(label: Label, loop: Range | undefined): void {
    this.places.set(label, loop);
  }

  jumpTo(use: LabelUse): Label {
    const { kind } = this.statementOf(use);
    if (NO_TARGETS.includes(kind)) {
      fail(use, `${use.label} is the label of ${kind}, which nothing can jump to`);
    }
    this.jumps.push(use);
    return this.use(use.label);
  }

  /** This is known only at the end of the unit. */
  canReach(label: Label, from: SourceStatement): boolean {
    return label < 0 || (this.places.has(label) && this.loopEntered(label, from) === undefined);
  }

  /** The loop that a jump would enter from outside. */
  private loopEntered(label: Label, { order }: SourceStatement): Range | undefined {
    const loop = this.places.get(label);
    return loop && (order <= loop.head.order || order > loop.last) ? loop : undefined;
  }

  checkJumps(): void {
    for (const use of this.jumps) {
      const loop = this.loopEntered(use.label, use.statement);
      if (loop !== undefined) {
        const { line } = loop.head.cards[0].span;
        const message = `this jumps into the DO loop of line ${line} from outside it`;
        this.problems.error(use, message, "FORTRAN 66's extended range of a DO is not supported.");
      } else if (!this.places.has(use.label)) {
        this.problems.error(use, `${use.label} is not the label of an executable statement`);
      }
    }
  }

  private note(label: Label, classified: Classified): void {
    const { statement } = classified;
    const earlier = this.statements.get(label)?.statement.cards[0].span.line;
    if (earlier === undefined) {
      this.statements.set(label, classified);
    } else {
      const message = `the label ${label} is already that of line ${earlier}`;
      this.problems.errorInCard(statement, labelSpan(statement), message);
    }
  }
}
