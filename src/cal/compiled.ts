/**
 * A short way for the instructions of a compiler's CAL, of which there are ten for each line of
 * FORTRAN. In such CAL no line is continued or edited, no operation is redefined, numbers are
 * decimal, and every symbol is an address. So `JSM %L3` differs from `JSM %L7` only in its address
 * field, and a line that has been seen needs no more than a look-up. Other lines go the usual way.
 */
import { PARCEL_BITS } from '../isa/address.js';
import { type EncodingName, ENCODINGS } from '../isa/forms.js';
import type { Assembly } from './assembly.js';
import type { Block } from './block.js';
import type { Expression } from './expressions/parser.js';
import { relative, type Value } from './expressions/value.js';
import { encode, storedValue } from './instructions/encode.js';
import { type Code, place } from './instructions/known.js';
import { type Match, matchForms } from './instructions/match.js';
import { type Line, Text } from './line.js';
import { isRegister } from './names.js';
import { assembleLine } from './operations.js';
import type { OriginOf } from './options.js';
import { CalError } from './problems.js';
import { PSEUDOS } from './pseudo/table.js';
import { parseStatement } from './statement.js';

/** An instruction with zeros in its address field. */
interface Pattern extends Code {
  encoding: EncodingName;
}

/** The location, the blanks after it, the result, more blanks, and the operand. */
const FIELDS = /^(\S*)( +)(\S+)( *)([^\s;]*)/;
/** A name, perhaps with an offset, that is all of a field or comes before its comma. */
const ADDRESS = /^([A-Z$%@][\w$%@]*)(?:[+-]\d+)?(?=,|$)/;
const ANY_ADDRESS = relative('', 0, 'value');

export class CompiledLines {
  private readonly assembly: Assembly;
  private readonly originOf: OriginOf;
  /** By the result and operand fields, less the address. */
  private readonly patterns = new Map<string, Pattern | undefined>();

  constructor(assembly: Assembly, originOf: OriginOf) {
    this.assembly = assembly;
    this.originOf = originOf;
  }

  /** Returns false at the end of the file. */
  assembleSome(): boolean {
    const { assembly } = this;
    const block = assembly.knownLines.readyBlock;
    if (block !== undefined) {
      assembly.input.offer((text, number) => this.takeKnown(text, number, block));
    }
    const line = assembly.input.next();
    if (line !== undefined && !(block !== undefined && this.takeInstruction(line, block))) {
      assembleLine(assembly, line);
    }
    return line !== undefined;
  }

  private takeKnown(text: string, number: number, block: Block): boolean {
    const { knownLines, modules } = this.assembly;
    const code = knownLines.codeOfLine(text);
    if (code === undefined) {
      return text.startsWith('*');
    }
    place(code, block, this.originOf(number, modules.length));
    return true;
  }

  /** One that has an address, or else is known but for its label. */
  private takeInstruction(line: Line, block: Block): boolean {
    const fields = FIELDS.exec(line.text);
    if (fields === null || PSEUDOS.has(fields[3])) {
      return false;
    }
    const { 0: whole, 1: label, 2: gap, 3: result, 5: operand } = fields;
    const inResult = result.includes(',') ? addressIn(result) : 0;
    const inOperand = inResult > 0 ? 0 : addressIn(operand);
    if (inResult + inOperand === 0) {
      const text = whole.slice(label.length + gap.length);
      const code = label === '' ? undefined : this.assembly.knownLines.codeOf(text);
      return code !== undefined && this.put(line, label, code, block);
    }

    const start = inResult > 0 ? label.length + gap.length : whole.length - operand.length;
    const at = new Text(line, start, start + inResult + inOperand);
    const key = `${result.slice(inResult)} ${operand.slice(inOperand)}`;
    const pattern = this.patterns.get(key) ?? this.learn(key, at);
    if (pattern === undefined) {
      return false;
    }
    this.put(line, label, pattern, block);
    this.fillLater(block, pattern.encoding, this.assembly.expression(at));
    return true;
  }

  private put(line: Line, label: string, code: Code, block: Block): true {
    const { symbols, modules } = this.assembly;
    if (label !== '') {
      symbols.define(new Text(line, 0, label.length), '', block.location('parcel'));
    }
    place(code, block, this.originOf(line.source.number, modules.length));
    return true;
  }

  /** The address field is the last bits of the block so far. */
  private fillLater(block: Block, encoding: EncodingName, expression: Expression): void {
    const { module } = this.assembly;
    const { width } = ENCODINGS[encoding];
    const field = { block, bit: block.bit - width, width };
    module.defer(() => {
      const { at } = expression;
      const value = storedValue(encoding, module.symbols.valueNow(expression), at);
      if (value === undefined) {
        throw new CalError(at, `this instruction cannot hold the address ${at.value}`);
      }
      module.fill(field, value, at);
    });
  }

  private learn(key: string, at: Text): Pattern | undefined {
    const statement = parseStatement(at.line);
    const matches = statement ? matchForms(this.assembly, statement).matches : [];
    const pattern = matches.map((match) => this.patternOf(match, at)).find(Boolean);
    this.patterns.set(key, pattern);
    return pattern;
  }

  private patternOf(match: Match, at: Text): Pattern | undefined {
    const isAddress = (expression: Expression): boolean => expression.at.start === at.start;
    const valueOf = (expression: Expression): Value =>
      isAddress(expression) ? ANY_ADDRESS : this.assembly.valueNow(expression);
    const part = match.bindings.find(({ expression }) => isAddress(expression))?.part;
    const encoded = encode(match, valueOf);
    if (encoded === undefined || part?.kind !== 'expression') {
      return undefined;
    }
    const width = match.form.parcels * PARCEL_BITS;
    const bits = BigInt(encoded.parcel) << BigInt(width - PARCEL_BITS);
    return { width, bits, encoding: part.encoding };
  }
}

/** How many characters of the field are an address. */
function addressIn(field: string): number {
  const match = ADDRESS.exec(field);
  return match === null || isRegister(match[1]) ? 0 : match[0].length;
}
