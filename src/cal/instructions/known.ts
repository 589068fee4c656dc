/**
 * A compiler writes the same lines again and again. One that has no label and no symbol gives the
 * same parcels wherever it stands, so it is parsed only once.
 */
import { PARCEL_BITS } from '../../isa/address.js';
import type { Assembly } from '../assembly.js';
import { type Line, Text } from '../line.js';
import type { Statement } from '../statement.js';
import type { Match } from './match.js';

interface Known {
  operation: string;
  width: number;
  bits: bigint;
  /** Where its result and operand fields are in the line. */
  start: number;
  end: number;
}

const MOST_KNOWN = 50_000;
const REGISTER_OR_NUMBER = /^([ABSTV][0-7]{1,2}|-?\d*|O'\d+)$/i;

export class KnownLines {
  /** By the base of numbers, and then by text. */
  private readonly known = {
    D: new Map<string, Known>(),
    O: new Map<string, Known>(),
    M: new Map<string, Known>(),
  };

  private readonly assembly: Assembly;

  constructor(assembly: Assembly) {
    this.assembly = assembly;
  }

  /** Assembles the line and returns true, if it is known and nothing has given it a new meaning. */
  recall(line: Line): boolean {
    const { definitions, openModule, options } = this.assembly;
    const known = this.table.get(line.text);
    if (known === undefined || openModule === undefined || options.listing === true) {
      return false;
    }
    const { operation, width, bits, start, end } = known;
    const { macros, synonyms, opdefs } = definitions;
    const { block } = openModule;
    const isRedefined = macros.has(operation) || synonyms.has(operation) || opdefs.length > 0;
    if (isRedefined || !block.takesValues || block.hasMovedBack || block.bit % PARCEL_BITS !== 0) {
      return false;
    }
    block.lines.set(block.bit / PARCEL_BITS, new Text(line, start, end).span);
    block.append(width, bits);
    return true;
  }

  remember({ location, result, operand }: Statement, width: number, bits: bigint): void {
    const { table } = this;
    if (location.isEmpty && table.size < MOST_KNOWN) {
      const operation = result.upper;
      table.set(result.line.text, {
        operation,
        width,
        bits,
        start: result.start,
        end: operand.end,
      });
    }
  }

  private get table(): Map<string, Known> {
    return this.known[this.assembly.definitions.bases.at(-1) ?? 'D'];
  }
}

/** Whether it has only registers and numbers, and so need not wait for the end of the module. */
export function isSelfContained({ bindings }: Match): boolean {
  return bindings.every(({ expression }) => REGISTER_OR_NUMBER.test(expression.at.value));
}
