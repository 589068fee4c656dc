/**
 * The CAL spellings of the instruction table, taken apart for the assembler and disassembler.
 *
 * A form is a result field and an operand field, as in `Si Si<{jk}`:
 *
 *     Ai, Bjk, ...   a register, whose number goes in that designator
 *     A0, S0         exactly that register
 *     {jk}, ...      an expression, stored as ENCODINGS says
 *     1, -1, 64      an expression that has exactly that value
 *     jk=77          as a third field: a value for designators that the form does not name
 *     jk=ii          as a third field: j and k are the same as i
 *
 * Other designators that the form does not name are zero.
 */
import { type Designators, displacementOf, jkmOf, targetOf } from './decode.js';
import { type Code, CODES, INSTRUCTIONS, lengthOf, patternOf } from './table.js';

export type RegisterFile = 'A' | 'B' | 'S' | 'T' | 'V';
export type Designator = keyof Designators;

/** Where each designator lies in the first parcel. */
export const DESIGNATOR_PLACES: Readonly<Record<Designator, { shift: number; mask: number }>> = {
  h: { shift: 9, mask: 0o7 },
  i: { shift: 6, mask: 0o7 },
  j: { shift: 3, mask: 0o7 },
  k: { shift: 0, mask: 0o7 },
  jk: { shift: 0, mask: 0o77 },
};

/** How an expression is stored in the last `width` bits of an instruction. */
export interface Encoding {
  width: number;
  least: number;
  most: number;
  encode: (value: number) => number;
  decode: (fields: Designators, m: number) => number;
}

const same = (value: number): number => value;

export const ENCODINGS = {
  jk: { width: 6, least: 0, most: 63, encode: same, decode: ({ jk }) => jk },
  '64-jk': { width: 6, least: 1, most: 64, encode: (n) => 64 - n, decode: ({ jk }) => 64 - jk },
  ijk: { width: 9, least: 0, most: 0o777, encode: same, decode: ({ i, jk }) => (i << 6) | jk },
  jkm: { width: 22, least: 0, most: 2 ** 22 - 1, encode: same, decode: jkmOf },
  '~jkm': {
    width: 22,
    least: -(2 ** 22),
    most: -1,
    encode: (value) => ~value,
    decode: (fields, m) => ~jkmOf(fields, m),
  },
  address: {
    width: 22,
    least: -(2 ** 21),
    most: 2 ** 21 - 1,
    encode: same,
    decode: displacementOf,
  },
  target: { width: 24, least: 0, most: 2 ** 24 - 1, encode: same, decode: targetOf },
} as const satisfies Record<string, Encoding>;

export type EncodingName = keyof typeof ENCODINGS;

export type FormPart =
  | { kind: 'text'; text: string }
  | { kind: 'register'; file: RegisterFile; designator: Designator | undefined }
  | { kind: 'number'; value: number }
  | { kind: 'expression'; encoding: EncodingName };

export interface Form {
  code: Code;
  parcels: 1 | 2;
  /** The first parcel, with zeros where registers and expressions go. */
  parcel: number;
  /** Whether j and k repeat i. */
  repeatsI: boolean;
  result: readonly FormPart[];
  operand: readonly FormPart[];
}

/** A minus sign belongs to a number only at the start of a field: `-1`, but not `Aj-1`. */
const PART = /\{.+?\}|[ABSTV](?:jk|[hijk0])|\d\.\d?|^-1|\d+|./g;

function parsePart(text: string): FormPart {
  if (text.startsWith('{')) {
    return { kind: 'expression', encoding: text.slice(1, -1) as EncodingName };
  }
  if (text.length > 1 && 'ABSTV'.includes(text[0])) {
    const designator = text[1] === '0' ? undefined : (text.slice(1) as Designator);
    return { kind: 'register', file: text[0] as RegisterFile, designator };
  }
  const isNumber = !text.includes('.') && !Number.isNaN(Number(text));
  return isNumber ? { kind: 'number', value: Number(text) } : { kind: 'text', text };
}

function parseField(text: string): FormPart[] {
  return (text.match(PART) ?? []).map(parsePart);
}

function parseForm(code: Code, text: string): Form {
  const [result, operand = '', setting = 'jk=0'] = text.split(' ');
  const repeatsI = setting === 'jk=ii';
  return {
    code,
    parcels: lengthOf(code),
    parcel: patternOf(code).bits | (repeatsI ? 0 : parseInt(setting.slice('jk='.length), 8)),
    repeatsI,
    result: parseField(result),
    operand: parseField(operand),
  };
}

export const FORMS: readonly Form[] = CODES.flatMap((code) =>
  INSTRUCTIONS[code].forms.map((text) => parseForm(code, text)),
);

export function partsOf(form: Form): FormPart[] {
  return [...form.result, ...form.operand];
}

export function registerName(file: RegisterFile, number: number): string {
  const digits = file === 'B' || file === 'T' ? 2 : 1;
  return file + number.toString(8).padStart(digits, '0');
}

/** Writes out a form, given the text of each register number and expression. */
export function spellForm(
  form: Form,
  registerNumber: (file: RegisterFile, designator: Designator) => number,
  expression: (encoding: EncodingName) => string,
): string {
  const spell = (part: FormPart): string => {
    switch (part.kind) {
      case 'text':
        return part.text;
      case 'number':
        return String(part.value);
      case 'expression':
        return expression(part.encoding);
      case 'register':
        return registerName(
          part.file,
          part.designator ? registerNumber(part.file, part.designator) : 0,
        );
    }
  };
  const fields = [form.result, form.operand].map((parts) => parts.map(spell).join(''));
  return fields.join(' ').trimEnd();
}
