/** What an instruction has just written, read back from the registers and from memory. */
import { ADDRESS_MASK, type Word } from '../../base/arithmetic/word.js';
import type { WordAddress } from '../../base/isa/address.js';
import {
  displacementOf,
  type Fetched,
  type Instruction,
  SCALAR_REGISTER_NAMES,
  V_REGISTER_NAMES,
} from '../../base/isa/decode.js';
import { registerName } from '../../base/isa/forms.js';
import { BLOCK_COUNT_MASK } from './execute/execution.js';
import type { Hardware } from './hardware.js';
import { registerValue } from './register-names.js';
import type { Issue } from './timing/witness.js';

/** A 24-bit register's value is a number. An address is absolute. */
export type Write =
  | { register: string; element?: number; value: Word | number }
  | { address: WordAddress; value: Word };

const range = (count: number): number[] => Array.from({ length: count }, (_, n) => n);

/** The registers that an instruction writes, if a block load has so many words. */
export function registersWritten(instruction: Instruction, words = BLOCK_COUNT_MASK): string[] {
  const { code, kind, scalarResult, spec, i, jk } = instruction;
  if (scalarResult !== undefined) {
    return [SCALAR_REGISTER_NAMES[scalarResult]];
  }
  if (spec.result === 'Vi') {
    return [V_REGISTER_NAMES[i]];
  }
  if (kind === 'mask test' || kind === 'mask write') {
    return ['VM'];
  }
  if (kind === 'block load') {
    const file = code === '034ijk' ? 'B' : 'T';
    return range(Math.min(words, 64)).map((n) => registerName(file, (jk + n) % 64));
  }
  const others: Partial<Record<typeof code, string>> = {
    '0020xk': 'VL',
    '007ijkm': 'B00',
    '025ijk': registerName('B', jk),
    '075ijk': registerName('T', jk),
  };
  return [others[code] ?? []].flat();
}

export function writesOf(issue: Issue, hardware: Hardware): Write[] {
  const { instruction, count } = issue;
  const { registers, field, memory } = hardware;
  const Ak = instruction.k === 0 ? 1 : registers.a[instruction.k];

  if (instruction.spec.result === 'Vi') {
    const register = V_REGISTER_NAMES[instruction.i];
    const elements = instruction.kind === 'element write' ? [Ak % 64] : range(count);
    return elements.map((element) => ({
      register,
      element,
      value: registers.v[instruction.i][element],
    }));
  }
  const stored = addressesStored(issue, count, Ak, registers.a)
    .map((address) => address & ADDRESS_MASK)
    .filter((address) => field.holdsWord(address))
    .map((address) => field.absoluteWord(address));
  return [
    ...registersWritten(instruction, count).map((register) => ({
      register,
      value: registerValue(registers, register),
    })),
    ...Array.from(new Set(stored), (address) => ({ address, value: memory.read(address) })),
  ];
}

/** A store changes no A register, so its addresses can be worked out afterwards. */
function addressesStored(
  { instruction, m }: Fetched,
  count: number,
  Ak: number,
  a: Uint32Array,
): WordAddress[] {
  const { kind, h, scalarResult } = instruction;
  if (kind === 'scalar reference' && scalarResult === undefined) {
    return [(h === 0 ? 0 : a[h]) + displacementOf(instruction, m)];
  }
  if (kind === 'block store' || kind === 'vector store') {
    return range(count).map((n) => a[0] + n * (kind === 'vector store' ? Ak : 1));
  }
  return [];
}
