/** 000-017: exits, monitor functions, control registers and branches. */
import { ADDRESS_SIGN_BIT, SIGN_BIT } from '../../../base/arithmetic/word.js';
import type { ControlCode } from '../../../base/isa/table.js';
import { stopForExchange } from '../exchange.js';
import { Flag } from '../flags.js';
import type { Effect, Execution } from './execution.js';

const nothing: Effect = () => undefined;

/** An exit exchanges in every mode, even one that blocks its flag. */
function exit(flag: Flag): Effect {
  return (x) => {
    x.hardware.interrupts.schedule(flag, x.t + 1);
    stopForExchange(x.hardware, x.t + 1);
  };
}

/** In user mode a monitor function issues, and does nothing. */
function privileged(effect: Effect): Effect {
  return (x) => x.registers.monitorMode && effect(x);
}

/** The mode counts from the next CP, even for operations that are already in a unit. */
function setFloatingPointMode(x: Execution, mode: boolean): void {
  x.hardware.interrupts.senseThrough(x.t);
  x.registers.floatingPointMode = mode;
}

function branchIf(condition: (x: Execution) => boolean): Effect {
  return (x) => (x.target = condition(x) ? x.ijkm : undefined);
}

export const CONTROL_EFFECTS: Record<ControlCode, Effect> = {
  '000xxx': exit(Flag.errorExit),
  '001000': nothing,
  '0010jk': privileged((x) => x.hardware.io.start(x.Aj, x.Ak, x.t)),
  '0011jk': privileged((x) => x.hardware.io.setLimit(x.Aj, x.Ak, x.t)),
  '0012jx': privileged((x) => x.hardware.io.clear(x.Aj, x.t)),
  '0013jx': privileged((x) => (x.registers.exchangeAddress = (x.Aj >> 4) & 0xff)),
  '0014j0': privileged((x) => x.hardware.realTimeClock.load(x.Sj, x.t)),
  '0014j4': privileged((x) => x.hardware.programmableClock.setInterval(x.Sj, x.t)),
  '0014x5': privileged((x) => x.hardware.programmableClock.clearRequest(x.t)),
  '0014x6': privileged((x) => x.hardware.programmableClock.setEnabled(true, x.t)),
  '0014x7': privileged((x) => x.hardware.programmableClock.setEnabled(false, x.t)),
  '0014x1': nothing,
  '0015xx': nothing,
  '0020xk': (x) => (x.registers.vl = x.Ak),
  '0021xx': (x) => setFloatingPointMode(x, true),
  '0022xx': (x) => setFloatingPointMode(x, false),
  '0023xx': nothing,
  '003xjx': (x) => (x.registers.vm = x.Sj),
  '004xxx': exit(Flag.normalExit),

  '005xjk': (x) => (x.target = x.registers.b[x.jk]),
  '006ijkm': (x) => (x.target = x.ijkm),
  '007ijkm': (x) => {
    // P already points past this instruction.
    x.registers.b[0] = x.registers.p;
    x.target = x.ijkm;
  },
  '010ijkm': branchIf((x) => x.A0 === 0),
  '011ijkm': branchIf((x) => x.A0 !== 0),
  '012ijkm': branchIf((x) => x.A0 < ADDRESS_SIGN_BIT),
  '013ijkm': branchIf((x) => x.A0 >= ADDRESS_SIGN_BIT),
  '014ijkm': branchIf((x) => x.S0 === 0n),
  '015ijkm': branchIf((x) => x.S0 !== 0n),
  '016ijkm': branchIf((x) => x.S0 < SIGN_BIT),
  '017ijkm': branchIf((x) => x.S0 >= SIGN_BIT),
};
