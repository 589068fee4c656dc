/** How V8 should treat the command's work. */
import { setFlagsFromString } from 'node:v8';

/** Later versions may not have these flags, and would complain of them. */
const LAST_V8_TO_TUNE = 12;

/**
 * Translated code says which of its branches are rare, which makes it a sixth quicker. And it is to
 * be optimized only when it is hot indeed, or a large program keeps the optimizer from all else.
 */
export function tuneWebAssembly(): void {
  if (parseInt(process.versions.v8) <= LAST_V8_TO_TUNE) {
    setFlagsFromString('--experimental-wasm-branch-hinting --wasm-tiering-budget=12000000');
  }
}

/**
 * A build is short, and spread over hundreds of functions. With inlining, V8's optimizer takes as
 * much processor time as the build itself, and much of its code comes too late to be used. A
 * simulation is the opposite case, so inlining is put back.
 */
export function building<Result>(work: () => Result): Result {
  setFlagsFromString('--no-turbo-inlining');
  try {
    return work();
  } finally {
    setFlagsFromString('--turbo-inlining');
  }
}
