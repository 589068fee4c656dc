/** The registers and some of memory, to be read and changed. */
import { octal } from '../../base/arithmetic/word.js';
import { wordOf } from '../../base/isa/address.js';
import { RequestError } from '../../base/source/request-error.js';
import { setRegister } from '../../hardware/cpu/register-names.js';
import type { View } from '../../inspect/debugger/view.js';

export const WORDS_SHOWN = 32;

/** A word's address is counted from the base of the running program. */
export type Cell = { register: string } | { vector: number; element: number } | { address: number };

export interface Contents {
  files: Record<'A' | 'B', Uint32Array> & Record<'S' | 'T', BigUint64Array>;
  v: BigUint64Array[];
  vl: number;
  vm: bigint;
  p: number;
  memory: { address: number; word: bigint; label: string | undefined }[];
}

/** `address` is that of the first word to show. */
export function contentsOf(view: View, address: number): Contents {
  const { registers, memoryWords } = view.machine;
  const { a, b, s, t, v, vl, vm, p } = registers;
  const count = Math.min(WORDS_SHOWN, memoryWords - view.field.base - address);
  const labels = view.map.program.symbols.filter(
    ({ unit, value }) => unit === 'word' && value >= address && value < address + count,
  );
  return {
    files: { A: a.slice(), B: b.slice(), S: s.slice(), T: t.slice() },
    v: v.map((elements) => elements.slice()),
    vl,
    vm,
    p,
    memory: Array.from({ length: count }, (_, n) => ({
      address: address + n,
      word: view.read(address + n),
      label: labels.find(({ value }) => Number(value) === address + n)?.name,
    })),
  };
}

/** The address that an octal number or a name stands for. Throws a RequestError. */
export function addressOf(view: View, text: string): number {
  if (/^\d+$/.test(text) && !/^[0-7]+$/.test(text)) {
    throw new RequestError(`an address is octal, so ${text} would be ${octal(BigInt(text))}`);
  }
  const { unit, value } = /^\d+$/.test(text)
    ? { unit: 'word', value: BigInt(`0o${text}`) }
    : view.symbol(text);
  const address = unit === 'parcel' ? BigInt(wordOf(Number(value))) : value;
  view.absolute(address);
  return Number(address);
}

export function writeCell(view: View, cell: Cell, value: bigint): void {
  const { machine } = view;
  if ('register' in cell) {
    setRegister(machine.registers, cell.register, value);
  } else if ('vector' in cell) {
    machine.registers.v[cell.vector][cell.element] = value;
  } else {
    machine.write(view.absolute(cell.address), value);
  }
}
