/** Matches each of a compiler's forms against the instruction table once, and keeps what it finds. */
import { PARCEL_BITS } from '../../../base/isa/address.js';
import { DESIGNATOR_PLACES, type EncodingName } from '../../../base/isa/forms.js';
import type { Assembly } from '../assembly.js';
import type { Expression } from '../expressions/parser.js';
import { relative, type Value } from '../expressions/value.js';
import { encode } from '../instructions/encode.js';
import { type Match, matchForms } from '../instructions/match.js';
import { lineAlone } from '../reading/line.js';
import { parseStatement } from '../reading/statement.js';
import { type CompiledInstruction, type Register, REGISTERS, textOf } from './instruction.js';

export interface Pattern {
  parcels: number;
  /** The first parcel and any second one, with zeros in the gaps. */
  parcel: number;
  m: number;
  /** What each register's number is multiplied by, to put it in its place. */
  result: number;
  first: number;
  second: number;
  /** How the instruction's address is encoded, if it has one. */
  encoding: EncodingName | undefined;
}

const SAMPLE_SYMBOL = '%SAMPLE';
const SAMPLE_ADDRESS = relative(SAMPLE_SYMBOL, 0, 'value');

export class Patterns {
  private readonly assembly: Assembly;
  /** By form, and then by the files of its registers. */
  private readonly known = new Map<string, (Pattern | undefined)[]>();

  constructor(assembly: Assembly) {
    this.assembly = assembly;
  }

  of(instruction: CompiledInstruction): Pattern {
    const { form, result, first, second } = instruction;
    let byFiles = this.known.get(form);
    if (byFiles === undefined) {
      byFiles = [];
      this.known.set(form, byFiles);
    }
    const files =
      (result?.fileNumber ?? 0) + 4 * (first?.fileNumber ?? 0) + 16 * (second?.fileNumber ?? 0);
    return (byFiles[files] ??= this.learn(sampleOf(instruction)));
  }

  /** As for any other line, the shortest form that holds the values is taken. */
  private learn(sample: CompiledInstruction): Pattern {
    const text = textOf(sample);
    const statement = parseStatement(lineAlone(` ${text}`));
    const matches = statement ? matchForms(this.assembly, statement).matches : [];
    for (const match of matches.sort((a, b) => a.form.parcels - b.form.parcels)) {
      const pattern = this.patternOf(match, sample);
      if (pattern !== undefined) {
        return pattern;
      }
    }
    throw new Error(`There is no instruction ${text}`);
  }

  private patternOf(match: Match, sample: CompiledInstruction): Pattern | undefined {
    const valueOf = (expression: Expression): Value =>
      isSample(expression) ? SAMPLE_ADDRESS : this.assembly.valueNow(expression);
    const encoded = encode(match, valueOf);
    if (encoded === undefined) {
      return undefined;
    }
    const { parcels } = match.form;
    const number = Number(encoded.field?.value.number ?? 0);
    const registers = [sample.result, sample.first, sample.second];
    const weights = registers.map((register) => weightOf(register, match));
    const inGaps = registers.reduce((sum, each, n) => sum + (each?.number ?? 0) * weights[n], 0);
    const address = match.bindings.find(({ expression }) => isSample(expression))?.part;
    return {
      parcels,
      parcel: encoded.parcel - inGaps + (parcels === 1 ? number : number >> PARCEL_BITS),
      m: number % 2 ** PARCEL_BITS,
      result: weights[0],
      first: weights[1],
      second: weights[2],
      encoding: address?.kind === 'expression' ? address.encoding : undefined,
    };
  }
}

/** Each of its gaps has something by which it can be told in the match. */
function sampleOf(instruction: CompiledInstruction): CompiledInstruction {
  const { result, first, second } = instruction;
  return {
    ...instruction,
    result: result && REGISTERS[result.file][1],
    first: first && REGISTERS[first.file][2],
    second: second && REGISTERS[second.file][3],
    symbol: SAMPLE_SYMBOL,
    offset: 0,
    jk: 0,
  };
}

function isSample({ at }: Expression): boolean {
  return at.value === SAMPLE_SYMBOL;
}

/** Zero if the form does not name the register. */
function weightOf(register: Register | undefined, { bindings }: Match): number {
  const name = register && `${register.file}${register.number}`;
  const part = bindings.find(({ expression }) => expression.at.value === name)?.part;
  const designator = part?.kind === 'register' ? part.designator : undefined;
  return designator === undefined ? 0 : 1 << DESIGNATOR_PLACES[designator].shift;
}
