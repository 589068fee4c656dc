/** A value change dump (IEEE 1364) of issue, holds, units and reservations, for a wave viewer. */
import { SCALAR_REGISTER_NAMES, V_REGISTER_NAMES } from '../../../base/isa/decode.js';
import { UNITS } from '../../../base/isa/spec.js';
import { HOLD_CAUSES, waitStart } from '../../../hardware/cpu/timing/holds.js';
import { RESERVED_UNITS } from '../../../hardware/cpu/timing/reservations.js';
import { type Issue, OPERAND_NAMES } from '../../../hardware/cpu/timing/witness.js';
import { Agenda, type Sink, type Trace } from './trace.js';

/** The standard allows no time step of 12.5 ns, so a CP is 125 steps of 100 ps. */
const STEPS_PER_CLOCK = 125;

/** By scope, the signals of one bit. */
const WIRES: Readonly<Record<string, readonly string[]>> = {
  cip: ['issue', 'chained'],
  held: HOLD_CAUSES,
  busy: [...UNITS, 'memory'],
  reserved: [
    ...SCALAR_REGISTER_NAMES,
    ...V_REGISTER_NAMES,
    ...OPERAND_NAMES,
    'VM',
    ...RESERVED_UNITS,
    'memory',
    'bank',
  ],
};
const BUSES = { p: 22, parcel: 16 };

/** A bus takes the value. A wire counts its reasons to be high, which can overlap. */
interface Change {
  signal: string;
  value: number;
}

export class VcdTrace implements Trace {
  private readonly sink: Sink;
  private readonly agenda = new Agenda<Change>();
  private readonly codes = new Map<string, string>();
  private readonly values = new Map<string, number>();

  constructor(sink: Sink) {
    this.sink = sink;
    const scopes = Object.entries(WIRES).flatMap(([scope, names]) => [
      `$scope module ${scope} $end`,
      ...Object.entries(scope === 'cip' ? BUSES : {}).map(([name, bits]) =>
        this.declare(scope, name, bits),
      ),
      ...names.map((name) => this.declare(scope, name, 1)),
      '$upscope $end',
    ]);
    const header = ['$version cray1 $end', '$timescale 100 ps $end', '$scope module cray1 $end'];
    sink([...header, ...scopes, '$upscope $end', '$enddefinitions $end', ''].join('\n'));
  }

  add(issue: Issue): void {
    const { p, instruction, clock, held, end, reserved, chainedTo } = issue;
    let time = waitStart(issue);
    this.release(time);

    this.agenda.at(
      time,
      { signal: 'cip.p', value: p },
      { signal: 'cip.parcel', value: instruction.parcel },
    );
    for (const { cause, clocks } of held) {
      this.pulse(`held.${cause}`, time, (time += clocks));
    }
    this.pulse('cip.issue', clock, clock + 1);
    if (chainedTo.length > 0) {
      this.pulse('cip.chained', clock, clock + 1);
    }
    const usesMemory = reserved.some(
      ({ resource }) => resource === 'memory' || resource === 'bank',
    );
    if (instruction.unit !== undefined || usesMemory) {
      this.pulse(`busy.${instruction.unit ?? 'memory'}`, clock, end);
    }
    reserved.forEach(({ resource, until }) => this.pulse(`reserved.${resource}`, clock, until));
  }

  finish(): void {
    this.release(Infinity);
  }

  private declare(scope: string, name: string, bits: number): string {
    const code = String.fromCharCode('!'.charCodeAt(0) + this.codes.size);
    this.codes.set(`${scope}.${name}`, code);
    const reference = name.replace(/\W/g, '_') + (bits > 1 ? ` [${bits - 1}:0]` : '');
    return `$var wire ${bits} ${code} ${reference} $end`;
  }

  private pulse(signal: string, from: number, to: number): void {
    this.agenda.at(from, { signal, value: 1 });
    this.agenda.at(to, { signal, value: -1 });
  }

  private release(before: number): void {
    this.agenda.release(before, (clock, changes) => {
      const isFirst = this.values.size === 0;
      const signals = isFirst ? this.codes.keys() : changes.map(({ signal }) => signal);
      const earlier = new Map(Array.from(signals, (signal) => [signal, this.spell(signal)]));
      for (const { signal, value } of changes) {
        this.values.set(signal, isBus(signal) ? value : (this.values.get(signal) ?? 0) + value);
      }

      const lines = [...earlier].flatMap(([signal, old]) => {
        const line = this.spell(signal);
        return isFirst || line !== old ? line : [];
      });
      if (lines.length > 0) {
        const body = isFirst ? ['$dumpvars', ...lines, '$end'] : lines;
        this.sink(`#${clock * STEPS_PER_CLOCK}\n${body.join('\n')}\n`);
      }
    });
  }

  private spell(signal: string): string {
    const value = this.values.get(signal) ?? 0;
    const spelt = isBus(signal) ? `b${value.toString(2)} ` : String(Number(value > 0));
    return spelt + this.codes.get(signal);
  }
}

function isBus(signal: string): boolean {
  return signal === 'cip.p' || signal === 'cip.parcel';
}
