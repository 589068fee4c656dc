/** How V8 should treat the command's work. */
import { setFlagsFromString } from 'node:v8';

/** Later versions may not have these flags, and would complain of them. */
const LAST_V8_TO_TUNE = 12;
const LAST_V8_WITH_PASSES = 13;

/**
 * Translated code says which of its branches are rare, which makes it a sixth quicker. And it is to
 * be optimized only when it is hot indeed, or a large program keeps the optimizer from all else.
 */
export function tuneWebAssembly(): void {
  if (parseInt(process.versions.v8) <= LAST_V8_TO_TUNE) {
    setFlagsFromString('--experimental-wasm-branch-hinting --wasm-tiering-budget=12000000');
  }
}

/** The parts of V8's optimizer that take more time in a build than they give back. */
const SLOW_PASSES = [
  'turbo-inlining',
  'turbo-inline-array-builtins',
  'turbo-loop-peeling',
  'turbo-escape',
];

/** Node 20's V8 counts the bytecode that a function runs against this. Later ones count in other ways. */
const BUDGET = { v8: '11.3.', usual: 67_584, building: 120_000 };

/**
 * A build is short, and spread over hundreds of functions. Left alone, V8's optimizer takes as much
 * processor time as the build itself, and much of its code comes too late to be used. So it is to
 * do less to each function, and to take up only the hotter ones. A simulation is the opposite case.
 */
export function building<Result>(work: () => Result): Result {
  tuneOptimizer('--no-', BUDGET.building);
  try {
    return work();
  } finally {
    tuneOptimizer('--', BUDGET.usual);
  }
}

function tuneOptimizer(prefix: '--' | '--no-', budget: number): void {
  if (parseInt(process.versions.v8) <= LAST_V8_WITH_PASSES) {
    SLOW_PASSES.forEach((pass) => setFlagsFromString(prefix + pass));
  }
  if (process.versions.v8.startsWith(BUDGET.v8)) {
    setFlagsFromString(`--interrupt-budget=${budget}`);
  }
}
