/** Issue rules for memory. A CRAY-1's has one port, and banks that take a request every four CPs. */
import { FIRST_S_REGISTER, type Instruction } from '../../../base/isa/decode.js';
import { fullPace, streamTime } from '../../../base/model/pace.js';
import {
  BLOCK_LOAD_TIMES,
  BLOCK_STORE_TIMES,
  type BlockTransferTimes,
  PAST,
  SCALAR_REFERENCE_INTERVAL,
  VECTOR_LOAD_RECOVERY,
  VECTOR_STORE_RECOVERY,
} from '../../../base/model/times.js';
import type { IssueInputs, IssueState } from './rule.js';
import * as scalar from './scalar-rules.js';
import * as vector from './vector-rules.js';

/**
 * 100-137. A bank conflict does not hold the reference that meets it: it delays that reference's
 * access, and so holds the next one (inferred).
 */
export function scalarReference(
  state: IssueState,
  { scalarResult, time }: Instruction,
  { bank }: IssueInputs,
): void {
  const { wait, reservations } = state;
  wait.until(reservations.memoryFree, 'memory');
  wait.until(reservations.nextScalarReference, 'bank');
  if (scalarResult !== undefined) {
    scalar.waitForResultPath(state, scalarResult, time);
  }

  state.traffic.settleBefore(wait.t);
  let access = Math.max(wait.t, reservations.bankFree[bank]);
  if (scalarResult !== undefined) {
    // A delayed load can run into the result of an earlier reciprocal.
    while (scalar.pathTo(reservations, scalarResult).isBooked(access + time)) {
      access++;
    }
    scalar.reserveResult(reservations, scalarResult, access + time);
  }
  reservations.occupyBank(bank, access);
  reservations.nextScalarReference = access + SCALAR_REFERENCE_INTERVAL;
}

/** 034 waits for all eight A registers, and 036 for all eight S registers (inferred). */
export function blockLoad(state: IssueState, { code }: Instruction, inputs: IssueInputs): void {
  const first = code === '036ijk' ? FIRST_S_REGISTER : 0;
  for (let register = first; register < first + 8; register++) {
    scalar.waitForRegister(state, register, 0);
  }
  blockTransfer(state, inputs.count, BLOCK_LOAD_TIMES);
}

/** 035 and 037. */
export function blockStore(state: IssueState, _: Instruction, inputs: IssueInputs): void {
  blockTransfer(state, inputs.count, BLOCK_STORE_TIMES);
}

/** 176. Elements that come more slowly than a unit takes them cannot feed a chain. */
export function vectorLoad(
  state: IssueState,
  instruction: Instruction,
  { count, pace }: IssueInputs,
): void {
  const clocks = streamTime(count, pace);
  waitForMemory(state, state.reservations.portFree);
  vector.waitUntilIdle(state, instruction.i);
  state.reservations.holdPort(startTransfer(state, clocks + VECTOR_LOAD_RECOVERY));

  vector.reserveResult(state, instruction, clocks);
  if (pace > fullPace(state.model)) {
    state.reservations.chainSlot[instruction.i] = PAST;
  }
}

/** 177, which on a CRAY-1 never chains. */
export function vectorStore(
  state: IssueState,
  { j }: Instruction,
  { count, pace }: IssueInputs,
): void {
  const clocks = streamTime(count, pace);
  waitForMemory(state, state.reservations.portFree);
  if (state.model.chaining === 'flexible') {
    vector.waitForOperands(state, [j]);
  } else {
    vector.waitUntilIdle(state, j);
  }
  state.reservations.holdPort(startTransfer(state, clocks + VECTOR_STORE_RECOVERY));
  vector.reserveOperand(state, j, clocks);
}

function blockTransfer(state: IssueState, words: number, times: BlockTransferTimes): void {
  waitForMemory(state, state.reservations.memoryFree);
  state.reservations.holdMemory(startTransfer(state, times.memory + words));
  state.pipeline.holdIssue(state.wait.t, words === 0 ? times.issueWhenEmpty : times.issue + words);
}

/** `portsFree` is the CP in which the transfer can have the ports that it needs. It needs every bank too. */
function waitForMemory({ wait, reservations }: IssueState, portsFree: number): void {
  wait.until(portsFree, 'memory');
  wait.until(reservations.banksQuiet, 'bank');
}

/** Waits for a CP in which the channels leave memory alone. Returns the CP in which the transfer ends. */
function startTransfer({ wait, reservations, traffic }: IssueState, clocks: number): number {
  wait.until(reservations.banksIdle(wait.t, traffic), 'bank', 'I/O');
  while (traffic.isOwedTurn) {
    wait.until(reservations.memoryIdle(wait.t + 1, traffic), 'memory', 'I/O');
  }
  const end = wait.t + clocks;
  reservations.transferEnd = Math.max(reservations.transferEnd, end);
  return end;
}
