/** The options of `cray1 run` that watch it: the timeline, the profile and the traces. */
import { type Command, InvalidArgumentError } from 'commander';
import type { Program } from '../../base/formats/program.js';
import { RequestError } from '../../base/source/request-error.js';
import { grouped } from '../../base/source/wording.js';
import type { Issue } from '../../hardware/cpu/timing/witness.js';
import type { RunOptions } from '../../hardware/machine/machine.js';
import { type Profile, Profiler } from '../../inspect/analysis/profile/profile.js';
import { profileText } from '../../inspect/analysis/profile/text.js';
import { SourceMap } from '../../inspect/analysis/source-map.js';
import { timelineSvg } from '../../inspect/analysis/timeline/svg.js';
import { timelineText } from '../../inspect/analysis/timeline/text.js';
import { type Row, rowOf } from '../../inspect/analysis/timeline/timeline.js';
import { JsonLinesTrace } from '../../inspect/analysis/traces/json-lines.js';
import { KonataTrace } from '../../inspect/analysis/traces/konata.js';
import type { Sink, Trace } from '../../inspect/analysis/traces/trace.js';
import { VcdTrace } from '../../inspect/analysis/traces/vcd.js';
import { type Window, WindowWatcher } from '../../inspect/analysis/window.js';
import type { Job, JobStatus } from '../../system/cos/job.js';
import { UsageError } from '../exit.js';
import { guard, PROGRAM_FILES, STANDARD_STREAM } from '../files/file-guard.js';
import { openOutput, type Output } from '../files/output-file.js';
import { styleOf, type Terminal } from '../host/terminal.js';
import { parseCount } from '../options.js';

/** In place of a picture's file: the timeline is drawn in text, with the report. */
const TERMINAL = '';
const USUAL_ROWS = 40;
const MOST_ROWS = 10_000;

export interface WatchFlags {
  profile?: boolean;
  timeline?: string;
  trace?: string;
  konata?: string;
  vcd?: string;
  from?: string;
  to?: number;
  count?: number;
}

export function withWatchOptions(command: Command): Command {
  return command
    .option('--profile', 'say where the clock periods went, and what to change')
    .option('--timeline [file.svg]', 'draw instructions against clock periods', parsePicture)
    .option('--trace <file>', 'write a line of JSON for each instruction')
    .option('--konata <file>', 'write a trace for the pipeline viewer Konata')
    .option('--vcd <file>', 'write a trace for a wave viewer')
    .option('--from <place>', 'draw or trace from a CP, LABEL, LABEL#3 or FILE:LINE')
    .option('--to <cp>', 'draw or trace up to this clock period', parseCount)
    .option('--count <n>', 'draw or trace this many instructions', parseCount);
}

/** `--timeline loop.cal` must not take the program for the picture. */
export function markBareTimeline(argv: readonly string[]): string[] {
  const isBare = (next = ''): boolean =>
    next !== STANDARD_STREAM && !/\.(svg|png|pdf|html?)$/i.test(next);
  return argv.map((word, n) =>
    word === '--timeline' && isBare(argv[n + 1]) ? `${word}=${TERMINAL}` : word,
  );
}

function parsePicture(path: string): string {
  if (path !== TERMINAL && path !== STANDARD_STREAM && !/\.svg$/i.test(path)) {
    throw new InvalidArgumentError('The picture is an SVG, so its name must end in .svg.');
  }
  return path;
}

function filesWritten({ timeline, trace, konata, vcd }: WatchFlags): (string | undefined)[] {
  return [timeline === TERMINAL ? undefined : timeline, trace, konata, vcd];
}

export function reserveTraces(flags: WatchFlags): void {
  const options = ['--timeline', '--trace', '--konata', '--vcd'];
  filesWritten(flags).forEach((path, n) => guard.reserve(path, options[n], PROGRAM_FILES));
}

export class Watch {
  private readonly job: Job;
  private readonly flags: WatchFlags;
  private readonly profiler: Profiler | undefined;
  private readonly watcher: WindowWatcher | undefined;
  private readonly files: Output[] = [];
  private readonly traces: Trace[] = [];
  private readonly picture: Sink | undefined;
  private readonly rows: Row[] = [];

