/** Pseudo-instructions for modules, their blocks, and the names that they share. */
import type { BlockType } from '../../formats/object-module.js';
import type { Assembly, Pseudo } from '../assembly.js';
import type { Expression } from '../expressions/parser.js';
import type { Text } from '../line.js';
import { requireName, requireSymbolName } from '../names.js';
import { CalError } from '../problems.js';
import { itemsOf, oneOf, pushOrPop } from './operands.js';

const SECTION_TYPES = ['MIXED', 'CODE', 'DATA', 'COMMON'] as const;

function globalSymbol(at: Text): Expression {
  return { kind: 'symbol', at, name: requireSymbolName(at), qualifiers: [''] };
}

function enterBlock(assembly: Assembly, operand: Text, name: Text, type: () => BlockType): void {
  const { module } = assembly;
  pushOrPop(module.blockStack, operand, () =>
    module.blockNamed(name.isEmpty ? '' : requireName(name, 'block'), type()),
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

  ENTRY({ module }, statement) {
    for (const name of itemsOf(statement, 'name[,name...]')) {
      if (!module.entries.some(({ at }) => at.upper === name.upper)) {
        module.entries.push(globalSymbol(name));
      }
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
    enterBlock(assembly, statement.operand, statement.location, () => {
      // CM and EM choose between two memories of the X-MP.
      const items = itemsOf(statement, '[type][,CM]');
      const type = items.find((item) => !['', 'CM', 'EM'].includes(item.upper));
      return type ? (oneOf(type, SECTION_TYPES).toLowerCase() as BlockType) : 'mixed';
    });
  },
};
