/** Puts a statement's registers and values into a form, if the form can hold them. */
import {
  DESIGNATOR_PLACES,
  type Designator,
  ENCODINGS,
  type EncodingName,
} from '../../isa/forms.js';
import type { Expression } from '../expressions/parser.js';
import { absolute, converted, isAbsolute, type Value } from '../expressions/value.js';
import type { Text } from '../line.js';
import { CalError } from '../problems.js';
import type { Match } from './match.js';

export interface Encoded {
  /** The first parcel, without the field below. */
  parcel: number;
  /** What goes in the instruction's last bits. */
  field?: { width: number; value: Value; at: Text };
}

/** The fields that the linker can add an address to. */
const RELOCATABLE: readonly EncodingName[] = ['jkm', 'address', 'target'];

export function encode(
  { form, bindings }: Match,
  valueOf: (expression: Expression) => Value,
): Encoded | undefined {
  const encoded: Encoded = { parcel: form.parcel };
  const numbers = new Map<Designator | undefined, bigint>([[undefined, 0n]]);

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
    const wanted = part.kind === 'number' ? BigInt(part.value) : numbers.get(part.designator);
    if (!isAbsolute(value) || (wanted !== undefined && value.number !== wanted)) {
      return undefined;
    }
    if (part.kind === 'register' && part.designator !== undefined) {
      const { mask, shift } = DESIGNATOR_PLACES[part.designator];
      if (value.number < 0 || value.number > mask) {
        throw new CalError(at, `there is no ${part.file} register number ${value.number}`);
      }
      numbers.set(part.designator, value.number);
      encoded.parcel |= Number(value.number) << shift;
    }
  }

  if (form.repeatsI) {
    const i = Number(numbers.get('i'));
    encoded.parcel |= (i << DESIGNATOR_PLACES.j.shift) | (i << DESIGNATOR_PLACES.k.shift);
  }
  return encoded;
}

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
  if (!isAbsolute(value)) {
    const fits = RELOCATABLE.includes(encoding) && value.number >= -most && value.number <= most;
    return fits ? value : undefined;
  }
  const fits = value.number >= least && value.number <= most;
  return fits ? absolute(store(Number(value.number)), value.attribute) : undefined;
}
