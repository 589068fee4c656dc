/** What the editor says of instructions: on hover, and as completions. It all comes from the table. */
import { octal } from '../../base/arithmetic/word.js';
import { formatParcelAddress } from '../../base/isa/address.js';
import { decode } from '../../base/isa/decode.js';
import { disassemble } from '../../base/isa/disassemble.js';
import type { InstructionSpec } from '../../base/isa/spec.js';
import { INSTRUCTIONS } from '../../base/isa/table.js';
import { CRAY_1 } from '../../base/model/model.js';
import { VECTOR_TRANSIT_TIME, VECTOR_UNIT_RECOVERY } from '../../base/model/times.js';
import { counted } from '../../base/source/wording.js';
import { PSEUDOS } from '../../toolchain/cal/pseudo/table.js';
import { INTRINSIC_NAMES } from '../../toolchain/fortran/front/intrinsics/check.js';
import { parcelsIn } from '../parcels.js';
import type { Built } from './building.js';

export interface InstructionHelp {
  text: string;
  meaning: string;
  /** As in `171ijk: 171312, at 203c`. */
  encoding: string;
  times: string;
}

export interface Vocabulary {
  /** Each spelling of each instruction, as `Vi` and `Vj+FVk`. */
  forms: { result: string; operand: string; meaning: string }[];
  pseudos: string[];
  intrinsics: string[];
}

/** The instructions that a line made. With errors elsewhere they have no addresses yet. */
export function helpOnLine(
  { program, modules }: Built,
  file: string,
  line: number,
): InstructionHelp[] {
  const blocks = program
    ? [{ lines: program.lines, read: parcelsIn((word) => program.words[word - program.origin]) }]
    : modules
        .flatMap((module) => module.blocks)
        .map(({ lines, words }) => ({ lines, read: parcelsIn((word) => words.get(word)) }));

  return blocks.flatMap(({ lines, read }) =>
    [...lines]
      .filter(([, span]) => span.file === file && span.line === line)
      .map(([p]) => helpOn(read(p), read(p + 1), program && formatParcelAddress(p))),
  );
}

function helpOn(parcel: number, m: number, address: string | undefined): InstructionHelp {
  const instruction = decode(parcel, CRAY_1);
  const parcels = [parcel, m].slice(0, instruction.parcels).map((bits) => octal(bits, 6));
  const place = address === undefined ? 'before linking' : `at ${address}`;
  return {
    text: disassemble(instruction, m),
    meaning: instruction.spec.help,
    encoding: `${instruction.code}: ${parcels.join(' ')}, ${place}`,
    times: timesOf(instruction.spec),
  };
}

function timesOf({ kind, unit, time = 0, result }: InstructionSpec): string {
  const slot = `the chain slot is ${time + VECTOR_TRANSIT_TIME} CPs after issue`;
  const ready = `the result is ready ${counted(time, 'CP')} after issue`;
  switch (kind) {
    case 'vector':
      return `The ${unit} unit takes ${time} CPs, and is busy for VL + ${VECTOR_UNIT_RECOVERY}; ${slot}.`;
    case 'mask test':
      return `The ${unit} unit tests an element each CP.`;
    case 'vector load':
      return `A word each CP, unless the stride meets a busy bank; ${slot}.`;
    case 'vector store':
      return 'A word each CP, unless the stride meets a busy bank. A store never chains.';
    case 'block load':
    case 'block store':
      return 'A word each CP. Nothing else issues until it has ended.';
    case 'jump':
    case 'jump to B':
    case 'conditional branch':
      return 'A jump is quickest within its own instruction buffer, and slowest when it needs a fetch.';
    case 'exit':
      return 'All issued work ends, and then there is an exchange.';
    default:
      if (result === undefined) {
        return 'It has no result to wait for.';
      }
      return unit ? `The ${unit} unit; ${ready}.` : `No functional unit; ${ready}.`;
  }
}

export function vocabulary(): Vocabulary {
  const forms = Object.values(INSTRUCTIONS).flatMap((spec) =>
    spec.forms.map((form) => {
      const [result, operand = ''] = form.replace(/\{.+?\}/, 'exp').split(' ');
      return { result, operand, meaning: spec.help };
    }),
  );
  return { forms, pseudos: [...PSEUDOS.keys()], intrinsics: [...INTRINSIC_NAMES] };
}
