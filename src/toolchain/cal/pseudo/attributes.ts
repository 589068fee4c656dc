/** What IFA can ask about an expression, and IFM about the machine. */
import { isCommon } from '../../../base/formats/object-module.js';
import { CRAY_1 } from '../../../base/model/model.js';
import { BLOCK_WORDS } from '../../../base/model/sizes.js';
import { SCALAR_LOAD_DELAY, SECONDS_PER_CLOCK } from '../../../base/model/times.js';
import type { Assembly } from '../assembly.js';
import { STRING_START } from '../expressions/constants.js';
import type { Expression, SymbolReference } from '../expressions/parser.js';
import { blocksOf, isAbsolute, isExternal, type Value } from '../expressions/value.js';
import type { Block } from '../module/block.js';
import type { Text } from '../reading/line.js';
import { isName, isRegister } from '../reading/names.js';

type AttributeTest = (assembly: Assembly, subject: Text) => boolean;

function ofValue(test: (value: Value) => boolean): AttributeTest {
  return (assembly, subject) => {
    const value = assembly.symbols.valueSoFar(assembly.expression(subject));
    return value !== undefined && test(value);
  };
}

/** ACK's macros ask whether a label is in code before they have come to it. */
function ofBlock(name: string, test: (block: Block) => boolean): [string, AttributeTest] {
  const attributeTest: AttributeTest = (assembly, subject) => {
    const expression = assembly.expression(subject);
    const answer = (): boolean | undefined => {
      const value = assembly.symbols.valueSoFar(expression);
      return value && blocksOf(value).some(test);
    };
    const question = [assembly.modules.length, assembly.qualifier, name, subject.upper].join(' ');
    return answer() ?? assembly.forwardReferences.ask(question, answer);
  };
  return [name, attributeTest];
}

function symbolsIn(expression: Expression): SymbolReference[] {
  switch (expression.kind) {
    case 'constant':
      return [];
    case 'symbol':
      return [expression];
    case 'prefix':
      return symbolsIn(expression.operand);
    case 'operation':
      return [...symbolsIn(expression.left), ...symbolsIn(expression.right)];
  }
}

const isImmobile = (value: Value): boolean => blocksOf(value).some(({ immobile }) => immobile);

export const ATTRIBUTE_TESTS: Readonly<Record<string, AttributeTest>> = {
  VAL: ofValue(({ attribute }) => attribute === 'value'),
  PA: ofValue(({ attribute }) => attribute === 'parcel'),
  WA: ofValue(({ attribute }) => attribute === 'word'),
  BA: ofValue(({ attribute }) => attribute === 'byte'),
  ABS: ofValue(isAbsolute),
  REL: ofValue((value) => !isAbsolute(value) && !isExternal(value) && !isImmobile(value)),
  EXT: ofValue(isExternal),
  IMM: ofValue(isImmobile),
  ...Object.fromEntries([
    ofBlock('COM', ({ type }) => type !== 'stack' && isCommon(type)),
    ofBlock('CODE', ({ type }) => type === 'code' || type === 'mixed'),
    ofBlock('DATA', (block) => block.type !== 'code' && block.takesValues),
    ...['MIXED', 'TASKCOM', 'DYNAMIC', 'STACK'].map((name) =>
      ofBlock(name, ({ type }) => type === name.toLowerCase()),
    ),
    ...['CM', 'EM', 'LM'].map((name) => ofBlock(name, ({ memory }) => memory === name)),
  ]),
  DEF: (assembly, subject) =>
    symbolsIn(assembly.expression(subject)).every((symbol) => assembly.symbols.isDefined(symbol)),
  SET: ({ symbols, qualifier }, { upper }) =>
    symbols.valueOfVariable({ name: upper, qualifiers: [qualifier, ''] }) !== undefined,
  REG: (_, { upper }) => isRegister(upper),
  SYM: (_, { upper }) => isName(upper) && !isRegister(upper),
  MIC: ({ definitions }, { upper }) => definitions.micros.has(upper),
  // Ours, not Cray's: the built-in macros use it to tell text from a register.
  STR: (_, { upper }) => STRING_START.test(upper),
};

/** What IFM can ask about: the largest CRAY-1, with its options. The names are recalled from CAL version 2. */
export const MACHINE_TRAITS: Readonly<Record<string, boolean | number>> = {
  VPOP: CRAY_1.vectorPopulation,
  PC: CRAY_1.programmableClock,
  VRECUR: true,
  AVL: false,
  BDM: false,
  CIGS: false,
  CORI: false,
  EMA: false,
  HPM: false,
  READVL: false,
  STATRG: false,
  BANKS: CRAY_1.banks,
  BANKBUSY: CRAY_1.bankCycle,
  CLOCKTIM: Math.round(SECONDS_PER_CLOCK * 1e12),
  IBUFSIZE: BLOCK_WORDS,
  MEMSIZE: CRAY_1.memoryWords,
  MEMSPEED: CRAY_1.load + SCALAR_LOAD_DELAY,
  NUMCLSTR: 0,
  NUMCPUS: 1,
};
