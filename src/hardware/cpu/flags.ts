/** The nine flags of the F register, and which of them each mode lets set (HR-0004 section 3). */

export const Flag = {
  programmableClock: 0o400,
  mcu: 0o200,
  floatingPointError: 0o100,
  operandRange: 0o040,
  programRange: 0o020,
  memoryError: 0o010,
  io: 0o004,
  errorExit: 0o002,
  normalExit: 0o001,
} as const;

export type Flag = (typeof Flag)[keyof typeof Flag];

export const F_MASK = 0o777;

const MONITOR_MODE_1_FLAGS = Flag.memoryError;
const MONITOR_MODE_2_FLAGS =
  Flag.memoryError |
  Flag.floatingPointError |
  Flag.operandRange |
  Flag.programRange |
  Flag.errorExit;

export function allowedFlags(modes: {
  monitorMode: boolean;
  interruptMonitorMode: boolean;
}): number {
  if (!modes.monitorMode) {
    return F_MASK;
  }
  return modes.interruptMonitorMode ? MONITOR_MODE_2_FLAGS : MONITOR_MODE_1_FLAGS;
}
