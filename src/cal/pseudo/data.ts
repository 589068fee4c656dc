/** Pseudo-instructions that make data, reserve space or move the counters. */
import { WORD_BITS } from '../../arithmetic/word.js';
import { LARGEST_PROGRAM } from '../../formats/program.js';
import { PARCEL_BITS } from '../../isa/address.js';
import type { Assembly, Pseudo } from '../assembly.js';
import { scanCharacters } from '../expressions/constants.js';
import { asWordAddress, isAbsolute } from '../expressions/value.js';
import type { Text } from '../line.js';
import { CalError } from '../problems.js';
import { Scanner } from '../scanner.js';
import type { Statement } from '../statement.js';
import { itemsOf } from './operands.js';

/** Each item is tried on its own, so that one line can report several errors. */
function eachItem(
  assembly: Assembly,
  statement: Statement,
  usage: string,
  append: (item: Text) => void,
): void {
  const { block } = assembly;
  if (!statement.location.isEmpty) {
    block.align(WORD_BITS);
    assembly.defineLabel(statement, 'word');
  }
  if (block.type === 'common' && block.name === '') {
    throw new CalError(statement.result, 'blank common can only be reserved, with BSS');
  }
  for (const item of itemsOf(statement, usage)) {
    assembly.problems.attempt(() => append(item));
  }
}

/** Memory starts as zeros, so BSS and BSSZ come to the same. */
const reserve: Pseudo = (assembly, statement) => {
  const { block } = assembly;
  block.alignCode();
  assembly.defineLabel(statement, 'word');
  const [count] = itemsOf(statement, '[count]');
  block.advance(count ? assembly.count(count, LARGEST_PROGRAM, false) * WORD_BITS : 0);
};

/** The operand of ORG or LOC: a word address in the current block, or an absolute one. */
function counterSetting(
  assembly: Assembly,
  statement: Statement,
): { bit: number; absolute: boolean } {
  const [text] = itemsOf(statement, 'address');
  assembly.block.alignCode();
  const address = asWordAddress(assembly.valueNow(assembly.expression(text)));
  const inBlock = address.bases.size === 1 && address.bases.get(assembly.block) === 1;
  if (
    !(inBlock || isAbsolute(address)) ||
    address.number < 0 ||
    address.number >= LARGEST_PROGRAM
  ) {
    throw new CalError(text, `${text.value} is not an address in this block`);
  }
  return { bit: Number(address.number) * WORD_BITS, absolute: !inBlock };
}

/** Moves on to the given bit of this word or parcel, or of the next if that bit has passed. */
function moveToBit(unitBits: number): Pseudo {
  return (assembly, statement) => {
    const { block } = assembly;
    const bit = assembly.count(itemsOf(statement, 'bit')[0], unitBits);
    const distance = bit - (block.bit % unitBits);
    block.append(distance < 0 ? distance + unitBits : distance, 0n);
  };
}

export const DATA_PSEUDOS: Record<string, Pseudo> = {
  CON(assembly, statement) {
    assembly.block.align(WORD_BITS);
    eachItem(assembly, statement, 'value[,value...]', (item) =>
      assembly.module.appendField(WORD_BITS, assembly.expression(item)),
    );
  },

  DATA(assembly, statement) {
    eachItem(assembly, statement, 'item[,item...]', (item) => {
      const scanner = new Scanner(item);
      const characters = scanCharacters(scanner, assembly.countRadix);
      if (characters !== undefined && scanner.atEnd) {
        assembly.module.appendString(characters);
      } else {
        assembly.module.appendField(WORD_BITS, assembly.expression(item));
      }
    });
  },

  VWD(assembly, statement) {
    eachItem(assembly, statement, 'width/value[,width/value...]', (item) => {
      const slash = item.value.indexOf('/');
      if (slash < 0) {
        throw new CalError(item, 'a field is written width/value');
      }
      const width = assembly.count(item.slice(0, slash), WORD_BITS);
      assembly.module.appendField(width, assembly.expression(item.slice(slash + 1), { width }));
    });
  },

  BSS: reserve,
  BSSZ: reserve,
  BITW: moveToBit(WORD_BITS),
  BITP: moveToBit(PARCEL_BITS),

  ORG(assembly, statement) {
    assembly.block.setOrigin(counterSetting(assembly, statement).bit);
  },

  LOC(assembly, statement) {
    const { bit, absolute } = counterSetting(assembly, statement);
    assembly.block.setLocation(bit, absolute);
  },
};
