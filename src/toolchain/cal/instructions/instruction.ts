/**
 * Machine instructions. Several forms may share a shape, as `A1 5` and `A1 5000` do. The shortest
 * that holds the value is taken, but only if the value is already known: otherwise a later symbol
 * could change the instruction's length, and with it every label in between.
 */
import { readBits, writeBits } from '../../../base/formats/bit-fields.js';
import { PARCEL_BITS } from '../../../base/isa/address.js';
import { INSTRUCTIONS } from '../../../base/isa/table.js';
import type { Assembly } from '../assembly.js';
import type { Expression } from '../expressions/parser.js';
import { isPlain, type Value } from '../expressions/value.js';
import type { Block } from '../module/block.js';
import type { BitField, ModuleBuilder } from '../module/module.js';
import type { SymbolTable } from '../module/symbols.js';
import type { Statement } from '../reading/statement.js';
import { encode } from './encode.js';
import { isSelfContained } from './known.js';
import { type Match, matchForms } from './match.js';
import { misfit } from './misfit.js';
import { seemsToGoOn, warnOfPitfalls } from './pitfalls.js';
import { noSuchInstruction } from './suggest.js';
import { xMpInstruction } from './x-mp.js';

export function assembleInstruction(assembly: Assembly, statement: Statement): void {
  const { knownLines, listing, module } = assembly;
  module.block.align(PARCEL_BITS);
  assembly.defineLabel(statement, 'parcel');
  const block = assembly.blockForValues(statement);
  const fields = statement.result.through(statement.operand);
  const parcel = block.bit / PARCEL_BITS;

  const known = knownLines.codeOf(fields.value);
  if (known === undefined || block.isWrittenTwice || seemsToGoOn(statement)) {
    matchAndAssemble(assembly, statement, block);
  } else {
    listing.measure(block, 'instruction', () => block.append(known.width, known.bits));
    knownLines.remember(statement, known);
  }
  block.lines.set(parcel, assembly.spanOf(fields));
}

function matchAndAssemble(assembly: Assembly, statement: Statement, block: Block): void {
  const { module, listing } = assembly;
  const { matches, fault } = matchForms(assembly, statement);
  if (matches.length === 0) {
    throw xMpInstruction(statement) ?? fault ?? noSuchInstruction(assembly, statement);
  }

  const parcels = chooseLength(module.symbols, matches);
  const width = parcels * PARCEL_BITS;
  const isComplete = matches.every(isSelfContained) && !block.isWrittenTwice;
  const place = { block, bit: block.bit, width };
  listing.measure(block, 'instruction', () => block.advance(width));

  const fillIn = (): void => {
    const isExit = INSTRUCTIONS[matches[0].form.code].kind === 'exit';
    const advice = isExit ? 'If this is a comment, start it with a semicolon.' : undefined;
    const valueOf = (expression: Expression): Value => module.symbols.valueNow(expression, advice);
    const chosen = matches.find(
      (match) => match.form.parcels === parcels && write(module, place, match, valueOf),
    );
    if (chosen === undefined) {
      throw misfit(matches, statement, valueOf) ?? noSuchInstruction(assembly, statement);
    }
    const isSuspect = warnOfPitfalls(assembly.problems, statement, chosen);
    if (isComplete && !isSuspect) {
      const bits = readBits(block.words, place.bit, width);
      assembly.knownLines.remember(statement, { width, bits });
    }
  };
  if (isComplete) {
    fillIn();
  } else {
    module.defer(fillIn);
  }
}

function chooseLength(symbols: SymbolTable, matches: readonly Match[]): number {
  const short = matches.filter(({ form }) => form.parcels === 1);
  if (short.length === 0 || short.length === matches.length) {
    return matches[0].form.parcels;
  }
  const isKnown = ({ bindings }: Match): boolean =>
    bindings.every(({ expression }) => {
      const value = symbols.valueSoFar(expression);
      return value !== undefined && isPlain(value);
    });
  const fits = (match: Match): boolean =>
    isKnown(match) && encode(match, (expression) => symbols.valueNow(expression)) !== undefined;
  return short.some(fits) ? 1 : 2;
}

/** Writes the instruction and returns true, if the form can hold its values. */
function write(
  module: ModuleBuilder,
  { block, bit, width }: BitField,
  match: Match,
  valueOf: (expression: Expression) => Value,
): boolean {
  const encoded = encode(match, valueOf);
  if (encoded === undefined) {
    return false;
  }
  const { parcel, field } = encoded;
  writeBits(block.words, bit, width, BigInt(parcel) << BigInt(width - PARCEL_BITS));
  if (field !== undefined) {
    module.fill(
      { block, bit: bit + width - field.width, width: field.width },
      field.value,
      field.at,
    );
  }
  return true;
}
