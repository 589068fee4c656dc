/**
 * A compiler writes the same instructions again and again. One that has no symbol gives the same
 * parcels wherever it stands, so it is matched only once; and if its whole line comes again, with no
 * label, the line is not even split into fields.
 */
import { PARCEL_BITS } from '../../../base/isa/address.js';
import type { Assembly } from '../assembly.js';
import type { Block } from '../module/block.js';
import { type Line, Text } from '../reading/line.js';
import type { Statement } from '../reading/statement.js';
import type { Match } from './match.js';

interface Code {
  width: number;
  bits: bigint;
}

interface KnownLine extends Code {
  operation: string;
  /** Where its result and operand fields are in the line. */
  start: number;
  end: number;
}

class Tables {
  /** By the result and operand fields. */
  readonly instructions = new Map<string, Code>();
  readonly lines = new Map<string, KnownLine>();
}

const MOST_KNOWN = 50_000;
const REGISTER_OR_NUMBER = /^([ASV][0-7]|[BT][0-7]{1,2}|-?\d*|O'\d+)$/i;

export class KnownLines {
  /** By the base of numbers. */
  private readonly known = { D: new Tables(), O: new Tables(), M: new Tables() };
  private readonly assembly: Assembly;

  constructor(assembly: Assembly) {
    this.assembly = assembly;
  }

  /** Assembles the line and returns true, if it is known and nothing has given it a new meaning. */
  recall(line: Line): boolean {
    const { definitions, listing } = this.assembly;
    const known = this.tables.lines.get(line.text);
    const block = known && this.readyBlock;
    if (known === undefined || block === undefined || listing.isWanted) {
      return false;
    }
    const { operation, start, end } = known;
    const { macros, synonyms, opdefs } = definitions;
    if (macros.has(operation) || synonyms.has(operation) || opdefs.length > 0) {
      return false;
    }
    block.lines.set(block.bit / PARCEL_BITS, this.assembly.spanOf(new Text(line, start, end)));
    block.append(known.width, known.bits);
    return true;
  }

  /** `fields` runs from the result through the operand. */
  codeOf(fields: string): Code | undefined {
    return this.tables.instructions.get(fields);
  }

  remember({ location, result, operand }: Statement, { width, bits }: Code): void {
    const { instructions, lines } = this.tables;
    if (instructions.size + lines.size >= MOST_KNOWN) {
      return;
    }
    const fields = result.through(operand);
    instructions.set(fields.value, { width, bits });
    if (location.isEmpty) {
      const { line, start, end } = fields;
      lines.set(line.text, { width, bits, operation: result.upper, start, end });
    }
  }

  /** The block being filled, if an instruction can simply be added to it. */
  private get readyBlock(): Block | undefined {
    const block = this.assembly.openModule?.block;
    const isReady = block?.takesValues && !block.isWrittenTwice && block.bit % PARCEL_BITS === 0;
    return isReady ? block : undefined;
  }

  private get tables(): Tables {
    const { bases } = this.assembly.definitions;
    return this.known[bases[bases.length - 1]];
  }
}

/** Whether it has only registers and numbers, and so need not wait for the end of the module. */
export function isSelfContained({ bindings }: Match): boolean {
  return bindings.every(({ expression }) => REGISTER_OR_NUMBER.test(expression.at.value));
}
