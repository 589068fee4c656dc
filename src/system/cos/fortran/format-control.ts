/** Walks a format beside the list of items (ANSI X3.9-1978, 13.3), for input or output. */
import {
  type DataStep,
  type Format,
  formatFault,
  type Step,
} from '../../../base/fortran-io/format.js';
import { TYPE_NAMES } from '../../../base/fortran-io/request.js';
import { COST } from '../meter.js';
import { saveFields, type Undo } from '../undo.js';
import { Condition } from './conditions.js';
import type { Modes } from './edit-output.js';
import type { Lines, Transfer } from './transfer.js';
import type { Variable } from './variable.js';

/** The types that each descriptor edits. A, R, O and Z take any. */
const TYPES_EDITED: Readonly<Record<string, string | undefined>> = {
  I: 'I',
  F: 'RD',
  E: 'RD',
  D: 'RD',
  G: 'RD',
  L: 'L',
};

/** Nested repeat counts could keep the host busy for years, so a statement has only so many steps. */
const STEPS = { atFirst: 4_000_000, perItem: 4000, columnsPerStep: 1024 };

/** A group that is being repeated. */
interface Group {
  readonly passesLeft: number;
  readonly outer: Group | undefined;
}

export abstract class FormatControl implements Transfer {
  protected readonly lines: Lines;
  protected modes: Modes;
  /** Where the next field starts, from zero. */
  protected column = 0;
  /** The record in hand. */
  protected line = '';
  /** A $ clears this. */
  protected endsLine = true;

  private readonly format: Format;
  private index = 0;
  /** How many items the present step has edited. */
  private uses = 0;
  private group: Group | undefined;
  /** How many elements of the present item have been edited. */
  private elements = 0;
  private stepsLeft = STEPS.atFirst;

  constructor(format: Format, lines: Lines, blanksAreZeros: boolean) {
    this.format = format;
    this.lines = lines;
    this.modes = { k: 0, showsPlus: false, blanksAreZeros };
  }

  move(item: Variable): void {
    const { meter } = this.lines;
    const parts = item.parts();
    for (; this.elements < parts.count; this.elements++) {
      meter.mayPause();
      const step = this.nextDataStep();
      if (TYPES_EDITED[step.letter]?.includes(parts.type) === false) {
        const cause = `${step.letter} cannot edit an item of type ${TYPE_NAMES[item.type]}`;
        throw new Condition('wrongType', formatFault(this.format.text, step.at, cause));
      }
      this.edit(parts.element(this.elements), step);
      meter.spend(costOf(step, parts.length));
      this.stepsLeft += STEPS.perItem;
      if (++this.uses === step.repeat) {
        this.uses = 0;
        this.index++;
      }
    }
    this.elements = 0;
  }

  finish(): void {
    const { steps } = this.format;
    while (!['data', ':', 'end'].includes(steps[this.index].kind)) {
      this.obey(steps[this.index]);
    }
    this.endRecord(this.endsLine);
  }

  save(): Undo {
    return saveFields(this);
  }

  protected abstract edit(element: Variable, step: DataStep): void;
  protected abstract literal(text: string): void;
  protected abstract endRecord(endsLine: boolean): void;

  protected badStep({ at }: DataStep, cause: string): Condition {
    return new Condition('badFormat', formatFault(this.format.text, at, cause));
  }

  private nextDataStep(): DataStep {
    for (;;) {
      const step = this.format.steps[this.index];
      if (step.kind === 'data') {
        return step;
      }
      this.obey(step);
    }
  }

  /** The index moves last, since ending a record may have to wait for input. */
  private obey(step: Step): void {
    const { meter } = this.lines;
    meter.mayPause();
    meter.spend(COST.formatStep);
    let next = this.index + 1;
    switch (step.kind) {
      case '(':
        this.group = { passesLeft: step.repeat - 1, outer: this.group };
        break;
      case ')':
        next = this.repeatsGroup() ? step.first : next;
        break;
      case 'end':
        next = this.format.reversion ?? this.fail('items are left, and no descriptor to edit them');
        this.endRecord(true);
        break;
      case '/':
        this.endRecord(true);
        break;
      case 'text':
        this.literal(step.text);
        break;
      case 'T':
        this.column = step.by - 1;
        break;
      case 'move':
        this.column = Math.max(0, this.column + step.by);
        break;
      case 'P':
        this.modes = { ...this.modes, k: step.by };
        break;
      case 'SP':
      case 'SS':
        this.modes = { ...this.modes, showsPlus: step.kind === 'SP' };
        break;
      case 'BN':
      case 'BZ':
        this.modes = { ...this.modes, blanksAreZeros: step.kind === 'BZ' };
        break;
      case '$':
        this.endsLine = false;
        break;
    }
    this.index = next;
    this.stepsLeft -= 1 + Math.floor(this.line.length / STEPS.columnsPerStep);
    if (this.stepsLeft < 0) {
      this.fail('the format repeats too often without editing an item');
    }
  }

  private repeatsGroup(): boolean {
    const { passesLeft = 0, outer } = this.group ?? {};
    this.group = passesLeft > 0 ? { passesLeft: passesLeft - 1, outer } : outer;
    return passesLeft > 0;
  }

  private fail(cause: string): never {
    const { text } = this.format;
    throw new Condition('badFormat', formatFault(text, text.length - 1, cause));
  }
}

function costOf({ letter, w }: DataStep, itemBytes: number): number {
  if (letter === 'A' || letter === 'R') {
    return COST.item + w;
  }
  return COST.item + w * COST.digit + ('OZ'.includes(letter) ? itemBytes * COST.bits : 0);
}
