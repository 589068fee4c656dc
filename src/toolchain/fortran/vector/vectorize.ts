/**
 * The vectorizer. It rewrites a unit's loops as loops over strips, and says what it did with each.
 *
 *     trip, conditions, guards    one trip, with merges in place of branches
 *     progressions, dependence    which words each load and store reaches
 *     carried, cells              sums, maxima and other variables
 *     plan, split, nests          a whole loop, parts of one, or several together
 *     emit, emit-nest, checks     the new steps
 */
import { Changes } from '../ir/changes.js';
import { constantOf } from '../ir/nodes.js';
import { flattened, type Loop, type Step } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { aroundCells, type Cell, cellsOf, withCells } from './cells.js';
import { emitChecks } from './checks.js';
import { isTooLong, MOST_ASSIGNMENTS } from './dependence.js';
import { emitVectorLoop } from './emit.js';
import { emitNest } from './emit-nest.js';
import { type Nest, nestAt } from './nests.js';
import { isObstacle } from './obstacles.js';
import { hasVectorWork, planOf, SHORTEST_STRIP } from './plan.js';
import { isVector, mayHaveVectorPart, type Split, splitLoop } from './split.js';
import { Trip } from './trip.js';
import * as verdicts from './verdicts.js';
import type { LoopVerdict, Verdict } from './verdicts.js';

export function vectorize(l: Lowering): LoopVerdict[] {
  const vectorizer = new Vectorizer(l);
  const { steps } = l;
  l.steps = l.collect(() => vectorizer.visit(steps));
  return vectorizer.verdicts.sort((a, b) => a.span.line - b.span.line);
}

function bare(loop: Loop): Loop {
  return { ...loop, setUp: [], finish: [] };
}

/** A loop's bounds say nothing of it once it has changed what they were made from. */
function withSoundBounds(loop: Loop, changes: Changes): Loop {
  const { index } = loop;
  const areSound = index?.bounds?.every((bound) => changes.isInvariant(bound));
  return !index || areSound ? loop : { ...loop, index: { ...index, bounds: undefined } };
}

class Vectorizer {
  readonly verdicts: LoopVerdict[] = [];

  private readonly l: Lowering;
  /** For each label that has been passed, how many loops came before it. */
  private readonly labels = new Map<string, number>();
  private loopsSeen = 0;
  private isReporting = true;

  constructor(l: Lowering) {
    this.l = l;
  }

  visit(steps: readonly Step[]): void {
    for (const step of steps) {
      this.noteBackwardJump(step);
      if (step.kind === 'loop') {
        this.loopsSeen++;
        this.l.append(step.setUp);
        this.l.span = step.span;
        this.loop(step);
        this.l.append(step.finish);
      } else {
        this.l.steps.push(step);
      }
    }
  }

  private noteBackwardJump(step: Step): void {
    if (step.kind === 'label') {
      this.labels.set(step.label, this.loopsSeen);
    }
    if (step.kind !== 'jump' && step.kind !== 'branch') {
      return;
    }
    const loopsBefore = this.labels.get(step.label);
    if (loopsBefore !== undefined && this.isReporting) {
      this.labels.delete(step.label);
      this.verdicts.push({
        span: step.span,
        ...verdicts.jumpVerdict(this.loopsSeen > loopsBefore),
      });
      this.loopsSeen++;
    }
  }

  private report(loop: Loop, { kind, message, notes }: Verdict): void {
    if (loop.isReported && this.isReporting) {
      const inlined = [...(loop.inlined ?? [])].map((name) => ({ message: `${name} is inlined.` }));
      this.verdicts.push({ span: loop.span, kind, message, notes: [...inlined, ...notes] });
    }
  }

  /** Why the loop is not even tried, if it is not. */
  private refusal(loop: Loop): string | undefined {
    const { directives, trips } = loop;
    const { optimize, vector } = this.l.options;
    if (optimize === false || vector === false) {
      return `--no-${vector === false ? 'vector' : 'optimize'} was given`;
    }
    if (directives?.staysScalar) {
      return 'CDIR$ NOVECTOR is in force';
    }
    if (isTooLong(loop)) {
      return `it has more than ${MOST_ASSIGNMENTS} assignments`;
    }
    const isShort = (constantOf(trips) ?? Infinity) < SHORTEST_STRIP;
    return isShort ? `scalar code is as quick for fewer than ${SHORTEST_STRIP} trips` : undefined;
  }

