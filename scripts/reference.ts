/** The text of docs/instructions.md, from the instruction table. */
import { type EncodingName, ENCODINGS } from '../src/base/isa/forms.js';
import type { InstructionSpec, InstructionTable } from '../src/base/isa/spec.js';
import { ADDRESS } from '../src/base/isa/table/address.js';
import { CONTROL } from '../src/base/isa/table/control.js';
import { MEMORY } from '../src/base/isa/table/memory.js';
import { SCALAR } from '../src/base/isa/table/scalar.js';
import { VECTOR } from '../src/base/isa/table/vector.js';

const INTRODUCTION = `# Instructions

\`npm run reference\` makes this page from the table in \`src/base/isa/table/\`, which also drives the
assembler, the disassembler and both engines.

An instruction is one or two parcels of 16 bits. In a code, digits are octal; h, i, j and k are
3 bits each; m is a second parcel; x is ignored. Where two rows match, the earlier one counts.

As an operand, a zero designator names a constant and not a register: Ah and Aj are 0, Ak is 1, Sj is
0, and Sk is the sign bit (\`SB\`). In a form \`&\` is AND, \`!\` OR, \`\\\` XOR and \`#\` complement.

**CPs** is the time from issue until a scalar result can be used. For a vector instruction it is the
time of its unit: the first element is ready to chain 2 CPs later, and one follows in each CP.
[analysis.md](analysis.md) gives every cause of a wait.
`;

const SECTIONS: Record<string, InstructionTable> = {
  'Control and branches': CONTROL,
  'A and B registers': ADDRESS,
  'S and T registers': SCALAR,
  Memory: MEMORY,
  Vectors: VECTOR,
};

const OPTIONS = {
  vectorPopulation: 'vector population',
  programmableClock: 'programmable clock',
  monitorModeInterrupt: 'monitor mode interrupt',
};

function row(code: string, { forms, help, unit, time, option }: InstructionSpec): string {
  const spellings = forms.map(
    (form) => `\`${form.replace(/ jk=.*/, '').replace(/\{.+?\}/, 'exp')}\``,
  );
  const encoding = /\{(.+?)\}/.exec(forms.at(0) ?? '')?.[1] as EncodingName | undefined;
  const range =
    encoding && `exp is from ${ENCODINGS[encoding].least} to ${ENCODINGS[encoding].most}.`;
  const notes = [
    help,
    encoding === 'target' ? '' : range,
    option && `Needs the ${OPTIONS[option]} option.`,
  ];
  const cells = [
    code,
    spellings.join(', '),
    notes.filter(Boolean).join(' '),
    unit ?? '',
    time ?? '',
  ];
  return `| ${cells.join(' | ')} |`;
}

export function instructionReference(): string {
  const sections = Object.entries(SECTIONS).map(([title, table]) => [
    `## ${title}`,
    '',
    '| Code | CAL | Effect | Unit | CPs |',
    '|---|---|---|---|---|',
    ...Object.entries(table).map(([code, spec]) => row(code, spec)),
    '',
  ]);
  return [INTRODUCTION, ...sections.flat()].join('\n');
}
