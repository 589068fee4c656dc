/** How each cause of a wait is shown. It has a letter as well as a colour, for those who cannot tell the colours. */
import type { HoldCause } from '../../src/hardware/cpu/timing/holds.js';

export const CAUSE_LETTERS: Readonly<Record<HoldCause, string>> = {
  register: 'R',
  unit: 'U',
  'result-path': 'P',
  'chain-slot': 'C',
  'missed-chain-slot': 'X',
  bank: 'K',
  memory: 'M',
  branch: 'B',
  fetch: 'F',
  'second-parcel': '2',
  'block-transfer': 'T',
  exchange: 'E',
};

export function nameOf(cause: HoldCause): string {
  return cause.replaceAll('-', ' ');
}
