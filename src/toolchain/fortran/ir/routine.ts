/** A program unit on its way to CAL: its steps so far, and the data that they need. */
import type { Span } from '../../../base/source/diagnostics.js';
import { DataSection } from '../code/data.js';
import { LabelMaker } from '../names.js';
import { type Alias, type File, type Node, Nodes, type Temp, type Test } from './nodes.js';
import type { Step } from './steps.js';

type WithoutSpan<Each> = Each extends unknown ? Omit<Each, 'span'> : never;

export class Routine {
  readonly nodes = new Nodes();
  readonly labels = new LabelMaker();
  readonly data = new DataSection(this.labels);
  readonly externals = new Set<string>();
  /** For the debugger: the lines of each stretch in which some memory may be out of date. */
  readonly unsettled = new Map<Alias, Span[][]>();
  steps: Step[] = [];
  tempCount = 0;
  /** Where the present statement is in the source. */
  span: Span;

  constructor(span: Span) {
    this.span = span;
  }

  newTemp(file: File, isSetOnce = false): Temp {
    return {
      id: this.tempCount++,
      file,
      isSetOnce,
      label: undefined,
      alias: undefined,
      name: undefined,
      staysInMemory: undefined,
    };
  }

  emit(step: WithoutSpan<Step>): void {
    const placed = step as Step;
    placed.span = this.span;
    this.steps.push(placed);
  }

  /** Steps that already have their spans. */
  append(steps: readonly Step[]): void {
    for (let n = 0; n < steps.length; n++) {
      this.steps.push(steps[n]);
    }
  }

  /** The steps that some work emits, taken aside. */
  collect(work: () => void): Step[] {
    const outer = this.steps;
    const inner: Step[] = [];
    this.steps = inner;
    work();
    this.steps = outer;
    return inner;
  }

  /** Notes that the stores among these steps may be done sooner or later than the source has them. */
  unsettle(steps: readonly Step[]): void {
    const aliases = new Set(steps.flatMap((step) => (step.kind === 'store' ? [step.alias] : [])));
    const spans = aliases.size === 0 ? [] : [...new Set(steps.map(({ span }) => span))];
    for (const alias of aliases) {
      const stretches = this.unsettled.get(alias) ?? [];
      stretches.push(spans);
      this.unsettled.set(alias, stretches);
    }
  }

  set(temp: Temp, value: Node): void {
    this.steps.push({ kind: 'set', temp, value, span: this.span });
  }

  store(address: Node, value: Node, alias: Alias): void {
    this.steps.push({ kind: 'store', address, value, alias, stride: undefined, span: this.span });
  }

  /** The value that a node has now, whatever is assigned afterwards. */
  pinned(value: Node): Node {
    const isFixed = value.kind === 'temp' ? value.temp.isSetOnce : value.operands.length === 0;
    if (isFixed) {
      return value;
    }
    const temp = this.newTemp(value.file, true);
    this.set(temp, value);
    return this.nodes.temp(temp);
  }

  place(label: string): void {
    this.steps.push({ kind: 'label', label, span: this.span });
  }

  jump(label: string): void {
    this.steps.push({ kind: 'jump', label, span: this.span });
  }

  branch(test: Test, value: Node, label: string): void {
    if (value.kind !== 'constant') {
      this.steps.push({ kind: 'branch', test, value, label, span: this.span });
    } else if (
      { Z: value.value === 0n, N: value.value !== 0n, P: value.value >= 0n, M: value.value < 0n }[
        test
      ]
    ) {
      this.jump(label);
    }
  }

  /** A routine of the library that works on so many elements. Returns a word or a vector for each file. */
  vectorLibrary(
    name: string,
    values: readonly Node[],
    count: Node,
    files: readonly File[],
  ): Node[] {
    const results = files.map((file) => this.newTemp(file, true));
    this.externals.add(`%V${name}`);
    this.emit({ kind: 'call', target: `%V${name}`, values, list: count, results, isPure: true });
    return results.map((temp) => this.nodes.temp(temp));
  }

  /** A routine of the library, which takes its arguments by value. Returns so many words. */
  library(name: string, values: readonly Node[], words: number, isPure = true): Node[] {
    const results: Temp[] = [];
    while (results.length < words) {
      results.push(this.newTemp('S', true));
    }
    this.externals.add(`%${name}`);
    this.emit({ kind: 'call', target: `%${name}`, values, results, isPure });
    return results.map((temp) => this.nodes.temp(temp));
  }
}
