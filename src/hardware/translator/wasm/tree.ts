/**
 * WebAssembly as typed expression trees, so that the compiler checks the code we generate.
 *
 *     const fn = new WasmFunction('double', 'i32');
 *     const n = fn.parameter('i32', 'n');
 *     fn.body = [ret(i32.add(n, n))];
 */

export type ValueType = 'i32' | 'i64' | 'v128';
export type ResultType = ValueType | 'void';

/** The target of a branch: the end of a block, or the start of a loop. */
export interface Label {
  readonly name: string;
}

export type Node =
  | { kind: 'operator'; name: string; bytes: readonly number[]; operands: readonly Node[] }
  | { kind: 'constant'; type: ValueType; value: number | bigint }
  | { kind: 'access'; name: string; bytes: readonly number[]; offset: number; operands: Node[] }
  | { kind: 'get'; local: Local<ValueType> }
  | { kind: 'set'; local: Local<ValueType>; value: Node }
  | { kind: 'block' | 'loop'; label: Label; body: Code }
  | { kind: 'if'; condition: Node; then: Code; isRare: boolean }
  | { kind: 'br'; label: Label; condition?: Node }
  | { kind: 'br_table'; labels: readonly Label[]; index: Node }
  | { kind: 'call'; callee: Callee<ResultType>; operands: readonly Node[] }
  | { kind: 'call_indirect'; signature: Signature<ResultType>; operands: readonly Node[] }
  | { kind: 'sequence'; before: Code; value?: Node }
  | { kind: 'comment'; text: () => string };

export interface Expression<Type extends ResultType> {
  readonly type: Type;
  readonly node: Node;
}

export type I32 = Expression<'i32'>;
export type I64 = Expression<'i64'>;
export type V128 = Expression<'v128'>;
export type Statement = Expression<'void'>;
export type Code = Statement | readonly Code[];

export interface Signature<Result extends ResultType> {
  readonly parameters: readonly ValueType[];
  readonly result: Result;
}

/** A WasmFunction, or a function of the host. */
export interface Callee<Result extends ResultType> extends Signature<Result> {
  readonly name: string;
}

export class Local<Type extends ValueType> implements Expression<Type> {
  readonly type: Type;
  readonly name: string;
  readonly index: number;
  readonly node: Node = { kind: 'get', local: this };

  constructor(type: Type, name: string, index: number) {
    this.type = type;
    this.name = name;
    this.index = index;
  }

  set(value: Expression<Type>): Statement {
    return statement({ kind: 'set', local: this, value: value.node });
  }
}

export class WasmFunction<Result extends ResultType> implements Callee<Result> {
  readonly name: string;
  readonly result: Result;
  readonly parameters: ValueType[] = [];
  /** The parameters come first. */
  readonly locals: Local<ValueType>[] = [];
  body: Code = [];
  /** Look-up tables, put in memory when the function is instantiated. */
  readonly data: { offset: number; bytes: Uint8Array }[] = [];

  constructor(name: string, result: Result) {
    this.name = name;
    this.result = result;
  }

  /** Parameters must be declared before any other local. */
  parameter<Type extends ValueType>(type: Type, name: string): Local<Type> {
    this.parameters.push(type);
    return this.local(type, name);
  }

  local<Type extends ValueType>(type: Type, name: string): Local<Type> {
    const local = new Local(type, name, this.locals.length);
    this.locals.push(local);
    return local;
  }
}

export function statement(node: Node): Statement {
  return { type: 'void', node };
}

export function label(name: string): Label {
  return { name };
}

export function block(end: Label, body: Code): Statement {
  return statement({ kind: 'block', label: end, body });
}

export function loop(start: Label, body: Code): Statement {
  return statement({ kind: 'loop', label: start, body });
}

export function when(condition: I32, then: Code): Statement {
  return statement({ kind: 'if', condition: condition.node, then, isRare: false });
}

/** The same, with a hint that lets the host keep this code, and the cost of its calls, off the usual path. */
export function rarely(condition: I32, then: Code): Statement {
  return statement({ kind: 'if', condition: condition.node, then, isRare: true });
}

export function br(target: Label): Statement {
  return statement({ kind: 'br', label: target });
}

export function brIf(target: Label, condition: I32): Statement {
  return statement({ kind: 'br', label: target, condition: condition.node });
}

export function brTable(labels: readonly Label[], index: I32): Statement {
  return statement({ kind: 'br_table', labels, index: index.node });
}

/** Tests the condition before each pass. */
export function repeatWhile(condition: I32, body: Code): Statement {
  const again = label('again');
  return when(condition, loop(again, [body, brIf(again, condition)]));
}

export function ret(value: Expression<ValueType>): Statement {
  return statement({ kind: 'operator', name: 'return', bytes: [0x0f], operands: [value.node] });
}

export function drop(value: Expression<ValueType>): Statement {
  return statement({ kind: 'operator', name: 'drop', bytes: [0x1a], operands: [value.node] });
}

/** Evaluates both values, and so needs no branch. */
export function select<Type extends ValueType>(
  condition: I32,
  ifTrue: Expression<Type>,
  ifFalse: Expression<Type>,
): Expression<Type> {
  const operands = [ifTrue.node, ifFalse.node, condition.node];
  return { type: ifTrue.type, node: { kind: 'operator', name: 'select', bytes: [0x1b], operands } };
}

export function call<Result extends ResultType>(
  callee: Callee<Result>,
  ...operands: Expression<ValueType>[]
): Expression<Result> {
  const nodes = operands.map(({ node }) => node);
  return { type: callee.result, node: { kind: 'call', callee, operands: nodes } };
}

/** Calls the function in a slot of the table. */
export function callIndirect<Result extends ResultType>(
  signature: Signature<Result>,
  slot: I32,
  ...operands: Expression<ValueType>[]
): Expression<Result> {
  const nodes = [...operands, slot].map(({ node }) => node);
  return { type: signature.result, node: { kind: 'call_indirect', signature, operands: nodes } };
}

/** The value of an expression after some statements have run. */
export function after<Type extends ValueType>(
  before: Code,
  value: Expression<Type>,
): Expression<Type> {
  return { type: value.type, node: { kind: 'sequence', before, value: value.node } };
}

/** Several statements as one. */
export function sequence(before: Code): Statement {
  return statement({ kind: 'sequence', before });
}

/** Shows only in a printout, so its text is made only then. */
export function comment(text: () => string): Statement {
  return statement({ kind: 'comment', text });
}

export function forEachStatement(code: Code, visit: (node: Node) => void): void {
  if ('node' in code) {
    visit(code.node);
  } else {
    for (const part of code) {
      forEachStatement(part, visit);
    }
  }
}
