/** 000-017: exits, monitor functions, control registers and branches. */
import type { InstructionSpec, InstructionTable } from '../spec.js';

/** Every 001 waits for these, even where it does nothing. */
const MONITOR = { reads: ['Aj', 'Sj', 'Ak'] } as const;
const CLOCK = { ...MONITOR, option: 'programmableClock' } as const;

function branch(name: string, register: 'A0' | 'S0', condition: string): InstructionSpec {
  return {
    help: `Jump if ${register} is ${condition}.`,
    forms: [`${name} {target}`],
    kind: 'conditional branch',
    reads: [register],
  };
}

export const CONTROL = {
  '000xxx': { help: 'Error exit.', forms: ['ERR', 'ERR {ijk}'], kind: 'exit' },
  '001000': { ...MONITOR, help: 'Does nothing, in any mode.', forms: ['PASS'] },
  '0010jk': {
    ...MONITOR,
    help: 'Set the current address of channel Aj to Ak and start it (monitor mode).',
    forms: ['CA,Aj Ak'],
  },
  '0011jk': {
    ...MONITOR,
    help: 'Set the limit address of channel Aj to Ak (monitor mode).',
    forms: ['CL,Aj Ak'],
  },
  '0012jx': {
    ...MONITOR,
    help: 'Clear the interrupt and error flags of channel Aj (monitor mode).',
    forms: ['CI,Aj'],
  },
  '0013jx': { ...MONITOR, help: 'Set the exchange address (monitor mode).', forms: ['XA Aj'] },
  '0014j4': { ...CLOCK, help: 'Set the clock interval (monitor mode).', forms: ['PCI Sj'] },
  '0014x5': { ...CLOCK, help: 'Clear the clock interrupt (monitor mode).', forms: ['CCI'] },
  '0014x6': { ...CLOCK, help: 'Enable the clock interrupt (monitor mode).', forms: ['ECI'] },
  '0014x7': { ...CLOCK, help: 'Disable the clock interrupt (monitor mode).', forms: ['DCI'] },
  '0014x1': { ...CLOCK, help: 'Does nothing.', forms: [], alsoDecodes: ['0014x2', '0014x3'] },
  '0014j0': {
    ...MONITOR,
    help: 'Set the real-time clock (monitor mode).',
    forms: ['RT Sj'],
    alsoDecodes: ['0014jx'],
  },
  '0015xx': { ...MONITOR, help: 'Does nothing.', forms: [], alsoDecodes: ['0016xx', '0017xx'] },
  '0020xk': { help: 'Set the vector length.', forms: ['VL Ak', 'VL 1'], reads: ['Ak'] },
  '0021xx': { help: 'Enable floating-point interrupts.', forms: ['EFI'] },
  '0022xx': { help: 'Disable floating-point interrupts.', forms: ['DFI'] },
  '0023xx': { help: 'Does nothing.', forms: [], alsoDecodes: ['002xxx'] },
  '003xjx': {
    help: 'Set the vector mask.',
    forms: ['VM Sj', 'VM 0'],
    kind: 'mask write',
    reads: ['Sj'],
  },
  '004xxx': { help: 'Normal exit.', forms: ['EX', 'EX {ijk}'], kind: 'exit' },
  '005xjk': { help: 'Jump to the address in Bjk.', forms: ['J Bjk'], kind: 'jump to B' },
  '006ijkm': { help: 'Jump.', forms: ['J {target}'], kind: 'jump' },
  '007ijkm': {
    help: 'Return jump: save the return address in B00, and jump.',
    forms: ['R {target}'],
    kind: 'jump',
  },
  '010ijkm': branch('JAZ', 'A0', 'zero'),
  '011ijkm': branch('JAN', 'A0', 'not zero'),
  '012ijkm': branch('JAP', 'A0', 'positive or zero'),
  '013ijkm': branch('JAM', 'A0', 'negative'),
  '014ijkm': branch('JSZ', 'S0', 'zero'),
  '015ijkm': branch('JSN', 'S0', 'not zero'),
  '016ijkm': branch('JSP', 'S0', 'positive or zero'),
  '017ijkm': branch('JSM', 'S0', 'negative'),
} satisfies InstructionTable;
