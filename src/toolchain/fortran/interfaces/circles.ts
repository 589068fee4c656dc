/**
 * Finds routines that call each other in a circle, by a depth-first search of the call graph. A
 * routine has one place for its variables and its way back, so a second call destroys the first's.
 */
import type { Diagnostic, Span } from '../../../base/source/diagnostics.js';
import type { Outline } from '../program.js';

interface Edge {
  from: Outline;
  to: Outline;
  /** What happens there, as in "A calls B". */
  message: string;
  span: Span;
}

/** The calls of a longer circle are not all shown. */
const MOST_NOTES = 8;
const ADVICE =
  'FORTRAN 77 has no recursion: a routine that is called again before it returns loses its variables and its way back.';

/** No routine is in more than one warning. */
export function circleWarnings(outlines: readonly Outline[]): Diagnostic[] {
  const edges = edgesOf(outlines);
  const seen = new Set<Outline>();
  const reported = new Set<Outline>();
  const warnings: Diagnostic[] = [];

  for (const root of outlines) {
    // The search keeps its own stack, since a chain of calls may be very long.
    const path: Edge[] = [];
    const depths = new Map([[root, 0]]);
    seen.add(root);
    for (let unit: Outline | undefined = root; unit !== undefined;) {
      const edge: Edge | undefined = edges.get(unit)?.pop();
      if (edge === undefined) {
        depths.delete(unit);
        unit = path.pop()?.from;
      } else if (depths.has(edge.to)) {
        const circle = [...path.slice(depths.get(edge.to)), edge];
        if (!circle.some(({ from }) => reported.has(from))) {
          circle.forEach(({ from }) => reported.add(from));
          warnings.push(warningOf(circle));
        }
      } else if (!seen.has(edge.to)) {
        unit = edge.to;
        seen.add(unit);
        depths.set(unit, path.push(edge));
      }
    }
  }
  return warnings;
}

/** By caller, with the first last. A routine that is given another as an argument is taken to call it. */
function edgesOf(outlines: readonly Outline[]): Map<Outline, Edge[]> {
  const byEntry = new Map(outlines.flatMap((unit) => unit.entries.map(({ name }) => [name, unit])));
  const edges = new Map<Outline, Edge[]>(outlines.map((unit) => [unit, []]));
  const add = (from: Outline, name: string, message: string, span: Span): void => {
    const to = byEntry.get(name);
    if (to !== undefined) {
      edges.get(from)?.push({ from, to, message, span });
    }
  };

  for (const unit of outlines) {
    for (const { procedure, args, span } of unit.calls) {
      const callee = typeof procedure === 'string' ? byEntry.get(procedure) : undefined;
      if (callee === undefined) {
        continue;
      }
      add(unit, String(procedure), `${unit.name} calls ${procedure} here`, span);
      for (const { value, span: at } of args) {
        if (value.kind === 'procedure' && typeof value.procedure === 'string') {
          add(callee, value.procedure, `${callee.name} is given ${value.procedure} to call`, at);
        }
      }
    }
  }
  edges.forEach((list) => list.reverse());
  return edges;
}

function warningOf(circle: readonly Edge[]): Diagnostic {
  const last = circle[circle.length - 1];
  const names = [...circle.map(({ from }) => from.name), last.to.name];
  const notes = circle.slice(0, -1).map(({ message, span }) => ({ message, span }));
  return {
    severity: 'warning',
    message: `these routines call each other in a circle: ${names.join(', ')}`,
    span: last.span,
    notes: [...notes.slice(0, MOST_NOTES), { message: ADVICE }],
  };
}
