/** Builds a unit's body a statement at a time, keeping track of the IF blocks and loops that are open. */
import type { Span } from '../../../../base/source/diagnostics.js';
import type { Directives, Expression, Label, LoopControl, Statement, Unit } from '../../program.js';
import { fail } from '../problems.js';
import { type SourceStatement, wholeOf } from '../reading/source-statement.js';
import type { Scope } from '../scope.js';
import type { LabelUse } from '../syntax/scanner.js';
import type { Labels, Range } from './labels.js';

interface IfBlock {
  kind: 'IF';
  head: SourceStatement;
  /** Where statements are going. */
  list: Statement[];
  /** Undefined once ELSE has been seen. */
  otherwise: Statement[] | undefined;
  depth: number;
}

export interface Loop extends Range {
  kind: 'DO';
  list: Statement[];
  depth: number;
  /** Undefined if only END DO can end it. */
  terminal: Label | undefined;
  /** At the end of its body, and just after it. */
  next: Label;
  exit: Label;
  control: LoopControl | undefined;
  /** The label of a DO WHILE's test. */
  top: Label | undefined;
}

/** Later passes are recursive. Each ELSE IF is one level deeper than the one before. */
const DEEPEST_BLOCK = 1000;
/** Each loop's body is studied again for every loop around it. */
const DEEPEST_LOOP = 100;

export class Body {
  readonly scope: Scope;
  readonly labels: Labels;
  readonly unitKind: Unit['kind'];
  /** Work that must wait until all labels have their places. */
  readonly pending: (() => void)[] = [];
  private readonly outermost: Statement[] = [];
  private readonly lists: Statement[][] = [this.outermost];
  private readonly blocks: (IfBlock | Loop)[] = [];
  private readonly loops: Loop[] = [];
  /** The open loops that end on each label. */
  private readonly loopsEndingOn = new Map<Label, Loop[]>();
  private directives: Directives = { ignoresDependences: false, staysScalar: false };

  constructor(scope: Scope, labels: Labels, unitKind: Unit['kind']) {
    this.scope = scope;
    this.labels = labels;
    this.unitKind = unitKind;
  }

  get innermostLoop(): Loop | undefined {
    return this.loops.at(-1);
  }

  get isInBlock(): boolean {
    return this.blocks.length > 0;
  }

  add(statement: Statement): void {
    (this.blocks.at(-1)?.list ?? this.outermost).push(statement);
  }

  /** IVDEP is for the next DO loop. NOVECTOR holds until VECTOR, or the end of the unit. */
  obey({ directives }: SourceStatement): void {
    if (directives.length === 0) {
      return;
    }
    for (const word of directives.flatMap((line) => line.split(/[ ,\t]+/))) {
      if (word === 'IVDEP') {
        this.directives = { ...this.directives, ignoresDependences: true };
      } else if (word === 'NOVECTOR' || word === 'VECTOR') {
        this.directives = { ...this.directives, staysScalar: word === 'NOVECTOR' };
      }
    }
  }

  addLabel(label: Label, span: Span): void {
    this.labels.place(label, this.innermostLoop);
    this.add({ kind: 'label', label, span });
  }

  /** Where a jump to a label goes. */
  target(use: LabelUse): Label {
    const label = this.possibleTarget(use.label);
    return label === use.label ? this.labels.jumpTo(use) : this.labels.use(label);
  }

  /**
   * When loops share their last statement, it belongs to the innermost, and a jump to it from an
   * outer loop starts that loop's next turn.
   */
  possibleTarget(label: Label): Label {
    const loop = this.loopsEndingOn.get(label)?.at(-1);
    return loop !== undefined && this.labels.hasLoopsToCome(label) ? loop.next : label;
  }

  openIf(head: SourceStatement, condition: Expression): void {
    const [list, otherwise] = this.addIf(head, condition);
    this.blocks.push({ kind: 'IF', head, list, otherwise, depth: this.deeper(head) });
  }

  /** ELSE has no condition. */
  continueIf(statement: SourceStatement, condition: Expression | undefined): void {
    const block = this.innermost('IF', statement, condition ? 'ELSE IF' : 'ELSE');
    block.list = block.otherwise ?? fail(wholeOf(statement), 'this IF block has had its ELSE');
    block.otherwise = undefined;
    if (condition !== undefined) {
      [block.list, block.otherwise] = this.addIf(statement, condition);
      block.depth = this.deeper(statement);
    }
  }

  closeIf(statement: SourceStatement): void {
    this.innermost('IF', statement, 'END IF');
    this.close(statement);
  }

