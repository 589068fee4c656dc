/** How V8 should treat a build, which is short and spread over hundreds of functions. */
import { setFlagsFromString } from 'node:v8';

/**
 * With inlining, V8's optimizer takes as much processor time as the build itself, and much of its
 * code comes too late to be used. A simulation is the opposite case, so inlining is put back.
 */
export function building<Result>(work: () => Result): Result {
  setFlagsFromString('--no-turbo-inlining');
  try {
    return work();
  } finally {
    setFlagsFromString('--turbo-inlining');
  }
}
