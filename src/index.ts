/** The library. Whatever is exported here is promised to users, so the list is kept short. */

export {
  Machine,
  type RestoreOptions,
  type RunOptions,
  type RunResult,
} from './hardware/machine/machine.js';
export type { Engine, MachineOptions } from './hardware/machine/options.js';
export type { Registers } from './hardware/cpu/registers.js';
export type { IssueEvent } from './hardware/cpu/interpreter.js';
export type { Hold, HoldCause } from './hardware/cpu/timing/holds.js';
export type { Device, Port } from './hardware/io/device.js';
export { FormatError } from './base/formats/words.js';

export { float } from './base/arithmetic/float.js';
export type { FloatResult } from './base/arithmetic/float-format.js';

export { assemble, type AssemblyResult } from './toolchain/cal/assemble.js';
export type { AssemblyOptions } from './toolchain/cal/options.js';
export { compile, type CompileResult } from './toolchain/driver/fortran.js';
export type { FortranOptions } from './toolchain/fortran/options.js';
export { formatVerdict, type LoopVerdict } from './toolchain/fortran/vector/verdicts.js';
export { link, type LinkResult } from './toolchain/linker/link.js';
export { BuildError } from './toolchain/driver/build.js';
export { fortranLibrary } from './toolchain/driver/linking.js';
export { loadProgram } from './system/cos/job.js';
export type { Program } from './base/formats/program.js';
export { type Diagnostic, formatDiagnostic } from './base/source/diagnostics.js';
export { runSource, type SourceRunOptions, type SourceRunResult } from './system/run-source.js';