  private loop(loop: Loop): void {
    if (!loop.body.some(({ kind }) => kind === 'loop')) {
      this.innermost(loop);
      return;
    }
    const { optimize, vector } = this.l.options;
    const nest = optimize === false || vector === false ? undefined : nestAt(this.l, loop);
    if (nest === undefined) {
      this.report(loop, verdicts.plainVerdict('outer', 'an outer loop'));
      this.outer(loop);
    } else {
      this.nest(nest);
    }
  }

  private outer(loop: Loop): void {
    const body = this.l.collect(() => this.visit(loop.body));
    this.l.append([{ ...bare(loop), body }]);
  }

  private nest(nest: Nest): void {
    const { loops } = nest;
    this.l.unsettle(flattened([loops[0]]));
    verdicts.nestVerdicts(nest).forEach((verdict, n) => this.report(loops[n], verdict));
    this.withFallback(
      (failed) => emitNest(this.l, nest, failed),
      () => {
        const wasReporting = this.isReporting;
        this.isReporting = false;
        this.asWritten(loops);
        this.isReporting = wasReporting;
      },
    );
  }

  private asWritten([loop, ...inner]: readonly Loop[]): void {
    const { l } = this;
    if (inner.length === 0) {
      this.innermost(loop);
      return;
    }
    const body = loop.body.flatMap((step) =>
      step.kind === 'loop'
        ? [...step.setUp, ...l.collect(() => this.asWritten(inner)), ...step.finish]
        : step,
    );
    l.append([{ ...bare(loop), body }]);
  }

  /** The second is emitted only if the first may branch to it. */
  private withFallback(attempt: (failed: string) => void, fallback: () => void): void {
    const { l } = this;
    const { span } = l;
    const [failed, past] = [l.labels.next('L'), l.labels.next('L')];
    const steps = l.collect(() => attempt(failed));
    l.append(steps);
    if (steps.some((step) => 'label' in step && step.label === failed)) {
      l.span = span;
      l.jump(past);
      l.place(failed);
      fallback();
      l.place(past);
    }
  }

  private innermost(written: Loop): void {
    const { l } = this;
    const refusal = this.refusal(written);
    const changes = new Changes(written);
    const loop = withSoundBounds(bare(written), changes);
    const cells = l.options.optimize === false ? [] : cellsOf(l, loop, changes);
    const sure = cells.filter(({ checks }) => checks.length === 0);
    const using = (some: readonly Cell[]): Loop =>
      some.length === 0 ? loop : { ...loop, body: withCells(l, loop.body, some) };
    const scalar = (): void => aroundCells(l, sure, () => l.append([using(sure)]));
    l.span = loop.span;
    if (sure.length > 0) {
      l.unsettle(flattened([loop]));
    }
    if (refusal !== undefined) {
      this.report(loop, verdicts.plainVerdict('scalar', `not vectorized: ${refusal}`));
      scalar();
      return;
    }

    const whole = using(cells);
    const trip = new Trip(l, whole);
    const plan = planOf(l, whole, trip);
    if (!isObstacle(plan) && hasVectorWork(plan)) {
      const checks = loop.directives?.ignoresDependences
        ? []
        : cells.flatMap((cell) => cell.checks);
      this.report(loop, verdicts.vectorVerdict(plan, checks));
      l.unsettle(flattened([loop]));
      this.withFallback((failed) => {
        emitChecks(l, checks, loop.trips, failed);
        aroundCells(l, cells, () => emitVectorLoop(l, plan, failed));
      }, scalar);
      return;
    }

    const maySplit = isObstacle(plan) && mayHaveVectorPart(whole, trip);
    const split = maySplit ? splitLoop(l, using(sure)) : undefined;
    if (split !== undefined) {
      this.report(loop, verdicts.splitVerdict(split.parts));
      l.unsettle(flattened([loop]));
      aroundCells(l, sure, () => this.split(split));
      return;
    }
    const idle = verdicts.plainVerdict('scalar', 'not vectorized: it has no work for vectors');
    this.report(loop, isObstacle(plan) ? verdicts.scalarVerdict(plan) : idle);
    scalar();
  }

  private split({ parts, restarted }: Split): void {
    const { l } = this;
    const { span } = l;
    const starts = restarted.map((temp) => l.pinned(l.nodes.temp(temp)));
    for (const part of parts) {
      l.span = span;
      restarted.forEach((temp, n) => l.set(temp, starts[n]));
      const scalar = (): void => l.append([part.loop]);
      if (isVector(part)) {
        this.withFallback((failed) => emitVectorLoop(l, part.plan, failed), scalar);
      } else {
        scalar();
      }
    }
  }
}
