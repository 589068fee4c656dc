/** The monitor, and the example jobs that come with it, from their sources. */
import forever from '../../../examples/jobs/forever.cal?raw';
import primes from '../../../examples/jobs/primes.cal?raw';
import roots from '../../../examples/jobs/roots.cal?raw';
import stray from '../../../examples/jobs/stray.cal?raw';
import hello from '../../../examples/hello.cal?raw';
import calls from '../../../guest/monitor/calls.cal?raw';
import channels from '../../../guest/monitor/channels.cal?raw';
import commands from '../../../guest/monitor/commands.cal?raw';
import definitions from '../../../guest/monitor/definitions.cal?raw';
import disk from '../../../guest/monitor/disk.cal?raw';
import floating from '../../../guest/monitor/floating.cal?raw';
import jobs from '../../../guest/monitor/jobs.cal?raw';
import kernel from '../../../guest/monitor/kernel.cal?raw';
import monitor from '../../../guest/monitor/monitor.cal?raw';
import text from '../../../guest/monitor/text.cal?raw';
import { assemble } from '../../toolchain/cal/assemble.js';
import type { AssemblyOptions } from '../../toolchain/cal/options.js';
import type { Program } from '../../base/formats/program.js';
import { link } from '../../toolchain/linker/link.js';
import { hasErrors } from '../../base/source/diagnostics.js';
import type { SourceFile } from '../../base/source/text.js';
import type { NamedProgram } from './images.js';

const PARTS: Readonly<Record<string, string>> = {
  definitions,
  kernel,
  jobs,
  calls,
  channels,
  commands,
  disk,
  text,
  floating,
};

export function monitorProgram(): Program {
  const include = (name: string): SourceFile => ({ name, text: PARTS[name.replace('.cal', '')] });
  return programOf(monitor, 'monitor.cal', { include });
}

export function exampleJobs(): NamedProgram[] {
  return Object.entries({ hello, primes, roots, stray, forever }).map(([name, source]) => ({
    name,
    program: programOf(source, `${name}.cal`),
  }));
}

function programOf(source: string, name: string, options?: AssemblyOptions): Program {
  const { modules, diagnostics } = assemble(source, name, options);
  const { program } = link(modules);
  if (hasErrors(diagnostics) || program === undefined) {
    throw new Error(`${name} does not build`);
  }
  return program;
}
