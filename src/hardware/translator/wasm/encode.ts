/**
 * A function as a binary WebAssembly module of its own. The module exports it as `main`, and
 * imports the memory, each function that it calls and, if it calls through one, the table.
 */
import { ByteWriter } from './bytes.js';
import {
  type Callee,
  type Code,
  forEachStatement,
  type Label,
  type Node,
  type ResultType,
  type Signature,
  type ValueType,
  type WasmFunction,
} from './tree.js';

export const IMPORT_MODULE = 'host';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10, data: 11 };
const EXTERNAL = { function: 0, table: 1, memory: 2 };
const TYPE = { i32: 0x7f, i64: 0x7e, v128: 0x7b, function: 0x60, functionReference: 0x70 };
const NO_RESULT = 0x40;
const OPCODE = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  call: 0x10,
  callIndirect: 0x11,
  get: 0x20,
  set: 0x21,
  i32: 0x41,
  i64: 0x42,
};
const V128_CONSTANT = [0xfd, 0x0c];

export interface EncodedModule {
  bytes: Uint8Array<ArrayBuffer>;
  callees: readonly Callee<ResultType>[];
}

export function encodeModule(fn: WasmFunction<ResultType>): EncodedModule {
  const body = new BodyEncoder(fn);
  const { callees, signatures } = body;
  const typeOf = (signature: Signature<ResultType>): number => indexIn(signatures, signature);
  const types = [...callees, fn].map(typeOf);

  const out = new ByteWriter();
  const section = (id: number, write: (contents: ByteWriter) => void): void => {
    const contents = new ByteWriter();
    write(contents);
    out.byte(id);
    out.sized(contents.bytes);
  };

  out.append(HEADER);
  section(SECTION.type, (s) => s.list(signatures, (signature) => writeSignature(s, signature)));
  section(SECTION.import, (s) => writeImports(s, body, types));
  section(SECTION.function, (s) => s.list([typeOf(fn)], (type) => s.unsigned(type)));
  section(SECTION.export, (s) => {
    s.unsigned(1);
    s.name('main');
    s.byte(EXTERNAL.function);
    s.unsigned(callees.length);
  });
  section(SECTION.custom, (s) => writeHints(s, callees.length, body.rareBranches));
  section(SECTION.code, (s) => s.list([body.out.bytes], (bytes) => s.sized(bytes)));
  section(SECTION.data, (s) =>
    s.list(fn.data, ({ offset, bytes }) => {
      s.append([0, OPCODE.i32]);
      s.signed(offset);
      s.byte(OPCODE.end);
      s.sized(bytes);
    }),
  );
  section(SECTION.custom, (s) => writeName(s, callees.length, fn.name));
  return { bytes: out.bytes, callees };
}

/** The item's index in the list, to which it is added if need be. */
function indexIn<Item>(list: Item[], item: Item): number {
  const index = list.indexOf(item);
  return index >= 0 ? index : list.push(item) - 1;
}

function writeSignature(out: ByteWriter, { parameters, result }: Signature<ResultType>): void {
  const writeType = (type: ValueType): void => out.byte(TYPE[type]);
  out.byte(TYPE.function);
  out.list(parameters, writeType);
  out.list(result === 'void' ? [] : [result], writeType);
}

function writeImports(out: ByteWriter, body: BodyEncoder, types: readonly number[]): void {
  const begin = (name: string, description: number[]): void => {
    out.name(IMPORT_MODULE);
    out.name(name);
    out.append(description);
  };
  const anySize = [0, 0];

  out.unsigned(body.callees.length + (body.usesTable ? 2 : 1));
  begin('memory', [EXTERNAL.memory, ...anySize]);
  if (body.usesTable) {
    begin('table', [EXTERNAL.table, TYPE.functionReference, ...anySize]);
  }
  body.callees.forEach(({ name }, index) => {
    begin(name, [EXTERNAL.function]);
    out.unsigned(types[index]);
  });
}

/** A host that does not know this section passes over it. */
function writeHints(out: ByteWriter, functionIndex: number, offsets: readonly number[]): void {
  const unlikely = [1, 0];
  out.name('metadata.code.branch_hint');
  out.unsigned(1);
  out.unsigned(functionIndex);
  out.list(offsets, (offset) => {
    out.unsigned(offset);
    out.append(unlikely);
  });
}

