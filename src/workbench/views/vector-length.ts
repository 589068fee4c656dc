/**
 * A loop's speed against its length n. A number in the source is varied, and the program is built
 * and run for each value. The results are fitted to Hockney's law, r = r∞ / (1 + n½ / n).
 */
import type { Program } from '../../base/formats/program.js';
import { flopsOf } from '../../base/isa/decode.js';
import { mflopsOf } from '../../base/model/times.js';
import { RequestError } from '../../base/source/request-error.js';
import { splitLines } from '../../base/source/text.js';
import { waitStart } from '../../hardware/cpu/timing/holds.js';
import type { Issue } from '../../hardware/cpu/timing/witness.js';
import { WindowWatcher } from '../../inspect/analysis/window.js';
import { Job } from '../../system/cos/job.js';
import { buildOrder, type Order } from '../editor/building.js';
import type { LineRange, Quantity } from '../editor/loop-finder.js';
import { datasetStoreOf } from '../storage/folder.js';
import { fileNameOf } from '../storage/work.js';

/** Each strip of 64 starts anew, so the lengths on either side of a multiple are of interest. */
const LENGTHS = [
  1, 2, 4, 6, 8, 12, 16, 24, 32, 40, 48, 56, 64, 65, 80, 96, 112, 128, 129, 160, 192, 193, 224, 256,
  257, 320, 384, 448, 512,
];
const FEWEST_POINTS = 3;
/** The loop is timed over so many instructions from its start, and is waited for so long. */
const INSTRUCTIONS_WATCHED = 20_000;
const MOST_CLOCKS = 1e9;
const STRETCH_CLOCKS = 1 << 20;

export interface Point {
  length: number;
  mflops: number;
}

export interface LengthCurve {
  points: Point[];
  /** r∞ and n½. Absent if time does not grow with length, so that the law cannot fit. */
  fit?: { asymptote: number; halfLength: number };
}

/** No length is tried beyond the quantity's own value, since the arrays may be no longer. */
export async function measureLengths(
  order: Order,
  quantity: Quantity,
  range: LineRange,
  isInterrupted: () => Promise<boolean>,
): Promise<LengthCurve | undefined> {
  const points: Point[] = [];
  for (const length of LENGTHS.filter((n) => n <= quantity.value)) {
    const work = { ...order.work, source: withValue(order.work.source, quantity, length) };
    const { program } = await buildOrder({ ...order, work });
    const mflops = program && (await speedOf(order, program, range, isInterrupted));
    if (await isInterrupted()) {
      return undefined;
    }
    if (mflops) {
      points.push({ length, mflops });
    }
  }
  if (points.length < FEWEST_POINTS) {
    throw new RequestError(
      `lines ${range.first} to ${range.last} did floating-point work at only ${points.length} of the lengths`,
    );
  }
  return { points, fit: fitOf(points) };
}

function withValue(source: string, { line, start, end }: Quantity, value: number): string {
  const lines = splitLines(source);
  const text = lines[line - 1];
  lines[line - 1] = text.slice(0, start) + String(value).padEnd(end - start) + text.slice(end);
  return lines.join('\n');
}

async function speedOf(
  { work, files, input }: Order,
  program: Program,
  { first, last }: LineRange,
  isInterrupted: () => Promise<boolean>,
): Promise<number> {
  const ignore = (): void => undefined;
  const store = datasetStoreOf(files, input, ignore);
  const job = new Job(
    program,
    { print: ignore, log: ignore },
    { ...work.settings, args: [], store },
  );
  job.catalog.input.end();

  const addresses = [...program.lines]
    .filter(([, { file, line }]) => file === fileNameOf(work) && line >= first && line <= last)
    .map(([p]) => p);
  const timer = new LoopTimer(program, new Set(addresses));
  const window = {
    from: { addresses, arrival: 1 },
    to: Infinity,
    instructions: INSTRUCTIONS_WATCHED,
  };
  const watcher = new WindowWatcher(job.machine, window, (issue) => timer.add(issue));

  let status = job.run({ maxClocks: 0 });
  while (status.outcome === 'limit' && status.clocks < MOST_CLOCKS && !watcher.isOver) {
    status = watcher.run((limits) => job.run(limits), {
      pauseAfter: status.clocks + STRETCH_CLOCKS,
    });
    if (await isInterrupted()) {
      break;
    }
  }
  return mflopsOf(timer);
}

/** Counts the CPs in which any of the loop's instructions is waiting behind another, or at work. */
class LoopTimer {
  clocks = 0;
  flops = 0;

  private readonly program: Program;
  private readonly loop: ReadonlySet<number>;
  private isWithin = false;
  private countedUntil = 0;

  constructor(program: Program, loop: ReadonlySet<number>) {
    this.program = program;
    this.loop = loop;
  }

  add(issue: Issue): void {
    const wasWithin = this.isWithin;
    // A library routine has no lines, and belongs with whatever called it.
    this.isWithin = this.program.lines.has(issue.p) ? this.loop.has(issue.p) : wasWithin;
    if (this.isWithin) {
      const start = Math.max(this.countedUntil, wasWithin ? waitStart(issue) : issue.clock);
      this.clocks += Math.max(0, issue.end - start);
      this.countedUntil = Math.max(this.countedUntil, issue.end);
      this.flops += flopsOf(issue.instruction, issue.count);
    }
  }
}

/** By the law, n / r = (n + n½) / r∞, which is a straight line: least squares finds it. */
export function fitOf(points: readonly Point[]): LengthCurve['fit'] {
  const mean = (value: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const time = ({ length, mflops }: Point): number => length / mflops;
  const [meanLength, meanTime] = [mean(({ length }) => length), mean(time)];
  const slope =
    mean((point) => (point.length - meanLength) * (time(point) - meanTime)) /
    mean(({ length }) => (length - meanLength) ** 2);
  const halfLength = Math.max(0, meanTime / slope - meanLength);
  // With n½ far beyond every length, the slope is no more than noise.
  return slope > 0 && halfLength < 20 * meanLength
    ? { asymptote: 1 / slope, halfLength }
    : undefined;
}
