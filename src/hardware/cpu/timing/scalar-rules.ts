/** Issue rules for the A and S registers. */
import {
  FIRST_S_REGISTER,
  type Instruction,
  SCALAR_REGISTER_NAMES,
  type ScalarRegister,
} from '../../../base/isa/decode.js';
import type { Unit } from '../../../base/isa/spec.js';
import { BRANCH_TEST_TIME } from '../../../base/model/times.js';
import {
  reservationOf,
  RESERVED_UNITS,
  type Reservations,
  type ResultPath,
} from './reservations.js';
import type { IssueState } from './rule.js';

/** Every instruction waits for the A and S registers that it reads, and for the one it writes. */
export function waitForRegisters(state: IssueState, instruction: Instruction): void {
  for (const register of instruction.scalarReads) {
    waitForRegister(state, register, 0);
  }
  if (instruction.scalarResult !== undefined) {
    waitForRegister(state, instruction.scalarResult, 0);
  }
}

export function operation(state: IssueState, instruction: Instruction): void {
  // A scalar operation reserves no unit, but a vector one may have the floating-point unit.
  if (instruction.floating) {
    waitForUnit(state, instruction.unit);
  }
  const { scalarResult, time } = instruction;
  if (scalarResult !== undefined) {
    waitForResultPath(state, scalarResult, time);
    reserveResult(state.reservations, scalarResult, state.wait.t + time);
  }
}

export function conditionalBranch(state: IssueState, { scalarReads }: Instruction): void {
  waitForRegister(state, scalarReads[0], BRANCH_TEST_TIME);
  state.pipeline.branchNotTaken(state.wait.t);
}

export function waitForUnit({ wait, reservations }: IssueState, unit: Unit | undefined): void {
  const index = reservationOf(unit);
  wait.until(reservations.unitFree[index], 'unit', RESERVED_UNITS[index]);
}

export function waitForResultPath(state: IssueState, result: ScalarRegister, time: number): void {
  const { wait } = state;
  const path = pathTo(state.reservations, result);
  while (path.isBooked(wait.t + time)) {
    wait.until(wait.t + 1, 'result-path', path.name);
  }
}

export function reserveResult(
  reservations: Reservations,
  result: ScalarRegister,
  arrival: number,
): void {
  reservations.ready[result] = arrival;
  pathTo(reservations, result).book(arrival);
}

export function pathTo(reservations: Reservations, register: ScalarRegister): ResultPath {
  return register < FIRST_S_REGISTER ? reservations.pathA : reservations.pathS;
}

export function waitForRegister(state: IssueState, register: ScalarRegister, delay: number): void {
  const ready = state.reservations.ready[register];
  state.wait.until(ready + delay, 'register', SCALAR_REGISTER_NAMES[register]);
}