/** Profilers show the function under this name. */
function writeName(out: ByteWriter, functionIndex: number, name: string): void {
  const functionNames = 1;
  const names = new ByteWriter();
  names.unsigned(1);
  names.unsigned(functionIndex);
  names.name(name);
  out.name('name');
  out.byte(functionNames);
  out.sized(names.bytes);
}

class BodyEncoder {
  readonly out = new ByteWriter();
  readonly callees: Callee<ResultType>[] = [];
  readonly signatures: Signature<ResultType>[] = [];
  /** Offsets in the body. */
  readonly rareBranches: number[] = [];
  usesTable = false;

  /** The enclosing blocks, innermost last. A branch names its target by depth. */
  private readonly labels: (Label | undefined)[] = [];

  constructor(fn: WasmFunction<ResultType>) {
    const { out } = this;
    out.list(fn.locals.slice(fn.parameters.length), ({ type }) => out.append([1, TYPE[type]]));
    this.code(fn.body);
    if (fn.result !== 'void') {
      out.byte(OPCODE.unreachable);
    }
    out.byte(OPCODE.end);
  }

  private code(code: Code): void {
    forEachStatement(code, (node) => this.node(node));
  }

  private nodes(nodes: readonly Node[]): void {
    for (const node of nodes) {
      this.node(node);
    }
  }

  private node(node: Node): void {
    const { out } = this;
    switch (node.kind) {
      case 'operator':
        this.nodes(node.operands);
        return out.append(node.bytes);
      case 'constant':
        return this.constant(node.type, node.value);
      case 'access':
        this.nodes(node.operands);
        out.append(node.bytes);
        // The alignment is only a hint.
        out.byte(0);
        return out.unsigned(node.offset);
      case 'get':
        return this.withIndex(OPCODE.get, node.local.index);
      case 'set':
        this.node(node.value);
        return this.withIndex(OPCODE.set, node.local.index);
      case 'block':
      case 'loop':
        return this.nested(OPCODE[node.kind], node.label, () => this.code(node.body));
      case 'if':
        this.node(node.condition);
        if (node.isRare) {
          this.rareBranches.push(out.length);
        }
        return this.nested(OPCODE.if, undefined, () => this.code(node.then));
      case 'br':
        this.nodes(node.condition ? [node.condition] : []);
        return this.withIndex(node.condition ? OPCODE.brIf : OPCODE.br, this.depthOf(node.label));
      case 'br_table':
        // The last label is the default.
        this.node(node.index);
        this.withIndex(OPCODE.brTable, node.labels.length - 1);
        return node.labels.forEach((target) => out.unsigned(this.depthOf(target)));
      case 'call':
        this.nodes(node.operands);
        return this.withIndex(OPCODE.call, indexIn(this.callees, node.callee));
      case 'call_indirect':
        this.usesTable = true;
        this.nodes(node.operands);
        this.withIndex(OPCODE.callIndirect, indexIn(this.signatures, node.signature));
        return out.byte(0);
      case 'sequence':
        this.code(node.before);
        return node.value && this.node(node.value);
      case 'comment':
        return undefined;
    }
  }

  private constant(type: ValueType, value: number | bigint): void {
    const { out } = this;
    if (type === 'v128') {
      out.append(V128_CONSTANT);
      out.append([...new Uint8Array(new BigUint64Array(2).fill(BigInt(value)).buffer)]);
    } else if (type === 'i32' || value === (Number(value) | 0)) {
      // Nearly all are small, and these are written with no bigint.
      out.byte(OPCODE[type]);
      out.signed(Number(value) | 0);
    } else {
      out.byte(OPCODE.i64);
      out.signedLong(BigInt.asIntN(64, BigInt(value)));
    }
  }

  private withIndex(opcode: number, index: number): void {
    this.out.byte(opcode);
    this.out.unsigned(index);
  }

  private nested(opcode: number, label: Label | undefined, writeBody: () => void): void {
    this.out.append([opcode, NO_RESULT]);
    this.labels.push(label);
    writeBody();
    this.labels.pop();
    this.out.byte(OPCODE.end);
  }

  private depthOf(target: Label): number {
    const index = this.labels.lastIndexOf(target);
    if (index < 0) {
      throw new Error(`A branch to ${target.name} lies outside that block`);
    }
    return this.labels.length - 1 - index;
  }
}
