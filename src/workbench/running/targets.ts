/** The two things that the page can run: a job, and the whole system under its monitor. */
import type { Program } from '../../base/formats/program.js';
import { MemoryPack } from '../../hardware/io/disk/dd19.js';
import { Profiler } from '../../inspect/analysis/profile/profile.js';
import { SourceMap } from '../../inspect/analysis/source-map.js';
import type { Target } from '../../inspect/debugger/target.js';
import { cosName } from '../../system/cos/control-statement.js';
import { Job } from '../../system/cos/job.js';
import { ComputerSystem } from '../../system/installation/computer-system.js';
import { bootImageOf, deckOf } from '../../system/installation/images.js';
import { exampleJobs, monitorProgram } from '../../system/installation/monitor.js';
import type { Order } from '../editor/building.js';
import { datasetStoreOf, type FileChange, withoutExtension } from '../storage/folder.js';

/** The monitor's name for the editor's program. */
const OWN_JOB = 'MINE';

export interface TargetHooks {
  isReplaying: () => boolean;
  print: (line: string) => void;
  onFile: (change: FileChange) => void;
  /** A line; undefined at the end of the input; false if the user would rather stop. */
  read: () => Promise<string | undefined | false>;
}

export interface PageTarget extends Target {
  profiler?: Profiler;
  /** The datasets that a job looked for and did not find. */
  missing?: ReadonlySet<string>;
}

/** Throws ProgramTooLarge or BadStatement. */
export function jobTarget(order: Order, program: Program, hooks: TargetHooks): PageTarget {
  const { work, files, executable, input, calendar } = order;
  const { isReplaying } = hooks;
  const print = (line: string): unknown => isReplaying() || hooks.print(line);
  const job = new Job(
    program,
    { print, log: print },
    {
      ...work.settings,
      args: work.settings.args.match(/(?:'[^']*'|\S)+/g) ?? [],
      verb: cosName(withoutExtension(executable ?? work.title)),
      store: datasetStoreOf(files, input, (change) => isReplaying() || hooks.onFile(change)),
      start: calendar,
    },
  );
  const profiler = new Profiler(job.machine, new SourceMap(program));

  return {
    machine: job.machine,
    programs: [program],
    profiler,
    missing: job.catalog.missing,
    job,
    run(options) {
      profiler.mute(isReplaying());
      return job.run(options);
    },
    async supplyInput() {
      const line = await hooks.read();
      if (line === undefined) {
        job.catalog.input.end();
      } else if (line !== false) {
        job.catalog.input.add(line);
      }
      return line !== false;
    },
  };
}

/** The example jobs go on a scratch disk. So does the editor's, unless it is FORTRAN, whose I/O the monitor does not serve. */
export function systemTarget(
  { work }: Order,
  program: Program | undefined,
  hooks: TargetHooks,
): PageTarget {
  const display = (line: string): unknown => hooks.isReplaying() || hooks.print(line);
  const { memoryWords, banks } = work.settings;
  const system = new ComputerSystem(
    { memoryWords, banks, controllers: [[new MemoryPack()]], hasFrontEnd: false },
    { display, print: (line, job) => display(`${job}: ${line}`) },
  );
  const monitor = monitorProgram();
  const own = program && work.language === 'cal' ? [{ name: OWN_JOB, program }] : [];
  const jobs = [...own, ...exampleJobs()];
  system.machine.deadStart(bootImageOf(monitor));
  jobs.forEach((job) => system.mcu.readCards(deckOf(job.name, job.program), 'store'));

  return {
    machine: system.machine,
    programs: [monitor, ...jobs.map((job) => job.program)],
    run: (options) => system.run(options),
    console: { type: (line) => system.mcu.type(line), isIdle: () => system.isIdle },
  };
}
