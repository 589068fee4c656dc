/** Puts a statement's registers and values into a form, if the form can hold them. */
import {
  DESIGNATOR_PLACES,
  type Designator,
  ENCODINGS,
  type EncodingName,
} from '../../../base/isa/forms.js';
import type { Expression } from '../expressions/parser.js';
import { absolute, converted, isAbsolute, type Value } from '../expressions/value.js';
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import type { Match } from './match.js';

export interface Encoded {
  /** The first parcel, without the field below. */
  parcel: number;
  /** What goes in the instruction's last bits. */
  field: { width: number; value: Value; at: Text } | undefined;
}

/** The fields that the linker can add an address to. */
const RELOCATABLE: readonly EncodingName[] = ['jkm', 'address', 'target'];

export function encode(
  { form, bindings }: Match,
  valueOf: (expression: Expression) => Value,
): Encoded | undefined {
  const encoded: Encoded = { parcel: form.parcel, field: undefined };
  const numbers: Record<Designator, number | undefined> = {
    h: undefined,
    i: undefined,
    j: undefined,
    k: undefined,
    jk: undefined,
  };

  for (const { part, expression } of bindings) {
    const { at } = expression;
    const value = valueOf(expression);
    if (part.kind === 'expression') {
      const stored = storedValue(part.encoding, value, at);
      if (stored === undefined) {
        return undefined;
      }
      encoded.field = { width: ENCODINGS[part.encoding].width, value: stored, at };
      continue;
    }

    // A form can ask for one number, for register 0, or for the same register twice.
    const number = Number(value.number);
    const wanted =
      part.kind === 'number' ? part.value : part.designator ? numbers[part.designator] : 0;
    if (!isAbsolute(value) || (wanted !== undefined && number !== wanted)) {
      return undefined;
    }
    if (part.kind === 'register' && part.designator !== undefined) {
      const { mask, shift } = DESIGNATOR_PLACES[part.designator];
      if (number < 0 || number > mask) {
        throw new CalError(at, `there is no ${part.file} register number ${value.number}`);
      }
      numbers[part.designator] = number;
      encoded.parcel |= number << shift;
    }
  }

  if (form.repeatsI) {
    const i = numbers.i ?? 0;
    encoded.parcel |= (i << DESIGNATOR_PLACES.j.shift) | (i << DESIGNATOR_PLACES.k.shift);
  }
  return encoded;
}

/** Undefined if the field cannot hold it. */
function storedValue(encoding: EncodingName, written: Value, at: Text): Value | undefined {
  if (encoding === 'address' && (written.attribute === 'parcel' || written.attribute === 'byte')) {
    const advice = 'Label the data on a CON, DATA or BSS line, or convert the address with W.';
    throw new CalError(
      at,
      `${at.value} is a ${written.attribute} address, and memory is addressed by word`,
      advice,
    );
  }
  const value = encoding === 'target' ? converted(written, 'parcel') : written;
  const { least, most, encode: store } = ENCODINGS[encoding];
  const number = Number(value.number);
  if (!isAbsolute(value)) {
    const fits = RELOCATABLE.includes(encoding) && number >= -most && number <= most;
    return fits ? value : undefined;
  }
  return number >= least && number <= most ? absolute(store(number), value.attribute) : undefined;
}
