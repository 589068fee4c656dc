/** Calls of subroutines and functions. docs/fortran.md gives the convention. */
import { withOffset } from '../../cal/compiled/instruction.js';
import type { Node } from '../ir/nodes.js';
import { calName } from '../names.js';
import type { Argument, Procedure, Variable } from '../program.js';
import type { Words } from './arithmetic.js';
import { characters, descriptorOf, type Text } from './characters.js';
import { inlineCall } from './inline.js';
import type { Lowering } from './lowering.js';
import { copyIn } from './references.js';
import { addressOfValue, type Field, tableOf } from './tables.js';

/** Returns so many words of result. A function of type character puts its result in `text`. */
export function callProcedure(
  l: Lowering,
  procedure: Procedure,
  args: readonly Argument[],
  resultWords: number,
  text?: Text,
): Words {
  const inlined = text ? undefined : inlineCall(l, procedure, args, resultWords);
  if (inlined !== undefined) {
    return inlined;
  }

  const { nodes: n } = l;
  const lent = new Set<Variable>();
  const fields = [
    ...(text ? [fieldOfText(l, text)] : []),
    ...args.map((argument) => fieldOf(l, argument, lent)),
  ];
  const list = n.address(0, tableOf(l, [[n.constant(fields.length), ...fields]]));

  const results = Array.from({ length: resultWords }, () => l.newTemp('S', true));
  l.emit({
    kind: 'call',
    target: targetOf(l, procedure),
    values: [],
    list,
    results,
    isPure: false,
  });
  lent.forEach((variable) => copyIn(l, variable));
  return results.map((temp) => n.temp(temp));
}

/** A label, or a parcel address. */
function targetOf(l: Lowering, procedure: Procedure): string | Node {
  if (typeof procedure === 'string') {
    l.externals.add(calName(procedure));
    return calName(procedure);
  }
  const { pointer } = l.placeOf(procedure);
  const address = pointer ? l.nodes.temp(pointer) : l.nodes.address(0);
  return address.file === 'A' ? address : l.nodes.narrow(address);
}

function fieldOf(l: Lowering, argument: Argument, lent: Set<Variable>): Field {
  if (argument.kind === 'procedure') {
    const target = targetOf(l, argument.procedure);
    return typeof target === 'string' ? `64/P.${target}` : target;
  }
  return argument.type === 'character'
    ? fieldOfText(l, characters(l, argument))
    : addressOfValue(l, argument, lent);
}

function fieldOfText(l: Lowering, text: Text): Field {
  const { address, length } = text;
  return address.kind === 'bytes' && length.kind === 'constant'
    ? `3/${address.offset & 7},37/${length.value},24/${withOffset(address.label, address.offset >> 3)}`
    : descriptorOf(l, text);
}
