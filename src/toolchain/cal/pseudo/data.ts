/** Pseudo-instructions that make data, reserve space or move the counters. */
import { WORD_BITS } from '../../../base/arithmetic/word.js';
import { LARGEST_PROGRAM } from '../../../base/formats/program.js';
import { PARCEL_BITS } from '../../../base/isa/address.js';
import { BLOCK_WORDS } from '../../../base/model/sizes.js';
import type { Assembly, Pseudo } from '../assembly.js';
import { scanCharacters } from '../expressions/constants.js';
import { converted, isAbsolute } from '../expressions/value.js';
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import { Scanner } from '../reading/scanner.js';
import type { Statement } from '../reading/statement.js';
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
  assembly.listing.measure(assembly.blockForValues(statement), 'data', () => {
    for (const item of itemsOf(statement, usage)) {
      assembly.problems.attempt(() => append(item));
    }
  });
}

/** Memory starts as zeros, so BSS and BSSZ come to the same. */
const reserve: Pseudo = (assembly, statement) => {
  const { block } = assembly;
  block.alignCode();
  assembly.defineLabel(statement, 'word');
  const [count] = itemsOf(statement, '[count]');
  const words = count ? assembly.count(count, LARGEST_PROGRAM, false) : 0;
  assembly.listing.measure(block, 'space', () => block.advance(words * WORD_BITS));
};

/** The operand of ORG or LOC. */
function counterSetting(
  assembly: Assembly,
  statement: Statement,
): { bit: number; absolute: boolean } {
  const [text] = itemsOf(statement, 'address');
  assembly.block.alignCode();
  return addressInBlock(assembly, text);
}

/** A word address in the current block, or an absolute one. */
function addressInBlock(assembly: Assembly, text: Text): { bit: number; absolute: boolean } {
  const address = converted(assembly.valueNow(assembly.expression(text)), 'word');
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

/** Cray left this to the loader. Here the copies are made once the words have their values. */
const replicate: Pseudo = (assembly, statement) => {
  const { module } = assembly;
  const block = assembly.blockForValues(statement);
  const items = itemsOf(statement, 'copies[,address][,step][,words]').map((item) =>
    item.isEmpty ? undefined : item,
  );
  const [copies = 0, words = 1, step = words] = [items[0], items[3], items[2]].map(
    (item) => item && assembly.count(item, LARGEST_PROGRAM),
  );
  block.align(WORD_BITS);
  const first = items[1]
    ? addressInBlock(assembly, items[1]).bit / WORD_BITS
    : block.bit / WORD_BITS - words;
  const end = first + copies * step + words;
  if (first < 0 || step < words || words === 0 || end > LARGEST_PROGRAM) {
    throw new CalError(
      statement.operand,
      'the copies must not overlap, and must lie within memory',
    );
  }

  block.length = Math.max(block.length, end);
  block.isWrittenTwice = true;
  module.defer(() => {
    const isCopied = (bit: number): boolean =>
      bit >= first * WORD_BITS && bit < (first + words) * WORD_BITS;
    const fixups = module.fixups.filter((fixup) => fixup.block === block && isCopied(fixup.bit));
    for (let distance = step; distance <= copies * step; distance += step) {
      for (let word = first; word < first + words; word++) {
        block.words.set(word + distance, block.words.get(word) ?? 0n);
      }
      fixups.forEach((fixup) =>
        module.addFixup({ ...fixup, bit: fixup.bit + distance * WORD_BITS }),
      );
    }
  });
};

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
      assembly.module.appendItem(
        characters !== undefined && scanner.atEnd ? characters : assembly.expression(item),
      );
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
  REP: replicate,
  BITW: moveToBit(WORD_BITS),
  BITP: moveToBit(PARCEL_BITS),

  ALIGN(assembly, statement) {
    const { block } = assembly;
    block.aligned = true;
    block.alignCode(BLOCK_WORDS);
    assembly.listing.measure(block, 'space', () => assembly.defineLabel(statement, 'parcel'));
  },

  ORG(assembly, statement) {
    assembly.block.setOrigin(counterSetting(assembly, statement).bit);
  },

  LOC(assembly, statement) {
    const { bit, absolute } = counterSetting(assembly, statement);
    assembly.block.setLocation(bit, absolute);
  },
};
