/** DATA: pairs its names with its values, and stores them in the initial words of areas. */
import { LARGEST_PROGRAM } from '../../../../base/formats/program.js';
import { grouped } from '../../../../base/source/wording.js';
import type { Area, Expression, Type } from '../../program.js';
import { checkConstant, checkConstantInteger } from '../expressions/check.js';
import { BLANKS, hollerith, integer, isTypeless } from '../expressions/constants.js';
import { coerce, isWholeArray, typeName } from '../expressions/conversions.js';
import { checkTarget } from '../expressions/names.js';
import { fail } from '../problems.js';
import type { TextRange } from '../reading/source-statement.js';
import { demandOwnStorage, newDeclaration, type Scope, WORD_BYTES } from '../scope.js';
import { type Node, type NodeOf, parsePrimary } from '../syntax/expressions.js';
import type { Scanner } from '../syntax/scanner.js';
import { elementCount, extentOf } from './shapes.js';

export interface DataValue {
  repeat: Node | undefined;
  value: Node;
}

export interface DataSet {
  targets: readonly Node[];
  values: readonly DataValue[];
}

/** Four times the largest memory, since each turn of an implied DO, and each subscript, counts too. */
const MOST_WORK = 4 * 2 ** 20;

// DATA target, ... / values / {[,] target, ... / values /}
export function readData(scope: Scope, scanner: Scanner): void {
  do {
    const targets = scanner.list(() => parsePrimary(scanner));
    initialize(scope, { targets, values: parseValues(scanner) });
  } while (scanner.accept(',') || !scanner.isAtEnd);
}

// values = / [count *] [sign] constant, ... /
export function parseValues(scanner: Scanner): DataValue[] {
  const signed = (): Node => {
    const start = scanner.position;
    const operator = scanner.accept('-') ? 'negate' : scanner.accept('+') ? 'plus' : undefined;
    const operand = parsePrimary(scanner);
    return operator ? { ...scanner.since(start), kind: 'unary', operator, operand } : operand;
  };
  scanner.expect('/');
  const values = scanner.list((): DataValue => {
    const first = signed();
    return scanner.accept('*')
      ? { repeat: first, value: signed() }
      : { repeat: undefined, value: first };
  });
  scanner.expect('/');
  return values;
}

export function initialize(scope: Scope, { targets, values }: DataSet): void {
  const initializer = new Initializer(scope, values);
  targets.forEach((target, index) => initializer.fill(target, index === targets.length - 1));
  initializer.expectNoMore();
}

/** A value, and how many more times it is to be used. */
interface Run {
  at: Node;
  value: Expression;
  remaining: number;
  /** As the type it was last needed in. */
  converted: Expression | undefined;
}

class Initializer {
  private readonly scope: Scope;
  private readonly runs: Run[];
  private index = 0;

  constructor(scope: Scope, values: readonly DataValue[]) {
    this.scope = scope;
    this.runs = values.map(({ repeat, value: at }) => {
      const remaining = repeat ? checkConstantInteger(scope, repeat, 'a repeat count') : 1;
      if (repeat && remaining < 1) {
        fail(repeat, 'a repeat count must be at least 1');
      }
      const value = checkConstant(scope, at, 'a value in DATA');
      return { at, value, remaining, converted: undefined };
    });
  }

  expectNoMore(): void {
    if (this.index < this.runs.length) {
      fail(this.runs[this.index].at, 'there are more values than variables to take them');
    }
  }

