/** An instruction as CAL text, in its most specific spelling: 030102 is `A1 A2`, not `A1 A0+A2`. */
import { octal, populationCount } from '../arithmetic/word.js';
import { PARCEL_BITS } from './address.js';
import { type Instruction, jkmOf } from './decode.js';
import {
  DESIGNATOR_PLACES,
  type EncodingName,
  ENCODINGS,
  type Form,
  FORMS,
  partsOf,
  spellForm,
} from './forms.js';
import { type Code, patternOf } from './table.js';

const chosenForms = new WeakMap<Instruction, Form | undefined>();

function formOf(instruction: Instruction): Form | undefined {
  if (!chosenForms.has(instruction)) {
    chosenForms.set(instruction, bestForm(instruction));
  }
  return chosenForms.get(instruction);
}

/** `m` is the second parcel, if the instruction has one. `constant` is written in place of its number. */
export function disassemble(instruction: Instruction, m = 0, constant?: string): string {
  const form = formOf(instruction);
  if (form === undefined) {
    return `VWD 16/O'${octal(instruction.parcel, 6)}`;
  }
  return spellForm(
    form,
    (_, designator) => instruction[designator],
    (encoding) => constant ?? spellValue(encoding, ENCODINGS[encoding].decode(instruction, m)),
  );
}

/** By code: the constants up to which the assembler would choose an instruction of one parcel. */
const SHORT_CONSTANTS: Readonly<Partial<Record<Code, number>>> = {
  '020ijkm': 63,
  '021ijkm': 0,
  '040ijkm': 1,
  '041ijkm': 0,
};

/**
 * Whether its text assembles to these very bits. It does not if bits that the machine ignores are
 * set, or if the assembler has a better way to do the same. `m` is undefined for a symbol.
 */
export function isSpeltExactly(instruction: Instruction, m: number | undefined): boolean {
  const { parcel, code, i } = instruction;
  const form = formOf(instruction);
  const isShort = m !== undefined && jkmOf(instruction, m) <= (SHORT_CONSTANTS[code] ?? -1);
  const isShiftIntoS0 = (code === '054ijk' || code === '055ijk') && i === 0;
  return (
    form !== undefined &&
    (parcel & ~variableBits(form)) === form.parcel &&
    !isShort &&
    !isShiftIntoS0
  );
}

/** Addresses are octal, as in a listing; counts and constants are decimal. */
function spellValue(encoding: EncodingName, value: number): string {
  const isAddress = encoding === 'address' || encoding === 'target';
  return isAddress && value > 7 ? `O'${octal(value)}` : String(value);
}

function bestForm({ code, parcel }: Instruction): Form | undefined {
  const candidates = FORMS.filter((form) => form.code === code && !form.repeatsI);
  // Bits that no form can spell are ones that the machine ignores.
  const spellable = candidates.reduce((bits, form) => bits | variableBits(form), 0);
  const significant = spellable & ~patternOf(code).mask;
  const freedom = (form: Form): number => populationCount(BigInt(variableBits(form)));

  return candidates
    .filter((form) => ((parcel ^ form.parcel) & significant & ~variableBits(form)) === 0)
    .sort((a, b) => freedom(a) - freedom(b))
    .at(0);
}

/** The bits of the first parcel that a form's registers and expression fill. */
function variableBits(form: Form): number {
  let bits = 0;
  for (const part of partsOf(form)) {
    if (part.kind === 'register' && part.designator) {
      const { mask, shift } = DESIGNATOR_PLACES[part.designator];
      bits |= mask << shift;
    } else if (part.kind === 'expression') {
      bits |= 2 ** (ENCODINGS[part.encoding].width - PARCEL_BITS * (form.parcels - 1)) - 1;
    }
  }
  return bits;
}
