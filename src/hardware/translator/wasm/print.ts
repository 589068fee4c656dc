/** A function as text, close to WebAssembly's folded form, for reading what was generated. */
import {
  type Code,
  forEachStatement,
  type Node,
  type ResultType,
  type WasmFunction,
} from './tree.js';

export function printFunction(fn: WasmFunction<ResultType>): string {
  const parameters = fn.locals.slice(0, fn.parameters.length).map(({ name }) => name);
  return [...nest(`function ${fn.name}(${parameters.join(', ')})`, fn.body), ''].join('\n');
}

function nest(heading: string, body: Code): string[] {
  const inside = linesOfCode(body).map((line) => `  ${line}`);
  return inside.length === 0 ? [] : [heading, ...inside];
}

function linesOfCode(code: Code): string[] {
  const lines: string[] = [];
  forEachStatement(code, (node) => lines.push(...linesOf(node)));
  return lines;
}

function linesOf(node: Node): string[] {
  switch (node.kind) {
    case 'block':
    case 'loop':
      return nest(`${node.kind} ${node.label.name}`, node.body);
    case 'if':
      return nest(`${node.isRare ? 'rarely ' : ''}if ${text(node.condition)}`, node.then);
    case 'sequence':
      return node.value ? [text(node)] : linesOfCode(node.before);
    default:
      return [text(node)];
  }
}

function text(node: Node): string {
  const form = (head: string, operands: readonly Node[]): string =>
    `(${[head, ...operands.map(text)].join(' ')})`;

  switch (node.kind) {
    case 'operator':
      return form(node.name, node.operands);
    case 'constant':
      return node.value > 0xff ? `0x${node.value.toString(16)}` : String(node.value);
    case 'access':
      return form(`${node.name} offset=0x${node.offset.toString(16)}`, node.operands);
    case 'get':
      return node.local.name;
    case 'set':
      return `${node.local.name} = ${text(node.value)}`;
    case 'br':
      return `br ${node.label.name}${node.condition ? ` if ${text(node.condition)}` : ''}`;
    case 'br_table':
      return `br_table ${node.labels.map(({ name }) => name).join(' ')} by ${text(node.index)}`;
    case 'call':
      return form(`call ${node.callee.name}`, node.operands);
    case 'call_indirect':
      return form('call_indirect', node.operands);
    case 'sequence':
      return `{${[...linesOfCode(node.before), ...(node.value ? [text(node.value)] : [])].join('; ')}}`;
    case 'comment':
      return `;; ${node.text()}`;
    default:
      return linesOf(node).join('; ');
  }
}
