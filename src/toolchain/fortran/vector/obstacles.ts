/** Why a loop is not vector, in words for the report. */
import type { Span } from '../../../base/source/diagnostics.js';
import type { Step } from '../ir/steps.js';
import type { Lowering } from '../lower/lowering.js';
import { calName } from '../names.js';

export interface Obstacle {
  /** The statement to blame. */
  span: Span;
  reason: string;
  /** What would help, as a sentence. */
  advice?: string;
}

export function isObstacle(result: object): result is Obstacle {
  return 'reason' in result;
}

export function quotedText({ text, column, length }: Span): string {
  return text.slice(column - 1, column - 1 + length).trim();
}

/** For a step that no vector loop can have. A jump is one that does not go forward within the loop. */
export function obstacleOfStep(l: Lowering, step: Step, isBackward = false): Obstacle {
  const { span } = step;
  if (step.kind === 'loop') {
    return { span, reason: 'it has a loop within it' };
  }
  if (step.kind === 'call') {
    return { span, ...obstacleOfCall(l, step.target) };
  }
  return isBackward
    ? { span, reason: 'it jumps back within its body', advice: 'Write that as a DO loop.' }
    : {
        span,
        reason: 'it may be left before its last trip',
        advice: 'Find where to stop in one loop, and do the work in another.',
      };
}

function obstacleOfCall(l: Lowering, target: string | number | object): Omit<Obstacle, 'span'> {
  if (typeof target === 'number') {
    return l.options.checkBounds
      ? { reason: 'it checks bounds, or does input or output', advice: 'Leave out --check-bounds.' }
      : { reason: 'it does input or output, or stops', advice: 'Do that in a loop of its own.' };
  }
  if (typeof target === 'object') {
    return { reason: 'it calls a dummy procedure', advice: 'Call the routine by its own name.' };
  }
  if (target.startsWith('%')) {
    return { reason: 'it works on characters' };
  }
  const name = l.unit.externals.find((each) => calName(each) === target) ?? target;
  return {
    reason: `it calls ${name}`,
    advice:
      l.options.inline === false
        ? 'Leave out --no-inline.'
        : `Make the call in a loop of its own, or move the loop into the routine. A routine is inlined only if it is in this file, is short, and calls no other.`,
  };
}

/** For a routine of the library that has no vector form. */
export function obstacleOfRoutine(name: string, span: Span): Obstacle {
  return name.startsWith('D')
    ? {
        span,
        reason: 'DOUBLE PRECISION arithmetic has no vector form',
        advice: 'Use REAL, which has 14 digits, or give --double=real.',
      }
    : {
        span,
        reason: 'complex division, powers and functions have no vector form',
        advice: 'Work on the real and imaginary parts.',
      };
}
