/** I/O statements, as requests to the host. docs/fortran-io.md gives their layout. */
import { type DataType, IO_CALL } from '../../../base/fortran-io/request.js';
import type { Node } from '../ir/nodes.js';
import type { Expression, IoItem, IoStatement, Type, Variable } from '../program.js';
import { characters } from './characters.js';
import { lowerLoop } from './loops.js';
import type { Lowering } from './lowering.js';
import { copyIn, elementCount } from './references.js';
import { addressOfValue, type Field, tableOf } from './tables.js';

const TYPE_LETTERS: Readonly<Record<Type, DataType>> = {
  integer: 'I',
  real: 'R',
  double: 'D',
  complex: 'C',
  logical: 'L',
  character: 'A',
};

function keywordField(keyword: string): Field {
  return `64/'${keyword.slice(0, 8)}'L`;
}

class Request {
  private readonly l: Lowering;
  /** Where to go with a status that is not zero, if the statement can have one. */
  private readonly failure: { label: string; keep: (status: Node) => void } | undefined;
  /** The variables that the host may change at any time in the statement. */
  private readonly specified = new Set<Variable>();
  private rows: Field[][] = [];
  private lent = new Set<Variable>();

  constructor(l: Lowering, failure?: Request['failure']) {
    this.l = l;
    this.failure = failure;
  }

  add(keyword: string, type?: Type, ...fields: Node[]): void {
    const [address = '64/0', count = '64/0', length = '64/0'] = fields;
    this.rows.push([
      keywordField(keyword),
      type ? `64/'${TYPE_LETTERS[type]}'R` : '64/0',
      address,
      count,
      length,
    ]);
  }

  addValue(keyword: string, value: Expression): void {
    const { l } = this;
    const isArray = value.kind === 'reference' && value.subscripts.length === 0;
    const count = isArray
      ? elementCount(l, value.variable)
      : l.nodes.constant(value.kind === 'constant' && keyword === 'FMT' ? value.words.length : 1);
    if (value.type === 'character') {
      const { address, length } = characters(l, value);
      this.add(keyword, value.type, address, count, length);
    } else {
      this.add(
        keyword,
        value.type,
        addressOfValue(l, value, keyword === 'ITEM' ? this.lent : this.specified),
        count,
      );
    }
  }

  addItems(items: readonly IoItem[], isInput: boolean): void {
    for (const item of items) {
      if (item.kind === 'loop') {
        this.send(isInput);
        lowerLoop(this.l, item.control, undefined, () => {
          this.addItems(item.items, isInput);
          this.send(isInput);
        });
        continue;
      }
      // A subscript may use what has just been read, and a function may change what is to be written.
      if (isInput ? !isPlain(item) && this.lent.size > 0 : mayCall(item)) {
        this.send(isInput);
      }
      this.addValue('ITEM', item);
    }
  }

  /** `changes` says whether the host may change the items. */
  send(changes: boolean): void {
    const { l, rows, failure } = this;
    if (rows.length === 0) {
      return;
    }
    const table = l.nodes.operate(
      'widenUnsigned',
      l.nodes.address(0, tableOf(l, [...rows, ['64/0']])),
    );
    const status = l.newTemp('S', true);
    l.emit({ kind: 'call', target: IO_CALL, values: [table], results: [status], isPure: false });
    [...(changes ? this.lent : []), ...this.specified].forEach((variable) => copyIn(l, variable));
    this.rows = [];
    this.lent = new Set();
    if (failure !== undefined) {
      failure.keep(l.nodes.temp(status));
      l.branch('N', l.nodes.temp(status), failure.label);
    }
  }

  /** Only IOSTAT and INQUIRE's answers are changed by the host. */
  keepChanging(isChanged: (variable: Variable) => boolean): void {
    [...this.specified]
      .filter((variable) => !isChanged(variable))
      .forEach((variable) => this.specified.delete(variable));
  }
}

function isPlain(item: Expression): boolean {
  const isConstant = (part: Expression | undefined): boolean =>
    part === undefined || part.kind === 'constant';
  return (
    item.kind === 'reference' &&
    [...item.subscripts, item.substring?.first, item.substring?.last].every(isConstant)
  );
}

function mayCall(item: Expression): boolean {
  const parts =
    item.kind === 'operation' ? item.operands : item.kind === 'reference' ? item.subscripts : [];
  return item.kind === 'call' || item.kind === 'let' || parts.some(mayCall);
}

export function lowerIo(
  l: Lowering,
  { verb, specifiers, items, onEnd, onError }: IoStatement,
): void {
  const status = l.newTemp('S');
  const iostat = specifiers.get('IOSTAT');
  const canFail = (onEnd ?? onError ?? iostat) !== undefined;
  const after = canFail ? l.labels.next('L') : '';
  const request = new Request(
    l,
    canFail ? { label: after, keep: (value) => l.set(status, value) } : undefined,
  );

  request.add(verb);
  specifiers.forEach((value, keyword) => request.addValue(keyword, value));
  request.keepChanging(
    (variable) =>
      verb === 'INQUIRE' || (iostat?.kind === 'reference' && iostat.variable === variable),
  );
  if (onEnd !== undefined) {
    request.add('END');
  }
  if (onError !== undefined) {
    request.add('ERR');
  }
  request.addItems(items, verb === 'READ');
  request.add('DONE');
  request.send(verb === 'READ');

  if (canFail) {
    l.place(after);
  }
  if (onEnd !== undefined) {
    l.branch('M', l.nodes.temp(status), l.labelOf(onEnd));
  }
  if (onError !== undefined) {
    l.branch('P', l.nodes.operate('subtract', l.nodes.temp(status), 1), l.labelOf(onError));
  }
  if (verb === 'STOP') {
    l.emit({ kind: 'halt' });
  }
}

/** Aborts the program, with a message made of text and integers. */
export function fail(l: Lowering, parts: readonly (string | Node)[]): void {
  const { nodes: n } = l;
  const request = new Request(l);
  request.add('FAIL');
  for (const part of parts) {
    if (typeof part === 'string') {
      request.addValue('ITEM', { kind: 'string', type: 'character', text: part });
    } else {
      request.add('ITEM', 'integer', n.address(0, tableOf(l, [[part]])), n.constant(1));
    }
  }
  request.add('DONE');
  request.send(false);
  l.emit({ kind: 'halt' });
}
