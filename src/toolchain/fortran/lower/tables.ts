/** Words that describe something to another routine or to the host. What is known goes in as data. */
import { withOffset } from '../../cal/compiled/instruction.js';
import { spellWord } from '../code/lines.js';
import type { Node } from '../ir/nodes.js';
import type { Expression, Variable } from '../program.js';
import { words } from './expressions.js';
import type { Lowering } from './lowering.js';
import { addressOf, copyOut } from './references.js';

/** A word to be worked out, or an operand for VWD. */
export type Field = Node | string;

function staticText(field: Field): string | undefined {
  if (typeof field === 'string') {
    return field;
  }
  if (field.kind === 'constant') {
    return `64/${spellWord(field.value)}`;
  }
  if (field.kind === 'bytes') {
    return `61/${withOffset(field.label, field.offset >> 3)},3/${field.offset & 7}`;
  }
  if (field.kind === 'sum' && field.terms.length === 0) {
    return `64/${field.label === undefined ? field.offset : withOffset(field.label, field.offset)}`;
  }
  return undefined;
}

/** Makes the table, with the stores that complete it, and returns its label. A row is a line of CAL. */
export function tableOf(l: Lowering, rows: readonly (readonly Field[])[]): string {
  const label = l.labels.next('D');
  let offset = 0;
  const lines = rows.map((row): [string, string] => {
    const texts = row.map((field) => {
      const text = staticText(field);
      if (text === undefined && typeof field === 'object') {
        l.store(l.nodes.address(offset, label), field, {});
      }
      offset++;
      return text ?? '64/0';
    });
    const areWords = texts.every((text) => text.startsWith('64/'));
    return areWords ? ['CON', texts.map((text) => text.slice(3)).join()] : ['VWD', texts.join()];
  });
  return l.data.table(lines, label);
}

/** Where a value that is not of type character can be found. A variable that is lent goes in `lent`. */
export function addressOfValue(l: Lowering, expression: Expression, lent: Set<Variable>): Node {
  if (expression.kind === 'reference') {
    copyOut(l, expression.variable);
    lent.add(expression.variable);
    return addressOf(l, expression);
  }
  // Each constant has its own copy, in case the routine that gets it should change it.
  if (expression.kind === 'constant') {
    return l.nodes.address(0, l.data.constants(expression.words));
  }
  const rows = words(l, expression).map((word) => [word]);
  return l.nodes.address(0, tableOf(l, rows));
}
