/**
 * A stretch of a run, for the timeline. Loops do the same thing again and again, so each
 * instruction is kept as no more than its CP and the number of a shape.
 */
import type { HoldCause } from '../../hardware/cpu/timing/holds.js';
import type { Issue } from '../../hardware/cpu/timing/witness.js';
import type { SourceMap } from '../../inspect/analysis/source-map.js';
import { rowOf } from '../../inspect/analysis/timeline/timeline.js';
import type { Places } from '../running/places.js';

export const MOST_ROWS = 100_000;

/** Its CPs are counted from that of issue. */
export interface Shape {
  place: string;
  text: string;
  /** In the editor. */
  line: number | undefined;
  waits: {
    from: number;
    to: number;
    cause: HoldCause;
    explanation: string;
    /** The issue of the instruction to blame, and its line. */
    blamed: number | undefined;
    blamedLine: number | undefined;
  }[];
  firstResult: number;
  end: number;
  /** The issues of the instructions that it chained to. */
  chainedTo: number[];
}

export interface Recording {
  /** For each instruction: its CP, and its index in `shapes`. */
  clocks: Float64Array;
  shapeNumbers: Uint32Array;
  shapes: Shape[];
  /** The instruction that was asked for. */
  focus: number;
  /** The length of the whole run. */
  runClocks: number;
  /** Whether it has the run's first instruction, and its last. */
  isFromStart: boolean;
  isToEnd: boolean;
}

export function shapeOf(issue: Issue, places: Places, map: SourceMap): Shape {
  const { clock, held, p } = issue;
  const { place, text, waits, chainedTo } = rowOf(issue, map);
  return {
    place,
    text,
    line: places.lineOf(p, map),
    waits: waits.map((wait, n) => ({
      ...wait,
      from: wait.from - clock,
      to: wait.to - clock,
      blamed: held[n].by && held[n].by.clock - clock,
      blamedLine: places.lineOf(held[n].by?.p, map),
    })),
    firstResult: issue.firstResult - clock,
    end: issue.end - clock,
    chainedTo: chainedTo.map((producer) => producer - clock),
  };
}

export class Recorder {
  private readonly places: Places;
  private readonly clocks: number[] = [];
  private readonly shapeNumbers: number[] = [];
  private readonly shapes: Shape[] = [];
  /** For each program, by all that a shape depends on. */
  private readonly numbers = new Map<SourceMap, Map<string, number>>();

  constructor(places: Places) {
    this.places = places;
  }

  add(issue: Issue): void {
    const { map } = this.places;
    const numbers = this.numbers.get(map) ?? new Map<string, number>();
    const key = keyOf(issue);
    let number = numbers.get(key);
    if (number === undefined) {
      number = this.shapes.push(shapeOf(issue, this.places, map)) - 1;
      this.numbers.set(map, numbers.set(key, number));
    }
    this.clocks.push(issue.clock);
    this.shapeNumbers.push(number);
  }

  finish(focusClock: number): Omit<Recording, 'runClocks' | 'isFromStart' | 'isToEnd'> {
    const clocks = Float64Array.from(this.clocks.slice(-MOST_ROWS));
    const focus = clocks.findIndex((clock) => clock >= focusClock);
    return {
      clocks,
      shapeNumbers: Uint32Array.from(this.shapeNumbers.slice(-MOST_ROWS)),
      shapes: this.shapes,
      focus: focus < 0 ? clocks.length - 1 : focus,
    };
  }
}

function keyOf({ p, instruction, m, clock, held, firstResult, end, chainedTo }: Issue): string {
  let key = `${p} ${instruction.parcel} ${instruction.parcels === 2 && m} ${firstResult - clock} ${end - clock}`;
  for (const { cause, resource, clocks, by, late } of held) {
    key += ` ${cause} ${resource} ${clocks} ${by?.p} ${by && by.clock - clock} ${JSON.stringify(late)}`;
  }
  return key + chainedTo.map((producer) => producer.clock - clock).join();
}
