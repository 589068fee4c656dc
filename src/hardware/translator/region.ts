/** A region: the code around a hot instruction, with its loops, that becomes one function. */
import type { ParcelAddress } from '../../base/isa/address.js';
import { type Fetched, targetOf } from '../../base/isa/decode.js';
import type { Field } from '../cpu/field.js';
import type { Traps } from '../cpu/traps.js';
import { addressAfter, type Run, type RunBuilder } from './run.js';
import { ENTRY_INDEX_BITS } from './workspace.js';

/** Small enough for a run's index to fit an entry, and for the host to optimize quickly. */
export const MOST_INSTRUCTIONS = 1 << ENTRY_INDEX_BITS;

/** What translated code takes for granted about the program that runs it. */
export interface Context {
  readonly field: Field;
  readonly monitorMode: boolean;
  /** Whether loads look out for damaged words. All code is forgotten when a word is damaged. */
  readonly checksLoads?: boolean;
  readonly traps?: Traps;
  /** Whether each use of the timing memo is counted, for a profile. */
  readonly counts?: boolean;
}

export function contextKey({ field, monitorMode }: Context): bigint {
  return (BigInt(field.base) << 32n) | BigInt(2 * field.length + Number(monitorMode));
}

export interface Region {
  readonly context: Context;
  /** Its place in the table of functions, which is never zero. */
  readonly slot: number;
  /** In order of address. */
  readonly runs: readonly Run[];
}

/** The instruction at an address, or undefined if a new region should leave it alone. */
export type Reader = (p: ParcelAddress) => Fetched | undefined;

/** Whether a run can go on past the instruction. 072 needs its run's timing, so it comes last. */
function continuesRun({ instruction: { kind, code } }: Fetched): boolean {
  return kind !== 'jump' && kind !== 'jump to B' && code !== '072ixx';
}

/** Undefined unless the instruction itself says where it may jump. */
export function branchTargetOf({ instruction, m }: Fetched): ParcelAddress | undefined {
  const branches = instruction.kind === 'jump' || instruction.kind === 'conditional branch';
  return branches ? targetOf(instruction, m) : undefined;
}

/** Where execution can go from an instruction, other than on along its run. */
function successorsOf(fetched: Fetched): ParcelAddress[] {
  const { code } = fetched.instruction;
  const target = branchTargetOf(fetched);
  const goesOn = code === '007ijkm' || code === '072ixx';
  return [...(target === undefined ? [] : [target]), ...(goesOn ? [addressAfter(fetched)] : [])];
}

/** Follows the code from `start`, nearest first, and cuts it into runs numbered from `firstId`. */
export function findRuns(
  start: ParcelAddress,
  read: Reader,
  newRun: () => RunBuilder,
  firstId: number,
): Run[] {
  const code = new Map<ParcelAddress, Fetched>();
  // A loop over a Set also visits what is added during the loop.
  const heads = new Set([start]);

  for (const head of heads) {
    let p: ParcelAddress | undefined = head;
    while (p !== undefined && !code.has(p) && code.size < MOST_INSTRUCTIONS) {
      const fetched = read(p);
      if (fetched !== undefined) {
        code.set(p, fetched);
        successorsOf(fetched).forEach((successor) => heads.add(successor));
      }
      p = fetched && continuesRun(fetched) ? addressAfter(fetched) : undefined;
    }
    if (p !== undefined) {
      heads.add(p);
    }
  }

  const runs: Run[] = [];
  for (const head of heads) {
    if (code.has(head)) {
      runs.push(cutRun(head, code, heads, newRun()).finish(firstId + runs.length));
    }
  }
  return runs.sort((a, b) => a.steps[0].p - b.steps[0].p);
}

function cutRun(
  head: ParcelAddress,
  code: ReadonlyMap<ParcelAddress, Fetched>,
  heads: Set<ParcelAddress>,
  run: RunBuilder,
): RunBuilder {
  let fetched = code.get(head);
  while (fetched !== undefined) {
    if (!run.add(fetched)) {
      heads.add(fetched.p);
      break;
    }
    const next = addressAfter(fetched);
    fetched = continuesRun(fetched) && !heads.has(next) ? code.get(next) : undefined;
  }
  return run;
}