  constructor(job: Job, program: Program, flags: WatchFlags, terminal: Terminal) {
    const { machine } = job;
    // That of a large program takes a while to make, and a plain run has no use for one.
    let made: SourceMap | undefined;
    const map = (): SourceMap => (made ??= new SourceMap(program));
    const window = windowOf(flags, map);
    this.job = job;
    this.flags = flags;
    this.profiler = flags.profile ? new Profiler(machine, map()) : undefined;

    const [picture, jsonLines, konata, vcd] = filesWritten(flags).map((path) =>
      this.open(path, terminal),
    );
    this.picture = picture;
    if (jsonLines) {
      const trace = new JsonLinesTrace(machine, jsonLines);
      job.onServed = (writes) => trace.addHostWrites(writes);
      this.traces.push(trace);
    }
    this.traces.push(
      ...(konata ? [new KonataTrace(map(), konata)] : []),
      ...(vcd ? [new VcdTrace(vcd)] : []),
    );
    this.watcher = window && new WindowWatcher(machine, window, (issue) => this.see(issue, map()));
  }

  run(limits: RunOptions): JobStatus {
    const { watcher, job } = this;
    return watcher ? watcher.run((options) => job.run(options), limits) : job.run(limits);
  }

  /** Shows or writes what was asked for. */
  finish({ clocks }: JobStatus, terminal: Terminal): Profile | undefined {
    const { rows, flags } = this;
    const style = styleOf(process.stderr);
    this.traces.forEach((trace) => trace.finish?.());

    if (this.watcher?.seen === 0) {
      const end = `the run ended in CP ${grouped(clocks)}`;
      terminal.message(`warning: no instruction issued in the part to be drawn or traced; ${end}`);
    }
    if (flags.timeline === TERMINAL && rows.length > 0) {
      terminal.message(`\n${timelineText(rows, style)}`);
    }
    this.picture?.(timelineSvg(rows));
    if (rows.length === mostRows(flags) && flags.count !== rows.length) {
      terminal.message(
        `\nThe timeline stops at ${grouped(rows.length)} instructions. See --from, --to and --count.`,
      );
    }
    this.files.forEach((file) => file.close());

    const profile = this.profiler?.finish(clocks);
    if (profile !== undefined) {
      terminal.message(`\n${profileText(profile, style.width)}`);
    }
    return profile;
  }

  private open(path: string | undefined, terminal: Terminal): Sink | undefined {
    const file = openOutput(path, terminal);
    if (file === undefined) {
      return undefined;
    }
    this.files.push(file);
    return (text) => file.write(text);
  }

  private see(issue: Issue, map: SourceMap): void {
    this.traces.forEach((trace) => trace.add(issue));
    if (this.flags.timeline !== undefined && this.rows.length < mostRows(this.flags)) {
      this.rows.push(rowOf(issue, map));
    }
  }
}

function mostRows({ to, count }: WatchFlags): number {
  return Math.min(MOST_ROWS, count ?? (to === undefined ? USUAL_ROWS : MOST_ROWS));
}

/** Undefined if nothing is to be drawn or traced. */
function windowOf(flags: WatchFlags, map: () => SourceMap): Window | undefined {
  const { timeline, trace, konata, vcd, from, to = Infinity, count = Infinity } = flags;
  const traces = (trace ?? konata ?? vcd) !== undefined;
  if (timeline === undefined && !traces) {
    if ((from ?? flags.to ?? flags.count) !== undefined) {
      throw new UsageError('--from, --to and --count need --timeline, --trace, --konata or --vcd');
    }
    return undefined;
  }
  const start = startOf(from ?? '0', map());
  if (count === 0 || (typeof start === 'number' && start > to)) {
    throw new UsageError('--from, --to and --count leave nothing to draw or trace');
  }
  return { from: start, to, instructions: traces ? count : mostRows(flags) };
}

function startOf(text: string, map: SourceMap): Window['from'] {
  const [, location = text, arrival = '1'] = /^(.+)#0*([1-9]\d{0,14})$/.exec(text) ?? [];
  try {
    const isClock = /^[\d,_.]+(e\+?\d+)?$/i.test(text);
    return isClock
      ? parseCount(text)
      : { addresses: map.locate(location), arrival: Number(arrival) };
  } catch (error) {
    const isUsers = error instanceof RequestError || error instanceof InvalidArgumentError;
    throw isUsers ? new UsageError(`--from ${text}: ${error.message}`) : error;
  }
}
