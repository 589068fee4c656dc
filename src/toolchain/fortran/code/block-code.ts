/** Takes one block through the passes: its instructions are picked, ordered and given registers. */
import type { Span } from '../../../base/source/diagnostics.js';
import type { Node } from '../ir/nodes.js';
import { Allocator } from './allocate.js';
import type { Block, Ending } from './blocks.js';
import type { Homes } from './homes.js';
import { type Delivery, type Instruction, isInRegister, worksInPlace } from './instruction.js';
import type { CodeWriter } from './lines.js';
import { schedule } from './schedule.js';
import { Selector } from './select.js';
import { VectorSelector } from './select-vectors.js';
import type { Spills } from './spills.js';
import { allocateVectors } from './vector-registers.js';
import { orderVectors } from './vector-schedule.js';

const LIST_REGISTER = 6;

/** All but its ending, which finds its values in their registers. `span` is that of its last step. */
export function writeBlock(
  block: Block,
  span: Span,
  homes: Homes,
  spills: Spills,
  code: CodeWriter,
): void {
  const { arrival, isVector, ending, liveOut } = block;
  const vectors = isVector ? new VectorSelector(homes, span) : undefined;
  const selector = vectors ?? new Selector(homes, arrival?.span ?? span);
  selectSteps(block, selector, vectors);

  selector.begin(span);
  let deliveries = ending ? deliveriesFor(ending, selector) : [];
  const tested = ending?.kind === 'branch' ? selector.valueOf(ending.value) : undefined;
  vectors?.keepVectors(liveOut, deliveries);
  selector.writeBack(liveOut);
  selector.begin(span);
  const finals = deliveries.map(valueOf);
  if (tested !== undefined) {
    finals.push(forBranch(tested, selector));
  }

  let order = schedule(selector.instructions, finals);
  if (vectors !== undefined) {
    order = orderVectors(order, vectors.instructions.length, finals);
    order = allocateVectors(order, deliveries.filter(isInVector), vectors, spills);
    deliveries = deliveries.filter(isInScalar);
  }
  new Allocator(code, spills).run(order, deliveries, span);
}

const valueOf = ({ value }: Delivery): Instruction => value;
const isInVector = ({ value }: Delivery): boolean => value.file === 'V';
const isInScalar = ({ value }: Delivery): boolean => value.file !== 'V';

function selectSteps(
  { arrival, length, steps }: Block,
  selector: Selector,
  vectors: VectorSelector | undefined,
): void {
  if (arrival?.kind === 'enter') {
    selector.receive(arrival.list, LIST_REGISTER);
  } else if (arrival !== undefined) {
    for (let n = 0; n < arrival.results.length; n++) {
      selector.receive(arrival.results[n], n + 1);
    }
  }
  if (length !== undefined) {
    vectors?.setLength(length);
  }
  for (let n = 0; n < steps.length; n++) {
    selector.step(steps[n]);
  }
}

function deliveriesFor(ending: Ending, selector: Selector): Delivery[] {
  const deliveries: Delivery[] = [];
  if (ending.kind !== 'call' && ending.kind !== 'return') {
    return deliveries;
  }
  const taken = { A: 0, S: 0, V: 0 };
  for (let n = 0; n < ending.values.length; n++) {
    const node = ending.values[n];
    deliveries.push(deliveryOf(node, ++taken[node.file], selector));
  }
  if (ending.kind === 'call' && ending.list !== undefined) {
    deliveries.push(deliveryOf(ending.list, LIST_REGISTER, selector));
  }
  if (ending.kind === 'call' && typeof ending.target === 'object') {
    deliveries.push(deliveryOf(ending.target, 1, selector));
  }
  return deliveries;
}

function deliveryOf(node: Node, register: number, selector: Selector): Delivery {
  const value = selector.valueOf(node);
  value.register ??= node.file === 'V' ? undefined : register;
  return { value, register };
}

/** A value that only the branch needs is made in register 0; any other is copied there. */
function forBranch(value: Instruction, selector: Selector): Instruction {
  const { instructions } = selector;
  let isShared = false;
  for (let id = value.id + 1; id < instructions.length; id++) {
    isShared ||= instructions[id].operands.includes(value);
  }
  const needsCopy = isShared || isInRegister(value) || worksInPlace(value);
  const tested = needsCopy ? selector.make('{r} {0}', '051ijk', value.file, [value]) : value;
  tested.isTested = true;
  return tested;
}
