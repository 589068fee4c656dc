/** Issue rules for the V registers, their units and the vector mask: reservations and chaining. */
import { type Instruction, V_REGISTER_NAMES } from '../../../base/isa/decode.js';
import { fullPace, streamTime } from '../../../base/model/pace.js';
import {
  LEAST_VECTOR_RESERVATION,
  MASK_READ_DELAY,
  MASK_WRITE_TIME,
  PAST,
  VECTOR_TRANSIT_TIME,
  VECTOR_UNIT_RECOVERY,
} from '../../../base/model/times.js';
import { reservationOf } from './reservations.js';
import type { IssueInputs, IssueState } from './rule.js';
import * as scalar from './scalar-rules.js';

/** 140-174. */
export function operation(state: IssueState, instruction: Instruction, inputs: IssueInputs): void {
  // The unit comes first, so that a wait put down to a register is one that another would save.
  scalar.waitForUnit(state, instruction.unit);
  // A chain slot does not help with the result register, even when that is also an operand.
  waitUntilIdle(state, instruction.i);
  const clocks = streamTime(inputs.count, fullPace(state.model));
  streamOperands(state, instruction, clocks);
  reserveResult(state, instruction, clocks);
}

/** 175. */
export function maskTest(state: IssueState, instruction: Instruction, inputs: IssueInputs): void {
  scalar.waitForUnit(state, instruction.unit);
  const clocks = streamTime(inputs.count, fullPace(state.model));
  streamOperands(state, instruction, clocks);
  state.reservations.maskReadable = state.wait.t + clocks + MASK_READ_DELAY;
}

/** 003. VM belongs to the vector logical unit. */
export function maskWrite(state: IssueState): void {
  const { wait, reservations } = state;
  scalar.waitForUnit(state, 'vector logical');
  reservations.unitFree[reservationOf('vector logical')] = wait.t + MASK_WRITE_TIME;
  reservations.maskReadable = wait.t + MASK_READ_DELAY;
}

/** 073. */
export function maskRead(state: IssueState, instruction: Instruction): void {
  state.wait.until(state.reservations.maskReadable, 'register', 'VM');
  scalar.operation(state, instruction);
}

/** 076, which never chains. */
export function elementRead(state: IssueState, instruction: Instruction): void {
  waitUntilIdle(state, instruction.j);
  scalar.operation(state, instruction);
}

/** 077. */
export function elementWrite(state: IssueState, { i }: Instruction): void {
  waitUntilIdle(state, i);
  state.reservations.vectorResult[i] = state.wait.t + 1;
  state.reservations.chainSlot[i] = PAST;
}

/** Waits until a V register is reserved neither as a result nor as an operand. */
export function waitUntilIdle({ wait, reservations }: IssueState, register: number): void {
  const idle = Math.max(reservations.vectorResult[register], reservations.vectorOperand[register]);
  wait.until(idle, 'register', V_REGISTER_NAMES[register]);
}

/** Reserves Vi until its elements have arrived, which takes `clocks` CPs from the first. */
export function reserveResult(state: IssueState, { i, time }: Instruction, clocks: number): void {
  const slot = state.wait.t + time + VECTOR_TRANSIT_TIME;
  state.reservations.chainSlot[i] = state.model.chaining === 'none' ? PAST : slot;
  state.reservations.vectorResult[i] = slot + Math.max(clocks, LEAST_VECTOR_RESERVATION);
}

export function reserveOperand(state: IssueState, register: number, clocks: number): void {
  const end = state.wait.t + Math.max(clocks, LEAST_VECTOR_RESERVATION);
  state.reservations.vectorOperand[register] = end;
}

/** Waits for the operand registers, and reserves them and the unit while the elements pass. */
function streamOperands(
  state: IssueState,
  { unit, vectorReads }: Instruction,
  clocks: number,
): void {
  waitForOperands(state, vectorReads);
  state.reservations.unitFree[reservationOf(unit)] = state.wait.t + clocks + VECTOR_UNIT_RECOVERY;
  for (const register of vectorReads) {
    reserveOperand(state, register, clocks);
  }
}

/** Waits until no other instruction is reading these V registers, and their elements can be had. */
export function waitForOperands(state: IssueState, vectorReads: readonly number[]): void {
  const { wait, reservations } = state;
  for (const register of vectorReads) {
    wait.until(reservations.vectorOperand[register], 'register', V_REGISTER_NAMES[register]);
  }

  // Waiting for one operand's slot can lose the other's, so go round until both agree.
  let before: number;
  do {
    before = wait.t;
    for (const register of vectorReads) {
      waitForElements(state, register);
    }
  } while (wait.t !== before);
}

/**
 * An operand that is still being written can be used in exactly one CP, its chain slot, when its
 * first element arrives. After that the instruction waits for the last element, unless chaining
 * is flexible.
 */
function waitForElements({ model, wait, reservations }: IssueState, register: number): void {
  const slot = reservations.chainSlot[register];
  const name = V_REGISTER_NAMES[register];
  if (wait.t <= slot || (model.chaining === 'flexible' && slot !== PAST)) {
    wait.until(slot, 'chain-slot', name);
  } else {
    const cause = slot === PAST ? 'register' : 'missed-chain-slot';
    wait.until(reservations.vectorResult[register], cause, name);
  }
}