  fill(target: Node, isLast: boolean): void {
    if (target.kind === 'loop') {
      this.fillLoop(target);
      return;
    }
    if (target.kind === 'name') {
      demandOwnStorage(this.scope.lookUp(target), target, 'DATA');
    }
    const before = this.scope.expressionSize;
    const reference = checkTarget(this.scope, target);
    const { variable, type } = reference;
    const { offset, bytes } = extentOf(reference, target);
    const { area, byte } = variable.storage ?? fail(target, `${variable.name} has no storage`);
    const start = byte + offset;
    const end = start + bytes * (isWholeArray(reference) ? elementCount(variable) : 1);
    if (end - start > LARGEST_PROGRAM * WORD_BYTES) {
      fail(target, `${variable.name} is too large: a CRAY-1 has ${grouped(LARGEST_PROGRAM)} words`);
    }
    this.charge((end - start) / WORD_BYTES + this.scope.expressionSize - before, target);
    for (let next = start; next < end;) {
      const run = this.runs.at(this.index);
      if (run === undefined && next > start && isLast) {
        this.scope.problems.warn(target, `there are too few values to fill ${variable.name}`);
        return;
      }
      if (run === undefined) {
        fail(target, `the values run out before ${variable.name} has been given its own`);
      }
      next += this.store(run, type, area, next, bytes, end - next);
      this.index += --run.remaining === 0 ? 1 : 0;
    }
  }

  private fillLoop(loop: NodeOf<'loop'>): void {
    const { scope } = this;
    const { variable, first, last, step } = loop.control;
    const limit = (node: Node): number => checkConstantInteger(scope, node, 'a limit in DATA');
    const [from, to, by] = [limit(first), limit(last), step ? limit(step) : 1];
    if (by === 0) {
      fail(step ?? loop, 'the step of a DO loop cannot be zero');
    }
    const count = Math.max(0, Math.trunc((to - from + by) / by));
    this.charge(count * loop.items.length, loop);
    const counter = newDeclaration(variable);
    counter.role = 'constant';
    scope.shadowing([counter], () => {
      for (let turn = 0; turn < count; turn++) {
        counter.value = integer(from + turn * by);
        loop.items.forEach((item) => this.fill(item, false));
      }
    });
  }

  /** Gives the number of bytes filled. Text too long for one element of an array fills several. */
  private store(
    run: Run,
    type: Type,
    area: Area,
    byte: number,
    bytes: number,
    room: number,
  ): number {
    if (run.value.kind === 'string' && type !== 'character') {
      run.value = hollerith({ form: 'H', text: run.value.text });
    }
    let { value } = run;
    const words = value.kind === 'constant' && isTypeless(value) ? value.words.length : 0;
    const filled = Math.ceil((words * WORD_BYTES) / bytes) * bytes;
    if (value.kind === 'constant' && type !== 'character' && filled > bytes && filled <= room) {
      for (let index = 0; index < filled / WORD_BYTES; index++) {
        area.initial.set(byte / WORD_BYTES + index, value.words.at(index) ?? BLANKS);
      }
      return filled;
    }

    value = run.converted?.type === type ? run.converted : coerce(value, type, run.at);
    run.converted = value;
    if (value.kind === 'string') {
      storeText(area, byte, bytes, value.text);
    } else if (value.kind === 'constant') {
      value.words.forEach((word, index) => area.initial.set(byte / WORD_BYTES + index, word));
    } else {
      fail(run.at, `this is too large for ${typeName(type)}`);
    }
    return bytes;
  }

  private charge(work: number, at: TextRange): void {
    const { file } = this.scope;
    if (file.dataWork + work > MOST_WORK) {
      fail(at, `this DATA is too large: it takes more than ${grouped(MOST_WORK)} words and steps`);
    }
    file.dataWork += work;
  }
}

/** Eight characters to a word, from the left. The text is cut, or filled with blanks. */
function storeText({ initial }: Area, start: number, length: number, text: string): void {
  for (let index = 0; index < length; index++) {
    const word = Math.floor((start + index) / WORD_BYTES);
    const isPadding = index >= text.length && (start + index) % WORD_BYTES === 0;
    if (isPadding && index + WORD_BYTES <= length) {
      initial.set(word, BLANKS);
      index += WORD_BYTES - 1;
      continue;
    }
    const shift = BigInt(8 * (WORD_BYTES - 1 - ((start + index) % WORD_BYTES)));
    const code = BigInt((text.at(index) ?? ' ').charCodeAt(0));
    initial.set(word, ((initial.get(word) ?? BLANKS) & ~(0xffn << shift)) | (code << shift));
  }
}
