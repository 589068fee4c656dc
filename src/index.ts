/** The library. Whatever is exported here is promised to users, so the list is kept short. */

export {
  Machine,
  type RestoreOptions,
  type RunOptions,
  type RunResult,
} from './machine/machine.js';
export type { Engine, MachineOptions } from './machine/options.js';
export type { Registers } from './cpu/registers.js';
export type { IssueEvent } from './cpu/interpreter.js';
export type { Hold, HoldCause } from './cpu/timing/holds.js';
export type { Device, Port } from './io/device.js';
export { FormatError } from './formats/words.js';

export { float } from './arithmetic/float.js';
export type { FloatResult } from './arithmetic/float-format.js';

export { assemble, type AssemblyResult } from './cal/assemble.js';
export type { AssemblyOptions } from './cal/options.js';
export { compile, type CompileResult } from './toolchain/fortran.js';
export type { FortranOptions } from './fortran/options.js';
export { formatVerdict, type LoopVerdict } from './fortran/vector/verdicts.js';
export { link, type LinkResult } from './linker/link.js';
export { BuildError } from './toolchain/build.js';
export { fortranLibrary } from './toolchain/linking.js';
export { loadProgram } from './cos/job.js';
export type { Program } from './formats/program.js';
export { type Diagnostic, formatDiagnostic } from './source/diagnostics.js';
export { runSource, type SourceRunOptions, type SourceRunResult } from './toolchain/run-source.js';