  /** A loop has a control, or a condition to go on while it holds. */
  openLoop(
    head: SourceStatement,
    terminal: Label | undefined,
    how: LoopControl | Expression,
  ): void {
    const { span } = head.cards[0];
    const { labels } = this;
    const control = 'kind' in how ? undefined : how;
    let list: Statement[];
    let top: Label | undefined;
    if ('kind' in how) {
      top = labels.use(labels.madeUp());
      this.addLabel(top, span);
      [list] = this.addIf(head, how);
    } else {
      list = this.newList();
      this.add({ kind: 'do', control: how, body: list, directives: this.directives, span });
      this.scope.loopVariables.add(how.variable);
    }
    this.directives = { ...this.directives, ignoresDependences: false };
    if (this.blocks.filter(({ kind }) => kind === 'DO').length === DEEPEST_LOOP) {
      this.scope.problems.error(wholeOf(head), `loops are nested more than ${DEEPEST_LOOP} deep`);
    }
    const [next, exit, depth] = [labels.madeUp(), labels.madeUp(), this.deeper(head)];
    const loop: Loop = {
      kind: 'DO',
      head,
      last: Infinity,
      list,
      depth,
      terminal,
      next,
      exit,
      control,
      top,
    };
    this.blocks.push(loop);
    this.loops.push(loop);
    if (terminal !== undefined) {
      const sharing = this.loopsEndingOn.get(terminal) ?? [];
      sharing.push(loop);
      this.loopsEndingOn.set(terminal, sharing);
    }
  }

  /** For END DO. One that has the label its loop names is closed as any last statement is. */
  closeLoop(statement: SourceStatement): void {
    const { terminal } = this.innermost('DO', statement, 'END DO');
    if (terminal === undefined) {
      this.close(statement);
    } else if (terminal !== statement.label) {
      fail(wholeOf(statement), `the DO loop that is open ends at the label ${terminal}, not here`);
    }
  }

  /** Closes the loops whose last statement this is. */
  closeLoopsAt(statement: SourceStatement): void {
    const sharing = statement.label ? this.loopsEndingOn.get(statement.label) : undefined;
    while (sharing !== undefined && sharing.length > 0) {
      if (this.blocks.at(-1) !== sharing.at(-1)) {
        this.reportUnclosed(`before the DO loop around it ends, at the label ${statement.label}`);
      }
      this.close(statement);
    }
  }

  /** For END. */
  closeAll(statement: SourceStatement): void {
    while (this.isInBlock) {
      this.reportUnclosed('before END');
      this.close(statement);
    }
  }

  finish(): Statement[] {
    this.pending.forEach((work) => work());
    this.labels.checkJumps();
    for (const list of this.lists) {
      let kept = 0;
      for (const statement of list) {
        if (statement.kind !== 'label' || this.labels.isUsed(statement.label)) {
          list[kept++] = statement;
        }
      }
      list.length = kept;
    }
    return this.outermost;
  }

  private newList(): Statement[] {
    const list: Statement[] = [];
    this.lists.push(list);
    return list;
  }

  private addIf(head: SourceStatement, condition: Expression): [Statement[], Statement[]] {
    const [then, otherwise] = [this.newList(), this.newList()];
    this.add({ kind: 'if', condition, then, otherwise, span: head.cards[0].span });
    return [then, otherwise];
  }

  private deeper(statement: SourceStatement): number {
    const depth = (this.blocks.at(-1)?.depth ?? 0) + 1;
    if (depth === DEEPEST_BLOCK + 1) {
      const message = `blocks and ELSE IFs are nested more than ${DEEPEST_BLOCK} deep`;
      this.scope.problems.error(wholeOf(statement), message);
    }
    return depth;
  }

  /** The block that a statement continues or ends. Any within it should have been closed. */
  private innermost<Kind extends 'IF' | 'DO'>(
    kind: Kind,
    statement: SourceStatement,
    keyword: string,
  ): Extract<IfBlock | Loop, { kind: Kind }> {
    const open = kind === 'DO' ? this.loops.length : this.blocks.length - this.loops.length;
    if (open === 0) {
      const opener = kind === 'DO' ? 'DO' : 'IF ... THEN';
      fail(wholeOf(statement), `this ${keyword} has no ${opener} before it`);
    }
    while (this.blocks.at(-1)?.kind !== kind) {
      this.reportUnclosed(`before the ${keyword} of line ${statement.cards[0].span.line}`);
      this.close(statement);
    }
    return this.blocks.at(-1) as Extract<IfBlock | Loop, { kind: Kind }>;
  }

  private reportUnclosed(when: string): void {
    const block = this.blocks[this.blocks.length - 1];
    const terminal = block.kind === 'DO' ? block.terminal : undefined;
    const end = terminal === undefined ? `END ${block.kind}` : `statement labelled ${terminal}`;
    const what = block.kind === 'DO' ? 'DO loop' : 'IF block';
    this.scope.problems.error(wholeOf(block.head), `this ${what} has no ${end} ${when}`);
  }

  private close(statement: SourceStatement): void {
    const block = this.blocks.pop();
    if (block?.kind !== 'DO') {
      return;
    }
    const { span } = statement.cards[0];
    block.list.push({ kind: 'label', label: block.next, span });
    if (block.top !== undefined) {
      block.list.push({ kind: 'goto', label: block.top, span: block.head.cards[0].span });
    }
    if (block.control !== undefined) {
      this.scope.loopVariables.delete(block.control.variable);
    }
    if (block.terminal !== undefined) {
      this.loopsEndingOn.get(block.terminal)?.pop();
    }
    block.last = statement.order;
    this.loops.pop();
    this.addLabel(block.exit, span);
  }
}
