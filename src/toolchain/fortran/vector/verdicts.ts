/** What the compiler says of each loop, as data and as text. */
import { formatNotes, type Note, type Span } from '../../../base/source/diagnostics.js';
import type { Check } from './checks.js';
import type { Nest } from './nests.js';
import type { Obstacle } from './obstacles.js';
import { nameOf, type Plan } from './plan.js';
import { isVector, type Part } from './split.js';
import { LONGEST_STRIP } from './strips.js';

export interface LoopVerdict {
  /** The DO statement, or the jump back that makes the loop. */
  span: Span;
  /** An outer loop has others within it. Part of a split loop is vector, and part scalar. */
  kind: 'vector' | 'split' | 'scalar' | 'outer';
  message: string;
  /** The statement that stopped it, what would help, and what was inlined. */
  notes: Note[];
}

export type Verdict = Omit<LoopVerdict, 'span'>;

export function formatVerdict({ span, message, notes }: LoopVerdict): string {
  return [`${span.file}:${span.line}: ${message}`, ...formatNotes(notes)].join('\n');
}

function listed(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  const last = distinct.pop() ?? '';
  return distinct.length === 0 ? last : `${distinct.join(', ')} and ${last}`;
}

function notesOf({ span, reason, advice }: Obstacle): Note[] {
  return [{ span, message: reason }, ...(advice ? [{ message: advice }] : [])];
}

export function scalarVerdict(obstacle: Obstacle): Verdict {
  return { kind: 'scalar', message: 'not vectorized', notes: notesOf(obstacle) };
}

export function plainVerdict(kind: Verdict['kind'], message: string): Verdict {
  return { kind, message, notes: [] };
}

/** For a DO WHILE, or a loop of GO TO. */
export function jumpVerdict(isOuter: boolean): Verdict {
  return isOuter
    ? plainVerdict('outer', 'an outer loop')
    : {
        kind: 'scalar',
        message: 'not vectorized: its trips cannot be counted beforehand',
        notes: [{ message: 'Write it as a DO loop with a count.' }],
      };
}

export function vectorVerdict(plan: Plan, otherChecks: readonly Check[]): Verdict {
  const { sums, extremes, stores, longest, trip } = plan;
  const written = trip.accesses.filter(({ isStore }) => isStore);
  const features = [
    ...sums.map(({ temp }) => `a sum in ${temp.name}`),
    ...extremes.map(({ routine }) => (routine.endsWith('MAX') ? 'a maximum' : 'a minimum')),
    ...(trip.conditions.tests > 0 ? ['IF by mask and merge'] : []),
    ...(stores.some(({ store }, n) => store !== written[n]) ? ['statements reordered'] : []),
    ...(longest < LONGEST_STRIP ? [`strips of ${longest} for a dependence`] : []),
  ];
  const doubts = [...otherChecks, ...plan.checks].flatMap(doubtOf);
  const warning = `It runs as scalar code if a test before it finds that ${[...new Set(doubts)].join(', or that ')}. CDIR$ IVDEP promises that this never matters.`;
  return {
    kind: 'vector',
    message: features.length > 0 ? `vectorized, with ${listed(features)}` : 'vectorized',
    notes: doubts.length > 0 ? [{ message: warning }] : [],
  };
}

function doubtOf(check: Check): string[] {
  switch (check.kind) {
    case 'field':
      return [];
    case 'stride':
      return [`the stride of ${nameOf(check.a)} is zero`];
    case 'distance':
      return [`${nameOf(check.b)} is less than a strip ahead of ${nameOf(check.a)}`];
    case 'overlap':
      return [`${nameOf(check.a)} and ${nameOf(check.b)} overlap`];
  }
}

export function splitVerdict(parts: readonly Part[]): Verdict {
  const lines = parts
    .filter(isVector)
    .flatMap(({ own }) => own.filter(({ kind }) => kind !== 'label').map(({ span }) => span.line));
  const names = [...new Set(lines)].sort((a, b) => a - b).map(String);
  return {
    kind: 'split',
    message: `split into ${parts.length} loops; ${names.length > 1 ? 'lines' : 'line'} ${listed(names)} vectorized`,
    notes: parts.flatMap(({ plan }) => ('reason' in plan ? notesOf(plan) : [])),
  };
}

/** For each loop of the nest, in order. */
export function nestVerdicts({ loops, sweep, vector }: Nest): Verdict[] {
  return loops.map((loop) => {
    if (loop === vector) {
      const kept = `its results kept in registers across the loop of line ${sweep.span.line}`;
      return plainVerdict('vector', `vectorized, with ${kept}`);
    }
    const place = loop === sweep ? 'inside' : 'outside';
    return plainVerdict('outer', `runs ${place} the vector loop of line ${vector.span.line}`);
  });
}
