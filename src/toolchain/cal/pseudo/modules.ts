/** Pseudo-instructions for modules, their blocks, and the names that they share. */
import { LARGEST_PROGRAM } from '../../../base/formats/program.js';
import type { Assembly, Pseudo } from '../assembly.js';
import type { Expression } from '../expressions/parser.js';
import type { SectionType } from '../module/block.js';
import { LITERALS } from '../module/module.js';
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import { requireName, requireSymbolName } from '../reading/names.js';
import { itemsOf, oneOf, pushOrPop, textOperand } from './operands.js';

const SECTION_TYPES: Readonly<Record<string, SectionType>> = {
  MIXED: 'mixed',
  CODE: 'code',
  DATA: 'data',
  CONST: 'constant',
  COMMON: 'common',
  DYNAMIC: 'dynamic',
  TASKCOM: 'taskcom',
  STACK: 'stack',
};
const MEMORIES = ['CM', 'EM', 'LM'];

function globalSymbol(at: Text): Expression {
  return { kind: 'symbol', at, name: requireSymbolName(at), qualifiers: [''] };
}

function enterBlock(assembly: Assembly, operand: Text, name: Text, type: () => SectionType): void {
  const { module } = assembly;
  pushOrPop(module.blockStack, operand, () =>
    module.blockNamed(
      name.isEmpty || name.value === LITERALS ? name.value : requireName(name, 'block'),
      type(),
    ),
  );
}

export const MODULE_PSEUDOS: Record<string, Pseudo> = {
  IDENT(assembly, statement) {
    const { problems, openModule } = assembly;
    if (openModule !== undefined) {
      const what = openModule.ident ? `module ${openModule.name}` : 'the code above';
      problems.error(statement.result, `${what} needs an END before this IDENT`);
      assembly.endModule();
    }
    const name = problems.attempt(() => requireName(statement.operand, 'module'));
    assembly.beginModule(name ?? '', statement.result);
  },

  END: (assembly) => assembly.endModule(),

  ABS({ module }, { result }) {
    const [own] = module.blockStack;
    if (own.bit !== 0) {
      throw new CalError(result, 'ABS must come before any code or data');
    }
    own.absolute = true;
  },

  COMMENT({ module }, statement) {
    module.comment = textOperand(statement);
  },

  // It chose among kinds of module that only Cray's own loaders had.
  MODULE: () => undefined,

  STACK(assembly, statement) {
    assembly.module.stackWords += assembly.count(
      itemsOf(statement, 'words')[0],
      LARGEST_PROGRAM,
      false,
    );
  },

  ENTRY({ module }, statement) {
    for (const name of itemsOf(statement, 'name[,name...]')) {
      module.entries.set(name.upper, globalSymbol(name));
    }
  },

  EXT(assembly, statement) {
    for (const name of itemsOf(statement, 'name[,name...]')) {
      assembly.symbols.declareExternal(name);
    }
  },

  START({ module }, statement) {
    const [name] = itemsOf(statement, 'name');
    if (module.start !== undefined) {
      throw new CalError(name, 'this module already has a START');
    }
    module.start = globalSymbol(name);
  },

  BLOCK: (assembly, { operand }) => enterBlock(assembly, operand, operand, () => 'mixed'),
  COMMON: (assembly, { operand }) => enterBlock(assembly, operand, operand, () => 'common'),

  SECTION(assembly, statement) {
    const { location, operand } = statement;
    const items = itemsOf(statement, '[type][,memory]').filter((item) => !item.isEmpty);
    const memory = items.find((item) => MEMORIES.includes(item.upper));
    const type = items.find((item) => item !== memory);
    const blockCount = assembly.module.blocks.length;
    enterBlock(assembly, operand, location, () =>
      type ? SECTION_TYPES[oneOf(type, Object.keys(SECTION_TYPES))] : 'mixed',
    );

    const { module, block } = assembly;
    block.memory = memory?.upper ?? block.memory;
    if (block.type === 'taskcom' && module.blocks.length > blockCount) {
      assembly.symbols.define(location, assembly.qualifier, module.addressOfTaskCommon(block));
    }
  },
};
